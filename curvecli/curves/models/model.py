"""What the fitter needs to know of a model."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from typing import TypeAlias

import numpy as np

from curvecli.conventions.arrays import Floats

Slopes: TypeAlias = Callable[[Floats], Sequence[Floats]]
"""From the coefficients to the curve's derivative by the logarithm of each shape."""
Basis: TypeAlias = Callable[[Floats, Floats], tuple[Sequence[Floats], Slopes]]
"""From the shapes and the terms in years to a loading for each coefficient."""
Range: TypeAlias = tuple[Floats | float, Floats | float]


@dataclass(frozen=True)
class Model:
    """A curve that is a sum of coefficients times loadings, once a shape or two are fixed.

    Arrays hold a row for each coefficient, shape or term, and a column for each date.
    """

    coefficients: tuple[str, ...]
    shapes: Mapping[str, tuple[float, float]]
    """Each shape with the range that it is searched in."""
    basis: Basis
    bounds: Callable[[Floats, Floats, bool], Sequence[Range]]
    """The coefficients' ranges, given the lowest and highest rates and whether they are prices'."""
    shapes_apart: bool = False
    """The two shapes must differ by a factor, or their loadings would be one."""
    squared: tuple[str, ...] = ()
    """Coefficients that are the square of the parameter of that name."""
    difference: str | None = None
    """A parameter that is the second coefficient less the first."""
    in_percent: tuple[str, ...] = ()
    """The parameters that users write in percent."""
    knots: Callable[[Floats], Floats] | None = None
    """For a spline: what stands for the shapes, from the maturities in years."""
    link: Callable[[Floats, Floats], tuple[Floats, Floats]] | None = None
    """Where the sum is not itself the rate: the rate, and its derivative by the sum."""
    lowest_forward: Callable[[Sequence[float], Sequence[float], float], float] | None = None
    """From one date's coefficients and shapes: a floor to d(rate·t)/dt, up to a term in years."""

    @property
    def bounded(self) -> list[str]:
        """The names that a methodology can bound."""
        return [*self.coefficients, *filter(None, [self.difference]), *self.shapes]

    def rates(self, coefficients: Floats, shapes: Floats, years: Floats) -> Floats:
        """The model's rates, which are continuous zero rates when it is fitted to prices."""
        total = weighted_sum(self.basis(shapes, years)[0], coefficients)
        return self.link(total, years)[0] if self.link else total

    def parameters(self, coefficients: Floats, shapes: Floats) -> dict[str, Floats]:
        """The parameters by their usual names, with rates as decimals."""
        named = {
            name: np.sqrt(value) if name in self.squared else value
            for name, value in zip(self.coefficients, coefficients, strict=True)
        }
        if self.difference:
            first, (_, second), *rest = named.items()
            named = dict([first, (self.difference, second - first[1]), *rest])
        names = (
            [f"knot{index}" for index in range(1, len(shapes) + 1)] if self.knots else self.shapes
        )
        return named | dict(zip(names, shapes, strict=True))


def weighted_sum(loadings: Sequence[Floats], coefficients: Floats) -> Floats:
    """Σ coefficient · loading."""
    total = loadings[0] * coefficients[0]
    for loading, coefficient in zip(loadings[1:], coefficients[1:], strict=True):
        total = total + loading * coefficient
    return np.asarray(total)


def by_differences(loadings: Callable[[Floats, Floats], Sequence[Floats]]) -> Basis:
    """A basis whose slopes are central differences, for a model that gives only its loadings."""
    step = 1e-5

    def basis(shapes: Floats, years: Floats) -> tuple[Sequence[Floats], Slopes]:
        def slopes(coefficients: Floats) -> list[Floats]:
            def moved(by: Floats) -> Floats:
                return weighted_sum(loadings(shapes * np.exp(by)[:, None], years), coefficients)

            return [(moved(by) - moved(-by)) / (2 * step) for by in step * np.eye(len(shapes))]

        return loadings(shapes, years), slopes

    return basis


def decay_average(x: Floats) -> Floats:
    """(1 − e^−x)/x, which is 1 at zero."""
    x = np.maximum(x, 1e-300)
    return np.asarray(np.expm1(-x) / -x)
