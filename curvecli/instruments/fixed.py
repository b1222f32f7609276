"""Ordinary fixed-rate bonds, by street convention.

Coupon dates step back from maturity in whole months, and stay at the month's end if maturity
is. An issue date inside a period makes the first coupon short. The yield compounds as often as
coupons are paid, except in the last period, which earns simple interest.
"""

import numpy as np

from curvecli.conventions.arrays import Dates, Floats, Ints, add_days, days_between
from curvecli.conventions.calendars import date_in_month, month_and_day
from curvecli.conventions.day_counts import year_fraction
from curvecli.instruments.flows import Flows, count_down
from curvecli.instruments.terms import Terms


def fixed_flows(terms: Terms, day_count: str) -> Flows:
    """The flows of bonds that share a day count."""
    counts, start, end = _schedule(terms)
    bond, following = count_down(counts)
    first = np.cumsum(counts) - counts

    year = days_between(start, end) * terms.frequency[bond]
    start = np.fmax(start, np.minimum(terms.issue, terms.settle)[bond])
    years = year_fraction(day_count, start, end, year)
    years_gone = year_fraction(day_count, start[first], terms.settle, year[first])

    years_ahead = _running_total(years, first, counts) - years_gone[bond]
    last_period = counts == 1
    return Flows(
        bond=bond,
        days=days_between(terms.settle[bond], end),
        amount=terms.face[bond] * (terms.coupon[bond] * years + (following == 0)),
        periods=np.where(last_period[bond], 1, years_ahead * terms.frequency[bond]),
        period_years=np.where(last_period, years_ahead[first], 1 / terms.frequency),
        accrued=terms.face * terms.coupon * years_gone,
    )


def _schedule(terms: Terms) -> tuple[Ints, Dates, Dates]:
    """How many periods each bond has left, and the regular start and end of each."""
    step = (12 / terms.frequency).astype(np.int64)
    month, day = month_and_day(terms.maturity)
    at_month_end = month_and_day(add_days(terms.maturity, np.array(1)))[1] == 1
    day = np.where(at_month_end, 31, day)

    whole: Ints = (month - month_and_day(terms.settle)[0]) // step
    counts: Ints = whole + (date_in_month(month - whole * step, day) > terms.settle)
    bond, following = count_down(counts)
    months = month[bond] - following * step[bond]
    return counts, date_in_month(months - step[bond], day[bond]), date_in_month(months, day[bond])


def _running_total(values: Floats, first: Ints, counts: Ints) -> Floats:
    """A cumulative sum that restarts with each bond, so that no bond feels another's rounding."""
    total = values.copy()
    for position in range(1, counts.max()):
        longer = counts > position
        first, counts = first[longer], counts[longer]
        total[first + position] += total[first + position - 1]
    return total
