"""y(t) = y₀ + (y₁ − y₀)·(t − t₀)/(t₁ − t₀)"""

from functools import partial

import numpy as np

from curvecli.conventions.arrays import ByDays, Floats
from curvecli.curves.interpolation.intervals import piecewise_polynomial


def bind(days: Floats, values: Floats) -> ByDays:
    """Straight lines between neighbouring nodes.

    >>> bind(np.array([10.0, 20.0]), np.array([1.0, 3.0]))(np.array([10.0, 15.0, 20.0]))
    array([1., 2., 3.])
    """
    slopes = np.zeros(values.shape)
    slopes[..., :-1] = (values[..., 1:] - values[..., :-1]) / (days[1:] - days[:-1])
    return partial(piecewise_polynomial, days, [slopes, values])
