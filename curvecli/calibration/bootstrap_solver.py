"""Newton's method on all the pillars of a zero curve, through the pricer that values trades."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from curvecli.conventions.arrays import Floats, Ints
from curvecli.curves.curve_set import CurveSet, DiscountFactors
from curvecli.curves.discounts import Pillars, ZeroInterpolation
from curvecli.instruments.cashflows import Cashflows
from curvecli.pricing.present_value import present_value

_MOST_STEPS = 60
_BUMP = 1e-7
_CELLS_AT_ONCE = 4_000_000


class UnrepricedError(ArithmeticError):
    """No curve was found. `instrument` is the first that cannot be repriced."""

    def __init__(self, instrument: int) -> None:
        super().__init__(instrument)
        self.instrument = instrument


@dataclass(frozen=True)
class _TrialCurves:
    """Discount factors on the days that the instruments need, a row a curve."""

    column_of_day: Ints
    factors: Floats

    def discount(self, terms: Floats) -> Floats:
        return self.factors.take(self.column_of_day[terms.astype(np.int64)], axis=-1)


@dataclass(frozen=True)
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
    def _needed_days(self) -> tuple[Floats, Ints]:
        """The days on which the pricer reads a curve, and each day's index among them.

        A swap's period starts at settlement, or as the one before it ends.
        """
        flows = self.flows
        days = np.concatenate([[0], flows.days, *(() if flows.end is None else (flows.end,))])
        needed = np.bincount((self.settlement + days).astype(np.int64)) > 0
        return np.flatnonzero(needed).astype(np.float64), np.cumsum(needed) - 1

    @cached_property
    def _known_discounts(self) -> _TrialCurves | None:
        days, column_of_day = self._needed_days
        return (
            _TrialCurves(column_of_day, self.discounting.discount(days))
            if self.discounting
            else None
        )

    def residuals(self, logs: Floats) -> Floats:
        """Value less price, per unit of price or notional. NaN for a curve that cannot be drawn."""
        days, column_of_day = self._needed_days
        with np.errstate(all="ignore"):
            factors = np.exp(self.interpolation.bind(self.pillars, logs)(days))
            trial = _TrialCurves(column_of_day, factors)
            value = present_value(
                self.flows, CurveSet(self._known_discounts or trial, trial, self.settlement)
            )
        return np.asarray((value - self.prices) / np.where(self.prices > 0, self.prices, 1))

    def jacobian(self, logs: Floats, residuals: Floats) -> Floats:
        bumped = logs + _BUMP * np.eye(len(logs))
        chunks = np.array_split(bumped, 1 + len(logs) * len(self.flows.days) // _CELLS_AT_ONCE)
        moved = np.concatenate([self.residuals(chunk) for chunk in chunks if len(chunk)])
        return np.asarray((moved - residuals).T / _BUMP)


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
        step = np.linalg.solve(equations.jacobian(logs, residuals), -residuals)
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
