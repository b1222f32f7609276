"""The interpolation schemes, by the name that a methodology uses.

A scheme is bound to its nodes once and then evaluated between the first and the last of them.
The values may be a stack, with the nodes along the last axis.
"""

from collections.abc import Callable

import numpy as np

from curvecli.conventions.arrays import ByDays, Floats
from curvecli.curves.interpolation import linear, natural_cubic

SCHEMES: dict[str, Callable[[Floats, Floats], ByDays]] = {
    "linear": linear.bind,
    "natural-cubic": natural_cubic.bind,
}


def interpolate(scheme: str, days: Floats, values: Floats) -> ByDays:
    """The scheme through these nodes, flat beyond them. `days` rise strictly."""
    if len(days) == 1:
        return lambda at: values * np.ones(len(at))
    between = SCHEMES[scheme](days, values)
    return lambda at: between(np.clip(at, days[0], days[-1]))
