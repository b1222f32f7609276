"""The two legs of fixed-for-floating swaps and FRAs, on one unit of notional."""

import datetime as dt
from dataclasses import dataclass, replace

import numpy as np

from curvecli.conventions.arrays import Floats
from curvecli.conventions.calendars import Calendar, Origin, spot_days
from curvecli.conventions.schedule import Schedule, swap_schedule
from curvecli.instruments.cashflows import Cashflows


@dataclass(frozen=True)
class SwapConventions:
    """How the swaps on one index are dated. Lags are in business days."""

    index: str
    overnight: bool
    """Whether the index compounds day by day, and is not fixed once for each period."""
    start_lag: int
    fixing_lag: int
    """From a term rate's fixing to the start of its period."""
    payment_lag: int
    year_days: int
    calendar: Calendar

    def spot(self, date: dt.date | None) -> float:
        """The days from a trade's date to its start."""
        return spot_days(date, self.start_lag, self.calendar)

    def schedule(
        self, origin: Origin, start: Floats | float, ends: Floats, period: float
    ) -> Schedule:
        """The periods of swaps, in days from `origin`."""
        return swap_schedule(origin, start, ends, period, self.calendar, self.payment_lag)


def fixed_leg(schedule: Schedule, year_days: int) -> Cashflows:
    """The leg that pays a rate of one, whose value is the annuity."""
    years = (schedule.end - schedule.start) / year_days
    return Cashflows.compounded(schedule.instrument, schedule.paid, years, 1, year_days)


def floating_leg(schedule: Schedule, year_days: int, margin: float = 0) -> Cashflows:
    """The leg that pays the index, none of it yet fixed, and a margin that does not compound."""
    annuity, ones = fixed_leg(schedule, year_days), np.ones(len(schedule.end))
    known = margin * annuity.amount
    return replace(annuity, amount=known, floating=ones, start=schedule.start, end=schedule.end)


def running_legs(
    schedule: Schedule, year_days: int, earned: Floats, until: Floats, margin: float = 0
) -> tuple[Cashflows, Cashflows]:
    """The fixed and the floating leg, once each period has `earned` interest up to day `until`."""
    leg = floating_leg(schedule, year_days, margin)
    floating = replace(leg, amount=leg.amount + earned, floating=1 + earned, start=until)
    return fixed_leg(schedule, year_days), floating
