"""The cash flows of a stack of bonds, in the one form that every kind is priced in."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from curvecli.conventions.arrays import Floats, Ints


@dataclass(frozen=True)
class Flows:
    """Payments laid end to end, bond after bond, each bond's in date order.

    At a yield y, a payment is worth `amount · (1 + y·period_years)^−periods`. Simple interest is
    the case of one period as long as the term. Every bond has at least one payment.
    """

    bond: Ints
    days: Floats
    """From settlement."""
    amount: Floats
    periods: Floats
    period_years: Floats
    """One entry a bond, like `accrued`."""
    accrued: Floats

    def __len__(self) -> int:
        return len(self.accrued)

    @cached_property
    def first(self) -> Ints:
        """Where each bond's payments start."""
        return np.searchsorted(self.bond, np.arange(len(self)))

    @cached_property
    def last(self) -> Ints:
        """Where each bond's final payment is."""
        return np.asarray(np.append(self.first[1:], len(self.bond)) - 1)

    def total(self, values: Floats) -> Floats:
        """Sums a value a payment, along the last axis, into a value a bond."""
        return np.asarray(np.add.reduceat(values, self.first, axis=-1))

    def take(self, bonds: Ints) -> "Flows":
        """The stack of those bonds, in that order."""
        bond, following = count_down((self.last - self.first + 1)[bonds])
        paid = self.last[bonds][bond] - following
        payments = self.days[paid], self.amount[paid], self.periods[paid]
        return Flows(bond, *payments, self.period_years[bonds], self.accrued[bonds])


def count_down(counts: Ints) -> tuple[Ints, Ints]:
    """For bonds with these numbers of payments: each payment's bond, and how many follow it.

    >>> count_down(np.array([2, 3]))
    (array([0, 0, 1, 1, 1]), array([1, 0, 2, 1, 0]))
    """
    bond = np.repeat(np.arange(len(counts)), counts)
    return bond, np.cumsum(counts)[bond] - 1 - np.arange(len(bond))


def interleave(parts: Sequence[tuple[Ints, Flows]]) -> Flows:
    """One stack from several, each given with the places that its bonds take."""
    places = np.concatenate([rows for rows, _ in parts])
    bond = np.concatenate([rows[flows.bond] for rows, flows in parts])
    by_payment, by_bond = np.argsort(bond, kind="stable"), np.argsort(places)

    def joined(field: str, order: Ints) -> Floats:
        return np.concatenate([getattr(flows, field) for _, flows in parts])[order]

    return Flows(
        bond=bond[by_payment],
        days=joined("days", by_payment),
        amount=joined("amount", by_payment),
        periods=joined("periods", by_payment),
        period_years=joined("period_years", by_bond),
        accrued=joined("accrued", by_bond),
    )
