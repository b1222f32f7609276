import datetime as dt

import numpy as np
import pytest
import QuantLib as ql

from curvecli.conventions.calendars import Calendar
from curvecli.conventions.cycles import MonthCycle
from curvecli.conventions.schedule import periods_after, swap_schedule


def quantlib_dates(start, end, tenor, calendar, roll, end_of_month=False):
    ends = ql.Date.from_date(start), ql.Date.from_date(end)
    rule = ql.DateGeneration.Backward
    return [
        one.to_date() for one in ql.Schedule(*ends, tenor, calendar, roll, roll, rule, end_of_month)
    ]


@pytest.mark.parametrize("seed", range(5))
def test_swaps_laid_end_to_end_have_quantlibs_dates(seed):
    rng = np.random.default_rng(seed)
    today = dt.date(2024, 1, 1) + dt.timedelta(int(rng.integers(900)))
    ends = rng.integers(10, 4000, 20)
    schedule = swap_schedule(today, 2, ends.astype(float), 28, Calendar("weekends"))
    for swap, end in enumerate(ends.tolist()):
        own = schedule.only(schedule.instrument == swap)
        days = today + dt.timedelta(2), today + dt.timedelta(end)
        dates = quantlib_dates(*days, ql.Period(4, ql.Weeks), ql.WeekendsOnly(), ql.Following)
        expected = sorted({(date - today).days for date in dates})
        assert (own.start.tolist(), own.end.tolist()) == (expected[:-1], expected[1:])


@pytest.mark.parametrize("maturity", ["2031-08-31", "2031-02-28", "2030-05-30", "2029-11-15"])
@pytest.mark.parametrize("months", [1, 3, 6, 12])
def test_coupons_by_months_have_quantlibs_dates(maturity, months):
    settle, end = np.array([["2026-03-10"], [maturity]], "datetime64[D]")
    schedule = periods_after(MonthCycle.through(end, months), settle, end)
    tenor = ql.Period(months, ql.Months)
    dates = quantlib_dates(
        dt.date(2020, 1, 1), end.item(), tenor, ql.NullCalendar(), ql.Unadjusted, True
    )
    count = sum(date > settle.item() for date in dates)
    assert schedule.end.tolist() == dates[-count:]
    assert schedule.start.tolist() == dates[-count - 1 : -1]
