"""The quotes that a model is fitted to: rates, or the prices of streams of payments."""

from dataclasses import dataclass, replace
from typing import Self

import numpy as np

from curvecli.conventions.arrays import Floats, Ints


@dataclass(frozen=True, eq=False)
class Sample:
    """Dates with equally many quotes, a column each, with the bounds of their coefficients."""

    years: Floats
    """The term of each quote or, for prices, of each payment."""
    target: Floats
    scale: Floats
    """The square root of each quote's weight."""
    rates: Floats
    """The quotes as rates. For prices, each bond's continuous yield."""
    per_rate: Floats
    """How far each quote moves for one unit of rate."""
    low: Floats
    high: Floats
    amounts: Floats | None = None
    """For prices, the payments. A bond with fewer than another date's is padded with zeros."""
    first: Ints | None = None
    """The row at which each bond's payments start."""

    @property
    def dates(self) -> int:
        """How many columns there are."""
        return int(self.target.shape[1])

    @property
    def maturities(self) -> Floats:
        """Each quote's term in years."""
        return self.years if self.first is None else np.maximum.reduceat(self.years, self.first)

    def take(self, columns: Ints) -> Self:
        """Those columns, in that order."""
        arrays = {name: value for name, value in vars(self).items() if value is not None}
        arrays.pop("first", None)
        return replace(
            self, **{name: value.take(columns, axis=1) for name, value in arrays.items()}
        )

    @property
    def bond_of_payment(self) -> Ints:
        """For each row of payments, the row of its bond."""
        assert self.first is not None
        return np.repeat(np.arange(len(self.first)), np.diff(self.first, append=len(self.years)))

    def own_rates(self) -> Floats:
        """At each payment, the yield of its own bond."""
        return self.rates[self.bond_of_payment]

    def value(self, rates: Floats) -> tuple[Floats, Floats | float]:
        """The quotes that a curve implies, and their derivative by its rate at each of `years`."""
        if self.amounts is None:
            return rates, 1.0
        slopes = -self.years
        values = rates * slopes
        np.exp(np.minimum(values, 50, out=values), out=values)
        values *= self.amounts
        return self.collect(values), values * slopes

    def collect(self, values: Floats) -> Floats:
        """Sums a value a payment into a value a quote."""
        return values if self.first is None else np.add.reduceat(values, self.first, axis=0)
