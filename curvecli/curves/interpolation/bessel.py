"""Hermite cubics, with each node's slope that of the parabola through it and two neighbours."""

import numpy as np

from curvecli.conventions.arrays import ByDays, Floats


def bind(days: Floats, values: Floats) -> ByDays:
    """Smooth and local: one node moves at most four intervals."""
    from scipy.interpolate import CubicHermiteSpline

    slopes = np.gradient(values, days, axis=-1, edge_order=2 if len(days) > 2 else 1)
    spline: ByDays = CubicHermiteSpline(days, values, slopes, axis=-1)
    return spline
