"""The one generator of payment schedules, for bonds and swaps alike.

Payments fall on a regular cycle of days or of months, between a first and a last coupon that may
be odd. The periods of many instruments are laid end to end, each instrument's in date order.
"""

from collections.abc import Callable
from dataclasses import dataclass, fields, replace
from functools import cached_property
from typing import Any

import numpy as np
from numpy.typing import NDArray

from curvecli.conventions.arrays import ONE_DAY, Dates, Flags, Floats, Ints, add_days, days_between
from curvecli.conventions.calendars import Calendar, Origin, business_days_after, following_days
from curvecli.conventions.cycles import DayCycle, MonthCycle


@dataclass(frozen=True, eq=False)
class Schedule:
    """Accrual periods. Their `start` and `end` are days from an origin, or else dates."""

    instrument: Ints
    start: NDArray[Any]
    end: NDArray[Any]
    final: Flags
    """Whether each period is its instrument's last."""
    paid: NDArray[Any]
    """Its end, unless payment lags."""

    @cached_property
    def first(self) -> Ints:
        """The index of each instrument's first period."""
        return np.flatnonzero(np.diff(self.instrument, prepend=-1))

    def only(self, periods: Flags | slice) -> "Schedule":
        """The schedule of those periods alone."""
        return Schedule(*(getattr(self, field.name)[periods] for field in fields(self)))

    def not_before(self, first: NDArray[Any]) -> "Schedule":
        """The schedule in which no period starts before its instrument's `first` day."""
        return replace(self, start=np.fmax(self.start, first[self.instrument]))

    def issued(self, issue: NDArray[Any], unpaid_first: Flags) -> "Schedule":
        """No period starts before `issue`, and a first coupon that is unpaid accrues from it."""
        start = self.not_before(issue).start
        start[self.first[unpaid_first]] = issue[unpaid_first]
        return replace(self, start=start)

    def rolled(self, origin: Dates, roll: Callable[[Dates], Dates]) -> "Schedule":
        """The schedule moved off holidays. An instrument with no `origin` date meets none."""
        dated = ~np.isnat(origin)[self.instrument]
        origin, days = origin[self.instrument][dated], np.array([self.start, self.end])
        days[:, dated] = days_between(origin, roll(add_days(origin, days[:, dated])))
        return replace(self, start=days[0], end=days[1], paid=days[1])


def periods_after(
    cycle: DayCycle | MonthCycle,
    today: NDArray[Any],
    maturity: NDArray[Any],
    first_coupon: NDArray[Any] | None = None,
    last_coupon: NDArray[Any] | None = None,
) -> Schedule:
    """The periods that end after `today`: on the cycle's dates, and the final one at maturity.

    None ends before `first_coupon`, or between `last_coupon` and maturity. Either may be missing.
    """
    day: Any = ONE_DAY if isinstance(cycle, MonthCycle) else 1
    after = today if first_coupon is None else np.fmax(today, first_coupon - day)
    until = maturity - day if last_coupon is None else np.fmin(maturity - day, last_coupon)
    last = cycle.number(until)
    instrument, following = count_down(np.maximum(last - cycle.number(after), 0) + 1)
    start = cycle.take(instrument).date(last[instrument] - following)
    end, final = np.concatenate([start[1:], start[:1]]), following == 0
    end[final] = maturity
    return Schedule(instrument, start, end, final, end)


def every_days(first: Floats, last: Floats, period_days: Floats | float) -> Schedule:
    """Periods of a fixed number of days that end after `first`, back from `last`."""
    return periods_after(DayCycle(last, np.broadcast_to(period_days, last.shape)), first, last)


def swap_schedule(
    origin: Origin,
    start: Floats | float,
    ends: Floats,
    period_days: float,
    calendar: Calendar,
    payment_lag: int = 0,
) -> Schedule:
    """The periods of swaps, in days from `origin`, rolled forward.

    Each is paid `payment_lag` business days after it ends.

    >>> from datetime import date
    >>> swap_schedule(date(2025, 10, 17), 3, np.array([59.0]), 28, Calendar(), 2).paid
    array([34., 61.])
    """
    starts = np.full(len(ends), start, np.float64)
    regular = every_days(starts, ends, period_days).not_before(starts)
    origin = origin[regular.instrument] if isinstance(origin, np.ndarray) else origin
    start, end = following_days(origin, np.array([regular.start, regular.end]), calendar)
    paid = business_days_after(origin, end, payment_lag, calendar)
    periods = Schedule(regular.instrument, start, end, regular.final, paid)
    return periods if (lasting := end > start).all() else periods.only(lasting)


def unrolled_ends(
    origin: Origin,
    start: Floats | float,
    ends: Floats,
    period_days: float,
    calendar: Calendar,
) -> Floats:
    """Each swap's end, as it was before it was rolled over a holiday.

    A confirmation or a quote states the rolled maturity, while the periods run from the start. An
    end that no whole number of periods rolls to is left as it is.
    """
    whole = start + np.maximum((ends - start) // period_days, 1) * period_days
    if np.array_equal(whole, ends):
        return ends
    rolled = following_days(origin, np.array([whole, ends]), calendar)
    return np.where(rolled[0] == rolled[1], whole, ends)


def count_down(counts: Ints) -> tuple[Ints, Ints]:
    """Given each instrument's number of payments: each payment's instrument, and how many follow.

    >>> count_down(np.array([2, 3]))
    (array([0, 0, 1, 1, 1]), array([1, 0, 2, 1, 0]))
    """
    instrument = np.repeat(np.arange(len(counts)), counts)
    return instrument, np.cumsum(counts)[instrument] - 1 - np.arange(len(instrument))
