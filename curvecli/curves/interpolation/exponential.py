"""y(t) = y₀·(y₁/y₀)^((t − t₀)/(t₁ − t₀)), which is linear in ln y."""

import numpy as np

from curvecli.conventions.arrays import ByDays, Floats
from curvecli.curves.interpolation import linear


def bind(days: Floats, values: Floats) -> ByDays:
    """Steady proportional growth between nodes, which must be positive."""
    logs = linear.bind(days, np.log(values))
    return lambda at: np.exp(logs(at))
