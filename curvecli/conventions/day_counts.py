"""The fraction of a year between two dates."""

import numpy as np

from curvecli.conventions.arrays import Dates, Floats, days_between
from curvecli.conventions.calendars import month_and_day

DAY_COUNTS = ("act/act", "30/360", "30e/360", "act/360", "act/365")
YEAR_DAYS = {"act/360": 360, "act/365": 365}


def year_fraction(day_count: str, start: Dates, end: Dates, period_year_days: Floats) -> Floats:
    """Years from `start` to `end`, both within one coupon period.

    `period_year_days` is that period's days times the coupons in a year, which is the year of
    Act/Act (ICMA). `30/360` is the bond basis (ISDA) and `30e/360` the Eurobond basis.

    >>> days = np.array(["2024-01-31", "2024-07-31"], "datetime64[D]")
    >>> year_fraction("30/360", days[:1], days[1:], np.array([364.0]))
    array([0.5])
    """
    if day_count == "act/act":
        return days_between(start, end) / period_year_days
    if day_count in YEAR_DAYS:
        return days_between(start, end) / YEAR_DAYS[day_count]
    start_month, start_day = month_and_day(start)
    end_month, end_day = month_and_day(end)
    start_day = np.minimum(start_day, 30)
    capped = (start_day == 30) | (day_count == "30e/360")
    end_day = np.where(capped, np.minimum(end_day, 30), end_day)
    return np.asarray((30 * (end_month - start_month) + end_day - start_day) / 360)
