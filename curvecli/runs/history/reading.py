"""The markets in any number of files."""

import datetime as dt
import os
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field, replace
from pathlib import Path

import numpy as np

from curvecli.conventions.arrays import Dates
from curvecli.errors import CheckError, CurveError, FileError, InputError
from curvecli.inputs.dates import date_in_text
from curvecli.inputs.funding import read_funding
from curvecli.inputs.listing import Listing, read_listing
from curvecli.inputs.markets import listed_dates, read_markets
from curvecli.inputs.source import Readable, Source, open_source
from curvecli.market import Markets, Reading, unchanged
from curvecli.methodology.schema import Methodology
from curvecli.notices import Findings, once_each
from curvecli.notices.policy import Policy
from curvecli.runs.history.chunks import cause_of
from curvecli.runs.history.ledger import Span, among, within
from curvecli.runs.history.recipe import reading_settings
from curvecli.runs.history.state import Entry, Origin
from curvecli.runs.one_date import Companions

_TABLES = (
    ".csv",
    ".tsv",
    ".txt",
    ".dat",
    ".xls",
    ".xlsx",
    ".xlsm",
    ".xlsb",
    ".ods",
    ".json",
    ".parquet",
)


@dataclass
class FileResult:
    """One file's dates, or why it could not be read."""

    name: str
    origin: Origin = field(default_factory=Origin)
    markets: Markets = field(default_factory=Markets.none)
    reading: Reading | None = None
    findings: Findings = field(default_factory=Findings)
    error: CurveError | None = None


@dataclass(frozen=True)
class Gathered:
    """Every file's dates."""

    markets: Markets
    """Those that could be read."""
    entries: dict[dt.date, Entry]
    """Of every date, not yet judged."""
    files: list[FileResult]
    unread: list[str]
    """The causes of files that could not be read, nor laid to a date."""
    errors: dict[dt.date, CurveError]


@dataclass(frozen=True)
class FileReader:
    """How every file of a run is read."""

    methodology: Methodology
    companions: Companions
    span: Span
    policy: Policy
    own_funding: bool = False
    """Whether each file is a vector that gives its own funding rate."""

    def read_all(self, files: list[Readable]) -> list[FileResult]:
        """The markets of each file within the span. It never raises for a fault of a file."""
        settings = reading_settings(self.methodology)
        results = []
        for given in files:
            name = os.fspath(given) if isinstance(given, str | os.PathLike) else "the table"
            results.append(FileResult(name, Origin(settings=settings)))
            try:
                self._read(open_source(given), results[-1])
            except CurveError as error:
                results[-1].error = error
        return results

    def _read(self, source: Source, result: FileResult) -> None:
        funding, terms, findings = self.companions.funding, self.companions.terms, result.findings
        files = (source.as_input("quotes"), *self.companions.inputs)
        result.name, result.origin = source.name, replace(result.origin, files=files)
        listing = read_listing(source, self.methodology, None, terms)
        dates = listed_dates(listing)
        if np.isnat(dates).any():
            raise InputError(f"{source.name}: neither its content nor its name gives a date")
        quoted = np.isin(dates, _quoted_dates(listing)) | (len(dates) == 1)
        if not (wanted := within(dates, self.span) & quoted).any():
            return
        if self.own_funding:
            funding = read_funding(source, self.methodology.input)
        markets, reading = read_markets(
            listing, dates[wanted], self.methodology, funding, terms, findings
        )
        # Yesterday's file under today's name speaks against today, and not against yesterday.
        self.policy.enforce(one for one in findings.general if one.code == "date-mismatch")
        general = once_each(findings.general)
        if len(dates) == 1:
            findings.notices[dates[0].item()][:0] = [one for one in general if one.is_warning]
            general = [one for one in general if not one.is_warning]
        result.markets, result.reading = markets, reading
        wide = bool(listing.columns.table.melted)
        result.origin = replace(result.origin, wide=wide, notices=tuple(general))


