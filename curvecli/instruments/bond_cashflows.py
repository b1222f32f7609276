"""From the terms of a mixed stack of bonds to its cash flows."""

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
            case "bonde":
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
    """Payments as listed. They do not tell interest from principal, so nothing accrues."""
    ahead = [
        sorted(payment for payment in payments if payment[0] > settle)
        for payments, settle in zip(terms.payments, terms.settle.tolist(), strict=True)
    ]
    bond, _ = count_down(np.array([len(payments) for payments in ahead]))
    dates = np.array([date for payments in ahead for date, _ in payments], "datetime64[D]")
    days = days_between(terms.settle[bond], dates)
    amount = np.array([amount for payments in ahead for _, amount in payments], np.float64)
    periods = days / year_days * terms.frequency[bond]
    return Cashflows(bond, days, amount, periods, 1 / terms.frequency, np.zeros(len(terms)))
