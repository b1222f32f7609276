"""From the terms of a mixed stack of bonds to its cash flows."""

import datetime as dt
import math
from collections.abc import Sequence
from typing import Any

import numpy as np

from curvecli.conventions.arrays import days_between
from curvecli.conventions.calendars import Calendar
from curvecli.conventions.day_counts import YEAR_DAYS
from curvecli.conventions.schedule import count_down
from curvecli.instruments.bond_terms import BondTerms
from curvecli.instruments.bondes import bonde_cashflows
from curvecli.instruments.bonos import bono_cashflows
from curvecli.instruments.bpa import floater_cashflows
from curvecli.instruments.cashflows import Cashflows, interleave
from curvecli.instruments.cetes import cete_cashflows
from curvecli.instruments.fixed_bond import fixed_bond_cashflows


def bond_cashflows(terms: BondTerms, calendar: Calendar) -> Cashflows:
    """The cash flows after settlement of bonds that have not matured."""
    parts = []
    for kind, day_count in sorted(set(zip(terms.kind, terms.day_count, strict=True))):
        rows = np.flatnonzero((terms.kind == kind) & (terms.day_count == day_count))
        alike = terms.take(rows)
        match kind:
            case "discount":
                flows = cete_cashflows(alike)
            case "bono":
                flows = bono_cashflows(alike, calendar)
            case "bonde" | "overnight":
                flows = bonde_cashflows(alike, calendar)
            case "floater":
                flows = floater_cashflows(alike, calendar)
            case "fixed":
                flows = fixed_bond_cashflows(alike, day_count)
            case _:
                flows = _explicit_flows(alike, YEAR_DAYS.get(day_count, 365))
        parts.append((rows, flows))
    return interleave(parts)


def _explicit_flows(terms: BondTerms, year_days: int) -> Cashflows:
    """Payments as listed."""
    bonds = list(zip(terms.payments, terms.settle.tolist(), terms.issue.tolist(), strict=True))
    ahead = [sorted(one for one in payments if one[0] > settle) for payments, settle, _ in bonds]
    bond, _ = count_down(np.array([len(payments) for payments in ahead]))
    dates = np.array([one[0] for payments in ahead for one in payments], "datetime64[D]")
    days = days_between(terms.settle[bond], dates)
    amount = np.array([one[1] for payments in ahead for one in payments], np.float64)
    periods = days / year_days * terms.frequency[bond]
    accrued = np.array([_listed_accrued(*one) for one in bonds], np.float64)
    return Cashflows(bond, days, amount, periods, 1 / terms.frequency, accrued)


def _listed_accrued(
    payments: Sequence[tuple[Any, ...]], settle: dt.date, issue: dt.date | None
) -> float:
    """The next interest, in proportion to the days gone since the last. NaN if it is not known."""
    if any(len(payment) < 3 for payment in payments):
        return math.nan
    coupons = [(date, interest) for date, _, interest in payments if interest]
    end = min((date for date, _ in coupons if date > settle), default=None)
    if end is None:
        return 0
    paid = [date for date, _ in coupons if date <= settle]
    start = max(paid, default=issue or min(payment[0] for payment in payments))
    if start > settle:
        return math.nan
    interest = sum(interest for date, interest in coupons if date == end)
    return float(interest * (settle - start).days / (end - start).days)
