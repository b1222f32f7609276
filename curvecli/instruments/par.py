"""Instruments known only by a term and a rate, as cash flows on one unit of face."""

import numpy as np

from curvecli.conventions.arrays import Floats
from curvecli.conventions.compounding import Compounding
from curvecli.instruments.flows import Flows, count_down


def par_bond_flows(days: Floats, yields: Floats, period_days: int, year_days: int) -> Flows:
    """Bonds that are worth their face at these yields: what a yield with no coupon stands for.

    An odd first period compounds, as in `Discounts.par`.
    """
    bond, following = count_down(np.ceil(days / period_days).astype(np.int64))
    paid = days[bond] - following * period_days
    growth = np.log1p(yields * period_days / year_days)[bond]
    amount = np.expm1(growth * np.minimum(paid / period_days, 1)) + (following == 0)
    period_years = np.full(len(days), period_days / year_days)
    return Flows(bond, paid, amount, paid / period_days, period_years, np.zeros(len(days)))


def zero_coupon_flows(days: Floats, compounding: Compounding) -> Flows:
    """Single payments, whose yields are zero rates that compound as given."""
    # Compounding a hundred billion times a year is continuous to the last digit that is shown.
    years = {"periodic": compounding.period_days / compounding.year_days, "continuous": 1e-11}
    term = days / compounding.year_days
    period_years = np.broadcast_to(years.get(compounding.kind, term), days.shape)
    count = len(days)
    return Flows(
        np.arange(count), days, np.ones(count), term / period_years, period_years, np.zeros(count)
    )


def fixed_leg_flows(schedules: list[Floats], rates: Floats, year_days: int) -> Flows:
    """Swaps' fixed legs with the notional, in days from their start. At par each is worth one."""
    bond, following = count_down(np.array([len(schedule) - 1 for schedule in schedules]))
    paid = np.concatenate([schedule[1:] - schedule[0] for schedule in schedules])
    years = np.concatenate([np.diff(schedule) for schedule in schedules]) / year_days
    amount = rates[bond] * years + (following == 0)
    return Flows(bond, paid, amount, paid, np.full(len(rates), 1 / year_days), np.zeros(len(rates)))
