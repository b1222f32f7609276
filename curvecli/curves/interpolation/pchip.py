"""Hermite cubics whose slopes are weighted harmonic means of the secants (Fritsch and Butland)."""

from curvecli.conventions.arrays import ByDays, Floats


def bind(days: Floats, values: Floats) -> ByDays:
    """Smooth and local, and never outside the range of two neighbouring nodes."""
    from scipy.interpolate import PchipInterpolator

    spline: ByDays = PchipInterpolator(days, values, axis=-1)
    return spline
