"""One date's curves by role, which are the only market input to pricing."""

from dataclasses import dataclass
from typing import Protocol

import numpy as np

from curvecli.conventions.arrays import Floats
from curvecli.curves.curve import Curve


class DiscountFactors(Protocol):
    """A `Curve`, or the trial curves of a bootstrap."""

    def discount(self, terms: Floats, /) -> Floats:
        """The discount factor for each term in days; 1 at day 0."""


@dataclass(frozen=True)
class CurveSet:
    """Terms here are days from settlement, which is `settlement` days after the curves' date."""

    discounting: DiscountFactors
    projection: DiscountFactors
    settlement: float = 0

    @classmethod
    def for_swaps(cls, curve: Curve, settlement: float = 0) -> "CurveSet":
        """An index's curve, with the one that its swaps are discounted on."""
        return cls(curve.discounted_on or curve, curve, settlement)

    def discount(self, days: Floats) -> Floats:
        """The value at settlement of one unit paid on each day."""
        factors = self.discounting.discount(days + self.settlement)
        if not self.settlement:
            return factors
        return factors / self.discounting.discount(np.array([self.settlement], np.float64))

    def growth(self, start: Floats, end: Floats) -> Floats:
        """What one unit grows to at the index's forward rates, from each start to its end."""
        factor = self.projection.discount
        return factor(start + self.settlement) / factor(end + self.settlement)


@dataclass(frozen=True, eq=False)
class DailyDiscounts:
    """A curve, or a stack of them, as ln D on each whole day from day 0."""

    logs: Floats

    def discount(self, terms: Floats) -> Floats:
        """The discount factor for each term, a row a curve."""
        return np.asarray(np.exp(self.logs.take(terms.astype(np.int64), axis=-1)))
