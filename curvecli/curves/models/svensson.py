"""Nelson-Siegel plus a second hump, β₃·((1 − e^−x)/x − e^−x) with x = t/τ₂ (Svensson, 1994)."""

from collections.abc import Sequence
from dataclasses import replace

from curvecli.conventions.arrays import Floats
from curvecli.curves.models import nelson_siegel
from curvecli.curves.models.model import Range, Slopes


def basis(shapes: Floats, years: Floats) -> tuple[list[Floats], Slopes]:
    """Nelson-Siegel's loadings, and the second hump's."""
    loadings, slopes = nelson_siegel.basis(shapes, years)
    _, hump, hump_slope = nelson_siegel.factors(shapes[1], years)
    return [*loadings, hump], lambda c: [*slopes(c), c[3] * hump_slope]


def bounds(low: Floats, high: Floats, to_prices: bool) -> list[Range]:
    """Both humps have the same range."""
    ranges = nelson_siegel.bounds(low, high, to_prices)
    return [*ranges, ranges[-1]]


def lowest_forward(coefficients: Sequence[float], shapes: Sequence[float], years: float) -> float:
    """No lower than if Nelson-Siegel's part and the second hump were both at their lowest."""
    first = nelson_siegel.lowest_forward(coefficients, shapes, years)
    return first + nelson_siegel.lowest_forward((0, 0, coefficients[3]), shapes[1:], years)


MODEL = replace(
    nelson_siegel.MODEL,
    coefficients=(*nelson_siegel.MODEL.coefficients, "beta3"),
    shapes=dict.fromkeys(("tau1", "tau2"), nelson_siegel.TAU_YEARS),
    basis=basis,
    bounds=bounds,
    shapes_apart=True,
    lowest_forward=lowest_forward,
    in_percent=(*nelson_siegel.MODEL.in_percent, "beta3"),
)
