"""Quotes as they were read: what the readers give and what a report keeps.

Rates here are in percent, as users write them. A missing number is NaN and a missing date NaT.
"""

import datetime as dt
from collections.abc import Sequence
from dataclasses import dataclass, fields, replace
from typing import Any, Self

import numpy as np

from curvecli.conventions.arrays import Dates, Flags, Floats, Ints, Texts

_DATES = ("date", "maturity", "issue", "first_coupon", "last_coupon")
_OBJECTS: dict[str, Any] = {"instrument": "", "type": "", "day_count": "", "payments": ()}


@dataclass(frozen=True, eq=False)
class Quotes:
    """Selected rows of a file, a column a field."""

    date: Dates
    instrument: Texts
    unnamed: Flags
    """True where the file gives no name, and `instrument` only spells the term."""
    type: Texts
    row: Floats
    days: Floats
    maturity: Dates
    """As the file or the key states it, which may disagree with `days`."""
    rate: Floats
    previous: Floats
    """The day before's rate."""
    coupon: Floats
    clean: Floats
    dirty: Floats
    accrued: Floats
    spread: Floats
    reference: Floats
    face: Floats
    issue: Dates
    frequency: Floats
    day_count: Texts
    payments: Texts
    """Explicit cash flows, as (date, amount) or as (date, amount, interest)."""
    first_coupon: Dates
    last_coupon: Dates
    ex_dividend_days: Floats
    redemption: Floats
    """Per 100 of face."""
    end_of_month: Floats
    """1 or 0."""
    period_days: Floats
    margin: Floats

    def __len__(self) -> int:
        return len(self.days)

    @property
    def priced(self) -> Flags:
        """Which rows give a price."""
        return np.asarray(~(np.isnan(self.clean) & np.isnan(self.dirty)))

    @property
    def blank(self) -> Flags:
        """Which rows give neither a rate nor a price."""
        return np.asarray(np.isnan(self.rate) & ~self.priced)

    @property
    def stated_accrued(self) -> Floats:
        """Accrued interest from its own column, else dirty less clean."""
        return np.where(np.isnan(self.accrued), self.dirty - self.clean, self.accrued)

    @property
    def reference_rate(self) -> Floats:
        """The rate that each yield is quoted over: its own column, else yield less spread."""
        return np.where(np.isnan(self.reference), self.rate - self.spread, self.reference)

    def with_prices_of(self, rows: Flags) -> Self:
        """The quotes, with the prices of those rows alone."""
        clean, dirty = (np.where(rows, prices, np.nan) for prices in (self.clean, self.dirty))
        return replace(self, clean=clean, dirty=dirty)

    @classmethod
    def of(cls, count: int, **columns: Any) -> Self:
        """Quotes with these columns, each a sequence or one value for all, and the rest missing."""
        return cls(**{f.name: _column(f.name, columns.get(f.name), count) for f in fields(cls)})

    @classmethod
    def joined(cls, parts: Sequence[Self]) -> Self:
        """The rows of each part in turn."""
        columns = {f.name: [getattr(part, f.name) for part in parts] for f in fields(cls)}
        return cls(**{name: _joined(pieces) for name, pieces in columns.items()})

    def take(self, rows: Flags | Ints | slice) -> Self:
        """Those rows alone."""
        if isinstance(rows, slice):
            return type(self)(**{name: column[rows] for name, column in vars(self).items()})
        count = len(self.days[rows])
        return type(self)(
            **{
                name: _repeated(column, count) if is_repeat(column) else column[rows]
                for name, column in vars(self).items()
            }
        )

    def __reduce__(self) -> tuple[Any, ...]:
        """A column that is stored once is also sent once to another process."""
        columns = {name: one[:1] if is_repeat(one) else one for name, one in vars(self).items()}
        return _unpickled, (columns, len(self))

    def records(self) -> list[dict[str, Any]]:
        """A mapping a quote, of plain values, without the missing ones."""
        columns = {name: column.tolist() for name, column in vars(self).items()}
        return [
            {name: _plain(value) for name, value in zip(columns, row, strict=True) if _given(value)}
            for row in zip(*columns.values(), strict=True)
        ]

    @classmethod
    def from_records(cls, records: Sequence[dict[str, Any]]) -> Self:
        """The inverse of `records`."""
        columns: dict[str, Any] = {
            f.name: [record.get(f.name, _OBJECTS.get(f.name)) for record in records]
            for f in fields(cls)
        }
        columns["payments"] = list(map(restored_payments, columns["payments"]))
        return cls.of(len(records), **columns)


def restored_payments(saved: Sequence[Sequence[Any]]) -> tuple[tuple[Any, ...], ...]:
    """One instrument's cash flows, from their form in JSON."""
    return tuple((dt.date.fromisoformat(date), *map(float, amounts)) for date, *amounts in saved)


def _unpickled(columns: dict[str, Any], count: int) -> Quotes:
    return Quotes(
        **{
            name: one if len(one) == count else _repeated(one, count)
            for name, one in columns.items()
        }
    )


def _column(name: str, values: Any, count: int) -> Any:
    if name not in _OBJECTS:
        kind = "datetime64[D]" if name in _DATES else bool if name == "unnamed" else np.float64
        column = np.asarray(values, dtype=kind)
        if not column.ndim or (count and kind is not bool and np.isnan(column).all()):
            return _repeated(column.reshape(-1)[:1].copy(), count)
        return column
    if isinstance(values, np.ndarray):
        return values
    if isinstance(values, list):
        return np.fromiter(values, object, count)
    return _repeated(np.fromiter([_OBJECTS[name] if values is None else values], object, 1), count)


def _repeated(column: Any, count: int) -> Any:
    """A column's first value, stored once. Most of a long history's columns are empty."""
    return (
        column[:count]
        if is_repeat(column) and count <= len(column)
        else np.broadcast_to(column[:1], (count,))
    )


def is_repeat(column: Any) -> bool:
    """Whether a column is one value that is stored once."""
    return bool(column.strides == (0,) and len(column))


def _joined(pieces: list[Any]) -> Any:
    filled = [piece for piece in pieces if len(piece)]
    if filled and all(map(is_repeat, filled)) and len({repr(piece[0]) for piece in filled}) == 1:
        return _repeated(filled[0], sum(map(len, filled)))
    return np.concatenate(pieces)


def _given(value: Any) -> bool:
    return value == value and value is not None and value is not False and value not in ("", ())


def _plain(value: Any) -> Any:
    if isinstance(value, tuple):
        return [_plain(part) for part in value]
    if isinstance(value, float) and value.is_integer() and abs(value) < 1e15:
        return int(value)
    return value.isoformat() if isinstance(value, dt.date) else value
