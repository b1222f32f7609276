"""One date's quotes as the swaps, bonds or zero-coupon payments that a bootstrap reprices."""

from collections.abc import Callable
from dataclasses import dataclass, replace

import numpy as np

from curvecli.calibration.quoted_bonds import (
    real_or_par_cashflows,
    refuse,
    refuse_unsettled,
    taken_as_par,
    whole_days,
)
from curvecli.conventions.arrays import Floats
from curvecli.conventions.calendars import spot_days
from curvecli.conventions.compounding import Compounding
from curvecli.conventions.schedule import swap_schedule
from curvecli.curves.curve import Curve
from curvecli.curves.curve_set import CurveSet
from curvecli.instruments.cashflows import Cashflows
from curvecli.instruments.swap import fixed_leg, floating_leg
from curvecli.market_data.market_data import MarketData
from curvecli.market_data.quotes import Quotes
from curvecli.methodology.schema import Conventions, Methodology
from curvecli.pricing.present_value import dirty_price, par_rate, present_value
from curvecli.pricing.yield_to_maturity import solve_yield


@dataclass(frozen=True)
class QuotedInstruments:
    """Cash flows and their prices at settlement. A swap at its quoted rate has a price of zero."""

    flows: Cashflows
    prices: Floats
    settlement: float
    """In days after the curve's date."""
    model_rates: Callable[[Curve], Floats]
    """The quotes, as decimals, that a curve gives for these instruments."""

    @property
    def pillars(self) -> Floats:
        """The day of each last payment."""
        return self.settlement + self.flows.days[self.flows.last]


def quoted_instruments(market: MarketData, methodology: Methodology) -> QuotedInstruments:
    """The instruments, by what `conventions.quote` says that the quotes are."""
    conventions, quotes = methodology.conventions, market.quotes
    spot = spot_days(market.date(), conventions.settlement_days, conventions.business_days)
    if conventions.quote == "par":
        return _swaps(market, spot, conventions)
    if conventions.quote == "yield":
        instruments = _bonds(quotes, spot, methodology)
    else:
        instruments = _zero_coupons(quotes, conventions.quoted_as)
    refuse(~(instruments.prices > 0), quotes, "has a rate that gives no positive price")
    return instruments


def _swaps(market: MarketData, spot: float, conventions: Conventions) -> QuotedInstruments:
    quotes, period, year = market.quotes, conventions.compounding_days, conventions.year_days
    ends = whole_days(quotes) + np.where(np.isnat(quotes.maturity), spot, 0)
    refuse(ends <= spot, quotes, "matures before it starts")
    schedule = swap_schedule(market.date(), spot, ends, period, conventions.business_days)
    start = schedule.start[0]
    schedule = replace(schedule, start=schedule.start - start, end=schedule.end - start)
    fixed, floating = fixed_leg(schedule, year), floating_leg(schedule, year)
    return QuotedInstruments(
        replace(floating, amount=-fixed.amount * quotes.rate[fixed.instrument] / 100),
        np.zeros(len(quotes)),
        spot,
        lambda curve: par_rate(fixed, floating, CurveSet(curve, curve, start)),
    )


def _bonds(quotes: Quotes, spot: float, methodology: Methodology) -> QuotedInstruments:
    days = whole_days(quotes) - spot
    refuse_unsettled(days <= 0, quotes)
    flows = real_or_par_cashflows(quotes, taken_as_par(quotes, methodology), days, methodology)
    return QuotedInstruments(
        flows,
        dirty_price(flows, quotes.rate / 100),
        spot,
        lambda curve: solve_yield(flows, present_value(flows, CurveSet(curve, curve, spot))),
    )


def _zero_coupons(quotes: Quotes, quoted_as: Compounding) -> QuotedInstruments:
    days = whole_days(quotes)
    flows = Cashflows.compounded(np.arange(len(days)), days, 0 * days + 1, 1, quoted_as.year_days)
    prices = np.exp(-quoted_as.log_growth(quotes.rate / 100, days))
    return QuotedInstruments(
        flows, prices, 0, lambda curve: quoted_as.rate(-curve.log_discount(days), days)
    )