def expand(given: Sequence[Readable], apart: Iterable[object]) -> list[Readable]:
    """Files, the tables in folders, and globs, which Windows leaves to us. Each file comes once.

    `apart` are the run's other files, which may lie in the same folder.
    """
    found: list[Readable] = []
    seen = {Path(other).resolve() for other in apart if isinstance(other, str | os.PathLike)}
    for one in given:
        if not isinstance(one, str | os.PathLike) or one == "-":
            found.append(one)
            continue
        path = Path(one)
        matches = [path] if path.exists() else _matches(path)
        files = [file for match in matches for file in _files_in(match, named=match == path)]
        if not files:
            raise FileError(
                f"cannot read {path}: no such file, nor a folder or pattern with tables in it"
            )
        for file in files:
            if file.resolve() not in seen:
                seen.add(file.resolve())
                found.append(file)
    return found


def _matches(pattern: Path) -> list[Path]:
    try:
        return sorted(Path(pattern.anchor).glob(str(pattern.relative_to(pattern.anchor))))
    except ValueError:
        return []


def _files_in(path: Path, named: bool) -> list[Path]:
    """Hidden files and Excel's lock files are no quotes."""
    if not path.is_dir():
        return [path] * (named or not path.name.startswith((".", "~$")))
    tables = sorted(
        file for file in path.iterdir() if file.suffix.lower() in _TABLES and file.is_file()
    )
    return [file for file in tables if not file.name.startswith((".", "~$"))]


def _quoted_dates(listing: Listing) -> Dates:
    """A date whose every row is blank, as on a holiday, is no date."""
    quotes = listing.quotes
    filled = ~quotes.blank
    filled[list(listing.columns.faults)] = True
    return np.unique(quotes.date[filled])


def gather(files: list[FileResult], span: Span, policy: Policy) -> Gathered:
    """A date that two files give is taken once if they agree, and fails if they do not."""
    broken = [file.error for file in files if file.error and not isinstance(file.error, CheckError)]
    if broken and len(broken) == len(files):
        raise type(broken[0])([cause for error in broken for cause in error.causes], broken[0].hint)
    entries: dict[dt.date, Entry] = {}
    errors: dict[dt.date, CurveError] = {}
    homes: dict[dt.date, tuple[FileResult, int]] = {}
    given = {date for file in files for date in file.markets.dates.tolist()}
    unread, parts = [], []

    def fail(date: dt.date, file: FileResult, error: CurveError) -> None:
        if errors.setdefault(date, error) is error:
            entries[date] = Entry(file.origin, unreadable=cause_of(error), policy=policy)

    for file in files:
        if file.error is None:
            for failed, error in file.findings.failures.items():
                assert failed
                fail(failed, file, error)
        elif (named := date_in_text(Path(file.name).name)) is None or named in given:
            unread.append(file.error.causes[0])
        elif within(np.array([named], "datetime64[D]"), span)[0]:
            fail(named, file, file.error)
        first = np.ones(len(file.markets), dtype=bool)
        for place, date in enumerate(file.markets.dates.tolist()):
            home, there = homes.setdefault(date, (file, place))
            first[place], read = home is file, tuple(file.findings.notices.get(date, ()))
            if home is file:
                entries.setdefault(date, Entry(file.origin, read, policy=policy))
            elif _same(home, there, file, place):
                entries[date] = entries[date]._replace(read=(*entries[date].read, *read))
            else:
                cause = f"{home.name} and {file.name} disagree on {date}"
                fail(date, file, InputError(cause, "Remove one"))
        parts.append(file.markets.keep(first))
    markets = Markets.joined(parts or [Markets.none()])[0]
    return Gathered(markets.keep(~among(markets, errors)), entries, files, unread, errors)


def _same(one: FileResult, place: int, other: FileResult, other_place: int) -> bool:
    pair = (
        one.markets.between(place, place + 1),
        other.markets.between(other_place, other_place + 1),
    )
    return bool(unchanged(*pair)[0])
