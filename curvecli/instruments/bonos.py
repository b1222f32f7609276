"""Bonos M and Udibonos, as the price vendors value them (Monroy, 2005).

The dirty price at a yield y is `Σ payment / (1 + y·182/360)^(t/182)`, for payments t days away,
in the last period too. Coupon dates step back from maturity by 182 days, and one that falls on a
bank holiday is paid the business day before. Interest accrues over actual days. Corporate bonds at
a fixed rate are valued alike, and pay the business day after.
"""

import numpy as np

from curvecli.conventions.arrays import Floats
from curvecli.conventions.calendars import Calendar
from curvecli.conventions.schedule import Schedule
from curvecli.instruments.bond_terms import BondTerms
from curvecli.instruments.cashflows import Cashflows
from curvecli.instruments.coupon_dates import daily_schedule


def bono_cashflows(terms: BondTerms, calendar: Calendar) -> Cashflows:
    """The coupons and principal that are still to be paid."""
    schedule = daily_schedule(terms, calendar)
    daily = (terms.coupon / terms.year_days)[schedule.instrument]
    interest = daily * (schedule.end - schedule.start)
    return coupon_cashflows(terms, schedule, interest, terms.period_days)


def coupon_cashflows(
    terms: BondTerms,
    schedule: Schedule,
    interest: Floats,
    compounding_days: Floats,
    floating: Floats | None = None,
) -> Cashflows:
    """The cash flows of bonds that pay a known `interest` on each unit of face, and then face.

    A `floating` share of face also earns the index and the margin, over the days still to come.
    """
    bond, first = schedule.instrument, schedule.first
    ex_dividend = schedule.end[first] <= terms.ex_dividend_days
    paid = interest.copy()
    paid[first[ex_dividend]] = 0
    if floating is not None:
        years = (schedule.end - np.maximum(schedule.start, 0)) / terms.year_days[bond]
        paid += floating * terms.margin[bond] * years
    days_accrued = -np.where(ex_dividend, schedule.end[first], schedule.start[first])
    return Cashflows(
        bond,
        days=schedule.end,
        amount=terms.face[bond] * (paid + schedule.final * terms.redemption[bond]),
        periods=schedule.end / compounding_days[bond],
        period_years=compounding_days / terms.year_days,
        accrued=terms.face * terms.coupon * days_accrued / terms.year_days,
        floating=None if floating is None else terms.face[bond] * floating,
        start=None if floating is None else schedule.start,
        end=None if floating is None else schedule.end,
    )
