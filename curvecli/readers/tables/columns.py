"""Typed columns of a table, with every bad cell noted so that all can be reported at once."""

from collections import defaultdict
from collections.abc import Callable, Iterable, Sequence
from functools import cached_property

import numpy as np

from curvecli.conventions.arrays import NO_DATE, Dates, Flags, Floats, Texts
from curvecli.errors import InputError, prefixed
from curvecli.market_data.rate_units import SMALL_IN_PESOS, all_small, as_percent, likelier_units
from curvecli.messages.language import Text
from curvecli.messages.message import Message
from curvecli.messages.text import plain, quoted
from curvecli.readers.files.cells import is_gap, text
from curvecli.readers.tables.dates import ORDERS, DateColumn, parse_dates
from curvecli.readers.tables.numbers import Numbers, parse_numbers, thirty_seconds
from curvecli.readers.tables.raw_table import RawTable

_DAY_COUNTS = {
    "act/act": "act/act, actual/actual, act/act icma, act/act isma, actual/actual icma, icma",
    "30/360": "30/360, 30/360 bond basis, bond basis, 30/360 isda",
    "30/360 us": "30/360 us, 30u/360, 30/360 sia",
    "30e/360": "30e/360, eurobond basis",
    "act/360": "act/360, actual/360, a/360, real/360",
    "act/365": "act/365, actual/365, a/365, real/365, act/365f, act/365 fixed, actual/365 fixed",
}
DAY_COUNT_WORDS = {plain(w): name for name, words in _DAY_COUNTS.items() for w in words.split(",")}
_FREQUENCIES = {
    1: "1, annual, anual",
    2: "2, semiannual, semestral",
    4: "4, quarterly, trimestral",
    12: "12, monthly, mensual",
}
_FREQUENCY_WORDS = {
    word.strip(): n for n, words in _FREQUENCIES.items() for word in words.split(",")
}
_SWITCHES = {
    **dict.fromkeys(("true", "yes", "y", "1", "1.0", "si", "sí", "verdadero"), 1),
    **dict.fromkeys(("false", "no", "n", "0", "0.0", "falso"), 0),
}
_DISPENSABLE = ("previous", "issue")
"""A bad cell in these columns is left blank with a warning: the quote stands without it."""
_RATES = ("yield", "previous", "coupon", "spread", "reference", "rate")
_DECIMALS = ("yield", "previous", "coupon", "clean", "dirty", "price", "accrued", "amount", "rate")


