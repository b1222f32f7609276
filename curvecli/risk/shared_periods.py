"""Many swaps on one index, valued through the few periods that they share.

Periods run every 28 days back from a swap's end, so all swaps fall on 28 schedules. A swap is a
range of one of them, after a short first period if it has one. Its legs are then differences of
running sums along that schedule, which cost the same for a swap of any length.
"""

import datetime as dt
from dataclasses import dataclass

import numpy as np

from curvecli.conventions.arrays import Dates, Flags, Floats, Ints, days_between
from curvecli.conventions.schedule import Schedule, unrolled_ends
from curvecli.curves.curve_set import CurveSet
from curvecli.errors import InputError
from curvecli.instruments.cashflows import Cashflows
from curvecli.instruments.swap import SwapConventions, running_legs
from curvecli.market_data.fixings import Fixings
from curvecli.pricing.projection import projected
from curvecli.risk.known_interest import known_interest

_LONGEST_FIXING_LAG = 14
"""In days. No period that starts later than this can have been fixed."""


@dataclass(frozen=True, eq=False, kw_only=True)
class SharedPeriods:
    """The legs of many swaps, on one unit of notional and with no margin."""

    fixed: Cashflows
    floating: Cashflows
    ranges: Ints
    """Where each swap's periods start and end: two rows for a short first one, two for the rest."""
    odd: Flags
    """Which swaps have a short first period."""
    unfixed: Flags
    """Which swaps lack a fixing, and so have no value."""
    causes: list[str]
    """Why they lack it."""
    fixings: dict[dt.date, float]
    """Those that were used, in percent."""

    @property
    def unpaid(self) -> Flags:
        """Which swaps have a period left."""
        return np.asarray(_by_swap(np.ones(len(self.fixed.days)), self.ranges) > 0)

    def present_values(self, curves: CurveSet) -> tuple[Floats, Floats]:
        """The value of each swap's floating leg, and its annuity, along the last axis."""
        days = self.floating.days
        discount = curves.discount(np.maximum(days, 0)) * (days > 0)
        interest = projected(self.floating, curves).amount
        return (
            _by_swap(interest * discount, self.ranges),
            _by_swap(self.fixed.amount * discount, self.ranges),
        )

    def paid(self) -> tuple[Floats, Floats]:
        """The floating interest of each swap's periods that are already paid, and their years."""
        is_paid = self.floating.days <= 0
        return (
            _by_swap(self.floating.amount * is_paid, self.ranges),
            _by_swap(self.fixed.amount * is_paid, self.ranges),
        )


def _by_swap(by_period: Floats, ranges: Ints) -> Floats:
    sums = np.insert(np.cumsum(by_period, axis=-1), 0, 0, axis=-1)
    before_odd, after_odd, before, after = (sums.take(ends, axis=-1) for ends in ranges)
    return np.asarray((after_odd - before_odd) + (after - before))


def shared_periods(
    date: dt.date,
    starts: Dates,
    maturities: Dates,
    period_days: int,
    conventions: SwapConventions,
    fixings: Fixings,
    since: int = 0,
) -> SharedPeriods:
    """The periods that are paid after the day `since`, counted from `date`."""
    today = np.array([date], "datetime64[D]")
    start, end = days_between(today, starts), days_between(today, maturities)
    end = unrolled_ends(date, start, end, period_days, conventions.calendar)
    regular = start + (end - start) % period_days
    periods, ranges = _schedules(date, start, regular, end, period_days, conventions)

    used = np.zeros(len(periods.end) + 1)
    for opening, closing in ranges.reshape(2, 2, -1):
        used += np.bincount(opening, minlength=len(used))
        used -= np.bincount(closing, minlength=len(used))
    kept = (np.cumsum(used)[:-1] > 0) & (periods.paid > since)
    periods, ranges = periods.only(kept), np.append(0, np.cumsum(kept))[ranges]

    earned, until, unfixed = 0 * periods.end, periods.start.copy(), 0 * periods.end
    causes, found = [], dict[dt.date, float]()
    for index in np.flatnonzero(periods.start <= _LONGEST_FIXING_LAG).tolist():
        period = periods.only(slice(index, index + 1))
        try:
            known = known_interest(date, period, conventions, fixings)
            earned[index], until[index] = known.earned[0], known.until[0]
            found |= known.fixings
        except InputError as error:
            unfixed[index] = 1
            causes += error.causes
    fixed, floating = running_legs(periods, conventions.year_days, earned, until)
    return SharedPeriods(
        fixed=fixed,
        floating=floating,
        ranges=ranges,
        odd=regular > start,
        unfixed=_by_swap(unfixed, ranges) > 0,
        causes=list(dict.fromkeys(causes)),
        fixings=found,
    )


def _schedules(
    date: dt.date,
    start: Floats,
    regular: Floats,
    end: Floats,
    period_days: int,
    conventions: SwapConventions,
) -> tuple[Schedule, Ints]:
    """The shared schedules and then each distinct short period, with every swap's ranges."""
    _, shared = np.unique(end % period_days, return_inverse=True)
    firsts, lasts = np.full((2, shared.max() + 1), [[np.inf], [-np.inf]])
    np.minimum.at(firsts, shared, regular - period_days)
    np.maximum.at(lasts, shared, end)
    odd = regular > start
    stubs, stub = np.unique(start[odd] + 1j * regular[odd], return_inverse=True)
    periods = conventions.schedule(
        date, np.append(firsts, stubs.real), np.append(lasts, stubs.imag), period_days
    )
    bounds = np.searchsorted(periods.instrument, np.arange(len(firsts) + len(stubs) + 1))
    ranges = np.zeros((4, len(start)), np.int64)
    ranges[0, odd], ranges[1, odd] = (
        bounds[len(firsts) + stub],
        bounds[len(firsts) + stub + 1],
    )
    ranges[2:] = bounds[shared] + (np.array([regular, end]) - firsts[shared]) // period_days
    return periods, ranges
