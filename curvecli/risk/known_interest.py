"""The part of a swap's floating interest that is already fixed.

A fixing that is due before the curve's date must be given. That day's own is used if it is given,
and is otherwise projected.
"""

import datetime as dt
from dataclasses import dataclass

import numpy as np

from curvecli.conventions.arrays import Floats, add_days, days_between
from curvecli.conventions.calendars import Calendar, business_days_after
from curvecli.conventions.schedule import Schedule
from curvecli.errors import InputError
from curvecli.instruments.swap import SwapConventions
from curvecli.market_data.fixings import Fixings
from curvecli.messages.language import Text
from curvecli.messages.message import Day
from curvecli.messages.text import listed


@dataclass(frozen=True, eq=False)
class KnownInterest:
    """For each period that is still to be paid, on one unit of notional."""

    earned: Floats
    until: Floats
    """The day up to which `earned` runs. The period floats from there to its end."""
    accrued: Floats
    """The part of `earned` that belongs to the days before the curve's date."""
    fixings: dict[dt.date, float]
    """Those that were taken from a file."""


def known_interest(
    date: Day, periods: Schedule, swap: SwapConventions, given: Fixings | float | None
) -> KnownInterest:
    """`given` is a file of fixings, or the one rate in percent that `--fixing` states."""
    known = KnownInterest(0 * periods.end, periods.start.copy(), 0 * periods.end, {})
    fixed_on = business_days_after(date, periods.start, -swap.fixing_lag, swap.calendar)
    # On a holiday, the last business day's term rate counts as the day's own.
    today = 0 if swap.overnight or date is None else _last_business_day(date, swap.calendar)
    due = (fixed_on < today) | (periods.start < 0)
    if isinstance(given, Fixings):
        if date is None:
            raise InputError(Text("the curve has no date, so no fixing in a file can be chosen"))
        for index in np.flatnonzero(fixed_on <= 0).tolist():
            if swap.overnight:
                _compound(known, index, date, periods, swap, given)
            elif rates := _look_up(given, swap, [_day(date, fixed_on[index])], _day(date, today)):
                known.fixings.update(rates)
                _apply(known, index, periods, swap, *rates.values())
        return known
    if due.sum() > (given is not None):
        raise _needs_fixings(date, periods.start[due], fixed_on[due], swap)
    if given is not None:
        _apply(known, 0, periods, swap, given)
    return known


def _apply(
    known: KnownInterest, index: int, periods: Schedule, swap: SwapConventions, rate: float
) -> None:
    """One simple rate: a term index's for the whole period, or an overnight one's so far."""
    start, end = periods.start[index], periods.end[index]
    so_far = np.clip(0, start, end)
    known.until[index] = so_far if swap.overnight else end
    known.earned[index] = rate / 100 * (known.until[index] - start) / swap.year_days
    known.accrued[index] = rate / 100 * (so_far - start) / swap.year_days


def _compound(
    known: KnownInterest,
    index: int,
    date: dt.date,
    periods: Schedule,
    swap: SwapConventions,
    fixings: Fixings,
) -> None:
    """Each business day's fixing earns simple interest until the next business day."""
    today, end = np.array([date], "datetime64[D]"), periods.end[index]
    days = np.arange(periods.start[index], min(end, 1))
    days = days[swap.calendar.following(add_days(today, days)) == add_days(today, days)]
    rates = _look_up(fixings, swap, add_days(today, days).tolist(), date)
    if not rates:
        return
    days, daily = days[: len(rates)], np.array(list(rates.values())) / 100 / swap.year_days
    following = business_days_after(date, days, 1, swap.calendar)
    known.fixings.update(rates)
    known.until[index] = following[-1]
    known.earned[index] = np.prod(1 + daily * (following - days)) - 1
    known.accrued[index] = np.prod(1 + daily * (np.minimum(following, 0) - days)) - 1


def _look_up(
    fixings: Fixings, swap: SwapConventions, days: list[dt.date], today: dt.date
) -> dict[dt.date, float]:
    if causes := [line for day in days for line in fixings.faults.get(day, ())]:
        raise InputError(causes)
    if missing := [day for day in days if day < today and day not in fixings.rates]:
        cause = Text(
            "{name}: no {index} fixing for {missing}",
            name=fixings.name,
            index=swap.index,
            missing=listed(missing),
        )
        hint = Text("Add it under the day on which it was fixed")
        raise InputError([cause, *fixings.faults.get(None, ())], hint)
    return {day: fixings.rates[day] for day in days if day in fixings.rates}


def _needs_fixings(
    date: Day, starts: Floats, fixed_on: Floats, swap: SwapConventions
) -> InputError:
    began = (
        Text("began {starts:.0f} days ago", starts=-starts[-1])
        if starts[-1] < 0
        else Text("is fixed already")
    )
    needed = (
        Text(
            "{what} {day}",
            what=Text("fixings from") if swap.overnight else Text("fixing of"),
            day=_day(date, fixed_on[0]),
        )
        if date
        else "rate"
    )
    cause = Text(
        "the swap is running: its current period {began}, and it needs the {index} {needed}",
        began=began,
        index=swap.index,
        needed=needed,
    )
    if len(starts) > 1:
        hint = Text(
            "The period before is still unpaid too, so name a file, as in --fixings fixings.csv"
        )
        return InputError(cause, hint)
    what = (
        Text("the overnight rate compounded so far")
        if swap.overnight
        else Text("its floating rate")
    )
    return InputError(
        cause,
        Text("Give {what} in percent, as in --fixing 7.25, or a file with --fixings", what=what),
    )


def _last_business_day(date: dt.date, calendar: Calendar) -> float:
    today = np.array([date], "datetime64[D]")
    return float(days_between(today, calendar.preceding(today))[0])


def _day(date: dt.date, days: float) -> dt.date:
    return date + dt.timedelta(float(days))
