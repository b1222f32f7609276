"""How a curve gives its discount factors: through pillars of its own, or from its rates.

Each kind is bound once, to the curve's rates, and then gives ln D(t) for terms in days.
"""

from dataclasses import dataclass
from functools import lru_cache
from typing import Literal, TypeAlias

import numpy as np

from curvecli.conventions.arrays import ByDays, Floats
from curvecli.conventions.compounding import Compounding
from curvecli.curves.interpolation import SCHEMES, from_origin, interpolate
from curvecli.curves.par_rates import from_par_rates
from curvecli.errors import InputError

Variable: TypeAlias = Literal["simple-zero", "continuous-zero", "log-discount"]


@dataclass(frozen=True)
class ZeroInterpolation:
    """How a zero curve runs between and beyond its pillars."""

    scheme: str
    variable: Variable
    year_days: int
    held: Compounding | None = None
    """Past the last pillar, the zero rate that compounds so is held; or else the last forward."""
    spot: float = 0
    """The day of the first knot. The logarithms at the pillars are then of D(t)/D(spot)."""

    @property
    def joins_logs(self) -> bool:
        """Whether the scheme runs through ln D, and so starts from D(0) = 1."""
        return self.variable == "log-discount" or SCHEMES[self.scheme].shapes_forwards

    @property
    def is_linear(self) -> bool:
        """Whether ln D up to the last pillar is a weighted sum of its values at the pillars."""
        return self.joins_logs and SCHEMES[self.scheme].is_linear and not self.spot

    def bind(self, pillars: Floats, logs: Floats) -> ByDays:
        """ln D(t) through `logs`, the values of ln D at the pillars, which may be a stack."""
        inside, last = self._inside(pillars, logs), pillars[-1]

        def log_discount(days: Floats) -> Floats:
            if days.max(initial=0) <= last:
                return inside(days)
            ends = inside(np.array([last - 1, last]))
            before, at_last = ends[..., :1], ends[..., 1:]
            if held := self.held:
                beyond = -held.log_growth(held.rate(-at_last, last), days)
                return np.where(days > last, beyond, inside(days))
            beyond = (at_last - before) * np.maximum(days - last, 0)
            return np.asarray(inside(np.minimum(days, last)) + beyond)

        return log_discount

    def _from_spot(self, pillars: Floats, logs: Floats) -> ByDays:
        """Up to spot the curve earns, as a simple rate, the forward of the day after spot."""
        spot, onward = self.spot, from_origin(self.scheme, pillars - self.spot, logs)
        to_spot = -np.log1p(np.expm1(-onward(np.ones(1))) * spot)
        return lambda days: to_spot * np.minimum(days / spot, 1) + onward(days - spot)

    def _inside(self, pillars: Floats, logs: Floats) -> ByDays:
        if self.spot:
            return self._from_spot(pillars, logs)
        if self.joins_logs:
            return from_origin(self.scheme, pillars, logs)
        kind: Literal["simple", "continuous"]
        kind = "simple" if self.variable == "simple-zero" else "continuous"
        compounding = Compounding(kind, self.year_days)
        zero = interpolate(self.scheme, pillars, compounding.rate(-logs, pillars))
        return lambda days: -compounding.log_growth(zero(days), days)


@dataclass(frozen=True)
class Pillars:
    """A bootstrapped zero curve."""

    interpolation: ZeroInterpolation
    days: tuple[float, ...]
    log_discounts: tuple[float, ...]

    def bind(self, rate: ByDays) -> ByDays:
        return _through(self)


@lru_cache(maxsize=2)
def _through(pillars: Pillars) -> ByDays:
    """Remembered, because a bootstrap reads its nodes' rates before it can make its curve."""
    return pillars.interpolation.bind(np.array(pillars.days), np.array(pillars.log_discounts))


@dataclass(frozen=True)
class FromZeroRates:
    """The curve's rates are zero rates that compound so."""

    compounding: Compounding

    def bind(self, rate: ByDays) -> ByDays:
        return lambda days: -self.compounding.log_growth(rate(days), days)


@dataclass(frozen=True)
class FromParRates:
    """The curve's rates are par rates of bonds that pay every `period_days`."""

    period_days: int
    year_days: int

    def bind(self, rate: ByDays) -> ByDays:
        return from_par_rates(rate, self.period_days, self.year_days)


@dataclass(frozen=True)
class NoDiscounts:
    """The curve has no discount factors, and this is why."""

    causes: tuple[str, ...]
    hint: str = ""

    def bind(self, rate: ByDays) -> ByDays:
        raise InputError(self.causes, self.hint)


Discounts: TypeAlias = Pillars | FromZeroRates | FromParRates | NoDiscounts
