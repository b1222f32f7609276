"""y(t) = y₀ + (y₁ − y₀)·(t − t₀)/(t₁ − t₀)"""

import numpy as np

from curvecli.conventions.arrays import ByDays, Floats


def bind(days: Floats, values: Floats) -> ByDays:
    """Straight lines between neighbouring nodes.

    >>> bind(np.array([10.0, 20.0]), np.array([1.0, 3.0]))(np.array([10.0, 15.0, 20.0]))
    array([1., 2., 3.])
    """
    if values.ndim == 1:
        return lambda at: np.asarray(np.interp(at, days, values))
    slopes = np.diff(values, append=values[..., -1:]) / np.diff(days, append=np.inf)

    def between(at: Floats) -> Floats:
        left = np.searchsorted(days, at, side="right") - 1
        return np.asarray(values[..., left] + slopes[..., left] * (at - days[left]))

    return between
