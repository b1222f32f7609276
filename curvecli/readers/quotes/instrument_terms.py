"""The `--instruments` file: terms or explicit cash flows, for quotes that carry only a name."""

from collections import defaultdict
from dataclasses import dataclass, replace
from functools import cached_property
from typing import Any

import numpy as np

from curvecli.conventions.arrays import Flags, Floats, Ints
from curvecli.errors import InputError
from curvecli.errors.findings import Findings
from curvecli.market_data.provenance import InputFile
from curvecli.market_data.quotes import Quotes
from curvecli.market_data.tickers import family
from curvecli.messages.language import Text
from curvecli.messages.text import quoted
from curvecli.methodology.schema import Input
from curvecli.readers.files.source import Source
from curvecli.readers.quotes.contract_terms import CONTRACT_FIELDS, contract_columns
from curvecli.readers.quotes.row_dates import read_dates
from curvecli.readers.quotes.units import settle_units
from curvecli.readers.tables.columns import Columns
from curvecli.readers.tables.find_table import only_table, read_tables
from curvecli.readers.tables.layouts import INSTRUMENTS


@dataclass(frozen=True, eq=False)
class InstrumentTerms:
    """What a file says of each instrument. It fills in what a quote's own row leaves out."""

    file: InputFile
    terms: Quotes

    @property
    def name(self) -> str:
        """The file's name."""
        return self.file.name

    def __contains__(self, instrument: object) -> bool:
        return str(instrument).casefold() in self._places

    @cached_property
    def _places(self) -> dict[str, int]:
        """Each instrument's row, by its name in any case."""
        return {name.casefold(): index for index, name in enumerate(self.terms.instrument)}

    def lists_any(self, quotes: Quotes) -> bool:
        """Whether the file speaks of any of these quotes."""
        return any(name in self for name in set(quotes.instrument))

    def date_rows(self, quotes: Quotes) -> Quotes:
        """Fills in everything but the coupon, whose units are settled apart."""
        return self._filled(quotes, (*CONTRACT_FIELDS, "type", "payments"))

    def add_coupons(self, quotes: Quotes) -> Quotes:
        """Fills in the coupon of quotes that are already in percent."""
        return self._filled(quotes, ("coupon",))

    def _filled(self, quotes: Quotes, fields: tuple[str, ...]) -> Quotes:
        names = quotes.instrument.tolist()
        places = {name: self._places.get(name.casefold(), -1) for name in set(names)}
        indices: Ints = np.fromiter(map(places.__getitem__, names), np.int64, len(names))
        columns = {}
        for field in fields:
            if _missing(getattr(self.terms, field)).all():
                continue
            own = getattr(quotes, field)
            columns[field] = np.where(
                _missing(own) & (indices >= 0), getattr(self.terms, field)[indices], own
            )
        return replace(quotes, **columns)


def read_instruments(source: Source, settings: Input) -> InstrumentTerms:
    """Reads `instrument,coupon,issue,maturity,frequency` and other terms, or cash flows.

    Those are `instrument,date,amount` or `instrument,date,interest,principal`.
    """
    table = only_table(read_tables(source, INSTRUMENTS), key="")
    columns = Columns(table)
    names = np.array(table.texts("instrument"), dtype=object)
    split = "coupon" not in columns and ("interest" in columns or "principal" in columns)
    listed = "amount" in columns or (split and "date" in columns) or "maturity" not in columns
    terms = (_flows if listed else _terms)(columns, names, settings)
    return InstrumentTerms(source.as_input("instruments"), terms)


def _terms(columns: Columns, names: Any, settings: Input) -> Quotes:
    count = len(names)
    dating = read_dates(columns, names, np.full(count, np.nan), settings.date_order, None)
    if "issue" in columns:
        # A two-digit maturity lies after the issue, which may be a century before it.
        late = dating.maturity <= dating.others["issue"]
        months = dating.maturity[late].astype("datetime64[M]")
        dating.maturity[late] = (months + np.timedelta64(100, "Y")) + (
            dating.maturity[late] - months
        )
    terms = Quotes.of(
        count,
        instrument=names,
        type=[family(code) for code in columns.table.texts("type")],
        coupon=columns.numbers("coupon", Text("a coupon rate")),
        **contract_columns(columns, dating),
    )
    seen: dict[str, tuple[int, dict[str, Any]]] = {}
    for index, own in enumerate(terms.records()):
        first, same = seen.setdefault(names[index].casefold(), (index, own))
        if same != own:
            cause = Text(
                "{names} has other terms in row {rows}",
                names=quoted(names[index]),
                rows=columns.table.rows[first],
            )
            columns.fault(index, None, cause)
    columns.raise_faults()
    # `input.units` speaks of the quotes' file, not of this one.
    in_percent = replace(settings, units="percent")
    return settle_units(terms, columns, np.full(count, np.nan), in_percent, Findings())[0]


def _flows(columns: Columns, names: Any, settings: Input) -> Quotes:
    column = "date" if "date" in columns else "maturity"
    parsed = columns.date_columns([column], settings.date_order)
    dates = columns.settle_order(parsed, lambda _: 0).get(column, columns.no_dates())
    amounts, interest = _amounts(columns)
    incomplete = (np.isnat(dates) | np.isnan(amounts)) & ~columns.faulty
    columns.fault_rows(incomplete, None, Text("a cash flow needs a date and an amount"))
    columns.raise_faults()
    payments = defaultdict(list)
    for name, date, *parts in zip(names, dates.tolist(), amounts, interest, strict=True):
        payments[name].append((date, *(float(part) for part in parts if not np.isnan(part))))
    return Quotes.of(
        len(payments),
        instrument=list(payments),
        maturity=[max(flows)[0] for flows in payments.values()],
        payments=[tuple(sorted(flows)) for flows in payments.values()],
    )


def _amounts(columns: Columns) -> tuple[Floats, Floats]:
    """Each payment, and the interest in it where the file tells that from principal."""
    amount, interest, principal = (
        columns.numbers(name, Text("an amount")) for name in ("amount", "interest", "principal")
    )
    if "interest" not in columns or "principal" not in columns:
        if "amount" not in columns:
            raise InputError(
                Text(
                    "{name}: cash flows need amount, or both interest and principal",
                    name=columns.table.name,
                )
            )
        if "principal" in columns:
            return amount, amount - np.nan_to_num(principal)
        return amount, np.nan_to_num(interest) if "interest" in columns else interest
    for name, values, other in (
        ("interest", interest, principal),
        ("principal", principal, interest),
    ):
        # An empty cell or a dash beside a payment is a zero. `NaN` or `n/a` is a lost figure.
        worded = np.array([any(map(str.isalpha, cell)) for cell in columns.table.texts(name)])
        lost = np.isnan(values) & np.isnan(amount) & (worded | (other == 0))
        if name == "principal" and np.isnan(values).all():
            lost = np.isnan(amount)
        cause = Text("the {name} is missing; write 0 if there is none", name=name)
        columns.fault_rows(lost & ~columns.faulty, name, cause)
    given = ~(np.isnan(interest) & np.isnan(principal))
    total = np.where(given, np.nan_to_num(interest) + np.nan_to_num(principal), amount)
    for index in np.flatnonzero(np.abs(amount - total) > 1e-4 * np.abs(total)).tolist():
        columns.fault(index, "amount", Text("the amount is not the interest plus the principal"))
    return total, np.where(given, np.nan_to_num(interest), np.nan)


def _missing(column: Any) -> Flags:
    if column.dtype == object:
        return np.asarray(~column.astype(bool))
    return np.asarray(np.isnat(column) if column.dtype.kind == "M" else np.isnan(column))
