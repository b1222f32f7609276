"""Business days."""

import datetime as dt
from collections.abc import Callable
from dataclasses import dataclass
from functools import cache, lru_cache
from typing import Literal, TypeAlias

import numpy as np

from curvecli.conventions.arrays import Dates, Flags, Floats, Ints, add_days

_FIRST_YEAR, _LAST_YEAR = 2001, 2100

Origin: TypeAlias = dt.date | Dates | None
"""The date from which days count, or one for each. With none, every day is a business day."""


@dataclass(frozen=True)
class Calendar:
    """`mexico` closes on weekends and bank holidays, `weekends` on weekends, `none` never."""

    name: Literal["mexico", "weekends", "none"] = "mexico"
    extra_holidays: tuple[dt.date, ...] = ()

    def preceding(self, dates: Dates) -> Dates:
        """Each date, or the last business day before it.

        >>> str(Calendar().preceding(np.array(["2027-03-25"], "datetime64[D]"))[0])
        '2027-03-24'
        """
        return np.busday_offset(dates, 0, "preceding", busdaycal=self._covering(dates))

    def following(self, dates: Dates) -> Dates:
        """Each date, or the first business day after it."""
        if spanned := _days_spanned(dates):
            every_day, indices = spanned
            return self.following(every_day)[indices]
        return np.busday_offset(dates, 0, "following", busdaycal=self._covering(dates))

    def advance(self, dates: Dates, business_days: int) -> Dates:
        """That many business days later; zero leaves even a holiday where it is."""
        if business_days == 0:
            return dates
        return np.busday_offset(dates, business_days, "preceding", busdaycal=self._covering(dates))

    def _covering(self, dates: Dates) -> np.busdaycalendar:
        years = range(0)
        if self.name == "mexico" and dates.size:
            days = np.asarray(dates, "datetime64[D]").view(np.int64)
            # A year's margin on each side holds any roll, and the error of this estimate.
            first, last = (1970 + int(day // 365.2425) for day in (days.min(), days.max()))
            years = range(max(first - 1, _FIRST_YEAR), min(last + 1, _LAST_YEAR) + 1)
        return _closed_days(self.name != "none", self.extra_holidays, years)


@lru_cache(maxsize=64)
def _closed_days(weekends: bool, extra: tuple[dt.date, ...], years: range) -> np.busdaycalendar:
    closed = [*extra, *(day for year in years for day in bank_holidays(year))]
    return np.busdaycalendar(weekmask="1111100" if weekends else "1111111", holidays=closed)


@cache
def bank_holidays(year: int) -> tuple[dt.date, ...]:
    """Mexico's bank holidays, for the years that the `holidays` package knows."""
    import holidays

    return (
        tuple(holidays.financial_holidays("XMEX", years=year))
        if _FIRST_YEAR <= year <= _LAST_YEAR
        else ()
    )


def _days_spanned(dates: Dates) -> tuple[Dates, Ints] | None:
    """Each day in the dates' range and each date's index there, if the days are far fewer.

    numpy is slow to roll a date or to find its month, so that is then done once for each day.
    """
    days = np.asarray(dates, "datetime64[D]").view(np.int64)
    if not (days.size and 0 < 2 * (span := int(np.ptp(days))) < days.size - 2):
        return None
    first = days.min()
    return np.arange(first, first + span + 1).view("datetime64[D]"), days - first


def month_and_day(dates: Dates) -> tuple[Ints, Ints]:
    """Months since January 1970, and the day of the month."""
    if spanned := _days_spanned(dates):
        every_day, indices = spanned
        month, day = month_and_day(every_day)
        return month[indices], day[indices]
    months = dates.astype("datetime64[M]")
    return months.astype(np.int64), (dates - months).astype(np.int64) + 1


def is_month_end(dates: Dates) -> Flags:
    """Which dates are the last of their month."""
    return np.asarray(month_and_day(add_days(dates, np.array(1)))[1] == 1)


def date_in_month(months: Ints, day: Ints) -> Dates:
    """That day of each month since January 1970, or the month's last if it is shorter."""
    if not months.size:
        return months.astype("datetime64[D]")
    # Converting months to days is slow in numpy, so each month in the range is converted once.
    first = months.min()
    starts = np.arange(first, months.max() + 2).astype("datetime64[M]").astype("datetime64[D]")
    lengths = np.diff(starts).astype(np.int64)
    indices = months - first
    days: Ints = starts.view(np.int64)[indices] + np.minimum(day, lengths[indices]) - 1
    return days.view("datetime64[D]")


def following_days(origin: Origin, days: Floats, calendar: Calendar) -> Floats:
    """Days from `origin`, each rolled forward to a business day.

    >>> following_days(dt.date(2025, 12, 24), np.array([0.0, 1, 3]), Calendar())
    array([0., 2., 5.])
    """
    return days if origin is None else _moved(origin, days, calendar.following)


def business_days_after(origin: Origin, days: Floats, count: int, calendar: Calendar) -> Floats:
    """Days from `origin`, each moved by `count` business days."""
    if origin is None or not count:
        return days + count
    return _moved(origin, days, lambda dates: calendar.advance(dates, count))


def _moved(origin: dt.date | Dates, days: Floats, move: Callable[[Dates], Dates]) -> Floats:
    today = np.asarray(origin, "datetime64[D]").view(np.int64)
    dates = (np.rint(days).astype(np.int64) + today).view("datetime64[D]")
    return np.asarray(move(dates).view(np.int64) - today, np.float64)


def spot_days(date: dt.date | None, business_days: int, calendar: Calendar) -> float:
    """Calendar days from `date` to the day on which a trade struck then starts."""
    return float(business_days_after(date, np.zeros(1), business_days, calendar)[0])
