"""Bonos M and Udibonos, as the price vendors value them (Monroy, 2005).

The dirty price at a yield y is `Σ payment / (1 + y·182/360)^(t/182)`, for payments t days away,
in the last period too. Coupon dates step back from maturity by 182 days, and one that falls on a
bank holiday is paid the business day before. Interest accrues over actual days.
"""

from dataclasses import replace

import numpy as np

from curvecli.conventions.arrays import NO_DATE, Floats, days_between
from curvecli.conventions.calendars import Calendar
from curvecli.conventions.schedule import Schedule, every_days
from curvecli.instruments.bond_terms import BondTerms
from curvecli.instruments.cashflows import Cashflows


def bono_cashflows(terms: BondTerms, calendar: Calendar) -> Cashflows:
    """The coupons and principal that are still to be paid."""
    schedule = coupon_schedule(terms, calendar)
    daily = (terms.coupon / terms.year_days)[schedule.instrument]
    interest = daily * (schedule.end - schedule.start)
    return coupon_cashflows(terms, schedule, interest, terms.period_days)


def coupon_schedule(terms: BondTerms, calendar: Calendar) -> Schedule:
    """The unpaid periods of any government bond, in days from settlement. Maturity never moves."""
    days = days_between(terms.settle, terms.maturity)
    due = every_days(0 * days, days, terms.period_days)
    paid = due.rolled(np.where(terms.dated, terms.settle, NO_DATE), calendar.preceding)
    end = np.where(due.final, due.end, paid.end)
    paid = replace(paid, end=end, paid=end)
    return paid.not_before(np.minimum(days_between(terms.settle, terms.issue), 0)).only(
        paid.end > 0
    )


def coupon_cashflows(
    terms: BondTerms, schedule: Schedule, interest: Floats, compounding_days: Floats
) -> Cashflows:
    """The cash flows of bonds that pay a known `interest` on each unit of face, and then face."""
    return Cashflows(
        schedule.instrument,
        days=schedule.end,
        amount=terms.face[schedule.instrument] * (interest + schedule.final),
        periods=schedule.end / compounding_days[schedule.instrument],
        period_years=compounding_days / terms.year_days,
        accrued=terms.face * terms.coupon * -schedule.start[schedule.first] / terms.year_days,
    )
