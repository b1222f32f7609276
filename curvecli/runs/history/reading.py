"""The markets in any number of files."""

import datetime as dt
import os
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field, fields
from pathlib import Path
from typing import Any

import numpy as np
from numpy.typing import NDArray

from curvecli.conventions.arrays import Dates, Flags
from curvecli.errors import CurveError, FileError, InputError
from curvecli.inputs.dates import date_in_text
from curvecli.inputs.listing import Listing, read_listing
from curvecli.inputs.markets import listed_dates, read_markets
from curvecli.inputs.source import Readable, open_source
from curvecli.market import InputFile, Markets, Quotes, Reading
from curvecli.methodology.schema import Methodology
from curvecli.notices import Findings
from curvecli.runs.history.ledger import Span, within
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
    file: InputFile | None = None
    markets: Markets | None = None
    reading: Reading | None = None
    wide: bool = False
    findings: Findings = field(default_factory=Findings)
    error: CurveError | None = None


@dataclass(frozen=True)
class Gathered:
    """Every file's dates as one stack."""

    markets: Markets
    findings: Findings
    files: list[FileResult]
    unread: list[str]
    """The causes of files that could not be read, nor laid to a date."""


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


def read_file(
    given: Readable, methodology: Methodology, companions: Companions, span: Span
) -> FileResult:
    """The file's markets within `span`. It never raises for a fault of the file."""
    result = FileResult(os.fspath(given) if isinstance(given, str | os.PathLike) else "the table")
    try:
        source = open_source(given)
        result.name, result.file = source.name, source.as_input("quotes")
        listing = read_listing(source, methodology, None, companions.terms)
        dates = listed_dates(listing)
        if np.isnat(dates).any():
            raise InputError(f"{source.name}: neither its content nor its name gives a date")
        wanted = within(dates, span) & (np.isin(dates, _quoted_dates(listing)) | (len(dates) == 1))
        if wanted.any():
            result.markets, result.reading = read_markets(
                listing,
                dates[wanted],
                methodology,
                companions.funding,
                companions.terms,
                result.findings,
            )
            if len(dates) == 1:
                _lay_warnings_to(dates[0].item(), result.findings)
            result.wide = bool(listing.columns.table.melted)
    except CurveError as error:
        result.error = error
    return result


def _lay_warnings_to(date: dt.date, findings: Findings) -> None:
    """What is wrong with a one-date file must not count against other files' dates."""
    findings.notices[date] += [notice for notice in findings.general if notice.is_warning]
    findings.general = [notice for notice in findings.general if not notice.is_warning]


def _quoted_dates(listing: Listing) -> Dates:
    """A date whose every row is blank, as on a holiday, is no date."""
    quotes = listing.quotes
    filled = ~quotes.blank
    filled[list(listing.columns.faults)] = True
    return np.unique(quotes.date[filled])


def gather(files: list[FileResult], span: Span) -> Gathered:
    """A date that two files give is taken once if they agree, and fails if they do not."""
    errors = [file.error for file in files if file.error]
    if errors and len(errors) == len(files):
        raise type(errors[0])([cause for error in errors for cause in error.causes], errors[0].hint)
    findings, unread, parts = Findings(), [], []
    given = {
        date for file in files if file.markets is not None for date in file.markets.dates.tolist()
    }
    homes: dict[dt.date, tuple[FileResult, int]] = {}
    for file in files:
        if file.error is None:
            findings.absorb(file.findings)
        elif (date := date_in_text(Path(file.name).name)) is None or date in given:
            unread.append(file.error.causes[0])
        elif within(np.array([date], "datetime64[D]"), span)[0]:
            findings.fail(date, InputError(file.error.causes, file.error.hint))
        if file.markets is None:
            continue
        first = np.ones(len(file.markets), dtype=bool)
        for place, date in enumerate(file.markets.dates.tolist()):
            home, there = homes.setdefault(date, (file, place))
            first[place] = home is file
            if home is not file and not _same(home, there, file, place):
                findings.fail(
                    date,
                    InputError(f"{home.name} and {file.name} disagree on {date}", "Remove one"),
                )
        parts.append(file.markets.keep(first))
    return Gathered(Markets.joined(parts or [Markets.none()])[0], findings, files, unread)


def _same(one: FileResult, place: int, other: FileResult, other_place: int) -> bool:
    assert one.markets is not None and other.markets is not None
    pair = [
        markets.between(at, at + 1)
        for markets, at in ((one.markets, place), (other.markets, other_place))
    ]
    return bool(unchanged(*pair)[0])


def unchanged(new: Markets, old: Markets) -> Flags:
    """For each date of `new`, whether `old` has it with the same quotes and funding.

    A row's place in its file is no part of a quote.
    """
    if not len(old) or not len(new):
        return np.zeros(len(new), dtype=bool)
    place = np.minimum(np.searchsorted(old.dates, new.dates), len(old) - 1)
    same = (old.dates[place] == new.dates) & (np.diff(old.bounds)[place] == np.diff(new.bounds))
    same &= _equal(old.funding[place], new.funding)
    rows = np.minimum(
        old.bounds[place][new.owner] + np.arange(len(new.quotes)) - new.bounds[new.owner],
        len(old.quotes) - 1,
    )
    for name in (f.name for f in fields(Quotes) if f.name != "row"):
        same[new.owner[~_equal(getattr(old.quotes, name)[rows], getattr(new.quotes, name))]] = False
    return np.asarray(same)


def _equal(one: NDArray[Any], other: NDArray[Any]) -> Flags:
    return np.asarray((one == other) | ((one != one) & (other != other)))
