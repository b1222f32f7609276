"""A fit at each point of a grid of shapes, as a linear problem in the coefficients."""

from collections.abc import Iterator

import numpy as np

from curvecli.calibration.fit.sample import Sample
from curvecli.calibration.fit.shape_bounds import ShapeBounds
from curvecli.calibration.fit.variable_projection import linearise, project
from curvecli.conventions.arrays import Floats, Ints
from curvecli.curves.models.model import Model

_CELLS_AT_ONCE = 40_000
_DEGREE = 48
_SHIFT_YEARS = 0.1
_REACH_YEARS = 128


def linear_problems(
    model: Model, sample: Sample, limits: ShapeBounds, points: Floats
) -> Iterator[tuple[Ints, Floats, Floats]]:
    """Some dates at a time, their design and their targets (quote, date).

    The design is (coefficient, quote, point, date), with one entry for dates that share it.
    """
    shapes = np.exp(points)
    if sample.amounts is None:
        alike: dict[bytes, list[int]] = {}
        for date, terms in enumerate(np.concatenate([sample.years, sample.scale]).T):
            alike.setdefault(terms.tobytes(), []).append(date)
        for dates in map(np.array, alike.values()):
            years, scale = sample.years[:, dates[:1]], sample.scale[:, dates[:1]]
            design = np.array(model.basis(shapes, years)[0]) * scale
            yield dates, design[..., None], sample.target[:, dates] * scale
        return

    # Prices are nearly linear in the coefficients about any curve that fits them fairly.
    middle = points[
        :, [np.abs(points - np.log([[2.0], [8.0]])[: len(points)]).sum(axis=0).argmin()]
    ]
    fair = project(model, sample, limits, middle.repeat(sample.dates, axis=1))
    rates = model.rates(fair.coefficients, np.exp(fair.logs), sample.years)
    _, residual, pull = linearise(model, sample, [], rates)
    target = residual + sample.collect(pull * rates) * sample.scale
    years, weights = on_shared_terms(sample, pull * sample.scale[sample.bond_of_payment])
    loadings = np.array(model.basis(shapes, years[:, None])[0]).swapaxes(1, 2)[:, None]
    blocks = min(1 + target.size * points.shape[1] // _CELLS_AT_ONCE, sample.dates)
    for dates in np.array_split(np.arange(sample.dates), blocks):
        yield dates, loadings @ weights.take(dates, axis=-1), target[:, dates]


def on_shared_terms(sample: Sample, weights: Floats) -> tuple[Floats, Floats]:
    """Terms in years, and weights (bond, term, date) on them that stand for those on the payments.

    A loading is smooth in the logarithm of the term, so Chebyshev interpolation gives it at every
    payment, to some eight digits, from these few terms. It need not be computed for each date.
    """
    low, high = np.log(np.add([0, max(sample.years.max(), _REACH_YEARS)], _SHIFT_YEARS))
    middle, half = (high + low) / 2, (high - low) / 2
    twice = 2 * (np.log(sample.years + _SHIFT_YEARS) - middle) / half
    moments, following = [], weights * twice / 2
    for _ in range(_DEGREE):
        moments.append(sample.collect(weights))
        weights, following = following, twice * following - weights
    angles = (np.arange(_DEGREE) + 0.5) * np.pi / _DEGREE
    transform = np.cos(np.outer(angles, np.arange(_DEGREE))) * 2 / _DEGREE
    transform[:, 0] /= 2
    years = np.exp(middle + half * np.cos(angles)) - _SHIFT_YEARS
    return years, transform @ np.stack(moments, axis=1)
