"""Dated series: a funding table, or a download from Banxico's SIE."""

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np

from curvecli.conventions.arrays import Dates, Floats
from curvecli.messages.language import Text
from curvecli.readers.files.source import Source
from curvecli.readers.tables.columns import Columns
from curvecli.readers.tables.dates import parse_dates
from curvecli.readers.tables.find_table import only_table, read_tables
from curvecli.readers.tables.layouts import SERIES, Schema
from curvecli.readers.tables.raw_table import RawTable


@dataclass(frozen=True, eq=False)
class Series:
    """One column of a dated table, in the file's order, without its gaps."""

    heading: str
    dates: Dates
    values: Floats
    rows: list[int]
    faults: dict[object, list[str]]
    """By date. A damaged cell matters only if its date is asked for."""
    in_percent: bool


@dataclass(frozen=True, eq=False)
class SeriesTable:
    """A date column beside any number of series."""

    table: RawTable

    @property
    def headings(self) -> list[str]:
        """The names of the series."""
        return [
            heading for name, heading in self.table.headings.items() if name.startswith("series:")
        ]

    def series(
        self,
        heading: str,
        order: str | None,
        agreement: Callable[[Dates], int],
        setting: str = "input.date_order",
        rates: bool = False,
    ) -> Series:
        """One series. `order`, which `setting` gives, and then `agreement` settle its dates."""
        name = f"series:{heading}"
        columns = Columns(self.table, [name] if rates else [])
        shown = parse_dates(self.table.cells["date"]).order
        parsed = columns.date_columns(["date"], shown or order)
        dates = columns.settle_order(parsed, lambda read: agreement(read["date"]), setting)["date"]
        values = columns.numbers(name, Text("a number"))
        faults: dict[object, list[str]] = {}
        for index, lines in columns.faults.items():
            faults.setdefault(dates[index].item(), []).extend(lines)
        kept = np.flatnonzero(~np.isnan(values) & ~np.isnat(dates))
        rows = [self.table.rows[index] for index in kept]
        return Series(heading, dates[kept], values[kept], rows, faults, columns.in_percent(name))


def read_series(
    source: Source, sheet: str | None = None, sheet_key: str = "", schema: Schema = SERIES
) -> SeriesTable:
    """The dated table in a file."""
    return SeriesTable(only_table(read_tables(source, schema, sheet), sheet_key))
