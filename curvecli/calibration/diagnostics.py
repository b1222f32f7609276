"""One date's curve built again, without each quote in turn or on the day before's quotes."""

from dataclasses import replace

import numpy as np

from curvecli.calibration.bond_quotes import whole_days
from curvecli.calibration.calibrate import curves_of
from curvecli.calibration.market_prices import market_prices
from curvecli.calibration.quoted_instruments import quoted_instruments
from curvecli.conventions.arrays import Floats
from curvecli.curves.curve import Curve
from curvecli.curves.curve_set import CurveSet
from curvecli.market_data.market_data import MarketData, shifted
from curvecli.methodology.schema import Methodology
from curvecli.pricing.present_value import present_value

MOST_REBUILDS = 300
"""A curve for each quote is not worth the wait past this many quotes."""


def leave_one_out(market: MarketData, methodology: Methodology) -> Floats:
    """Each quote less what the curve built without it says, as rates in percent; else NaN."""
    quotes, errors = market.quotes, np.full(len(market.quotes), np.nan)
    if 1 < len(quotes) <= MOST_REBUILDS:
        choices = np.eye(len(quotes), dtype=bool)
        others = [replace(market, quotes=quotes.take(~one)) for one in choices]
        for index, curve in enumerate(curves_of(others, methodology)):
            if curve:
                left_out = replace(market, quotes=quotes.take(choices[index]))
                errors[index] = _rate_errors(curve, left_out, methodology)[0]
    return errors


def _rate_errors(curve: Curve, market: MarketData, methodology: Methodology) -> Floats:
    quotes = market.quotes
    if methodology.fits_prices:
        prices = market_prices(quotes, methodology)
        return prices.yield_errors(
            present_value(prices.flows, CurveSet(curve, curve, prices.lag[0]))
        )
    if methodology.bootstrap:
        return quotes.rate - 100 * quoted_instruments(market, methodology).model_rates([curve])
    return np.asarray(
        quotes.rate - curve.rate(quotes.days if methodology.fit else whole_days(quotes))
    )


def previous_quotes_curve(market: MarketData, methodology: Methodology) -> Curve | None:
    """The curve through the file's own quotes of the day before, if it gives enough of them."""
    quotes = market.quotes.take(~np.isnan(market.quotes.previous))
    before = shifted(replace(market, quotes=quotes), quotes.previous - quotes.rate)
    return curves_of([before], methodology)[0] if len(quotes) > 1 else None
