"""The value that is lost when a curve's quotes rise by a basis point."""

import math
from collections.abc import Callable
from dataclasses import replace

from curvecli.calibration.bootstrap import with_bond_discounts
from curvecli.calibration.calibrate import curves_of
from curvecli.calibration.sourced_curve import SourcedCurve
from curvecli.curves.curve import Curve
from curvecli.errors import InputError
from curvecli.market_data.market_data import MarketData, shifted
from curvecli.methodology.loading import with_settings


def parallel_dv01(curve: SourcedCurve, value: Callable[[Curve], float]) -> float:
    """A central difference: the quotes and the funding rate move, and the curve is built again.

    The quotes of its discount curve move too, but not a basis between them.
    It is NaN for a curve that has no quotes to move.
    """
    if curve.market is None:
        return math.nan
    # Truncating day 1 would blur a shift this small.
    methodology, values = with_settings(curve.methodology, [("first_node.decimals", None)]), []
    for points in (-0.01, 0.01):
        market = _moved(curve.market, points)
        if (moved := curves_of([market], methodology)[0]) is None:
            raise InputError(f"{curve.location}: its quotes give no curve once they move 1 bp")
        values.append(value(with_bond_discounts(moved, market, methodology)))
    return (values[0] - values[1]) / 2


def _moved(market: MarketData, points: float) -> MarketData:
    related = dict(market.related)
    if "discount" in related:
        related["discount"] = _moved(related["discount"], points)
    return replace(shifted(market, points), funding=market.funding + points, related=related)
