"""The cash flows of many bonds or swaps, in the one form that every kind is priced in."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import Any

import numpy as np

from curvecli.conventions.arrays import Floats, Ints
from curvecli.conventions.schedule import count_down


@dataclass(frozen=True, eq=False)
class Cashflows:
    """Payments laid end to end, instrument after instrument, each one's in date order.

    A payment is its `amount`, plus what its `floating` notional earns at the index from its
    `start`, or from today if that is later, to its `end`. No projected rate is held here: see
    `pricing.projection`. Every instrument has at least one payment.

    At a yield y, a payment is discounted by `(1 + y·period_years)^−periods`. Simple interest is
    the case of one period as long as the term.
    """

    instrument: Ints
    days: Floats
    """From settlement to the payment."""
    amount: Floats
    """The part that is known today: principal, and interest at a rate that is already set."""
    periods: Floats
    period_years: Floats
    """One entry an instrument, like `accrued`."""
    accrued: Floats
    floating: Floats | None = None
    """None where every payment is known, like `start` and `end`."""
    start: Floats | None = None
    end: Floats | None = None

    def __len__(self) -> int:
        return len(self.accrued)

    @classmethod
    def compounded(
        cls, instrument: Ints, days: Floats, amount: Floats, period_days: float, year_days: float
    ) -> "Cashflows":
        """Payments with nothing accrued, whose yield compounds every `period_days`."""
        period_years = np.full(instrument.max(initial=-1) + 1, period_days / year_days)
        return cls(instrument, days, amount, days / period_days, period_years, 0 * period_years)

    @cached_property
    def first(self) -> Ints:
        """The index of each instrument's first payment."""
        return np.searchsorted(self.instrument, np.arange(len(self)))

    @cached_property
    def last(self) -> Ints:
        """The index of each instrument's final payment."""
        return np.searchsorted(self.instrument, np.arange(len(self)), side="right") - 1

    def total(self, values: Floats) -> Floats:
        """Sums a value a payment, along the last axis, into a value an instrument."""
        return np.asarray(np.add.reduceat(values, self.first, axis=-1))

    def take(self, instruments: Ints) -> "Cashflows":
        """The cash flows of those instruments, in that order."""
        if np.array_equal(instruments, np.arange(len(self))):
            return self
        instrument, following = count_down((self.last - self.first + 1)[instruments])
        paid = self.last[instruments][instrument] - following
        return _gathered([self], instrument, paid, instruments)


def interleave(parts: Sequence[tuple[Ints, Cashflows]]) -> Cashflows:
    """One set of cash flows from several, each given with the indices that its instruments take."""
    if len(parts) == 1:
        return parts[0][1]
    indices = np.concatenate([rows for rows, _ in parts])
    instrument = np.concatenate([rows[flows.instrument] for rows, flows in parts])
    paid = np.argsort(instrument, kind="stable")
    return _gathered([flows for _, flows in parts], instrument[paid], paid, np.argsort(indices))


def _gathered(parts: list[Cashflows], instrument: Ints, payments: Ints, rows: Ints) -> Cashflows:
    def column(name: str, order: Ints) -> Any:
        if all(getattr(part, name) is None for part in parts):
            return None
        own = [0 * one.days if getattr(one, name) is None else getattr(one, name) for one in parts]
        return (own[0] if len(own) == 1 else np.concatenate(own))[order]

    by_payment = ("days", "amount", "periods", "floating", "start", "end")
    return Cashflows(
        instrument,
        period_years=column("period_years", rows),
        accrued=column("accrued", rows),
        **{name: column(name, payments) for name in by_payment},
    )
