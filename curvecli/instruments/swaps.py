"""Fixed-for-floating swaps and FRAs, projected and discounted on one curve."""

import datetime as dt
from dataclasses import dataclass

import numpy as np

from curvecli.conventions.arrays import ByDays, Floats, add_days, days_between
from curvecli.conventions.calendars import Calendar


@dataclass(frozen=True)
class SwapFlows:
    """The periods still to be paid on one unit of notional, in days from the curve's date."""

    start: Floats
    end: Floats
    years: Floats
    floating_rate: Floats
    discount: Floats

    @property
    def annuity(self) -> float:
        """The value of a fixed leg that pays a rate of one."""
        return float(self.years @ self.discount)

    @property
    def par_rate(self) -> float:
        """The fixed rate at which the swap is worth nothing."""
        return float((self.floating_rate * self.years) @ self.discount) / self.annuity

    def value(self, fixed_rate: float) -> float:
        """The value to the party that pays fixed."""
        return (self.par_rate - fixed_rate) * self.annuity


def spot_days(date: dt.date | None, business_days: int, calendar: Calendar) -> float:
    """Calendar days from `date` to the day on which a trade struck then starts."""
    if date is None:
        return business_days
    today = np.array([date], "datetime64[D]")
    return float(days_between(today, calendar.advance(today, business_days))[0])


def swap_schedule(
    date: dt.date | None, start: float, end: float, period_days: float, calendar: Calendar
) -> Floats:
    """The start and each payment, in days from `date`, rolled forward over holidays.

    Payments step back from `end`, so an odd period comes first.

    >>> swap_schedule(dt.date(2025, 10, 17), 3, 59, 28, Calendar())
    array([ 3., 32., 59.])
    """
    days = np.append(start, np.arange(end, start, -period_days, dtype=np.float64)[::-1])
    if date is None:
        return days
    today = np.array([date], "datetime64[D]")
    return np.unique(days_between(today, calendar.following(add_days(today, days))))


def swap_flows(
    schedule: Floats, log_discount: ByDays, year_days: int, fixing: float | None, overnight: bool
) -> SwapFlows:
    """Projects each period's floating rate from the curve.

    `fixing` is the rate already set for the first period. For an `overnight` leg it is the
    compounded rate of the days gone, and the curve supplies the rest.
    """
    ahead = schedule[1:] > 0
    start, end = schedule[:-1][ahead], schedule[1:][ahead]
    years = (end - start) / year_days
    growth = np.exp(log_discount(np.maximum(start, 0)) - log_discount(end))
    if fixing is not None and overnight:
        growth[0] *= 1 + fixing * max(-start[0], 0) / year_days
    elif fixing is not None:
        growth[0] = 1 + fixing * years[0]
    return SwapFlows(start, end, years, (growth - 1) / years, np.exp(log_discount(end)))
