"""Breakeven inflation: (1 + nominal) / (1 + real) − 1, on annually compounded zero rates."""

from curvecli.conventions.arrays import Floats
from curvecli.conventions.compounding import Compounding
from curvecli.curves.curve import Curve

_ANNUAL = Compounding("periodic", 365, 365)
"""Inflation is by the calendar year, whatever the curves' day count."""


def breakeven_rates(nominal: Curve, real: Curve, days: Floats) -> tuple[Floats, Floats, Floats]:
    """The nominal, the real and the breakeven rate of each term, as decimals."""
    one, other = (_ANNUAL.rate(-curve.log_discount(days), days) for curve in (nominal, real))
    return one, other, (1 + one) / (1 + other) - 1
