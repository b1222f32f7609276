"""Rounding as the market does it: on the decimal value, not on its binary neighbour."""

from decimal import ROUND_DOWN, ROUND_HALF_EVEN, ROUND_HALF_UP, ROUND_UP, Context, Decimal
from typing import Literal, TypeAlias

import numpy as np

from curvecli.conventions.arrays import Floats

Rounding: TypeAlias = Literal["down", "up", "nearest", "half-up", "half-even"]

_MODES = {
    "down": ROUND_DOWN,
    "up": ROUND_UP,
    "nearest": ROUND_HALF_UP,
    "half-up": ROUND_HALF_UP,
    "half-even": ROUND_HALF_EVEN,
}


def quantize(value: Decimal, decimals: int, rounding: Rounding) -> Decimal:
    """`value` to that many decimals; `down` truncates towards zero.

    >>> quantize(Decimal("7.8509797"), 5, "down")
    Decimal('7.85097')
    """
    return value.quantize(Decimal(1).scaleb(-decimals), _MODES[rounding], Context(prec=400))


def last_place_units(values: Floats, decimals: int) -> Floats:
    """Whole units of the last decimal, with ties rounded away from zero as in Excel.

    Binary arithmetic leaves an exact tie a few ulps to either side, so what lies that near counts
    as one. The slack is about 3e-8 units at six decimals, while a line between two six-decimal
    rates n days apart misses a tie by at least 1/(2n): the two cannot be confused.

    >>> last_place_units(np.array([1.005, -2.675, 1.00499]), 2)
    array([ 101., -268.,  100.])
    """
    return np.asarray(np.copysign(last_place_sizes(values, decimals), values) + 0.0)


def last_place_sizes(values: Floats, decimals: int) -> Floats:
    """`last_place_units`, without their signs."""
    scale = 10.0**decimals
    size = np.abs(values) * scale
    size += 0.5 + np.minimum((size + 10 * scale) * 2.0**-49, 1e-4)
    return np.asarray(np.floor(size))


def round_half_away(values: Floats, decimals: int) -> Floats:
    """The numbers that a table with that many decimals shows."""
    return np.asarray(last_place_units(values, decimals) / 10.0**decimals)
