"""dr = κ(θ − r)·dt + σ·dW (Vasicek, 1977).

With x = κt and b = (1 − e^−x)/x, the zero rate is r·b + θ·(1 − b) − σ²t²·φ(x)/2, where
φ(x) = ∫₀ˣ(1 − e^−u)² du / x³. That is linear in r, θ and σ².
"""

import math

import numpy as np

from curvecli.conventions.arrays import Floats
from curvecli.curves.models.model import Model, Range, by_differences, decay_average

SPEED = (0.001, 20.0)

_PHI_SERIES = [(2**m - 2) / math.factorial(m + 1) for m in range(16, 1, -1)]


def loadings(shapes: Floats, years: Floats) -> list[Floats]:
    """φ's closed form loses every digit as x goes to zero, so its series serves there."""
    x = shapes[0] * years
    b, large = decay_average(x), np.maximum(x, 0.3)
    closed = (1 - 2 * b + decay_average(2 * x)) / large**2
    phi = np.where(x < 0.3, np.polyval(_PHI_SERIES, -np.minimum(x, 0.3)), closed)
    return [b, 1 - b, -(years**2) * phi / 2]


def rate_bounds(low: Floats, high: Floats, to_prices: bool) -> list[Range]:
    """The short rate lies near the quotes. The mean may lie far beyond the longest of them."""
    near, far = 0.10 if to_prices else 0.05, np.maximum(np.abs(high), 0.15)
    return [(low - near, high + near), (low - far, high + far)]


MODEL = Model(
    coefficients=("short_rate", "mean", "sigma"),
    shapes={"speed": SPEED},
    basis=by_differences(loadings),
    bounds=lambda low, high, to_prices: [*rate_bounds(low, high, to_prices), (0, 0.2**2)],
    squared=("sigma",),
    in_percent=("short_rate", "mean", "sigma"),
)
