"""The interpolation schemes, by the name that a methodology uses.

A scheme is bound to its nodes once and then evaluated between the first and the last of them.
The values may be a stack, with the nodes along the last axis.
"""

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np

from curvecli.conventions.arrays import ByDays, Floats
from curvecli.curves.interpolation import (
    bessel,
    exponential,
    linear,
    monotone_convex,
    natural_cubic_spline,
    pchip,
)


@dataclass(frozen=True)
class Scheme:
    """A way to join nodes."""

    bind: Callable[[Floats, Floats], ByDays]
    shapes_forwards: bool = False
    """It joins the logarithm of growth, from zero on day zero, and not the rates themselves."""
    needs_positive: bool = False
    is_linear: bool = False
    """Each point is a weighted sum of the nodes, with weights that depend only on the terms."""


SCHEMES = {
    "linear": Scheme(linear.bind, is_linear=True),
    "exponential": Scheme(exponential.bind, needs_positive=True),
    "bessel": Scheme(bessel.bind, is_linear=True),
    "natural-cubic": Scheme(natural_cubic_spline.bind, is_linear=True),
    "pchip": Scheme(pchip.bind),
    "flat-forward": Scheme(linear.bind, shapes_forwards=True, is_linear=True),
    "monotone-convex": Scheme(monotone_convex.bind, shapes_forwards=True),
}


def interpolate(scheme: str, days: Floats, values: Floats) -> ByDays:
    """The scheme through these nodes, flat beyond them. `days` rise strictly."""
    if not np.isfinite(values).all():
        values, days = values[..., :1] * np.nan, days[:1]
    if len(days) == 1:
        return lambda at: values * np.ones(len(at))
    between, first, last = SCHEMES[scheme].bind(days, values), days[0], days[-1]

    def flat_beyond(at: Floats) -> Floats:
        is_inside = first <= at.min(initial=first) and at.max(initial=last) <= last
        return between(at if is_inside else np.clip(at, first, last))

    return flat_beyond


def from_origin(scheme: str, days: Floats, logs: Floats) -> ByDays:
    """The scheme through logarithms of growth or of discount, which are zero on day zero."""
    origin = np.zeros((*logs.shape[:-1], 1))
    return interpolate(scheme, np.concatenate([[0], days]), np.concatenate([origin, logs], axis=-1))
