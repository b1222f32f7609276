"""Bondes D, F and G and F-TIIE floaters, which compound the overnight rate r.

With a margin m, a period of p days, d of them gone at the coupon rate c, pays
`(1 + c·d/360)·((1 + r/360)^(p−d) + m·(p−d)/360) − 1`. A Bonde's payment t days away is discounted
by `(1 + y/360)^−t`, and an F-TIIE floater's like a Bono's, over its own period.
"""

import numpy as np

from curvecli.conventions.calendars import Calendar
from curvecli.instruments.bond_terms import BondTerms
from curvecli.instruments.bonos import coupon_cashflows
from curvecli.instruments.cashflows import Cashflows
from curvecli.instruments.coupon_dates import daily_schedule


def bonde_cashflows(terms: BondTerms, calendar: Calendar) -> Cashflows:
    """The interest of the days gone is known, and itself earns the index from today."""
    schedule = daily_schedule(terms, calendar)
    bond = schedule.instrument
    earned = terms.coupon[bond] * np.maximum(-schedule.start, 0) / terms.year_days[bond]
    compounding_days = np.where(terms.kind == "bonde", 1, terms.period_days)
    return coupon_cashflows(terms, schedule, earned, compounding_days, 1 + earned)
