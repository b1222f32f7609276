"""The one way to get a curve: by interpolation, a bootstrap or a fit, as the methodology says."""

import math
from collections.abc import Callable, Iterable, Mapping, Sequence
from contextlib import suppress
from dataclasses import replace
from typing import TypeAlias

import numpy as np

from curvecli.calibration.bond_quotes import whole_days, with_yields
from curvecli.calibration.checks.quotes import check_fit
from curvecli.calibration.interpolate import interpolate_quotes
from curvecli.calibration.market_prices import market_prices
from curvecli.calibration.result import Calibration
from curvecli.conventions.arrays import Floats, Ints
from curvecli.curves.curve import Curve
from curvecli.errors import InputError, prefix_errors
from curvecli.errors.findings import Findings
from curvecli.market_data.market_data import MarketData, without_failures
from curvecli.market_data.quotes import Quotes
from curvecli.methodology.schema import Methodology

_PRICED_AT_ONCE = 25
"""Dates whose cash flows stay in the processor's cache together."""

_Exact: TypeAlias = tuple[list[Curve], Floats]
"""Interpolated or bootstrapped curves, and their model quotes in percent."""


def calibrate(
    markets: MarketData,
    methodology: Methodology,
    findings: Findings,
    before: Mapping[str, float] | None = None,
) -> Calibration:
    """Calibrates each date. One that cannot be calibrated fails in `findings`, and is left out.

    `before` holds the parameters of the date before the first, for `fit.stable`.
    """
    markets = complete_yields(markets, methodology, findings)
    if methodology.fit and len(markets):
        return _fit(markets, methodology, findings, before)
    blocks = [
        _exact_or_failed(markets.between(start, start + _PRICED_AT_ONCE), methodology, findings)
        for start in range(0, len(markets), _PRICED_AT_ONCE)
    ]
    markets, (curves, rates) = without_failures(markets, findings), _end_to_end(blocks)
    return Calibration(markets, methodology, curves, markets.quotes.rate, rates)


def calibrate_date(
    market: MarketData, methodology: Methodology, name: str, findings: Findings | None = None
) -> Calibration:
    """Calibrates one date, or raises why not, after the `name` of the file that it came from."""
    findings = findings or Findings()
    with prefix_errors(name):
        calibration = calibrate(market, methodology, findings)
        findings.raise_first()
    return calibration


def curves_of(versions: Sequence[MarketData], methodology: Methodology) -> list[Curve | None]:
    """The curve of each version of one date, or None where it has none. Fits go as one stack.

    A curve of yields still needs `with_bond_discounts` before its discount factors are read.
    """
    curves: list[Curve | None] = [None] * len(versions)
    if not methodology.fit:
        for index, market in enumerate(versions):
            with suppress(InputError):
                curves[index] = _exact_curves(market, methodology)[0][0]
        return curves
    from curvecli.calibration.fit.many_dates import fit_stack, too_few_quotes

    def stacked(indices: Iterable[int]) -> tuple[Quotes, Ints]:
        parts = [versions[index].quotes for index in indices]
        return Quotes.joined(parts), np.cumsum([0, *map(len, parts)])

    refused = too_few_quotes(*stacked(range(len(versions))), methodology.fit)
    if kept := [index for index in range(len(versions)) if index not in refused]:
        stack = fit_stack(*stacked(kept), methodology)
        for column, index in enumerate(kept):
            curves[index] = stack.curve(column)
    return curves


def dates_at_once(methodology: Methodology, writes_nodes: bool, count: int) -> int:
    """How many of `count` dates to calibrate together.

    Enough to spread the fixed costs of a stack, and few enough to share among cores, keep memory
    flat and make a kill cheap. It never depends on the cores, since a fit's last bits may on it.
    """
    if not methodology.fit:
        return min(max(math.ceil(count / 8), 50), 125)
    if writes_nodes:
        return 50
    equal_parts = math.ceil(count / (240 if methodology.fits_prices else 1500))
    return math.ceil(count / equal_parts) if count else 1


def complete_yields(
    markets: MarketData, methodology: Methodology, findings: Findings
) -> MarketData:
    """The market data with a yield for each quote that is only a price."""
    if not np.isnan(markets.quotes.rate).any():
        return markets
    try:
        quotes = with_yields(markets.quotes, methodology)
    except InputError:
        markets = _passing(markets, with_yields, methodology, findings)
        return complete_yields(markets, methodology, findings)
    if not methodology.fits_prices:
        findings.add_general("yields-from-prices")
    return replace(markets, quotes=quotes)


def _exact_curves(markets: MarketData, methodology: Methodology) -> _Exact:
    if methodology.bootstrap:
        from curvecli.calibration.bootstrap import bootstrap_quotes

        curves, instruments = bootstrap_quotes(markets, methodology, methodology.bootstrap)
        return curves, 100 * instruments.model_rates(curves)
    assert methodology.interpolate
    curves = interpolate_quotes(markets, methodology, methodology.interpolate.scheme)
    days = whole_days(markets.quotes)
    rates = [curve.decimal_rate(days[markets.rows(index)]) for index, curve in enumerate(curves)]
    return curves, 100 * np.concatenate(rates)


def _exact_or_failed(markets: MarketData, methodology: Methodology, findings: Findings) -> _Exact:
    """The dates are tried one by one only after they have failed together."""
    try:
        return _exact_curves(markets, methodology)
    except InputError as error:
        if len(markets) == 1:
            findings.fail(markets.date(), error)
            return _end_to_end([])
    dates = map(markets.at, range(len(markets)))
    return _end_to_end([_exact_or_failed(one, methodology, findings) for one in dates])


def _end_to_end(parts: Sequence[_Exact]) -> _Exact:
    curves = [curve for own, _ in parts for curve in own]
    return curves, np.concatenate([np.empty(0), *(rates for _, rates in parts)])


def _passing(
    markets: MarketData,
    step: Callable[[Quotes, Methodology], object],
    methodology: Methodology,
    findings: Findings,
) -> MarketData:
    """The dates on which a step works. They are tried one by one only after it has failed."""
    for index in range(len(markets)):
        with findings.failing(markets.date(index)):
            step(markets.at(index).quotes, methodology)
    return without_failures(markets, findings)


def _fit(
    markets: MarketData,
    methodology: Methodology,
    findings: Findings,
    before: Mapping[str, float] | None,
) -> Calibration:
    from curvecli.calibration.fit.many_dates import bound_messages, fit_stack, too_few_quotes

    assert methodology.fit
    if refused := too_few_quotes(markets.quotes, markets.bounds, methodology.fit):
        for index, error in refused.items():
            findings.fail(markets.date(index), error)
        return calibrate(without_failures(markets, findings), methodology, findings, before)
    try:
        stack = fit_stack(markets.quotes, markets.bounds, methodology, before)
    except InputError:
        if not methodology.fits_prices:
            raise
        if len(priced := _passing(markets, market_prices, methodology, findings)) == len(markets):
            raise
        return calibrate(priced, methodology, findings, before)

    quoted, model, dates = markets.quotes.rate, stack.model_quotes, markets.dates.tolist()
    if prices := stack.prices:
        quoted, model = prices.dirty - prices.accrued, model - prices.accrued
    for index, message in bound_messages(stack):
        findings.messages[dates[index]].append(message)
    check_fit(
        markets, quoted - model, prices.face if prices else None, methodology.checks, findings
    )
    fitted = quoted, model, stack.parameters, stack.least_errors
    return Calibration(markets, methodology, stack, *fitted)
