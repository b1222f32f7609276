"""Many swaps on one index, valued through the few periods that they share.

Periods run every 28 days back from a swap's end, so all swaps fall on 28 schedules. A swap is a
stretch of one of them, after a short first period if it has one. Its legs are then differences of
running sums along that schedule, which cost the same for a swap of any length.
"""

import datetime as dt
from dataclasses import dataclass, replace

import numpy as np

from curvecli.conventions.arrays import Flags, Floats, Ints, days_between
from curvecli.conventions.schedule import Schedule, unrolled_ends
from curvecli.conventions.tenors import SWAP_PERIOD_DAYS
from curvecli.curves.curve_set import CurveSet
from curvecli.errors import InputError
from curvecli.instruments.cashflows import Cashflows
from curvecli.instruments.swap import SwapConventions, fixed_leg, floating_leg, with_fixings
from curvecli.market_data.fixings import Fixings
from curvecli.market_data.positions import Positions
from curvecli.pricing.projection import projected
from curvecli.risk.known_interest import known_interest

_LONGEST_FIXING_LAG = 14
"""In days. No period that starts later than this can have been fixed."""


@dataclass(frozen=True)
class SwapBook:
    """Amounts are on one unit of notional, to the side that pays the fixed rate."""

    floating: Cashflows
    years: Floats
    """Of each period."""
    stretches: Ints
    """Where each swap's periods start and end: two rows for a short first one, two for the rest."""
    net_rate: Floats
    """The margin minus the fixed rate."""
    odd: Flags
    unfixed: Flags
    """Which swaps lack a fixing, and so have no value."""
    causes: list[str]
    fixings: dict[dt.date, float]

    @property
    def unpaid(self) -> Flags:
        """Which swaps have a period left."""
        return np.asarray(self._totals(np.ones(len(self.years))) > 0)

    def values(self, curves: CurveSet) -> Floats:
        """Each swap's value, along the last axis."""
        floating, annuity = self._legs(curves)
        return floating + self.net_rate * annuity

    def floating_par_rates(self, curves: CurveSet) -> Floats:
        """The fixed rate that is worth the index alone, with no margin."""
        floating, annuity = self._legs(curves)
        return floating / np.where(annuity > 0, annuity, np.nan)

    def payments(self) -> Floats:
        """The net amount of the periods that are already paid, whose rates are all fixed."""
        paid = self.floating.days <= 0
        return self._totals(self.floating.amount * paid) + self.net_rate * self._totals(
            self.years * paid
        )

    def take(self, swaps: Flags) -> "SwapBook":
        """Those swaps alone."""
        own = {
            name: getattr(self, name)[..., swaps]
            for name in ("stretches", "net_rate", "odd", "unfixed")
        }
        return replace(self, **own)

    def _legs(self, curves: CurveSet) -> tuple[Floats, Floats]:
        days = self.floating.days
        discount = curves.discount(np.maximum(days, 0)) * (days > 0)
        return self._totals(projected(self.floating, curves).amount * discount), self._totals(
            self.years * discount
        )

    def _totals(self, by_period: Floats) -> Floats:
        sums = np.insert(np.cumsum(by_period, axis=-1), 0, 0, axis=-1)
        a, b, c, d = (sums.take(ends, axis=-1) for ends in self.stretches)
        return np.asarray((b - a) + (d - c))


def swap_book(
    swaps: Positions,
    date: dt.date,
    conventions: SwapConventions,
    fixings: Fixings,
    since: float = 0,
) -> SwapBook:
    """The periods that are paid after the day `since`, counted from `date`."""
    today = np.array([date], "datetime64[D]")
    start, end = days_between(today, swaps.start), days_between(today, swaps.maturity)
    end = unrolled_ends(date, start, end, SWAP_PERIOD_DAYS, conventions.calendar)
    regular = start + (end - start) % SWAP_PERIOD_DAYS
    periods, stretches = _shared_periods(date, start, regular, end, conventions)

    used = np.zeros(len(periods.end) + 1)
    for opening, closing in stretches.reshape(2, 2, -1):
        used += np.bincount(opening, minlength=len(used)) - np.bincount(
            closing, minlength=len(used)
        )
    kept = (np.cumsum(used)[:-1] > 0) & (periods.paid > since)
    periods, stretches = periods.only(kept), np.append(0, np.cumsum(kept))[stretches]

    earned, until, lacking = 0 * periods.end, periods.start.copy(), 0 * periods.end
    causes, found = [], dict[dt.date, float]()
    for index in np.flatnonzero(periods.start <= _LONGEST_FIXING_LAG).tolist():
        try:
            known = known_interest(
                date, periods.only(slice(index, index + 1)), conventions, fixings
            )
            earned[index], until[index] = known.earned[0], known.until[0]
            found |= known.fixings
        except InputError as error:
            lacking[index] = 1
            causes += error.causes
    floating = with_fixings(floating_leg(periods, conventions.year_days), earned, until)
    years, net_rate = (
        fixed_leg(periods, conventions.year_days).amount,
        swaps.margin_bp / 1e4 - swaps.rate / 100,
    )
    book = SwapBook(
        floating,
        years,
        stretches,
        net_rate,
        regular > start,
        regular < start,
        list(dict.fromkeys(causes)),
        found,
    )
    return replace(book, unfixed=book._totals(lacking) > 0)


def _shared_periods(
    date: dt.date, start: Floats, regular: Floats, end: Floats, conventions: SwapConventions
) -> tuple[Schedule, Ints]:
    """The shared schedules and then each distinct short period, with every swap's stretches."""
    _, shared = np.unique(end % SWAP_PERIOD_DAYS, return_inverse=True)
    firsts, lasts = np.full((2, shared.max() + 1), [[np.inf], [-np.inf]])
    np.minimum.at(firsts, shared, regular - SWAP_PERIOD_DAYS)
    np.maximum.at(lasts, shared, end)
    odd = regular > start
    stubs, stub = np.unique(start[odd] + 1j * regular[odd], return_inverse=True)
    periods = conventions.schedule(
        date, np.append(firsts, stubs.real), np.append(lasts, stubs.imag), SWAP_PERIOD_DAYS
    )
    bounds = np.searchsorted(periods.instrument, np.arange(len(firsts) + len(stubs) + 1))
    stretches = np.zeros((4, len(start)), np.int64)
    stretches[0, odd], stretches[1, odd] = (
        bounds[len(firsts) + stub],
        bounds[len(firsts) + stub + 1],
    )
    stretches[2:] = bounds[shared] + (np.array([regular, end]) - firsts[shared]) // SWAP_PERIOD_DAYS
    return periods, stretches
