"""The Z-spread: the constant spread over a curve's zero rates that gives a price."""

import numpy as np

from curvecli.conventions.arrays import Floats
from curvecli.curves.curve_set import CurveSet
from curvecli.instruments.cashflows import Cashflows
from curvecli.pricing.yield_to_maturity import log_residual, safeguarded_newton


def solve_spread(flows: Cashflows, rates: Floats, dirty: Floats) -> Floats:
    """The spread over `rates`, one a payment, that gives each bond its price; else NaN."""
    years = flows.period_years
    growth = 1 + rates * years[flows.instrument]
    lowest = np.minimum.reduceat(growth, flows.first)
    above_lowest = growth - lowest[flows.instrument]

    def residual(log_lowest: Floats) -> tuple[Floats, Floats]:
        base = np.exp(log_lowest)[flows.instrument]
        return log_residual(flows, dirty, np.log(base + above_lowest), base / (base + above_lowest))

    with np.errstate(all="ignore"):
        spread = (np.exp(safeguarded_newton(residual, np.log(lowest), None)) - lowest) / years
    return np.where(np.isfinite(spread), spread, np.nan)


def zero_rates(flows: Cashflows, curves: CurveSet) -> Floats:
    """A curve's rate for each payment, compounded as the payment's own bond compounds.

    A spread is added to these, so that over a flat curve it adds to the yield one for one.
    """
    years = flows.period_years[flows.instrument]
    timed = (flows.periods > 0) & (years > 0)
    with np.errstate(all="ignore"):
        log_growth = -np.log(curves.discount(flows.days))
        return np.where(timed, np.expm1(log_growth / flows.periods) / years, 0)
