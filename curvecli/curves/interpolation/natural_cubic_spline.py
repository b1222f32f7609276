"""Cubics that join with equal y′ and y″, and have y″ = 0 at both ends."""

from curvecli.conventions.arrays import ByDays, Floats


def bind(days: Floats, values: Floats) -> ByDays:
    """The smoothest curve through the nodes. It is not local: one node moves all of it."""
    from scipy.interpolate import CubicSpline

    spline: ByDays = CubicSpline(days, values, axis=-1, bc_type="natural")
    return spline
