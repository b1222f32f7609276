"""Nelson-Siegel plus a second hump, β₃·((1 − e^−x)/x − e^−x) with x = t/τ₂ (Svensson, 1994)."""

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


MODEL = replace(
    nelson_siegel.MODEL,
    coefficients=(*nelson_siegel.MODEL.coefficients, "beta3"),
    shapes=dict.fromkeys(("tau1", "tau2"), nelson_siegel.TAU_YEARS),
    basis=basis,
    bounds=bounds,
    shapes_apart=True,
    in_percent=(*nelson_siegel.MODEL.in_percent, "beta3"),
)
