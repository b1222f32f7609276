"""From a stack of markets to its curves, by whichever method the methodology names."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass, field, replace

import numpy as np

from curvecli.conventions.arrays import Floats
from curvecli.errors import InputError
from curvecli.market import Markets, Quotes
from curvecli.methodology.schema import Methodology
from curvecli.notices import Findings
from curvecli.runs.bonds import with_yields
from curvecli.runs.bootstrapping import bootstrap_quotes, par_notes
from curvecli.runs.built import Built, Market
from curvecli.runs.checks.quotes import check_fit
from curvecli.runs.deriving import discounts_of
from curvecli.runs.interpolating import interpolate_quotes, whole_days


@dataclass(frozen=True)
class Curves:
    """The dates of a stack that could be built. Every quote in `markets` has a rate."""

    markets: Markets
    quoted: Floats
    model: Floats
    built: Callable[[int], Built]
    rates_at: Callable[[Floats], Floats]
    """(date, term) rates, as decimals."""
    parameters: dict[str, Floats] = field(default_factory=dict)
    least_errors: Floats | None = None


def construct(
    markets: Markets,
    methodology: Methodology,
    findings: Findings,
    before: Mapping[str, float] | None = None,
) -> Curves:
    """Builds each date. One that cannot be built fails in `findings`, and is left out.

    `before` holds the parameters of the date before the first, for `fit.stable`.
    """
    markets = complete_yields(markets, methodology, findings)
    if methodology.fit and len(markets):
        return _fit(markets, methodology, findings, before)
    built = []
    for place in range(len(markets)):
        try:
            built.append(build_one(market_at(markets, place), methodology))
        except InputError as error:
            findings.fail(markets.date(place), error)
    markets = without_failures(markets, findings)
    model = np.concatenate([np.empty(0), *(one.model for one in built)])

    def rates_at(days: Floats) -> Floats:
        return np.reshape([one.curve.rate(days) for one in built], (len(built), len(days)))

    return Curves(markets, markets.quotes.rate, model, built.__getitem__, rates_at)


def market_at(markets: Markets, place: int) -> Market:
    """One date of a stack."""
    funding = float(markets.funding[place])
    quotes = markets.quotes.take(markets.rows(place))
    return Market(markets.date(place), quotes, None if np.isnan(funding) else funding)


def without_failures(markets: Markets, findings: Findings) -> Markets:
    """The dates that have not failed."""
    return markets.keep(np.array(findings.sound(markets.dates.tolist()), bool))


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


def complete_yields(markets: Markets, methodology: Methodology, findings: Findings) -> Markets:
    """The stack with a yield for each quote that is only a price."""
    if not np.isnan(markets.quotes.rate).any():
        return markets
    try:
        quotes = with_yields(markets.quotes, methodology)
    except InputError:
        markets = _without_culprits(
            markets, lambda quotes: with_yields(quotes, methodology), findings
        )
        return complete_yields(markets, methodology, findings)
    if not methodology.fits_prices:
        findings.tell_all("yields-from-prices")
    return replace(markets, quotes=quotes)


def _without_culprits(
    markets: Markets, step: Callable[[Quotes], object], findings: Findings
) -> Markets:
    """Stacks are worked whole. Only once one has failed are the dates at fault looked for."""
    for place in range(len(markets)):
        try:
            step(market_at(markets, place).quotes)
        except InputError as error:
            findings.fail(markets.date(place), error)
    return without_failures(markets, findings)


def _fit(
    markets: Markets,
    methodology: Methodology,
    findings: Findings,
    before: Mapping[str, float] | None,
) -> Curves:
    from curvecli.runs.fits.curves import FittedQuotes, bound_notices, fitted_curve
    from curvecli.runs.fits.stack import fit_stack, too_few_quotes
    from curvecli.runs.fits.targets import market_prices

    assert methodology.fit
    if refused := too_few_quotes(markets.quotes, markets.bounds, methodology.fit):
        for place, error in refused.items():
            findings.fail(markets.date(place), error)
        return construct(without_failures(markets, findings), methodology, findings, before)
    try:
        stack = fit_stack(markets.quotes, markets.bounds, methodology, before)
    except InputError:
        if not methodology.fits_prices:
            raise
        sound = _without_culprits(
            markets, lambda quotes: market_prices(quotes, methodology), findings
        )
        if len(sound) == len(markets):
            raise
        return construct(sound, methodology, findings, before)

    fitted, dates = FittedQuotes.of(stack), markets.dates.tolist()
    for place, notice in bound_notices(stack, methodology):
        findings.notices[dates[place]].append(notice)

    faces = None if stack.prices is None else stack.prices.face
    check_fit(markets, fitted.quoted - fitted.model, faces, methodology.checks, findings)

    def built(place: int) -> Built:
        return fitted_curve(stack, fitted, place, market_at(markets, place), methodology)

    return Curves(
        markets,
        fitted.quoted,
        fitted.model,
        built,
        stack.rates_at,
        stack.parameters,
        stack.least_errors,
    )
