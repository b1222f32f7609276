"""From the terms of a mixed stack of bonds to its cash flows."""

import numpy as np

from curvecli.conventions.arrays import ByDays, days_between
from curvecli.conventions.calendars import Calendar
from curvecli.conventions.day_counts import YEAR_DAYS
from curvecli.instruments import mexican
from curvecli.instruments.fixed import fixed_flows
from curvecli.instruments.flows import Flows, count_down, interleave
from curvecli.instruments.terms import Terms


def cash_flows(terms: Terms, calendar: Calendar, log_discount: ByDays | None = None) -> Flows:
    """The flows after settlement of bonds that have not matured.

    Floaters pay the forward rates of `log_discount`, by days from settlement, where it is given.
    """
    parts = []
    for kind, day_count in sorted(set(zip(terms.kind, terms.day_count, strict=True))):
        rows = np.flatnonzero((terms.kind == kind) & (terms.day_count == day_count))
        alike = terms.take(rows)
        match kind:
            case "discount":
                flows = mexican.discount_flows(alike)
            case "bono":
                flows = mexican.bono_flows(alike, calendar)
            case "bonde":
                flows = mexican.bonde_flows(alike, calendar, log_discount)
            case "floater":
                flows = mexican.floater_flows(alike, calendar, log_discount)
            case "fixed":
                flows = fixed_flows(alike, day_count)
            case _:
                flows = _explicit_flows(alike, YEAR_DAYS.get(day_count, 365))
        parts.append((rows, flows))
    return parts[0][1] if len(parts) == 1 else interleave(parts)


def _explicit_flows(terms: Terms, year_days: int) -> Flows:
    """Payments as listed. They do not tell interest from principal, so nothing accrues."""
    ahead = [
        sorted(payment for payment in payments if payment[0] > settle)
        for payments, settle in zip(terms.payments, terms.settle.tolist(), strict=True)
    ]
    bond, _ = count_down(np.array([len(payments) for payments in ahead]))
    dates = np.array([date for payments in ahead for date, _ in payments], "datetime64[D]")
    days = days_between(terms.settle[bond], dates)
    return Flows(
        bond=bond,
        days=days,
        amount=np.array([amount for payments in ahead for _, amount in payments], np.float64),
        periods=days / year_days * terms.frequency[bond],
        period_years=1 / terms.frequency,
        accrued=np.zeros(len(terms)),
    )
