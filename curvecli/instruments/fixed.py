"""Ordinary fixed-rate bonds, by street convention.

Coupon dates step back from maturity in whole months, and stay at the month's end if maturity
is. An issue date inside a period makes the first coupon short. The yield compounds as often as
coupons are paid, except in the last period, which earns simple interest.
"""

import numpy as np

from curvecli.conventions.arrays import Floats, Ints, add_days, days_between
from curvecli.conventions.calendars import date_in_month, month_and_day
from curvecli.conventions.day_counts import year_fraction
from curvecli.instruments.flows import Flows, count_down
from curvecli.instruments.terms import Terms


def fixed_flows(terms: Terms, day_count: str) -> Flows:
    """The flows of bonds that share a day count."""
    step: Ints = (12 / terms.frequency).astype(np.int64)
    month, day = month_and_day(terms.maturity)
    day = np.where(month_and_day(add_days(terms.maturity, np.array(1)))[1] == 1, 31, day)
    whole: Ints = (month - month_and_day(terms.settle)[0]) // step
    counts: Ints = whole + (date_in_month(month - whole * step, day) > terms.settle)

    bond, following = count_down(counts)
    first = np.cumsum(counts) - counts
    end = date_in_month(month[bond] - following * step[bond], day[bond])
    start = np.roll(end, 1)
    start[first] = date_in_month(month - counts * step, day)
    year = days_between(start, end) * terms.frequency[bond]
    start[first] = np.fmax(start[first], np.minimum(terms.issue, terms.settle))

    years = year_fraction(day_count, start, end, year)
    years_gone = year_fraction(day_count, start[first], terms.settle, year[first])
    periods = _running_total(years, first, bond) - years_gone[bond]
    first_ahead, last_period = periods[first], counts == 1
    periods *= terms.frequency[bond]
    periods[first[last_period]] = 1

    amount = (terms.face * terms.coupon)[bond] * years
    amount[first + counts - 1] += terms.face
    return Flows(
        bond=bond,
        days=days_between(terms.settle[bond], end),
        amount=amount,
        periods=periods,
        period_years=np.where(last_period, first_ahead, 1 / terms.frequency),
        accrued=terms.face * terms.coupon * years_gone,
    )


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
