"""y(t) = β₀ + β₁·(1 − e^−x)/x + β₂·((1 − e^−x)/x − e^−x), with x = t/τ (Nelson and Siegel, 1987).

It is fitted in β₀ and β₀ + β₁, the rates at its two ends, because those are what is bounded.
"""

import math
from collections.abc import Sequence

import numpy as np

from curvecli.conventions.arrays import Floats
from curvecli.curves.models.model import Model, Range, Slopes

TAU_YEARS = (0.05, 30.0)


def factors(tau: Floats, years: Floats) -> tuple[Floats, Floats, Floats]:
    """The slope and hump loadings, and the hump's derivative by ln τ. The slope's is the hump.

    >>> [round(float(value), 4) for value in factors(np.array(1.0), np.array(1.0))]
    [0.6321, 0.2642, -0.1036]
    """
    minus_x = np.maximum(years, 1e-300) * (-1 / tau)
    decay = np.expm1(minus_x)
    slope = decay / minus_x
    decay += 1
    hump = slope - decay
    return slope, hump, hump + minus_x * decay


def basis(shapes: Floats, years: Floats) -> tuple[list[Floats], Slopes]:
    """The loadings of the long rate, the short rate and the hump."""
    slope, hump, hump_slope = factors(shapes[0], years)
    return [1 - slope, slope, hump], lambda c: [(c[1] - c[0]) * hump + c[2] * hump_slope]


def bounds(low: Floats, high: Floats, to_prices: bool) -> list[Range]:
    """Yields average the zero rates behind them, so a fit to prices gets more room."""
    if to_prices:
        floor, hump = np.minimum(low - 0.02, 0), 0.40 + high - low
        return [(floor, high + 0.15), (floor, high + 0.20), (-hump, hump)]
    hump = 0.30 + high - low
    return [(low - 0.05, high + 0.05), (low - 0.02, high + 0.02), (-hump, hump)]


def lowest_forward(coefficients: Sequence[float], shapes: Sequence[float], years: float) -> float:
    """f = β₀ + (β₁ + β₂·x)·e^−x is least at an end, or at its one turn, where x = 1 − β₁/β₂."""
    long, short, hump = coefficients[:3]
    slope, end = short - long, years / shapes[0]
    turn = min(max(1 - slope / hump, 0), end) if hump else 0
    return long + min((slope + hump * x) * math.exp(-x) for x in (0, turn, end))


MODEL = Model(
    coefficients=("beta0", "beta0+beta1", "beta2"),
    shapes={"tau1": TAU_YEARS},
    basis=basis,
    bounds=bounds,
    difference="beta1",
    lowest_forward=lowest_forward,
    in_percent=("beta0", "beta1", "beta0+beta1", "beta2"),
)
