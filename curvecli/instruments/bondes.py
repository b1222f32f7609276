"""Bondes D, F and G, which compound the overnight rate r.

A period of p days, d of them gone at the coupon rate c, pays `(1 + c·d/360)·(1 + r/360)^(p−d) − 1`.
A payment t days away is discounted by `(1 + y/360)^−t`.
"""

from dataclasses import replace

import numpy as np

from curvecli.conventions.calendars import Calendar
from curvecli.instruments.bond_terms import BondTerms
from curvecli.instruments.bonos import coupon_cashflows, coupon_schedule
from curvecli.instruments.cashflows import Cashflows


def bonde_cashflows(terms: BondTerms, calendar: Calendar) -> Cashflows:
    """The interest of the days gone is known, and itself earns the index from today."""
    schedule = coupon_schedule(terms, calendar)
    bond = schedule.instrument
    earned = terms.coupon[bond] * np.maximum(-schedule.start, 0) / terms.year_days[bond]
    known = coupon_cashflows(terms, schedule, earned, np.ones(len(terms)))
    return replace(
        known, floating=terms.face[bond] * (1 + earned), start=schedule.start, end=schedule.end
    )
