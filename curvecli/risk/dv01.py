"""The value that is lost when a curve's quotes rise by a basis point."""

import math
from collections.abc import Callable
from dataclasses import replace

from curvecli.calibration.jacobian import moved_market, rebuilt, unrounded
from curvecli.calibration.sourced_curve import SourcedCurve
from curvecli.curves.curve import Curve
from curvecli.errors import prefix_errors
from curvecli.market_data.market_data import MarketData


def parallel_dv01(curve: SourcedCurve, value: Callable[[Curve], float]) -> float:
    """A central difference: the quotes and the funding rate move, and the curve is built again.

    The quotes of its discount curve move too, but not a basis between them.
    It is NaN for a curve that has no quotes to move.
    """
    if curve.market is None:
        return math.nan
    with prefix_errors(curve.location):
        versions = [_moved(curve.market, points) for points in (-0.01, 0.01)]
        down, up = map(value, rebuilt(versions, unrounded(curve.methodology)))
    return (down - up) / 2


def _moved(market: MarketData, points: float) -> MarketData:
    related = dict(market.related)
    if "discount" in related:
        related["discount"] = _moved(related["discount"], points)
    return replace(moved_market(market, points, points), related=related)
