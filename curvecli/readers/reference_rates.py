"""The reference rates that a vector lists as rows of type `TR`, such as `TR_TPFG_261104`."""

from dataclasses import dataclass, replace

import numpy as np

from curvecli.conventions.arrays import Dates
from curvecli.errors import InputError
from curvecli.errors.advice import set_option
from curvecli.market_data.tickers import is_vendor_key
from curvecli.messages.language import Text
from curvecli.messages.message import Day
from curvecli.messages.text import listed
from curvecli.methodology.schema import Input, Select
from curvecli.readers.files.source import Source
from curvecli.readers.quotes.row_dates import read_dates
from curvecli.readers.quotes.select import Selection, select_rows
from curvecli.readers.tables.columns import Columns
from curvecli.readers.tables.find_table import NoHeaderError, read_tables
from curvecli.readers.tables.layouts import REFERENCE_RATES
from curvecli.readers.tables.raw_table import RawTable
from curvecli.readers.tables.series import Series
from curvecli.securities.floater_indexes import IndexRates

GOVERNMENT_FUNDING = "TPFG"

_RATE_FIELDS = ("dirty", "clean", "yield")
_INDEXES = {
    "TR_TFD1_1": "overnight",
    "TR_TIIE_28": "tiie",
    "TR_TIIE_91": "longer",
    "TR_TIIE_182": "longer",
}


@dataclass(frozen=True)
class ReferenceRates:
    """A vector's `TR` rows."""

    selection: Selection

    def has(self, code: str) -> bool:
        """Whether any row is of that issuer."""
        return any(name.upper().split("_")[1:2] == [code.upper()] for name in self.selection.names)

    def series(self, code: str, order: str | None) -> Series:
        """The rows of one issuer, each dated by its series or else by the vector's date."""
        table, names = self.selection.table, self.selection.names
        codes = [name.upper().split("_")[1:2] for name in names]
        rows = [row for row, own in enumerate(codes) if own == [code.upper()]]
        if not rows:
            others = sorted({own[0] for own in codes if own})
            overnight = [other for other in ("TPFG", "TFD1", "TPFB") if other in others]
            raise InputError(
                Text(
                    "{name}: no reference rate is named {code}; it has {others}",
                    name=table.name,
                    code=code,
                    others=listed(others, 12),
                ),
                Text(
                    "Choose one, as in {option}",
                    option=set_option("input.columns.funding", overnight[0]),
                )
                if overnight
                else _GIVE_A_RATE,
            )
        columns = Columns(table.take(rows), _RATE_FIELDS)
        dating = read_dates(columns, names[rows], np.full(len(rows), np.nan), order, None)
        dates: Dates = np.where(np.isnat(dating.keyed), dating.date, dating.keyed)
        field = next(name for name in _RATE_FIELDS if name in columns)
        values = columns.numbers(field, Text("a rate"))
        columns.raise_faults()
        # Vendors write 0 where they have no figure.
        given = np.flatnonzero((np.nan_to_num(values) != 0) & ~np.isnat(dates))
        lines = [columns.table.rows[row] for row in given]
        return Series(
            f"TR {code}", dates[given], values[given], lines, {}, columns.in_percent(field)
        )

    def indexes(self, order: str | None, usual: Day) -> dict[Day, IndexRates]:
        """Each date's F-TIIE and TIIE. A row that cannot be read gives none."""
        columns, names = Columns(self.selection.table, _RATE_FIELDS), self.selection.names
        dates = read_dates(columns, names, np.full(len(names), np.nan), order, usual).date.tolist()
        field = next(name for name in _RATE_FIELDS if name in columns)
        found: dict[Day, IndexRates] = {}
        for date, name, rate in zip(
            dates, names, columns.numbers(field, Text("a rate")), strict=True
        ):
            if rate > 0 and (index := _INDEXES.get(name.upper().removesuffix("D"))):
                known = found.get(date, IndexRates())
                found[date] = replace(known, **{index: (*getattr(known, index), float(rate))})
        return found


_GIVE_A_RATE = Text("Give the rate in percent instead, as in --funding 7.70, or a dated table")


def read_reference_rates(source: Source, settings: Input) -> ReferenceRates | None:
    """The `TR` rows of a vector, or None if the file is not a vector."""
    try:
        tables = read_tables(source, REFERENCE_RATES, settings.funding_sheet)
    except NoHeaderError:
        return None
    vectors = [table for table in tables if "type" in table.cells or _is_keyed(table)]
    if rates := reference_rates_in(vectors):
        return rates
    if vectors:
        raise InputError(
            Text(
                "{name}: this vector has no rows of type TR, so it gives no funding rate",
                name=source.name,
            ),
            _GIVE_A_RATE,
        )
    return None


def reference_rates_in(tables: list[RawTable]) -> ReferenceRates | None:
    """The `TR` rows of the first table that has any, without the columns that bonds use."""
    for table in tables:
        cells = {name: one for name, one in table.cells.items() if name in REFERENCE_RATES.headings}
        try:
            selection = select_rows(replace(table, cells=cells), Select(types=("TR",)))
        except InputError:
            continue
        if (selection.types == "TR").any() and cells.keys() & set(_RATE_FIELDS):
            return ReferenceRates(selection)
    return None


def _is_keyed(table: RawTable) -> bool:
    return any(map(is_vendor_key, set(table.texts("instrument"))))
