"""Quotes as the swaps, bonds or zero-coupon payments that a bootstrap reprices."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace

import numpy as np

from curvecli.calibration.bond_quotes import real_or_par_cashflows, taken_as_par, whole_days
from curvecli.calibration.indexed_flows import IndexedFlows
from curvecli.conventions.arrays import Floats
from curvecli.conventions.calendars import Calendar, business_days_after
from curvecli.conventions.compounding import Compounding
from curvecli.conventions.schedule import unrolled_ends
from curvecli.curves.curve import Curve
from curvecli.instruments.cashflows import Cashflows
from curvecli.instruments.swap import fixed_leg, floating_leg
from curvecli.market_data.market_data import MarketData
from curvecli.messages.language import Text
from curvecli.methodology.schema import Conventions, Methodology
from curvecli.pricing.present_value import dirty_price, par_rate, present_value
from curvecli.pricing.yield_to_maturity import solve_yield
from curvecli.securities.refusals import refuse, refuse_unsettled


@dataclass(frozen=True, eq=False)
class QuotedInstruments:
    """Cash flows and their prices at settlement. A swap at its quoted rate has a price of zero."""

    flows: Cashflows
    prices: Floats
    settlement: Floats
    """For each date, in days after it."""
    model_rates: Callable[[Sequence[Curve]], Floats]
    """The quotes, as decimals, that a curve for each date gives for these instruments."""


def quoted_instruments(markets: MarketData, methodology: Methodology) -> QuotedInstruments:
    """The instruments of every date, by what `conventions.quote` says that the quotes are."""
    conventions = methodology.conventions
    if conventions.quote == "par":
        return _swaps(markets, conventions)
    if conventions.quote == "yield":
        instruments = _bonds(markets, methodology)
    else:
        instruments = _zero_coupons(markets, conventions.quoted_as)
    cause = Text("has a rate that gives no positive price")
    refuse(~(instruments.prices > 0), markets.quotes, cause)
    return instruments


def _spots(markets: MarketData, business_days: int, calendar: Calendar) -> Floats:
    origin = markets.dates if markets.date() else None
    return business_days_after(origin, np.zeros(len(markets)), business_days, calendar)


def _swaps(markets: MarketData, conventions: Conventions) -> QuotedInstruments:
    swap, quotes, period = conventions.swap, markets.quotes, conventions.compounding_days
    spots = _spots(markets, swap.start_lag, swap.calendar)
    spot, origin = spots[markets.date_index], quotes.date if markets.date() else None
    ends = whole_days(quotes) + np.where(np.isnat(quotes.maturity), spot, 0)
    refuse(ends <= spot, quotes, Text("matures before it starts"))
    if conventions.swap_dates == "market":
        ends = unrolled_ends(origin, spot, ends, period, swap.calendar)
    dates = swap.schedule(origin, spot, ends, period)
    counts = np.bincount(dates.instrument, minlength=len(ends))
    refuse(counts == 0, quotes, Text("matures as it starts"))
    starts = dates.start[dates.first[markets.bounds[:-1]]]
    start = starts[markets.date_index].repeat(counts)
    dates = replace(
        dates, start=dates.start - start, end=dates.end - start, paid=dates.paid - start
    )
    fixed, floating = fixed_leg(dates, swap.year_days), floating_leg(dates, swap.year_days)
    basis = basis_of(markets) / 100

    def model_rates(curves: Sequence[Curve]) -> Floats:
        indexed = IndexedFlows.of(floating, markets.date_index, starts)
        own = indexed.factors(curves)
        others = [curve.discounted_on for curve in curves if curve.discounted_on]
        both = indexed.curves(indexed.factors(others) if others else own, own)
        return par_rate(replace(fixed, days=indexed.flows.days), indexed.flows, both) - basis

    return QuotedInstruments(
        replace(floating, amount=-fixed.amount * (quotes.rate / 100 + basis).repeat(counts)),
        np.zeros(len(quotes)),
        # Format 1 solved for swaps that start on a holiday as if that start did not move.
        starts if conventions.swap_dates == "market" else spots,
        model_rates,
    )


def basis_of(markets: MarketData) -> Floats:
    """Each quote's basis, in percent: straight between the basis quotes, and flat beyond them."""
    found = np.zeros(len(markets.quotes))
    if basis := markets.related.get("basis"):
        for index in range(len(markets)):
            rows, own = markets.rows(index), basis.rows(index)
            days, rates = basis.quotes.days[own], basis.quotes.rate[own]
            found[rows] = np.interp(markets.quotes.days[rows], days, rates)
    return found


def _bonds(markets: MarketData, methodology: Methodology) -> QuotedInstruments:
    quotes, conventions = markets.quotes, methodology.conventions
    spots = _spots(markets, conventions.settlement_days, conventions.business_days)
    days = whole_days(quotes) - spots[markets.date_index]
    refuse_unsettled(days <= 0, quotes)
    flows = real_or_par_cashflows(quotes, taken_as_par(quotes, methodology), days, methodology)

    def model_rates(curves: Sequence[Curve]) -> Floats:
        indexed = IndexedFlows.of(flows, markets.date_index, spots)
        own = indexed.factors(curves)
        return solve_yield(flows, present_value(indexed.flows, indexed.curves(own, own)))

    return QuotedInstruments(flows, dirty_price(flows, quotes.rate / 100), spots, model_rates)


def _zero_coupons(markets: MarketData, quoted_as: Compounding) -> QuotedInstruments:
    days = whole_days(markets.quotes)
    flows = Cashflows.compounded(np.arange(len(days)), days, 0 * days + 1, 1, quoted_as.year_days)
    prices = np.exp(-quoted_as.log_growth(markets.quotes.rate / 100, days))

    def model_rates(curves: Sequence[Curve]) -> Floats:
        logs = [curve.log_discount(days[markets.rows(i)]) for i, curve in enumerate(curves)]
        return quoted_as.rate(-np.concatenate(logs), days)

    return QuotedInstruments(flows, prices, np.zeros(len(markets)), model_rates)
