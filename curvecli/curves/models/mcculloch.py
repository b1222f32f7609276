"""D(t) = 1 + Σ cⱼ·Bⱼ(t): a cubic regression spline on discount factors (McCulloch, 1975).

The Bⱼ are the B-splines that are zero at t = 0, so D(0) = 1. There are about √n of them for n
quotes, on knots that leave equally many maturities between them.
"""

import math

import numpy as np

from curvecli.conventions.arrays import Floats
from curvecli.curves.models.model import Model, Slopes

_DEGREE = 3
_MOST_INNER_KNOTS = 20


def basis(knots: Floats, years: Floats) -> tuple[list[Floats], Slopes]:
    """Past the last knot, which is the longest maturity, the loadings stay as they are there."""
    from scipy.interpolate import BSpline

    years = np.broadcast_to(years, (len(years), knots.shape[1]))
    columns = []
    for own, terms in zip(knots.T, years.T, strict=True):
        padded = np.concatenate([np.zeros(_DEGREE + 1), own, np.full(_DEGREE, own[-1])])
        columns.append(
            BSpline(padded, np.eye(len(own) + _DEGREE)[:, 1:], _DEGREE)(np.minimum(terms, own[-1]))
        )
    return list(np.transpose(columns, (2, 1, 0))), lambda _: []


def link(total: Floats, years: Floats) -> tuple[Floats, Floats]:
    """The continuous zero rate of the discount factor 1 + total."""
    total, years = np.maximum(total, 1e-12 - 1), np.maximum(years, 1e-9)
    return -np.log1p(total) / years, -1 / (years * (1 + total))


def model(quotes: int, inner_knots: int | None) -> Model:
    """The spline for that many quotes."""
    if inner_knots is None:
        inner_knots = min(max(round(math.sqrt(quotes)) - _DEGREE, 0), _MOST_INNER_KNOTS)
    shares = np.linspace(0, 1, inner_knots + 2)[1:]
    count = inner_knots + _DEGREE
    return Model(
        coefficients=tuple(f"c{index}" for index in range(1, count + 1)),
        shapes={},
        basis=basis,
        bounds=lambda low, high, to_prices: [(-10, 10)] * count,
        knots=lambda maturities: np.quantile(maturities, shares, axis=0),
        link=link,
    )
