"""The two legs of fixed-for-floating swaps and FRAs, on one unit of notional."""

from dataclasses import replace

import numpy as np

from curvecli.conventions.schedule import Schedule
from curvecli.instruments.cashflows import Cashflows


def fixed_leg(schedule: Schedule, year_days: int) -> Cashflows:
    """The leg that pays a rate of one, whose value is the annuity."""
    years = (schedule.end - schedule.start) / year_days
    return Cashflows.compounded(schedule.instrument, schedule.end, years, 1, year_days)


def floating_leg(
    schedule: Schedule, year_days: int, fixing: float | None = None, overnight: bool = False
) -> Cashflows:
    """The leg that pays the index. `fixing` is the rate already set for the first period.

    For an `overnight` leg it is the compounded rate of the days gone, and the rest still float.
    """
    amount, floating, first = 0 * schedule.end, np.ones(len(schedule.end)), schedule.first
    if fixing is not None:
        days = np.maximum(-schedule.start, 0) if overnight else schedule.end - schedule.start
        amount[first] = fixing * days[first] / year_days
        floating[first] = 1 + amount[first] if overnight else 0
    leg = Cashflows.compounded(schedule.instrument, schedule.end, amount, 1, year_days)
    return replace(leg, floating=floating, start=schedule.start)
