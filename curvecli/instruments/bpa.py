"""BPAs, TIIE 28 floaters and other term floaters, discounted like a Bono over their own period."""

import numpy as np

from curvecli.conventions.calendars import Calendar
from curvecli.instruments.bond_terms import BondTerms
from curvecli.instruments.bonos import coupon_cashflows
from curvecli.instruments.cashflows import Cashflows
from curvecli.instruments.coupon_dates import daily_schedule


def floater_cashflows(terms: BondTerms, calendar: Calendar) -> Cashflows:
    """The current coupon is known, and the later ones pay the index plus the margin."""
    schedule = daily_schedule(terms, calendar)
    bond, current = schedule.instrument, schedule.start <= 0
    years = (schedule.end - schedule.start) / terms.year_days[bond]
    known = current * terms.coupon[bond] * years
    return coupon_cashflows(terms, schedule, known, terms.period_days, np.where(current, 0.0, 1))
