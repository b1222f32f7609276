"""Regular coupon dates, which run on for ever both ways, numbered from one of them."""

from dataclasses import dataclass
from typing import Self

import numpy as np

from curvecli.conventions.arrays import Dates, Flags, Floats, Ints, add_days, days_between
from curvecli.conventions.calendars import date_in_month, is_month_end, month_and_day


@dataclass(frozen=True, eq=False)
class DayCycle:
    """For each instrument, a date every `period` days. Dates are days from an origin."""

    anchor: Floats
    period: Floats

    def take(self, instruments: Ints) -> Self:
        """The cycles of those instruments."""
        return type(self)(self.anchor[instruments], self.period[instruments])

    def number(self, days: Floats) -> Ints:
        """The number of the last regular date on or before each day."""
        return np.floor((days - self.anchor) / self.period).astype(np.int64)

    def date(self, numbers: Ints) -> Floats:
        """The regular dates of those numbers."""
        return np.asarray(self.anchor + numbers * self.period)

    def misses(self, days: Floats) -> Flags:
        """Which days are given, and are not regular dates."""
        return np.asarray((days - self.anchor) % self.period > 0)


@dataclass(frozen=True, eq=False)
class MonthCycle:
    """For each instrument, a date every `months` months, on `day` or the month's last."""

    month: Ints
    day: Ints
    months: Ints

    @classmethod
    def through(cls, anchor: Dates, months: Ints | int, end_of_month: Flags | bool = True) -> Self:
        """With `end_of_month`, an anchor at a month's end keeps every date at one."""
        month, day = month_and_day(anchor)
        day = np.where(is_month_end(anchor) & end_of_month, 31, day)
        return cls(month, day, np.broadcast_to(months, month.shape))

    def take(self, instruments: Ints) -> Self:
        """The cycles of those instruments."""
        return type(self)(self.month[instruments], self.day[instruments], self.months[instruments])

    def number(self, dates: Dates) -> Ints:
        """The number of the last regular date on or before each date."""
        whole: Ints = (month_and_day(dates)[0] - self.month) // self.months
        return np.asarray(whole - (self.date(whole) > dates))

    def date(self, numbers: Ints) -> Dates:
        """The regular dates of those numbers."""
        return date_in_month(self.month + numbers * self.months, self.day)

    def misses(self, dates: Dates) -> Flags:
        """Which dates are given, and are not regular dates."""
        missed = ~np.isnat(dates)
        if len(given := np.flatnonzero(missed)):
            own = self.take(given)
            missed[given] = own.date(own.number(dates[given])) != dates[given]
        return missed

    def periods_between(self, start: Dates, end: Dates) -> Floats:
        """Regular periods from `start` to `end`, each part of one in its own actual days.

        This is how Act/Act (ICMA) measures a long or a short coupon.
        """
        first, last = self.number(start), self.number(add_days(end, np.array(-1)))
        first_days = days_between(self.date(first), self.date(first + 1))
        last_days = days_between(self.date(last), self.date(last + 1))
        head = days_between(start, np.minimum(end, self.date(first + 1))) / first_days
        tail = last - first - 1 + days_between(self.date(last), end) / last_days
        return np.asarray(head + np.where(last > first, tail, 0))
