"""The bond that a yield with no coupon stands for: one that is worth its face."""

import numpy as np

from curvecli.conventions.arrays import Floats
from curvecli.conventions.schedule import every_days
from curvecli.instruments.cashflows import Cashflows


def par_bond_cashflows(days: Floats, yields: Floats, period_days: int, year_days: int) -> Cashflows:
    """The cash flows on one unit of face. An odd first period compounds, as in `Curve.par`."""
    schedule = every_days(0 * days, days, period_days)
    growth = np.log1p(yields * period_days / year_days)[schedule.instrument]
    amount = np.expm1(growth * np.minimum(schedule.end / period_days, 1)) + schedule.final
    return Cashflows.compounded(schedule.instrument, schedule.end, amount, period_days, year_days)
