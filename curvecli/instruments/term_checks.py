"""Contract terms that cannot go together, so that none is dropped in silence."""

import numpy as np

from curvecli.conventions.arrays import Flags
from curvecli.conventions.calendars import Calendar
from curvecli.instruments.bond_terms import BondTerms
from curvecli.instruments.coupon_dates import in_days, in_months
from curvecli.instruments.security_types import COMPOUNDED, FLOATING
from curvecli.messages.language import Text

_REDEMPTIONS = (0.1, 10)
"""Of face. One outside these is written on another scale than 100."""


def impossible_terms(terms: BondTerms, calendar: Calendar) -> dict[str, Flags]:
    """For each cause, the bonds that it applies to. It is empty if all can be priced."""
    first, last, redemption = terms.first_coupon, terms.last_coupon, terms.redemption
    odd, ex_dividend = ~(np.isnat(first) & np.isnat(last)), terms.ex_dividend_days != 0
    special = odd | ex_dividend | (redemption != 1)
    if not (special | (terms.margin != 0) | ~terms.end_of_month).any():
        return {}
    fixed = terms.kind == "fixed"
    period = np.where(fixed, 360 / terms.frequency - 2, terms.period_days)
    found: dict[str, Flags] = {
        Text("has a margin, and is no floater"): (
            (np.abs(terms.margin) > 0) & ~np.isin(terms.kind, FLOATING)
        ),
        Text(
            "has no coupon schedule, so it takes no coupon dates, ex-dividend days or redemption"
        ): (special & np.isin(terms.kind, ("discount", "flows"))),
        Text("has coupon dates, and needs a settlement date"): odd & ~terms.dated,
        Text("has a first coupon to come, and no issue date for it to accrue from"): (
            (first > terms.settle) & np.isnat(terms.issue)
        ),
        Text("has a first coupon that is not between its issue and its maturity"): (
            (first <= terms.issue) | (first > terms.maturity)
        ),
        Text("has a last coupon that is before its issue or first coupon, or after its maturity"): (
            (last < terms.issue) | (last < first) | (last > terms.maturity)
        ),
        Text("has ex-dividend days that are negative, or as long as a coupon period"): (
            (terms.ex_dividend_days < 0) | (terms.ex_dividend_days >= period)
        ),
        Text("compounds an overnight rate, so its coupon is not known on an ex-dividend date"): (
            ex_dividend & np.isin(terms.kind, COMPOUNDED)
        ),
        Text("has a redemption that is not per 100 of face"): (
            (redemption < _REDEMPTIONS[0]) | (redemption > _REDEMPTIONS[1])
        ),
    }
    if odd.any():
        by_months, by_days = in_months(terms).faults(), in_days(terms, calendar).faults()
        found |= {cause: np.where(fixed, by_months[cause], by_days[cause]) for cause in by_days}
    return {cause: bonds for cause, bonds in found.items() if bonds.any()}
