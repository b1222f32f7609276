"""BPAs and other term floaters, which are discounted like a Bono over their own period."""

from dataclasses import replace

import numpy as np

from curvecli.conventions.calendars import Calendar
from curvecli.instruments.bond_terms import BondTerms
from curvecli.instruments.bonos import coupon_cashflows, coupon_schedule
from curvecli.instruments.cashflows import Cashflows


def floater_cashflows(terms: BondTerms, calendar: Calendar) -> Cashflows:
    """The current coupon is known, and the later ones float."""
    schedule = coupon_schedule(terms, calendar)
    bond, current = schedule.instrument, schedule.start <= 0
    years = (schedule.end - schedule.start) / terms.year_days[bond]
    known = coupon_cashflows(
        terms, schedule, current * terms.coupon[bond] * years, terms.period_days
    )
    return replace(
        known,
        floating=np.where(current, 0, terms.face[bond]),
        start=schedule.start,
        end=schedule.end,
    )
