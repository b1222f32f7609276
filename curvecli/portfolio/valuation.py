"""A whole portfolio's values: each product values its own rows."""

import numpy as np

from curvecli.calibration.checks.curve import past_quotes_warnings
from curvecli.errors import InputError
from curvecli.messages.language import Text
from curvecli.messages.text import listed, quoted
from curvecli.portfolio.market import Market
from curvecli.portfolio.position_values import PositionValues
from curvecli.portfolio.positions import Positions
from curvecli.portfolio.products import PRODUCTS


def value_positions(positions: Positions, market: Market) -> PositionValues:
    """The values, with the warnings of each curve that any of them rests on."""
    _refuse_unknown_curves(positions, market)
    valued = PositionValues.unknown(positions, market)
    for product in PRODUCTS:
        if (own := positions.product == product.name).any():
            valued.include(np.flatnonzero(own), product.value(positions.take(own), market))
    for name in valued.curve_names:
        curve = market.curves[name]
        valued.messages += [*curve.messages, *curve.unaccepted]
        valued.messages += past_quotes_warnings(curve, valued.reach(name), curve.methodology)
    return valued


def _refuse_unknown_curves(positions: Positions, market: Market) -> None:
    unknown = [name for name in dict.fromkeys(positions.curve) if name not in ("", *market.curves)]
    if lines := [
        line
        for name in unknown
        for line in positions.faults(
            positions.curve == name, Text("no curve is named {name}", name=quoted(name))
        )
    ]:
        raise InputError(
            lines,
            Text("The curves are {curves}", curves=listed(list(market.curves), 12))
            if market.curves
            else Text("Add --curves"),
        )
