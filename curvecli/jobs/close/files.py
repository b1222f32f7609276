"""A day's files: what each one holds, which gives a curve its quotes, and what day it is."""

import datetime as dt
from collections.abc import Iterable, Mapping, Sequence
from contextlib import suppress
from dataclasses import dataclass, field
from pathlib import Path

from curvecli.conventions.indexes import FTIIE, TIIE28
from curvecli.errors import CheckError, CurveError, InputError, prefixed
from curvecli.errors.advice import ADD_DATE
from curvecli.jobs.close.job import CloseJob, WantedCurve
from curvecli.jobs.steps.inputs import require_same_date
from curvecli.market_data.tickers import family
from curvecli.messages.language import Text
from curvecli.messages.text import listed
from curvecli.methodology.schema import Methodology
from curvecli.readers.files.source import Readable, Source, open_source
from curvecli.readers.market_data import listed_dates
from curvecli.readers.quotes.row_labels import types_in
from curvecli.readers.quotes.rows import quote_tables, read_quote_rows
from curvecli.readers.tables.raw_table import RawTable


class AbsentError(InputError):
    """No file has the quotes that a curve needs."""


@dataclass(frozen=True, eq=False)
class DayFile:
    """A file, parsed once."""

    source: Source
    tables: list[RawTable]
    types: frozenset[str]


@dataclass(frozen=True)
class CurveFiles:
    """Where one curve's quotes are."""

    own: DayFile
    related: Mapping[str, DayFile]
    """The file of each related curve's quotes, by role, where it is not `own`."""
    dates: Mapping[DayFile, list[dt.date]]
    """The dates that each of these files gives for those quotes."""


@dataclass
class DayFiles:
    """Every file of a close, and why any could not be read."""

    job: CloseJob
    unread: dict[str, CurveError] = field(default_factory=dict)
    _sources: dict[object, Source] = field(default_factory=dict)
    _files: dict[tuple[int, str], DayFile] = field(default_factory=dict)

    def source(self, given: Readable) -> Source:
        """A file's bytes. One that is named twice, or that is a copy of another, is read once."""
        key = str(given) if isinstance(given, str | Path) else id(given)
        if key not in self._sources:
            source = open_source(given)
            same = (one for one in self._sources.values() if one.data == source.data)
            self._sources[key] = next(same, source.keeping_tables())
        return self._sources[key]

    @property
    def read(self) -> list[DayFile]:
        """Each file that holds a table of quotes."""
        return list({id(file.source): file for file in self._files.values()}.values())

    def of(self, curve: WantedCurve) -> CurveFiles:
        """The files that hold a curve's quotes. Raises an `AbsentError` if none does."""
        methodology, given = curve.methodology, curve.files or self.job.files
        opened = [self._open(one, methodology) for one in given]
        files = list(dict.fromkeys(file for file in opened if isinstance(file, DayFile)))
        if curve.required and len(opened) == 1 and isinstance(opened[0], CurveError):
            raise opened[0]
        alone = curve.required and len(opened) == 1 and not files[0].types
        own = files[0] if alone else _file_with_quotes(files, methodology, None)
        related, dates = {}, {own: _dates(own, methodology)}
        for role, other in _roles(methodology):
            if (file := own if alone else _file_with_quotes(files, other, own)) is not own:
                related[role], dates[file] = file, _dates(file, other)
        return CurveFiles(own, related, dates)

    def _open(self, given: Readable, methodology: Methodology) -> DayFile | CurveError:
        try:
            source = self.source(given)
            settings = methodology.input
            key = id(source), repr((settings.sheet, settings.encoding, settings.headings))
            if key not in self._files:
                tables = quote_tables(source, methodology)
                types = frozenset(code for table in tables for code in types_in(table))
                self._files[key] = DayFile(source, tables, types)
            return self._files[key]
        except CurveError as error:
            return self.unread.setdefault(str(error.causes), error)


def _roles(methodology: Methodology, path: str = "") -> Iterable[tuple[str, Methodology]]:
    for role, other in methodology.related.items():
        yield path + role, other
        yield from _roles(other, f"{path}{role}.")


def needed_types(methodology: Methodology) -> set[str]:
    """The security types that a curve requires. Those of its short end are optional."""
    select = methodology.select
    return set(map(family, select.types)) - set(map(family, select.short_end))


def _file_with_quotes(
    files: Sequence[DayFile], methodology: Methodology, own: DayFile | None
) -> DayFile:
    """Where two files have the quotes, only a file that has the rest of the market is preferred.

    Valmer's vector repeats the F-TIIE swaps, which its file of swaps has beside the TIIE 28 ones.
    """
    needed = needed_types(methodology)
    holders = [file for file in files if file.types & needed or not needed]
    if own in holders:
        return own
    if needed == {FTIIE.name}:
        holders = [file for file in holders if TIIE28.name in file.types] or holders
    if not holders:
        raise AbsentError(
            Text("no file has quotes of type {needed}", needed=listed(sorted(needed)))
        )
    if len(holders) > 1:
        names = listed([file.source.name for file in holders])
        raise InputError(
            Text("more than one file has its quotes: {names}", names=names),
            Text("Leave one out, or give the curve its own files in a job file"),
        )
    return holders[0]


def _dates(file: DayFile, methodology: Methodology) -> list[dt.date]:
    """A file whose rows cannot be read has none here, and fails with its cause when it is built."""
    with suppress(InputError):
        return list(filter(None, listed_dates(read_quote_rows(file.source, methodology)).tolist()))
    return []


def day_date(found: Iterable[CurveFiles], job: CloseJob) -> dt.date:
    """The date asked for, or else the one date that all the files which give any agree on."""
    dates: dict[str, set[dt.date]] = {}
    for file, own in (pair for one in found for pair in one.dates.items()):
        dates.setdefault(file.source.name, set()).update(own)
    every = sorted({date for own in dates.values() for date in own})
    require_same_date(job.expected, job.date)
    if job.date:
        return job.date
    if job.expected and every:
        return job.expected
    if not every:
        error = CheckError if job.expected else InputError
        raise error(Text("no file gives its date: {dates}", dates=listed(list(dates))), ADD_DATE)
    if len(every) > 1:
        dated = {name: listed(sorted(own)) for name, own in dates.items() if own}
        by_file = [prefixed(name, own) for name, own in dated.items()]
        raise InputError(
            [Text("the files are not of one date"), *by_file],
            Text("Give the files of one day, or choose it, as in --date {every}", every=every[-1]),
        )
    return every[0]
