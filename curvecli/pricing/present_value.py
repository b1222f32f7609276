"""Present values, from a yield or from a curve."""

import numpy as np

from curvecli.conventions.arrays import Floats
from curvecli.curves.curve_set import CurveSet
from curvecli.instruments.cashflows import Cashflows
from curvecli.pricing.projection import projected


def present_values(flows: Cashflows, rates: Floats) -> Floats:
    """Each payment discounted at its own rate. NaN where `1 + rate·period` is not positive."""
    assert flows.floating is None, "floating payments must be projected first"
    with np.errstate(all="ignore"):
        growth = np.log1p(rates * flows.period_years[flows.instrument])
        return np.asarray(flows.amount * np.exp(-flows.periods * growth))


def dirty_price(flows: Cashflows, yields: Floats) -> Floats:
    """Each bond's price with accrued interest, per its own face, at its yield as a decimal."""
    return flows.total(present_values(flows, yields[flows.instrument]))


def present_value(flows: Cashflows, curves: CurveSet) -> Floats:
    """Each instrument's value at settlement, with its floating payments projected."""
    return flows.total(projected(flows, curves).amount * curves.discount(flows.days))


def par_rate(fixed_leg: Cashflows, floating_leg: Cashflows, curves: CurveSet) -> Floats:
    """The fixed rate at which each swap is worth nothing."""
    return present_value(floating_leg, curves) / present_value(fixed_leg, curves)
