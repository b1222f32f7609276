"""One date's quotes as the swaps, bonds or zero-coupon payments that a bootstrap reprices."""

from collections.abc import Callable
from dataclasses import replace

import numpy as np

from curvecli.calibration.indexed_flows import IndexedFlows, indexed_curves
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
from curvecli.conventions.schedule import unrolled_ends
from curvecli.curves.curve import Curve
from curvecli.curves.curve_set import CurveSet
from curvecli.instruments.cashflows import Cashflows
from curvecli.instruments.swap import fixed_leg, floating_leg
from curvecli.market_data.market_data import MarketData
from curvecli.market_data.quotes import Quotes
from curvecli.messages.language import Text
from curvecli.methodology.schema import Conventions, Methodology
from curvecli.pricing.present_value import dirty_price, par_rate, present_value
from curvecli.pricing.yield_to_maturity import solve_yield
from curvecli.record import record


@record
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
    if conventions.quote == "par":
        return _swaps(market, conventions)
    if conventions.quote == "yield":
        spot = spot_days(market.date(), conventions.settlement_days, conventions.business_days)
        instruments = _bonds(quotes, spot, methodology)
    else:
        instruments = _zero_coupons(quotes, conventions.quoted_as)
    refuse(~(instruments.prices > 0), quotes, Text("has a rate that gives no positive price"))
    return instruments


def _swaps(market: MarketData, conventions: Conventions) -> QuotedInstruments:
    date, swap, quotes = market.date(), conventions.swap, market.quotes
    spot, period = swap.spot(date), conventions.compounding_days
    ends = whole_days(quotes) + np.where(np.isnat(quotes.maturity), spot, 0)
    refuse(ends <= spot, quotes, Text("matures before it starts"))
    if conventions.swap_dates == "market":
        ends = unrolled_ends(date, spot, ends, period, swap.calendar)
    dates = swap.schedule(date, spot, ends, period)
    refuse(
        np.bincount(dates.instrument, minlength=len(ends)) == 0,
        quotes,
        Text("matures as it starts"),
    )
    start = dates.start[0]
    dates = replace(
        dates, start=dates.start - start, end=dates.end - start, paid=dates.paid - start
    )
    fixed, floating = fixed_leg(dates, swap.year_days), floating_leg(dates, swap.year_days)
    basis = basis_of(market) / 100

    def model_rates(curve: Curve) -> Floats:
        indexed = IndexedFlows.of(floating, start)
        own = curve.discount(indexed.days)
        discounting = curve.discounted_on.discount(indexed.days) if curve.discounted_on else own
        annuity = replace(fixed, days=indexed.flows.days)
        return par_rate(annuity, indexed.flows, indexed_curves(discounting, own)) - basis

    return QuotedInstruments(
        replace(floating, amount=-fixed.amount * (quotes.rate / 100 + basis)[fixed.instrument]),
        np.zeros(len(quotes)),
        # Format 1 solved for swaps that start on a holiday as if that start did not move.
        start if conventions.swap_dates == "market" else spot,
        model_rates,
    )


def basis_of(market: MarketData) -> Floats:
    """Each quote's basis, in percent: straight between the basis quotes, and flat beyond them."""
    if "basis" not in market.related:
        return np.zeros(len(market.quotes))
    basis = market.related["basis"].quotes
    return np.asarray(np.interp(market.quotes.days, basis.days, basis.rate))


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
