"""The ways to quote a rate, each as a map to and from the logarithm of growth."""

from dataclasses import dataclass
from decimal import Decimal, localcontext
from typing import Literal

import numpy as np

from curvecli.conventions.arrays import Floats


@dataclass(frozen=True)
class Compounding:
    """How a rate r grows one unit over t days, in a year of B days.

    simple      1 + r·t/B
    periodic    (1 + r·p/B)^(t/p), for a period of p days
    continuous  exp(r·t/B)
    discount    1 / (1 − r·t/B)

    >>> bono = Compounding("periodic", 360, 182)
    >>> round(float(bono.rate(Compounding("simple", 360).log_growth(0.077, 1), 1)), 8)
    0.0785098
    """

    kind: Literal["simple", "periodic", "continuous", "discount"]
    year_days: float
    period_days: float = 1

    def log_growth(self, rate: Floats | float, days: Floats | float) -> Floats:
        """Not finite where the rate would lose the whole principal."""
        interest = np.asarray(rate) * days / self.year_days
        with np.errstate(all="ignore"):
            match self.kind:
                case "simple":
                    return np.asarray(np.log1p(interest))
                case "discount":
                    return np.asarray(-np.log1p(-interest))
                case "continuous":
                    return np.asarray(interest)
                case "periodic":
                    per_period = np.log1p(np.asarray(rate) * self.period_days / self.year_days)
                    return np.asarray(per_period * days / self.period_days)

    def rate(self, log_growth: Floats | float, days: Floats | float) -> Floats:
        """The inverse of `log_growth`."""
        growth = np.asarray(log_growth)
        with np.errstate(all="ignore"):
            match self.kind:
                case "simple":
                    return np.asarray(np.expm1(growth) * self.year_days / days)
                case "discount":
                    return np.asarray(-np.expm1(-growth) * self.year_days / days)
                case "continuous":
                    return np.asarray(growth * self.year_days / days)
                case "periodic":
                    per_period = np.expm1(growth * self.period_days / days)
                    return np.asarray(per_period * self.year_days / self.period_days)


def equivalent_rate(rate: Decimal, from_days: int, to: Compounding) -> Decimal:
    """The rate, quoted as `to`, that earns as much as rolling a simple `rate` every `from_days`.

    The arithmetic is decimal because the result may be truncated: a binary 7.6999…9 would lose
    a digit. A simple rate is for one day, so an overnight one stays as it is.

    >>> f"{equivalent_rate(Decimal('0.077'), 1, Compounding('periodic', 360, 182)):.9f}"
    '0.078509797'
    """
    if to.kind == "simple" and from_days == 1:
        return rate
    year, period = Decimal(to.year_days), Decimal(to.period_days)
    with localcontext(prec=50) as context:
        daily = (1 + rate * from_days / year).ln() / from_days
        if to.kind == "continuous":
            equivalent = daily * year
        else:
            equivalent = ((daily * period).exp() - 1) * year / period
        context.prec = 28
        return +equivalent