class Columns:
    """Reads the columns of one table."""

    def __init__(self, table: RawTable, rates: Sequence[str] = _RATES) -> None:
        self.table, self.rates = table, rates
        self.faults: dict[int, list[str]] = defaultdict(list)
        self.doubts: dict[int, list[Message]] = defaultdict(list)
        self._numbers: dict[str, Numbers] = {}
        for index, (has, should) in table.ragged.items():
            if has > should:
                cause = Text(
                    "{has} fields under a header of {should}; is a decimal comma unquoted?",
                    has=has,
                    should=should,
                )
                self.fault(index, None, cause)

    def __contains__(self, name: str) -> bool:
        return name in self.table.cells

    def fault(self, index: int, name: str | None, cause: str) -> None:
        """Notes a bad row or cell. It is an error only if the row is used."""
        self.faults[index].append(prefixed(self.table.place(index, name), cause))

    def fault_rows(self, rows: Flags, name: str | None, cause: str) -> None:
        """Notes the same fault in each of those rows."""
        for index in np.flatnonzero(rows).tolist():
            self.fault(index, name, cause)

    @property
    def faulty(self) -> Flags:
        """Which rows have a fault so far."""
        rows = np.zeros(len(self.table), dtype=bool)
        rows[list(self.faults)] = True
        return rows

    def unreadable(self, indices: Iterable[int], name: str, what: str) -> None:
        """Notes cells that are not what their column holds."""
        for index in indices:
            cell = quoted(text(self.table.cells[name][index]))
            if name in _DISPENSABLE:
                place = {"row": self.table.rows[index], "heading": self.table.headings[name]}
                self.doubts[int(index)].append(Message("unreadable-cell", cell=cell, **place))
            else:
                self.fault(
                    int(index), name, Text("cannot read {cell} as {what}", cell=cell, what=what)
                )

    def raise_faults(self) -> None:
        """For a table whose every row is used."""
        for index, doubts in self.doubts.items():
            self.faults[index] += [prefixed(self.table.name, doubt.message) for doubt in doubts]
        if self.faults:
            raise InputError([line for _, lines in sorted(self.faults.items()) for line in lines])

    def numbers(self, name: str, what: str, whole: bool = False) -> Floats:
        """A column of numbers; NaN throughout if the table lacks it."""
        if name not in self:
            return np.full(len(self.table), np.nan)
        parsed = self._parsed(name) if not whole else None
        if parsed is None or (parsed.mark is None and self.usual_mark and name not in self.rates):
            parsed = parse_numbers(self.table.cells[name], whole, self.usual_mark)
        self.unreadable(parsed.bad, name, what)
        # Vendors' exports carry binary noise, such as 6.5600000000000005.
        tame = np.abs(parsed.values) < 1e3
        values = np.where(tame, np.round(np.where(tame, parsed.values, 0), 12), parsed.values)
        return self._with_one_unit(name, values, parsed.percent)

    def _with_one_unit(self, name: str, values: Floats, percent: Flags) -> Floats:
        """Puts a column's bare numbers in percent where its other cells carry that sign."""
        bare = ~percent & (np.nan_to_num(values) != 0)
        signed = values[percent & ~np.isnan(values)]
        if not len(signed) or not all_small(values[bare], SMALL_IN_PESOS):
            return values
        units = likelier_units(values[bare], np.full(bare.sum(), np.median(signed)))
        if units is None:
            what = Text(
                "percent or as a decimal, since other cells have a percent sign and it has none"
            )
            self.unreadable(np.flatnonzero(bare), name, what)
        return np.where(bare, as_percent(values), values) if units == "decimal" else values

    def in_percent(self, name: str) -> bool:
        """Whether a column's cells carry a percent sign, as text or by their number format.

        One in the heading proves nothing: under it, Excel stores the 6.75% that it shows as 0.0675.
        """
        return name in self and bool(self._parsed(name).percent.any())

    @cached_property
    def usual_mark(self) -> str | None:
        """The decimal mark of the columns that show one, if they agree."""
        marks = {self._parsed(name).mark for name in _DECIMALS if name in self} - {None}
        return marks.pop() if len(marks) == 1 else None

    def _parsed(self, name: str) -> Numbers:
        if name not in self._numbers:
            self._numbers[name] = parse_numbers(self.table.cells[name], rates=name in self.rates)
        return self._numbers[name]

    def date_columns(self, names: Sequence[str], order: str | None) -> dict[str, DateColumn]:
        """Those of the date columns that the table has, each still open to either order."""
        found = {name: parse_dates(self.table.cells[name], order) for name in names if name in self}
        for name, column in found.items():
            self.unreadable(column.bad, name, Text("a date"))
        return found

    def settle_order(
        self,
        columns: dict[str, DateColumn],
        agreement: Callable[[dict[str, Dates]], int],
        setting: str = "input.date_order",
    ) -> dict[str, Dates]:
        """The dates in each column.

        Where a column does not show whether the day or the month comes first, the order is the
        one under which the file agrees best with itself, else another column's, else the layout's.
        """
        by_order = {one: {name: columns[name].read(one) for name in columns} for one in ORDERS}
        torn = [name for name, column in columns.items() if column.ambiguous]
        if not torn:
            return by_order["dmy"]
        shown = {column.order for column in columns.values()}
        merit = {
            order: (agreement(dates), order in shown, order == self.table.layout.date_order)
            for order, dates in by_order.items()
        }
        if merit["dmy"] != merit["mdy"]:
            return by_order[max(ORDERS, key=merit.__getitem__)]
        day_first, month_first = (by_order[order][torn[0]] for order in ORDERS)
        index = int(np.argmax((day_first != month_first) & ~np.isnat(day_first)))
        raise InputError(
            Text(
                "{place}: {cells} could be {day_first} or {month_first}",
                place=self.table.place(index, torn[0]),
                cells=quoted(self.table.cells[torn[0]][index]),
                day_first=day_first[index],
                month_first=month_first[index],
            ),
            Text(
                "Add --set {setting}=dmy if the day comes first, or --set {setting}=mdy",
                setting=setting,
            ),
        )

    def no_dates(self) -> Dates:
        """A column of missing dates."""
        return np.full(len(self.table), NO_DATE)

    def frequencies(self) -> Floats:
        """Coupons a year."""
        known = self._words("frequency", _frequency, Text("1, 2, 4 or 12 coupons a year"))
        return np.array(known, dtype=np.float64)

    def switches(self, name: str) -> Floats:
        """1 for yes and 0 for no."""
        known = self._words(name, lambda word: _SWITCHES.get(word.lower()), Text("true or false"))
        return np.array(known, dtype=np.float64)

    def prices(self, name: str) -> Floats:
        """A column of prices, which may be in 32nds where none has decimals."""
        if name in self and self._parsed(name).bad:
            parsed, cells = self._parsed(name), self.table.cells[name]
            fractions = {index: thirty_seconds(text(cells[index])) for index in parsed.bad}
            if not (parsed.values % 1 > 0).any():
                values = parsed.values.copy()
                values[parsed.bad] = np.array(list(fractions.values()), np.float64)
                self.unreadable(
                    (i for i in fractions if fractions[i] is None), name, Text("a price")
                )
                return values
        return self.numbers(name, Text("a price"))

    def day_counts(self) -> Texts:
        """Each bond's day count, or blank."""
        what = Text("a day count ({day_counts})", day_counts=", ".join(_DAY_COUNTS))
        known = self._words("day_count", lambda word: DAY_COUNT_WORDS.get(plain(word)), what)
        return np.array([name or "" for name in known], dtype=object)

    def _words(self, name: str, meaning: Callable[[str], object], what: str) -> list[object]:
        words = self.table.texts(name)
        meanings = {word: meaning(word) for word in set(words)}
        if bad := {word for word, meant in meanings.items() if meant is None and not is_gap(word)}:
            self.unreadable((i for i, word in enumerate(words) if word in bad), name, what)
        return [meanings[word] for word in words]


def _frequency(word: str) -> int | None:
    return _FREQUENCY_WORDS.get(word.lower().replace("-", "").removesuffix(".0").removesuffix(",0"))
