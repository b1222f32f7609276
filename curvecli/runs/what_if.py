"""One date's curve built again with a quote left out or moved."""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from curvecli.conventions.arrays import Floats, Ints
from curvecli.errors import InputError
from curvecli.instruments.solving import solve_yield
from curvecli.market import Quotes
from curvecli.methodology.schema import Methodology
from curvecli.runs.bootstrapping import rates_off
from curvecli.runs.built import Built, Market
from curvecli.runs.construct import build_one
from curvecli.runs.interpolating import whole_days

MOST_LEFT_OUT = 300
"""Leaving each quote out means a curve for each, which is not worth the wait past this many."""


def build_each(markets: Sequence[Market], methodology: Methodology) -> list[Built | None]:
    """The curve of each version of a market, or None where it has none. Fits go as one stack."""
    if not methodology.fit:
        return [_built_or_none(market, methodology) for market in markets]
    from curvecli.runs.fits.curves import FittedQuotes, fitted_curve
    from curvecli.runs.fits.stack import fit_stack, too_few_quotes

    def stacked(places: Sequence[int]) -> tuple[Quotes, Ints]:
        parts = [markets[place].quotes for place in places]
        return Quotes.joined(parts), np.cumsum([0, *map(len, parts)])

    refused = too_few_quotes(*stacked(range(len(markets))), methodology.fit)
    built: list[Built | None] = [None] * len(markets)
    if places := [place for place in range(len(markets)) if place not in refused]:
        stack = fit_stack(*stacked(places), methodology)
        fitted = FittedQuotes.of(stack)
        for date, place in enumerate(places):
            built[place] = fitted_curve(stack, fitted, date, markets[place], methodology)
    return built


def leave_one_out(market: Market, methodology: Methodology) -> Floats:
    """Each quote less what the curve built without it says, as rates in percent; else NaN."""
    quotes = market.quotes
    if not 1 < len(quotes) <= MOST_LEFT_OUT:
        return np.full(len(quotes), np.nan)
    choices = np.eye(len(quotes), dtype=bool)
    others = build_each([replace(market, quotes=quotes.take(~one)) for one in choices], methodology)
    return np.array(
        [
            np.nan
            if built is None
            else _rate_error(built, replace(market, quotes=quotes.take(one)), methodology)
            for one, built in zip(choices, others, strict=True)
        ]
    )


def shifted(market: Market, points: Floats | float) -> Market:
    """The market with its rates moved. Its prices are dropped, and follow from the rates."""
    quotes, none = market.quotes, np.full(len(market.quotes), np.nan)
    return replace(
        market, quotes=replace(quotes, rate=quotes.rate + points, clean=none, dirty=none)
    )


def _built_or_none(market: Market, methodology: Methodology) -> Built | None:
    try:
        return build_one(market, methodology)
    except InputError:
        return None


def _rate_error(built: Built, market: Market, methodology: Methodology) -> float:
    quotes = market.quotes
    if methodology.fits_prices:
        from curvecli.runs.fits.targets import market_prices

        prices, log_discount = market_prices(quotes, methodology), built.discounts.log_discount
        model = prices.values(log_discount(prices.days), log_discount(prices.lag))
        return 100 * float(
            (solve_yield(prices.flows, prices.dirty) - solve_yield(prices.flows, model))[0]
        )
    if methodology.bootstrap:
        return float((quotes.rate - rates_off(built.discounts, market, methodology))[0])
    days = quotes.days if methodology.fit else whole_days(quotes)
    return float((quotes.rate - 100 * built.curve.rate(days))[0])
