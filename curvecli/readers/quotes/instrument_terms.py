"""The `--instruments` file: terms or explicit cash flows, for quotes that carry only a name."""

from collections import defaultdict
from dataclasses import dataclass, replace
from typing import Any

import numpy as np

from curvecli.conventions.arrays import Flags, Ints
from curvecli.errors.findings import Findings
from curvecli.market_data.provenance import InputFile
from curvecli.market_data.quotes import Quotes
from curvecli.market_data.tickers import family
from curvecli.messages.text import quoted
from curvecli.methodology.schema import Input
from curvecli.readers.files.source import Source
from curvecli.readers.quotes.row_dates import read_dates
from curvecli.readers.quotes.units import settle_units
from curvecli.readers.tables.columns import Columns
from curvecli.readers.tables.find_table import only_table, read_tables
from curvecli.readers.tables.layouts import INSTRUMENTS


@dataclass(frozen=True)
class InstrumentTerms:
    """What a file says of each instrument. It fills in what a quote's own row leaves out."""

    file: InputFile
    terms: Quotes

    @property
    def name(self) -> str:
        """The file's name."""
        return self.file.name

    def __contains__(self, instrument: object) -> bool:
        return bool((self.terms.instrument == instrument).any())

    def lists_any(self, quotes: Quotes) -> bool:
        """Whether the file speaks of any of these quotes."""
        listed = {name.casefold() for name in self.terms.instrument}
        return any(name.casefold() in listed for name in set(quotes.instrument))

    def date_rows(self, quotes: Quotes) -> Quotes:
        """Fills in everything but the coupon, whose units are settled apart."""
        return self._filled(
            quotes, ("maturity", "issue", "frequency", "day_count", "type", "payments")
        )

    def add_coupons(self, quotes: Quotes) -> Quotes:
        """Fills in the coupon of quotes that are already in percent."""
        return self._filled(quotes, ("coupon",))

    def _filled(self, quotes: Quotes, fields: tuple[str, ...]) -> Quotes:
        place_of = {name.casefold(): index for index, name in enumerate(self.terms.instrument)}
        indices: Ints = np.array([place_of.get(name.casefold(), -1) for name in quotes.instrument])
        columns = {}
        for field in fields:
            own = getattr(quotes, field)
            columns[field] = np.where(
                _missing(own) & (indices >= 0), getattr(self.terms, field)[indices], own
            )
        return replace(quotes, **columns)


def read_instruments(source: Source, settings: Input) -> InstrumentTerms:
    """Reads `instrument,coupon,issue,maturity,frequency` or `instrument,date,amount`."""
    table = only_table(read_tables(source, INSTRUMENTS), key="")
    columns = Columns(table)
    names = np.array(table.texts("instrument"), dtype=object)
    terms = (_flows if "amount" in columns else _terms)(columns, names, settings)
    return InstrumentTerms(source.as_input("instruments"), terms)


def _terms(columns: Columns, names: Any, settings: Input) -> Quotes:
    count = len(names)
    dating = read_dates(columns, names, np.full(count, np.nan), settings.date_order, None)
    if "issue" in columns:
        # A two-digit maturity lies after the issue, which may be a century before it.
        late = dating.maturity <= dating.issue
        months = dating.maturity[late].astype("datetime64[M]")
        dating.maturity[late] = (months + 1200).astype("datetime64[D]") + (
            dating.maturity[late] - months
        )
    terms = Quotes.of(
        count,
        instrument=names,
        type=[family(code) for code in columns.table.texts("type")],
        maturity=dating.maturity,
        issue=dating.issue,
        coupon=columns.numbers("coupon", "a coupon rate"),
        frequency=columns.frequencies(),
        day_count=columns.day_counts(),
    )
    seen: dict[str, tuple[int, dict[str, Any]]] = {}
    for index, record in enumerate(terms.records()):
        first, same = seen.setdefault(names[index].casefold(), (index, record))
        if same != record:
            cause = f"{quoted(names[index])} has other terms in row {columns.table.rows[first]}"
            columns.fault(index, None, cause)
    columns.raise_faults()
    # `input.units` speaks of the quotes' file, not of this one.
    in_percent = settings.model_copy(update={"units": "percent"})
    return settle_units(terms, columns, np.full(count, np.nan), in_percent, Findings())[0]


def _flows(columns: Columns, names: Any, settings: Input) -> Quotes:
    column = "date" if "date" in columns else "maturity"
    parsed = columns.date_columns([column], settings.date_order)
    dates = columns.settle_order(parsed, lambda _: 0).get(column, columns.no_dates())
    amounts = columns.numbers("amount", "an amount")
    for index in np.flatnonzero(np.isnat(dates) | np.isnan(amounts)).tolist():
        if index not in columns.faults:
            columns.fault(index, None, "a cash flow needs a date and an amount")
    columns.raise_faults()
    payments = defaultdict(list)
    for name, date, amount in zip(names, dates.tolist(), amounts.tolist(), strict=True):
        payments[name].append((date, amount))
    return Quotes.of(
        len(payments),
        instrument=list(payments),
        maturity=[max(flows)[0] for flows in payments.values()],
        payments=[tuple(sorted(flows)) for flows in payments.values()],
    )


def _missing(column: Any) -> Flags:
    if column.dtype == object:
        return np.asarray(~column.astype(bool))
    return np.asarray(np.isnat(column) if column.dtype.kind == "M" else np.isnan(column))
