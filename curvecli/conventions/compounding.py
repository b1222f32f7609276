"""The ways to quote a rate, each as a map to and from the logarithm of growth."""

from dataclasses import dataclass
from typing import Literal

import numpy as np

from curvecli.conventions.arrays import Floats

ZeroCompounding = Literal["simple", "continuous", "annual", "semiannual"]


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


def zero_compounding(name: ZeroCompounding, year_days: int) -> Compounding:
    """The convention of a zero rate, by the name that settings and options give it."""
    if name == "simple" or name == "continuous":
        return Compounding(name, year_days)
    return Compounding("periodic", year_days, year_days if name == "annual" else year_days / 2)
