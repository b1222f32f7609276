"""The discount factors of a curve of yields whose bonds give their coupons."""

from dataclasses import replace

import numpy as np

from curvecli.calibration.bond_quotes import taken_as_par, whole_days
from curvecli.curves.curve import Curve
from curvecli.curves.discounts import NoDiscounts
from curvecli.errors import InputError
from curvecli.market_data.market_data import MarketData
from curvecli.methodology.schema import Methodology


def needs_bond_discounts(markets: MarketData, methodology: Methodology) -> bool:
    """Whether the curves are of yields, and some bond's coupon is known."""
    if methodology.takes_prices or methodology.conventions.quote != "yield":
        return False
    return not taken_as_par(markets.quotes, methodology).all()


def with_bond_discounts(curve: Curve, market: MarketData, methodology: Methodology) -> Curve:
    """A curve of yields, with the discount factors that reprice its bonds at those yields.

    Any other curve, and one whose bonds give no coupons, already has its own.
    """
    if not needs_bond_discounts(market, methodology):
        return curve
    from curvecli.calibration.bootstrap import bootstrap_quotes

    quotes = market.quotes.take(np.unique(whole_days(market.quotes), return_index=True)[1])
    market = replace(market, quotes=replace(quotes, rate=curve.rate(whole_days(quotes))))
    try:
        discounts = bootstrap_quotes(market, methodology, methodology.derive)[0][0].discounts
    except InputError as error:
        discounts = NoDiscounts(tuple(error.causes), error.hint)
    return replace(curve, discounts=discounts)
