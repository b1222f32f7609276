"""The fraction of a year between two dates."""

import numpy as np

from curvecli.conventions.arrays import Dates, Floats, days_between
from curvecli.conventions.calendars import is_month_end, month_and_day

DAY_COUNTS = ("act/act", "30/360", "30e/360", "act/360", "act/365", "30/360 us")
YEAR_DAYS = {"act/360": 360, "act/365": 365}


def year_fraction(day_count: str, start: Dates, end: Dates) -> Floats:
    """Years from `start` to `end`. Act/Act needs the coupon dates: see `MonthCycle`.

    `30/360` is the bond basis (ISDA) and `30e/360` the Eurobond basis. `30/360 us` is the bond
    basis in which a period that starts at the end of February starts on its 30th.

    >>> days = np.array(["2026-02-28", "2026-08-31"], "datetime64[D]")
    >>> [float(360 * year_fraction(one, days[:1], days[1:])[0]) for one in ("30/360", "30/360 us")]
    [183.0, 180.0]
    """
    if day_count in YEAR_DAYS:
        return days_between(start, end) / YEAR_DAYS[day_count]
    start_month, start_day = month_and_day(start)
    end_month, end_day = month_and_day(end)
    if day_count == "30/360 us":
        from_february = (start_month % 12 == 1) & is_month_end(start)
        end_day = np.where(from_february & (end_month % 12 == 1) & is_month_end(end), 30, end_day)
        start_day = np.where(from_february, 30, start_day)
    start_day = np.minimum(start_day, 30)
    capped = (start_day == 30) | (day_count == "30e/360")
    end_day = np.where(capped, np.minimum(end_day, 30), end_day)
    return np.asarray((30 * (end_month - start_month) + end_day - start_day) / 360)
