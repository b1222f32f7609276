"""The yield to maturity that gives each bond its price, for many bonds at once."""

from collections.abc import Callable

import numpy as np

from curvecli.conventions.arrays import Floats
from curvecli.instruments.cashflows import Cashflows

_MOST_STEPS = 200
_WIDEST_LOG = 700.0
"""exp() of this is near the largest float, so the bracket holds every yield a float can."""

_Residual = Callable[[Floats], tuple[Floats, Floats]]


def solve_yield(flows: Cashflows, dirty: Floats, steps: list[Floats] | None = None) -> Floats:
    """The yield of each bond, or NaN where no yield gives its price.

    Newton's method on ln P as a function of x = ln(1 + y·h). For positive payments that is
    convex and almost straight, so it converges from anywhere, mostly in three or four steps.
    `steps` collects the yields tried.
    """

    def residual(log_growth: Floats) -> tuple[Floats, Floats]:
        return log_residual(flows, dirty, log_growth[flows.instrument], 1.0)

    tried: list[Floats] | None = None if steps is None else []
    with np.errstate(all="ignore"):
        root = safeguarded_newton(residual, _first_guess(flows, dirty), tried)
        if steps is not None and tried is not None:
            steps += [np.expm1(point) / flows.period_years for point in tried]
        yields = np.expm1(root) / flows.period_years
        return np.where(np.isfinite(yields) & (yields * flows.period_years > -1), yields, np.nan)


def _first_guess(flows: Cashflows, dirty: Floats) -> Floats:
    """From the mean and variance of the payments' times, which need no exponential."""
    total, timed = flows.total(flows.amount), flows.amount * flows.periods
    mean = flows.total(timed) / total
    spread = flows.total(timed * flows.periods) / total / mean**2 - 1
    excess = np.log(total / dirty)
    guess = excess / mean * (1 + np.clip(spread * excess / 2, -0.5, 1))
    return np.asarray(np.clip(np.nan_to_num(guess), -_WIDEST_LOG / 2, _WIDEST_LOG / 2))


def log_residual(
    flows: Cashflows, dirty: Floats, log_growth: Floats, growth_slope: Floats | float
) -> tuple[Floats, Floats]:
    """ln(model price / price), and its slope. Terms that could overflow are scaled first."""
    exponent, largest = -flows.periods * log_growth, np.zeros(len(flows))
    if not np.abs(exponent).max() < _WIDEST_LOG / 2:
        largest = np.maximum.reduceat(np.where(flows.amount == 0, -np.inf, exponent), flows.first)
        exponent = np.minimum(exponent - largest[flows.instrument], 0)
    values = flows.amount * np.exp(exponent)
    total = flows.total(values)
    slope = -flows.total(values * flows.periods * growth_slope) / total
    return np.log(np.maximum(total, 0) / dirty) + largest, slope


def safeguarded_newton(residual: _Residual, start: Floats, tried: list[Floats] | None) -> Floats:
    """The root of a falling function. A step that would leave the bracket bisects it instead."""
    point = start
    low, high = np.full_like(start, -_WIDEST_LOG), np.full_like(start, _WIDEST_LOG)
    solved = np.zeros(len(start), dtype=bool)
    open_ = ~solved
    for _ in range(_MOST_STEPS):
        if tried is not None:
            tried.append(point)
        value, slope = residual(point)
        low, high = np.where(value > 0, point, low), np.where(value < 0, point, high)
        newton = point - value / slope
        inside = (newton >= low) & (newton <= high)
        solved |= open_ & (np.abs(value) < 1e-11) & (slope < 0)
        point = np.where(open_ & inside, newton, np.where(open_ & ~solved, (low + high) / 2, point))
        open_ &= ~solved & ~np.isnan(value) & (high - low > 1e-18)
        if not open_.any():
            break
    return np.where(solved, point, np.nan)
