"""Ordinary fixed-rate bonds, by street convention.

Coupon dates step back in whole months, and by default stay at the month's end if maturity is. The
first and last coupons may be long or short. The yield compounds as often as coupons are paid,
except in the last period, which earns simple interest.
"""

import numpy as np

from curvecli.conventions.arrays import Dates, Floats, Ints, days_between
from curvecli.conventions.day_counts import year_fraction
from curvecli.instruments.bond_terms import BondTerms
from curvecli.instruments.cashflows import Cashflows
from curvecli.instruments.coupon_dates import in_months, monthly_schedule


def fixed_bond_cashflows(terms: BondTerms, day_count: str) -> Cashflows:
    """The cash flows of bonds that share a day count."""
    dates = in_months(terms)
    schedule = monthly_schedule(dates, terms)
    bond, start, end, first = schedule.instrument, schedule.start, schedule.end, schedule.first

    def years_between(since: Dates, until: Dates) -> Floats:
        if day_count == "act/act":
            return dates.cycle.periods_between(since, until) / terms.frequency
        return year_fraction(day_count, since, until)

    if day_count == "act/act":
        years = 1 / terms.frequency[bond]
        for odd in (first, np.flatnonzero(schedule.final)):
            years[odd] = years_between(start[odd], end[odd])
    else:
        years = year_fraction(day_count, start, end)
    years_accrued = years_between(start[first], terms.settle)
    periods = _running_total(years, first, bond) - years_accrued[bond]
    first_ahead, last_period = periods[first], schedule.final[first]
    periods *= terms.frequency[bond]
    periods[first[last_period]] = 1

    amount, days = (terms.face * terms.coupon)[bond] * years, days_between(terms.settle[bond], end)
    if (ex_dividend := days[first] <= terms.ex_dividend_days).any():
        amount[first[ex_dividend]] = 0
        years_accrued[ex_dividend] = -years_between(terms.settle, end[first])[ex_dividend]
    amount[schedule.final] += terms.face * terms.redemption
    period_years = np.where(last_period, first_ahead, 1 / terms.frequency)
    accrued = terms.face * terms.coupon * years_accrued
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
