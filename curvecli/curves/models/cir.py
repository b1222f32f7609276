"""dr = κ(θ − r)·dt + σ·√r·dW (Cox, Ingersoll and Ross, 1985).

With γ = √(κ² + 2σ²), b = (1 − e^−γt)/(γt) and u = σ²·b·t/(γ + κ), the zero rate is
r·b/(1 − u) + θ·2κ/(γ + κ)·(1 + b·ln(1 − u)/u). This form never divides by σ².
"""

import numpy as np

from curvecli.conventions.arrays import Floats
from curvecli.curves.models.model import Model, Range, by_differences, decay_average
from curvecli.curves.models.vasicek import SPEED, rate_bounds


def loadings(shapes: Floats, years: Floats) -> list[Floats]:
    """Of the short rate and the mean."""
    speed, sigma = shapes
    gamma = np.sqrt(speed**2 + 2 * sigma**2)
    b = decay_average(gamma * years)
    u = np.maximum(sigma**2 * b * years / (gamma + speed), 1e-300)
    return [b / (1 - u), 2 * speed / (gamma + speed) * (1 + b * np.log1p(-u) / u)]


def bounds(low: Floats, high: Floats, to_prices: bool) -> list[Range]:
    """The process has no negative rates, so the curve gets them only if the quotes have them."""
    ranges = rate_bounds(low, high, to_prices)
    return [(np.where(low > 0, np.maximum(floor, 0), floor), ceiling) for floor, ceiling in ranges]


MODEL = Model(
    coefficients=("short_rate", "mean"),
    shapes={"speed": SPEED, "sigma": (0.001, 1.0)},
    basis=by_differences(loadings),
    bounds=bounds,
    in_percent=("short_rate", "mean", "sigma"),
)
