"""The unpaid coupon periods of bonds, whether they pay every so many days or months."""

from dataclasses import dataclass, replace
from typing import Any, Generic, TypeVar

import numpy as np
from numpy.typing import NDArray

from curvecli.conventions.arrays import NO_DATE, Dates, Flags, add_days, days_between
from curvecli.conventions.calendars import Calendar
from curvecli.conventions.cycles import DayCycle, MonthCycle
from curvecli.conventions.schedule import Schedule, periods_after
from curvecli.instruments.bond_terms import BondTerms
from curvecli.messages.language import Text

_LONGEST_CLOSURE = 7
"""Days by which a holiday may put off a payment."""
_Cycle = TypeVar("_Cycle", DayCycle, MonthCycle)


@dataclass(frozen=True)
class CouponDates(Generic[_Cycle]):
    """A cycle and the dates that bound it: as dates, or in days from settlement."""

    cycle: _Cycle
    settle: NDArray[Any]
    maturity: NDArray[Any]
    first: NDArray[Any]
    last: NDArray[Any]

    def faults(self) -> dict[str, Flags]:
        """The bonds whose first or last coupon no schedule can have, by cause."""
        cycle: Any = self.cycle
        two_later = cycle.date(cycle.number(np.fmin(self.last, self.maturity)) + 2)
        return {
            Text("has a first and a last coupon that are not whole periods apart"): (
                cycle.misses(self.first) & (self.first < self.maturity)
            ),
            Text("has a last coupon two periods or more before its maturity"): two_later
            <= self.maturity,
        }


def in_months(terms: BondTerms) -> CouponDates[MonthCycle]:
    """The cycle runs through maturity, unless the last or the first coupon is off that one."""
    months = (12 / terms.frequency).astype(np.int64)
    cycle = MonthCycle.through(terms.maturity, months, terms.end_of_month)
    anchor, last = _anchor(
        cycle, terms.settle, terms.maturity, terms.first_coupon, terms.last_coupon
    )
    if (anchor != terms.maturity).any():
        # A first coupon on the 30th shows that a last one on 28 February is no month's end.
        cycle = MonthCycle.through(anchor, months, terms.end_of_month)
        first = np.where(cycle.misses(terms.first_coupon), terms.first_coupon, anchor)
        other = MonthCycle.through(first, months, terms.end_of_month)
        cycle = MonthCycle.through(
            np.where(other.misses(anchor), anchor, first), months, terms.end_of_month
        )
    return CouponDates(cycle, terms.settle, terms.maturity, terms.first_coupon, last)


def in_days(terms: BondTerms, calendar: Calendar) -> CouponDates[DayCycle]:
    """The same for periods of days. Government paper keeps to Thursdays if its maturity moved."""
    maturity, first, last = (
        days_between(terms.settle, date)
        for date in (terms.maturity, terms.first_coupon, terms.last_coupon)
    )
    due = days_between(terms.settle, due_dates(terms, calendar))
    today = np.zeros(len(terms))
    anchor, last = _anchor(DayCycle(due, terms.period_days), today, due, first, last)
    return CouponDates(DayCycle(anchor, terms.period_days), today, maturity, first, last)


def due_dates(terms: BondTerms, calendar: Calendar) -> Dates:
    """Each maturity before a holiday moved it. Vendors list the Wednesday for such a Thursday."""
    to_thursday = -terms.maturity.view(np.int64) % 7  # Day 0 was a Thursday.
    near = terms.dated & (terms.issuer == "government") & (to_thursday > 0) & (to_thursday <= 3)
    due, thursday = terms.maturity.copy(), add_days(terms.maturity[near], to_thursday[near])
    due[near] = np.where(calendar.preceding(thursday) == due[near], thursday, due[near])
    return due


def _anchor(
    cycle: DayCycle | MonthCycle,
    settle: NDArray[Any],
    due: NDArray[Any],
    first: NDArray[Any],
    last: NDArray[Any],
) -> tuple[NDArray[Any], NDArray[Any]]:
    """A regular date, and the last coupon. Some files mean by that the one most recently paid."""
    odd_last = cycle.misses(last)
    odd_first = cycle.misses(first) & (first < due) & np.isnan(last)
    anchor = np.where(odd_last, last, np.where(odd_first, first, due))
    return anchor, np.where(odd_last | (last > settle), last, due)


def monthly_schedule(dates: CouponDates[MonthCycle], terms: BondTerms) -> Schedule:
    """The unpaid periods, as dates. None moves for a holiday."""
    due = periods_after(dates.cycle, dates.settle, dates.maturity, dates.first, dates.last)
    return due.issued(np.minimum(terms.issue, terms.settle), dates.first > dates.settle)


def daily_schedule(terms: BondTerms, calendar: Calendar) -> Schedule:
    """The unpaid periods, in days from settlement and moved off holidays. Maturity never moves."""
    dates, corporate = in_days(terms, calendar), terms.issuer == "corporate"
    since = np.where(corporate, -_LONGEST_CLOSURE, 0.0)
    paid = due = periods_after(dates.cycle, since, dates.maturity, dates.first, dates.last)
    for bonds, roll in ((~corporate, calendar.preceding), (corporate, calendar.following)):
        if (bonds := bonds & terms.dated).any():
            paid = paid.rolled(np.where(bonds, terms.settle, NO_DATE), roll)
    maturity = dates.maturity[due.instrument]
    end = np.where(due.final, maturity, np.minimum(paid.end, maturity))
    paid = replace(paid, start=np.minimum(paid.start, maturity), end=end, paid=end)
    paid = paid.issued(np.minimum(days_between(terms.settle, terms.issue), 0), dates.first > since)
    return paid.only(paid.end > 0)
