"""Price and risk from a yield, or from a curve and a spread."""

from dataclasses import dataclass

import numpy as np

from curvecli.conventions.arrays import Floats
from curvecli.instruments.flows import Flows

BASIS_POINT = 1e-4


@dataclass(frozen=True)
class Risk:
    """With h the period in years, n the periods to each flow and P the dirty price."""

    duration: Floats
    """Macaulay's, in years: `h·Σ PV·n / P`."""
    modified_duration: Floats
    """`duration / (1 + y·h)`, which Mexican vendors publish as DURACION."""
    convexity: Floats
    """`h²·Σ PV·n(n+1) / P / (1 + y·h)²`."""
    dv01: Floats
    """The fall in price for a basis point more of yield."""


def present_values(flows: Flows, rates: Floats) -> Floats:
    """Each payment discounted at its own rate. NaN where `1 + rate·period` is not positive."""
    with np.errstate(all="ignore"):
        growth = np.log1p(rates * flows.period_years[flows.bond])
        return np.asarray(flows.amount * np.exp(-flows.periods * growth))


def dirty_price(flows: Flows, yields: Floats) -> Floats:
    """The price with accrued interest, a yield a bond."""
    return flows.total(present_values(flows, yields[flows.bond]))


def risk(flows: Flows, yields: Floats) -> Risk:
    """The sensitivities to the yield, with the payments held as they are."""
    values = present_values(flows, yields[flows.bond])
    price, growth = flows.total(values), 1 + yields * flows.period_years
    duration = flows.period_years * flows.total(values * flows.periods) / price
    bend = flows.total(values * flows.periods * (flows.periods + 1)) / price
    return Risk(
        duration=duration,
        modified_duration=duration / growth,
        convexity=bend * (flows.period_years / growth) ** 2,
        dv01=price * duration / growth * BASIS_POINT,
    )


def zero_rates(flows: Flows, log_discounts: Floats) -> Floats:
    """A curve's rate for each payment, compounded as the payment's own bond compounds.

    A spread is added to these, so that over a flat curve it adds to the yield one for one.
    """
    years = flows.period_years[flows.bond]
    timed = (flows.periods > 0) & (years > 0)
    with np.errstate(all="ignore"):
        return np.where(timed, np.expm1(-log_discounts / flows.periods) / years, 0)
