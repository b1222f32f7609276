"""Cubics that join with equal y′ and y″, and have y″ = 0 at both ends.

It is written out, and not taken from scipy, because importing scipy takes longer than a hundred
swap curves do. A test holds it equal to scipy's.
"""

from functools import partial
from itertools import pairwise

import numpy as np

from curvecli.conventions.arrays import ByDays, Floats
from curvecli.curves.interpolation.intervals import piecewise_polynomial


def bind(days: Floats, values: Floats) -> ByDays:
    """The smoothest curve through the nodes. It is not local: one node moves all of it.

    >>> bind(np.array([0.0, 1, 2]), np.array([0.0, 1, 0]))(np.array([0.5, 1, 2]))
    array([0.6875, 1.    , 0.    ])
    """
    widths = days[1:] - days[:-1]
    secants = (values[..., 1:] - values[..., :-1]) / widths
    # y = y₀ + b·t + c·t² + d·t³ from each node; the last has only its value.
    b, c, d = np.zeros((3, *values.shape))
    c[..., 1:-1] = _half_curvatures(widths.tolist(), secants)
    b[..., :-1] = secants - widths * (2 * c[..., :-1] + c[..., 1:]) / 3
    d[..., :-1] = (c[..., 1:] - c[..., :-1]) / (3 * widths)
    return partial(piecewise_polynomial, days, [d, c, b, values])


def _half_curvatures(widths: list[float], secants: Floats) -> Floats:
    """y″/2 at the inner nodes, from their tridiagonal system by Thomas's algorithm."""
    turns = 3 * (secants[..., 1:] - secants[..., :-1]).T
    sides = turns.tolist() if turns.ndim == 1 else list(turns)
    diagonal = [2 * (before + after) for before, after in pairwise(widths)]
    for i in range(1, len(diagonal)):
        share = widths[i] / diagonal[i - 1]
        diagonal[i] -= share * widths[i]
        sides[i] -= share * sides[i - 1]
    following = 0.0
    for i in reversed(range(len(diagonal))):
        sides[i] = following = (sides[i] - widths[i + 1] * following) / diagonal[i]
    return np.reshape(sides, turns.shape).T
