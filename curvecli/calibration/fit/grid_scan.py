"""The dips in a grid of shapes, from which the search for each date's best fit starts."""

from collections.abc import Iterator

import numpy as np
from numpy.typing import NDArray

from curvecli.calibration.fit.linear_problems import linear_problems
from curvecli.calibration.fit.sample import Sample
from curvecli.calibration.fit.shape_bounds import ShapeBounds
from curvecli.calibration.fit.variable_projection import RIDGE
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
    for dates, design, target in linear_problems(model, sample, limits, points):
        axes, inverse = orthonormal(design)
        solvers = np.einsum("ijpd,jnpd->inpd", inverse, axes)
        spreads = np.sqrt(np.square(inverse).sum(axis=1))
        bounds = list(zip(sample.low, sample.high, solvers, spreads, strict=True))
        if limits.difference is not None:
            floor, ceiling = (
                np.full(sample.dates, bound) for bound in np.clip(limits.difference, -9, 9)
            )
            spread = np.linalg.norm(inverse[1] - inverse[0], axis=0)
            bounds.append((floor, ceiling, solvers[1] - solvers[0], spread))

        parts = 1 + len(dates) * points.shape[1] // _CELLS_AT_ONCE if design.shape[-1] == 1 else 1
        for part in np.array_split(np.arange(len(dates)), parts):
            own, quotes = dates[part], target[:, part]
            error = np.square(quotes).sum(axis=0) - np.square(_applied(axes[0], quotes))
            for axis in axes[1:]:
                error -= np.square(_applied(axis, quotes))
            worst = np.zeros(error.shape, np.float32)
            for low, high, solver, spread in bounds:
                beyond = _applied(solver, quotes)
                beyond -= (low[own] + high[own]) / 2
                beyond = np.abs(beyond, dtype=np.float32)
                beyond -= ((high[own] - low[own]) / 2).astype(np.float32)
                beyond /= spread.astype(np.float32)
                np.maximum(worst, beyond, out=worst)
            yield own, error + np.square(worst)


def orthonormal(design: Floats) -> tuple[Floats, Floats]:
    """Q and the inverse of R, where QR is a design (coefficient, quote, …) over its ridge.

    LAPACK takes one small matrix a call, so this is Gram-Schmidt on all of them at once. Each
    projection is taken out twice, which keeps Q orthogonal where loadings nearly coincide.
    """
    size, count, *stack = design.shape
    axes = np.zeros((size, count + size, *stack))
    axes[:, :count] = design
    for i, axis in enumerate(axes):
        axis[count + i] = np.sqrt(RIDGE)
        for earlier in 2 * list(axes[:i]):
            axis -= earlier * np.einsum("n...,n...->...", earlier, axis)
        axis /= np.sqrt(np.einsum("n...,n...->...", axis, axis))
    # Below the design stood a multiple of the identity, so below Q stands that of R's inverse.
    return axes[:, :count], axes[:, count:].swapaxes(0, 1) / np.sqrt(RIDGE)


def _applied(weights: Floats, quotes: Floats) -> Floats:
    """(point, date) sums over the quotes, with weights (quote, point, date) that may be shared."""
    if weights.shape[-1] == 1:
        return np.asarray(weights[..., 0].T @ quotes)
    return np.asarray(np.einsum("npd,nd->pd", weights, quotes))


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
