"""Newton, secant and bisection on the price itself, as taught (Monroy, 2005).

They are here to be watched. Unlike `solve_yield`, they can fail where a yield exists.
"""

from collections.abc import Callable, Iterator
from itertools import islice

import numpy as np

from curvecli.conventions.arrays import Floats
from curvecli.instruments.cashflows import Cashflows
from curvecli.pricing.duration import BASIS_POINT, yield_risk
from curvecli.pricing.present_value import dirty_price

_MOST_STEPS = 200
_START = 0.05


def _newton(flows: Cashflows, dirty: Floats) -> Iterator[Floats]:
    point = np.full(len(flows), _START)
    while True:
        yield point
        slope = -yield_risk(flows, point).dv01 / BASIS_POINT
        point = point - (dirty_price(flows, point) - dirty) / slope


def _secant(flows: Cashflows, dirty: Floats) -> Iterator[Floats]:
    before, point = np.full(len(flows), _START), np.full(len(flows), _START + 0.01)
    yield before
    while True:
        yield point
        gap, gap_before = dirty_price(flows, point) - dirty, dirty_price(flows, before) - dirty
        before, point = point, point - gap * (point - before) / (gap - gap_before)


def _bisection(flows: Cashflows, dirty: Floats) -> Iterator[Floats]:
    low, high = np.zeros(len(flows)), np.ones(len(flows))
    for _ in range(50):
        low = np.where(dirty_price(flows, low) < dirty, (low - 1 / flows.period_years) / 2, low)
        high = np.where(dirty_price(flows, high) > dirty, 2 * high, high)
    while True:
        point = (low + high) / 2
        yield point
        too_low = dirty_price(flows, point) > dirty
        low, high = np.where(too_low, point, low), np.where(too_low, high, point)


SOLVERS: dict[str, Callable[[Cashflows, Floats], Iterator[Floats]]] = {
    "newton": _newton,
    "secant": _secant,
    "bisection": _bisection,
}


def solve_by(
    solver: str, flows: Cashflows, dirty: Floats, steps: list[Floats] | None = None
) -> Floats:
    """The yield of each bond, or NaN where that solver does not reach it."""
    found = np.full(len(flows), np.nan)
    with np.errstate(all="ignore"):
        for point in islice(SOLVERS[solver](flows, dirty), _MOST_STEPS):
            point = np.where(np.isnan(found), point, found)
            if steps is not None:
                steps.append(point)
            found = np.where(np.abs(dirty_price(flows, point) / dirty - 1) < 1e-13, point, found)
            if not (np.isnan(found) & np.isfinite(point)).any():
                break
    return found
