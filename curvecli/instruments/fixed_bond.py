"""Ordinary fixed-rate bonds, by street convention.

Coupon dates step back from maturity in whole months, and stay at the month's end if maturity
is. An issue date inside a period makes the first coupon short. The yield compounds as often as
coupons are paid, except in the last period, which earns simple interest.
"""

import numpy as np

from curvecli.conventions.arrays import Floats, Ints, days_between
from curvecli.conventions.day_counts import year_fraction
from curvecli.conventions.schedule import every_months
from curvecli.instruments.bond_terms import BondTerms
from curvecli.instruments.cashflows import Cashflows


def fixed_bond_cashflows(terms: BondTerms, day_count: str) -> Cashflows:
    """The cash flows of bonds that share a day count."""
    schedule = every_months(terms.settle, terms.maturity, (12 / terms.frequency).astype(np.int64))
    bond, start, end, first = schedule.instrument, schedule.start, schedule.end, schedule.first
    year = days_between(start, end) * terms.frequency[bond]
    start[first] = np.fmax(start[first], np.minimum(terms.issue, terms.settle))

    years = year_fraction(day_count, start, end, year)
    years_gone = year_fraction(day_count, start[first], terms.settle, year[first])
    periods = _running_total(years, first, bond) - years_gone[bond]
    first_ahead, last_period = periods[first], schedule.final[first]
    periods *= terms.frequency[bond]
    periods[first[last_period]] = 1

    amount = (terms.face * terms.coupon)[bond] * years
    amount[schedule.final] += terms.face
    days, accrued = days_between(terms.settle[bond], end), terms.face * terms.coupon * years_gone
    period_years = np.where(last_period, first_ahead, 1 / terms.frequency)
    return Cashflows(bond, days, amount, periods, period_years, accrued)


def _running_total(values: Floats, first: Ints, bond: Ints) -> Floats:
    """A cumulative sum that restarts with each bond.

    The coarse parts add exactly and the fine parts are tiny, so no bond feels the rounding of the
    total before it.
    """
    coarse = np.round(values * 2**20) / 2**20
    total = np.zeros(len(values))
    for part in (coarse, values - coarse):
        running = np.cumsum(part)
        total += running - (running[first] - part[first])[bond]
    return total
