"""The markets in any number of files."""

import datetime as dt
import os
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field, replace
from pathlib import Path

import numpy as np

from curvecli.conventions.arrays import Dates, distinct
from curvecli.errors import CheckError, CurveError, FileError, InputError, cause_of
from curvecli.errors.findings import Findings
from curvecli.errors.policy import Policy
from curvecli.jobs.steps.inputs import AuxiliaryInputs
from curvecli.market_data.market_data import MarketData, Span, among, unchanged, within
from curvecli.market_data.provenance import Reading
from curvecli.messages.language import Text
from curvecli.messages.message import without_repeats
from curvecli.methodology.paths import at_home, file_name
from curvecli.methodology.schema import Methodology
from curvecli.readers.discount_and_basis import RelatedReader
from curvecli.readers.files.source import Readable, Source, open_source
from curvecli.readers.funding import read_funding
from curvecli.readers.market_data import listed_dates, read_markets
from curvecli.readers.quotes.rows import QuoteRows, read_quote_rows
from curvecli.readers.tables.dates import date_in_text
from curvecli.store.history.config import reading_settings
from curvecli.store.history.state import DateStatus, FileReading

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
    origin: FileReading = field(default_factory=FileReading)
    markets: MarketData = field(default_factory=MarketData.none)
    reading: Reading | None = None
    findings: Findings = field(default_factory=Findings)
    error: CurveError | None = None


@dataclass(frozen=True, eq=False)
class BatchInput:
    """Every file's dates."""

    markets: MarketData
    """Those that could be read."""
    statuses: dict[dt.date, DateStatus]
    """Of every date, not yet judged."""
    files: list[FileResult]
    unread: list[str]
    """The causes of files that could not be read, nor laid to a date."""
    errors: dict[dt.date, CurveError]


@dataclass(frozen=True)
class FileReader:
    """How every file of a run is read."""

    methodology: Methodology
    auxiliary: AuxiliaryInputs
    span: Span
    policy: Policy
    own_funding: bool = False
    """Whether each file is a vector that gives its own funding rate."""

    def read_all(self, files: list[Readable]) -> list[FileResult]:
        """The markets of each file within the span. It never raises for a fault of a file."""
        settings = reading_settings(self.methodology)
        results = []
        for given in files:
            name = os.fspath(given) if isinstance(given, str | os.PathLike) else Text("the table")
            results.append(FileResult(name, FileReading(settings=settings)))
            try:
                self._read(open_source(given), results[-1])
            except CurveError as error:
                results[-1].error = error
        return results

    def _read(self, source: Source, result: FileResult) -> None:
        funding, terms, findings = self.auxiliary.funding, self.auxiliary.terms, result.findings
        files = (source.as_input("quotes"), *self.auxiliary.inputs)
        result.name, result.origin = source.name, replace(result.origin, files=files)
        parsed = read_quote_rows(source, self.methodology, None, terms)
        dates = listed_dates(parsed)
        if np.isnat(dates).any():
            raise InputError(
                Text("{name}: neither its content nor its name gives a date", name=source.name)
            )
        # Both are distinct, and saying so spares the import of masked arrays.
        quoted = np.isin(dates, _quoted_dates(parsed), assume_unique=True) | (len(dates) == 1)
        if not (wanted := within(dates, self.span) & quoted).any():
            return
        if self.own_funding:
            funding = read_funding(source, self.methodology.input)
        markets, reading = read_markets(
            parsed, dates[wanted], self.methodology, funding, terms, findings
        )
        related = RelatedReader(source, None, reading.units, self.methodology.name, findings)
        markets = related.add_to(markets, self.methodology)
        # Yesterday's file under today's name speaks against today, and not against yesterday.
        self.policy.enforce(one for one in findings.general if one.code == "date-mismatch")
        general = without_repeats(findings.general)
        if len(dates) == 1:
            findings.messages[dates[0].item()][:0] = [one for one in general if one.is_warning]
            general = [one for one in general if not one.is_warning]
        result.markets, result.reading = markets, reading
        wide = bool(parsed.columns.table.melted)
        result.origin = replace(result.origin, wide=wide, messages=tuple(general))


def expand(given: Sequence[Readable], other_files: Iterable[object]) -> list[Readable]:
    """Files, the tables in folders, and globs, which Windows leaves to us. Each file comes once.

    `other_files` are the run's other files, which may lie in the same folder.
    """
    found: list[Readable] = []
    seen = {
        Path(at_home(other)).resolve()
        for other in other_files
        if isinstance(other, str | os.PathLike)
    }
    for one in given:
        if not isinstance(one, str | os.PathLike) or one == "-":
            found.append(one)
            continue
        path = Path(at_home(one))
        matches = [path] if path.exists() else _matches(path)
        files = [file for match in matches for file in _files_in(match, named=match == path)]
        if not files:
            raise FileError(
                Text(
                    "cannot read {path}: no such file, nor a folder or pattern with tables in it",
                    path=path,
                )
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
        return [path] if named or not path.name.startswith((".", "~$")) else []
    tables = sorted(
        file for file in path.iterdir() if file.suffix.lower() in _TABLES and file.is_file()
    )
    return [file for file in tables if not file.name.startswith((".", "~$"))]


def _quoted_dates(parsed: QuoteRows) -> Dates:
    """A date whose every row is blank, as on a holiday, is no date."""
    return distinct(parsed.quotes.date[~parsed.quotes.blank | parsed.columns.faulty])


def gather(files: list[FileResult], span: Span, policy: Policy) -> BatchInput:
    """A date that two files give is taken once if they agree, and fails if they do not."""
    broken = [file.error for file in files if file.error and not isinstance(file.error, CheckError)]
    if broken and len(broken) == len(files):
        raise type(broken[0])([cause for error in broken for cause in error.causes], broken[0].hint)
    statuses: dict[dt.date, DateStatus] = {}
    errors: dict[dt.date, CurveError] = {}
    homes: dict[dt.date, tuple[FileResult, int]] = {}
    given = {date for file in files for date in file.markets.dates.tolist()}
    unread, parts = [], []

    def fail(date: dt.date, file: FileResult, error: CurveError) -> None:
        if errors.setdefault(date, error) is error:
            statuses[date] = DateStatus(file.origin, unreadable=cause_of(error), policy=policy)

    for file in files:
        if file.error is None:
            for failed, error in file.findings.failures.items():
                assert failed
                fail(failed, file, error)
        elif (named := date_in_text(file_name(file.name))) is None or named in given:
            unread.append(file.error.causes[0])
        elif within(np.array([named], "datetime64[D]"), span)[0]:
            fail(named, file, file.error)
        first = np.ones(len(file.markets), dtype=bool)
        for index, date in enumerate(file.markets.dates.tolist()):
            home, there = homes.setdefault(date, (file, index))
            first[index], read = home is file, tuple(file.findings.messages.get(date, ()))
            if home is file:
                statuses.setdefault(date, DateStatus(file.origin, read, policy=policy))
            elif unchanged(home.markets.at(there), file.markets.at(index))[0]:
                statuses[date] = statuses[date]._replace(read=(*statuses[date].read, *read))
            else:
                cause = Text(
                    "{name} and {other_name} disagree on {date}",
                    name=home.name,
                    other_name=file.name,
                    date=date,
                )
                fail(date, file, InputError(cause, Text("Remove one")))
        parts.append(file.markets.keep(first))
    markets = MarketData.joined(parts or [MarketData.none()])[0]
    readable = markets.keep(~among(markets, errors))
    return BatchInput(readable, statuses, files=files, unread=unread, errors=errors)
