"""From a stack of markets to its curves, by whichever method the methodology names."""

from collections.abc import Callable
from dataclasses import dataclass, replace

import numpy as np

from curvecli.conventions.arrays import Floats
from curvecli.curves.curve import Curve
from curvecli.curves.discounts import Discounts, from_par_rates, from_zero_rates
from curvecli.errors import InputError
from curvecli.market import Markets
from curvecli.methodology.schema import Methodology
from curvecli.notices import Findings
from curvecli.runs.bonds import with_yields
from curvecli.runs.bootstrapping import (
    bootstrap_quotes,
    derived_discounts,
    par_notes,
    rates_off,
    taken_as_par,
)
from curvecli.runs.built import Built, Market
from curvecli.runs.interpolating import interpolate_quotes, whole_days

_MOST_LEFT_OUT = 300
"""Leaving each quote out means a curve for each, which is not worth the wait past this many."""


@dataclass(frozen=True)
class Curves:
    """The dates of a stack that could be built. Every quote in `markets` has a rate."""

    markets: Markets
    quoted: Floats
    model: Floats
    built: Callable[[int], Built]


def construct(markets: Markets, methodology: Methodology, findings: Findings) -> Curves:
    """Builds each date. One that cannot be built fails in `findings`, and is left out."""
    markets = _with_yields(markets, methodology, findings)
    built = []
    for place in range(len(markets)):
        try:
            built.append(build_one(market_at(markets, place), methodology))
        except InputError as error:
            findings.fail(markets.date(place), error)
    markets = without_failures(markets, findings)
    model = np.concatenate([np.empty(0), *(one.model for one in built)])
    return Curves(markets, markets.quotes.rate, model, built.__getitem__)


def market_at(markets: Markets, place: int) -> Market:
    """One date of a stack."""
    funding = float(markets.funding[place])
    quotes = markets.quotes.take(markets.rows(place))
    return Market(markets.date(place), quotes, None if np.isnan(funding) else funding)


def without_failures(markets: Markets, findings: Findings) -> Markets:
    """The dates that have not failed."""
    return markets.keep(
        np.array([d not in findings.failures for d in markets.dates.tolist()], bool)
    )


def build_one(market: Market, methodology: Methodology) -> Built:
    """The interpolated or bootstrapped curve of one date."""
    if methodology.bootstrap:
        return bootstrap_quotes(market, methodology, methodology.bootstrap)
    assert methodology.interpolate
    curve = interpolate_quotes(market, methodology, methodology.interpolate.scheme)
    return Built(
        curve,
        market.quotes.rate,
        100 * curve.rate(whole_days(market.quotes)),
        lambda: discounts_of(curve, market, methodology),
        par_notes(market.quotes, methodology),
    )


def discounts_of(curve: Curve, market: Market, methodology: Methodology) -> Discounts:
    """The discount factors behind a curve of quoted rates."""
    conventions = methodology.conventions
    if conventions.quote is None:
        raise InputError(
            f"{methodology.name} does not say what its quotes are, so it has no discount factors",
            "Say so with --set conventions.quote=yield, par, simple-zero or continuous-zero",
        )
    if conventions.quote in ("simple-zero", "continuous-zero"):
        return from_zero_rates(curve.rate, conventions.quoted_as)
    if conventions.quote == "par" or taken_as_par(market.quotes, methodology).all():
        return from_par_rates(curve.rate, conventions.compounding_days, conventions.year_days)
    return derived_discounts(curve, market, methodology)


def leave_one_out(market: Market, methodology: Methodology) -> Floats:
    """Each quote less what the curve built without it says; NaN where there is no such curve."""
    quotes = market.quotes
    errors = np.full(len(quotes), np.nan)
    for index in range(len(quotes) if 1 < len(quotes) <= _MOST_LEFT_OUT else 0):
        alone = np.arange(len(quotes)) == index
        try:
            built = build_one(replace(market, quotes=quotes.take(~alone)), methodology)
        except InputError:
            continue
        if methodology.bootstrap:
            model = rates_off(
                built.discounts, replace(market, quotes=quotes.take(alone)), methodology
            )
        else:
            model = 100 * built.curve.rate(whole_days(quotes)[alone])
        errors[index] = quotes.rate[index] - model[0]
    return errors


def _with_yields(markets: Markets, methodology: Methodology, findings: Findings) -> Markets:
    """Solves the whole stack at once; only if that fails is the date at fault looked for."""
    if not (priced := np.isnan(markets.quotes.rate)).any():
        return markets
    try:
        quotes = with_yields(markets.quotes, methodology)
    except InputError:
        for place in np.unique(markets.owner[priced]).tolist():
            try:
                with_yields(market_at(markets, place).quotes, methodology)
            except InputError as error:
                findings.fail(markets.date(place), error)
        return _with_yields(without_failures(markets, findings), methodology, findings)
    findings.tell_all("yields-from-prices", count=int(priced.sum()))
    return replace(markets, quotes=quotes)
