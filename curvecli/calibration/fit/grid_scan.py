"""The dips in a grid of shapes, from which the search for each date's best fit starts."""

from collections.abc import Iterator

import numpy as np
from numpy.typing import NDArray

from curvecli.calibration.fit.sample import Sample
from curvecli.calibration.fit.shape_bounds import ShapeBounds
from curvecli.calibration.fit.variable_projection import RIDGE, linearise, project
from curvecli.conventions.arrays import Floats, Ints
from curvecli.curves.models.model import Model

MOST_STARTS = {1: 4, 2: 20}
"""For each date, with one shape to search and with two."""

_CELLS_AT_ONCE = 120_000


def starts(model: Model, sample: Sample, limits: ShapeBounds) -> tuple[Ints, Floats]:
    """For each start, in order of date: its date, and the logarithms of its shapes."""
    dimensions, points, allowed = limits.grid
    date_indices, indices = [], []
    for dates, scores in _scores(model, sample, limits, points[:, allowed]):
        lattice = np.full((len(allowed), len(dates)), np.inf, np.float32)
        lattice[allowed] = scores
        index, date = _dips(lattice.reshape(*dimensions, -1), MOST_STARTS[limits.searched])
        date_indices.append(dates[date])
        indices.append(index)
    date_index = np.concatenate(date_indices)
    order = np.argsort(date_index, kind="stable")
    return date_index[order], points.take(np.concatenate(indices)[order], axis=1)


def _scores(
    model: Model, sample: Sample, limits: ShapeBounds, points: Floats
) -> Iterator[tuple[Ints, Floats]]:
    """The error at each point, for some dates at a time.

    It is the unbounded error, plus what it costs to pull the furthest coefficient back to its
    bound: exact where at most one bound binds, and otherwise too low, so that no dip is missed.
    """
    for dates, design, target in _linear_problems(model, sample, limits, points):
        size = len(design)
        ridge = np.broadcast_to(np.sqrt(RIDGE) * np.eye(size), (points.shape[1], size, size))
        basis, triangle = np.linalg.qr(np.concatenate([design.transpose(2, 1, 0), ridge], axis=1))
        inverse, basis = np.linalg.inv(triangle), basis[:, :-size].transpose(0, 2, 1)
        solvers = inverse @ basis
        spreads = np.sqrt(np.square(inverse).sum(axis=2))
        bounds = [
            (sample.low[i], sample.high[i], solvers[:, i], spreads[:, i]) for i in range(size)
        ]
        if limits.difference is not None:
            floor, ceiling = (
                np.full(sample.dates, bound) for bound in np.clip(limits.difference, -9, 9)
            )
            spread = np.linalg.norm(inverse[:, 1] - inverse[:, 0], axis=1)
            bounds.append((floor, ceiling, solvers[:, 1] - solvers[:, 0], spread))
        axes = [np.ascontiguousarray(basis[:, i]) for i in range(size)]

        for part in np.array_split(
            np.arange(len(dates)), 1 + len(dates) * points.shape[1] // _CELLS_AT_ONCE
        ):
            own, quotes = dates[part], target[:, part]
            error = np.square(quotes).sum(axis=0) - np.square(axes[0] @ quotes)
            for axis in axes[1:]:
                error -= np.square(axis @ quotes)
            worst = np.zeros(error.shape, np.float32)
            for low, high, solver, spread in bounds:
                beyond = solver @ quotes
                beyond -= (low[own] + high[own]) / 2
                beyond = np.abs(beyond, dtype=np.float32)
                beyond -= ((high[own] - low[own]) / 2).astype(np.float32)
                beyond /= spread[:, None].astype(np.float32)
                np.maximum(worst, beyond, out=worst)
            yield own, error + np.square(worst)


def _linear_problems(
    model: Model, sample: Sample, limits: ShapeBounds, points: Floats
) -> Iterator[tuple[Ints, Floats, Floats]]:
    """Dates that share a design (coefficient, quote, point), with their targets (quote, date)."""
    shapes = np.exp(points)
    if sample.amounts is None:
        alike: dict[bytes, list[int]] = {}
        for date, terms in enumerate(np.concatenate([sample.years, sample.scale]).T):
            alike.setdefault(terms.tobytes(), []).append(date)
        for dates in map(np.array, alike.values()):
            years, scale = sample.years[:, dates[:1]], sample.scale[:, dates[:1]]
            design = np.array(model.basis(shapes, years)[0]) * scale
            yield dates, design, sample.target[:, dates] * scale
        return

    # Prices are nearly linear in the coefficients about any curve that fits them fairly.
    middle = points[
        :, [np.abs(points - np.log([[2.0], [8.0]])[: len(points)]).sum(axis=0).argmin()]
    ]
    fair = project(model, sample, limits, middle.repeat(sample.dates, axis=1))
    rates = model.rates(fair.coefficients, np.exp(fair.logs), sample.years)
    _, residual, pull = linearise(model, sample, [], rates)
    target = residual + sample.collect(pull * rates) * sample.scale
    bond = sample.bond_of_payment
    pull = pull * sample.scale[bond]
    for date in range(sample.dates):
        # Bonds share payment dates, on each of which the loadings are computed once.
        years, column = np.unique(sample.years[:, date], return_inverse=True)
        cells, shape = bond * len(years) + column, (len(target), len(years))
        weights = np.bincount(cells, pull[:, date], shape[0] * shape[1]).reshape(shape)
        design = np.array([weights @ one for one in model.basis(shapes, years[:, None])[0]])
        yield np.array([date]), design, target[:, [date]]


def _dips(lattice: NDArray[np.float32], most: int) -> tuple[Ints, Ints]:
    """The lowest points that no neighbour undercuts: each one's index, and its date."""
    lowest = lattice.copy()
    for axis in range(lattice.ndim - 1):
        along = np.moveaxis(lowest, axis, 0)
        pairs = np.minimum(along[:-1], along[1:])
        along[:-1] = pairs
        np.minimum(along[1:], pairs, out=along[1:])
    dips = np.flatnonzero((lattice == lowest) & (lattice < np.inf))
    index, date = np.divmod(dips, lattice.shape[-1])
    order = np.lexsort((lattice.ravel()[dips], date))
    index, date = index[order], date[order]
    kept = np.arange(len(date)) - np.searchsorted(date, date) < most
    return index[kept], date[kept]
