"""Newton's method on all the pillars of a zero curve, through the pricer that values trades."""

from functools import cached_property, lru_cache

import numpy as np

from curvecli.calibration.indexed_flows import IndexedFlows, indexed_curves
from curvecli.conventions.arrays import ByDays, Floats
from curvecli.curves.curve_set import CurveSet, DiscountFactors
from curvecli.curves.discounts import Pillars, ZeroInterpolation
from curvecli.instruments.cashflows import Cashflows
from curvecli.pricing.present_value import present_value
from curvecli.pricing.sensitivities import log_sensitivities
from curvecli.record import record

_MOST_STEPS = 60
_BUMP = 1e-7


class UnrepricedError(ArithmeticError):
    """No curve was found. `instrument` is the first that cannot be repriced."""

    def __init__(self, instrument: int) -> None:
        super().__init__(instrument)
        self.instrument = instrument


@record
class Equations:
    """For each instrument, the pricer's value equals its price.

    Instruments are in order of maturity, and settle `settlement` days after the curve's date.
    """

    flows: Cashflows
    prices: Floats
    settlement: float
    interpolation: ZeroInterpolation
    discounting: DiscountFactors | None
    """None where the curve that is sought also discounts."""

    @cached_property
    def pillars(self) -> Floats:
        return self.settlement + self.flows.days[self.flows.last]

    @cached_property
    def _indexed(self) -> IndexedFlows:
        return IndexedFlows.of(self.flows, self.settlement)

    @cached_property
    def _known_discounts(self) -> Floats | None:
        return self.discounting.discount(self._indexed.days) if self.discounting else None

    @cached_property
    def _weights(self) -> Floats | None:
        """Where the scheme is linear: what each pillar adds to ln D on each day that is read."""
        if not self.interpolation.is_linear:
            return None
        return _unit_curves(self.interpolation, tuple(self.pillars.tolist()))(self._indexed.days)

    @cached_property
    def _sizes(self) -> Floats:
        return np.where(self.prices > 0, self.prices, 1)

    def _log_discounts(self, logs: Floats) -> Floats:
        if self._weights is not None:
            return logs @ self._weights
        return self.interpolation.bind(self.pillars, logs)(self._indexed.days)

    def _curves(self, logs: Floats) -> CurveSet:
        trial, known = np.exp(self._log_discounts(logs)), self._known_discounts
        return indexed_curves(trial if known is None else known, trial)

    def residuals(self, logs: Floats) -> Floats:
        """Value minus price, per unit of price or notional. NaN if the curve cannot be drawn."""
        with np.errstate(all="ignore"):
            value = present_value(self._indexed.flows, self._curves(logs))
        return np.asarray((value - self.prices) / self._sizes)

    def jacobian(self, logs: Floats) -> Floats:
        """Each residual's derivative by ln D at each pillar, through ln D on the days read."""
        count, width = len(logs), len(self._indexed.days)
        with np.errstate(all="ignore"):
            found = log_sensitivities(self._indexed.flows, self._curves(logs), not self.discounting)
            cells = found.instrument * width + found.days
            by_day = np.bincount(cells, found.amount, count * width).reshape(count, width)
            if (weights := self._weights) is None:
                moved = self._log_discounts(logs + _BUMP * np.eye(count + 1, count))
                weights = (moved[:-1] - moved[-1]) / _BUMP
            return np.asarray(by_day @ weights.T / self._sizes[:, None])


@lru_cache(maxsize=32)
def _unit_curves(interpolation: ZeroInterpolation, pillars: tuple[float, ...]) -> ByDays:
    """A curve for each pillar, through one there and zero at the others.

    Swaps are quoted by tenor, so most dates of a history have the same pillars as an earlier one.
    """
    return interpolation.bind(np.array(pillars), np.eye(len(pillars)))


def solve_pillars(equations: Equations, guess: Floats) -> Pillars:
    """The curve with a pillar at each instrument's last payment.

    `guess` holds a continuous daily rate for each. One pass from short to long would not do for a
    scheme that is not local, so this is Newton's method on all pillars, halving a step that does
    not help.
    """
    logs = -guess * equations.pillars
    residuals = equations.residuals(logs)
    for _ in range(_MOST_STEPS):
        if np.abs(residuals).max() <= 1e-14 or not (better := _improve(equations, logs, residuals)):
            break
        logs, residuals = better
    if not (np.abs(residuals) < 1e-11).all():
        raise UnrepricedError(int(np.argmax(np.nan_to_num(np.abs(residuals), nan=np.inf))))
    return Pillars(equations.interpolation, tuple(equations.pillars.tolist()), tuple(logs.tolist()))


def _improve(equations: Equations, logs: Floats, residuals: Floats) -> tuple[Floats, Floats] | None:
    try:
        step = np.linalg.solve(equations.jacobian(logs), -residuals)
    except np.linalg.LinAlgError:
        return None
    if not np.isfinite(step).all():
        return None
    step /= max(1.0, np.abs(step).max())
    for _ in range(12):
        tried = equations.residuals(logs + step)
        if np.abs(tried).sum() < np.abs(residuals).sum():
            return logs + step, tried
        step /= 2
    return None
