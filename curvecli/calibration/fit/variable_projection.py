"""The best coefficients for given shapes, and how the error changes with the shapes.

This is variable projection (Golub and Pereyra, 1973), with Kaufman's (1975) curvature.
"""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Self

import numpy as np

from curvecli.calibration.fit.bounded_least_squares import (
    merge_first_two,
    minimise,
    minimise_with_difference,
    solve_free,
)
from curvecli.calibration.fit.sample import Sample
from curvecli.calibration.fit.shape_bounds import ShapeBounds
from curvecli.conventions.arrays import Flags, Floats, Ints
from curvecli.curves.models.model import Model

RIDGE = 1e-14
"""A pull towards zero too weak to move a rate. It decides between loadings that coincide."""

_MOST_LINEARISATIONS = 40
_SETTLED_LOG_STEP = 1e-8
_LARGEST_LOG_STEP = 0.7
"""No step changes a discount factor by more than this, or a century bond's would overflow."""


@dataclass
class LocalFit:
    """A fit for each column, with half the gradient and curvature of its error by ln shape."""

    logs: Floats
    coefficients: Floats
    error: Floats
    """The weighted sum of squares."""
    gradient: Floats
    curvature: Floats

    def take(self, columns: Ints) -> Self:
        """Those columns."""
        return type(self)(*(value.take(columns, axis=-1) for value in vars(self).values()))

    @classmethod
    def joined(cls, points: Sequence[Self]) -> Self:
        """The columns of each in turn."""
        fields = zip(*(vars(point).values() for point in points), strict=True)
        return cls(*(np.concatenate(parts, axis=-1) for parts in fields))

    def put(self, columns: Ints, other: "LocalFit") -> None:
        """Replaces those columns."""
        for name, value in vars(self).items():
            value[..., columns] = getattr(other, name)


def project(
    model: Model, sample: Sample, limits: ShapeBounds, logs: Floats, start: Floats | None = None
) -> LocalFit:
    """The fit at these logarithms of the shapes. `start` is a guess at the coefficients."""
    if sample.dates == 1:
        # numpy sums a lone column in another order, and a date must not depend on its company.
        twice = np.zeros(2, np.int64)
        start = None if start is None else start.take(twice, axis=1)
        return project(model, sample.take(twice), limits, logs.take(twice, axis=1), start).take(
            twice[:1]
        )

    loadings, slopes = model.basis(np.exp(logs), sample.years)
    if sample.amounts is None and model.link is None:
        pull: Floats | float = 1.0
        design = _scaled(loadings, sample.scale)
        target = sample.target * sample.scale
        gram, coefficients, tied = _solve(design, target, sample, limits, start)
    else:
        stacked = np.array(loadings)
        at_last_term = stacked[:, -1] * sample.years[-1]
        reach = max(stacked.max(), -stacked.min()) * sample.years.max()
        coefficients = _first_guess(model, sample, limits, loadings) if start is None else start
        for _ in range(_MOST_LINEARISATIONS):
            total = _combined(stacked, coefficients)
            design, residual, pull = linearise(model, sample, list(stacked), total)
            target = residual + _combined(design, coefficients)
            gram, goal, tied = _solve(design, target, sample, limits, coefficients)
            change = goal - coefficients
            if not model.link and _is_middling(change, at_last_term, reach):
                coefficients = goal
                continue
            step = _combined(stacked, change)
            if model.link:
                step *= model.link(total, sample.years)[1]
            size = np.abs(step * sample.years).max(axis=0)
            coefficients = goal - change * np.maximum(1 - _LARGEST_LOG_STEP / (size + 1e-300), 0)
            if not (size > _SETTLED_LOG_STEP).any():
                break

    residual = target - _combined(design, coefficients)
    error = _dot(residual, residual) + RIDGE * _dot(coefficients, coefficients)
    if not limits.searched:
        return LocalFit(
            logs, coefficients, error, np.zeros_like(logs), np.zeros((len(logs), *logs.shape))
        )
    jacobian = _scaled(
        [sample.collect(pull * slope) for slope in slopes(coefficients)], sample.scale
    )
    cross = np.einsum("inp,jnp->ijp", design, jacobian)
    free = (coefficients > sample.low) & (coefficients < sample.high)
    if tied is not None:
        gram, cross = merge_first_two(gram, cross, tied)
        free[0] &= free[1] | ~tied
        free[1] &= ~tied
    absorbed = np.einsum("kip,kjp->ijp", cross, solve_free(gram, cross, free))
    gradient = -np.einsum("inp,np->ip", jacobian, residual)
    return LocalFit(logs, coefficients, error, gradient, _gram(jacobian) - absorbed)


def _is_middling(change: Floats, at_last_term: Floats, reach: float) -> bool:
    """Whether a step is surely too large to be the last, and too small to need shortening.

    Most are, and need not be measured at every term. `at_last_term` is what a unit of each
    coefficient adds to −ln D there, and `reach` is no less than it adds at any term.
    """
    least, most = np.abs(_dot(at_last_term, change)).max(), reach * np.abs(change).sum(axis=0).max()
    return bool(least > 1.01 * _SETTLED_LOG_STEP and most < 0.99 * _LARGEST_LOG_STEP)


def linearise(
    model: Model, sample: Sample, loadings: Sequence[Floats], total: Floats
) -> tuple[Floats, Floats, Floats | float]:
    """About the curve whose sum of loadings is `total`: the design, the residuals, and the pull."""
    rates, by_total = model.link(total, sample.years) if model.link else (total, None)
    value, pull = sample.value(rates)
    pull = pull if by_total is None else pull * by_total
    design = np.empty((len(loadings), *value.shape))
    for loading, row in zip(loadings, design, strict=True):
        np.multiply(sample.collect(pull * loading), sample.scale, out=row)
    return design, (sample.target - value) * sample.scale, pull


def _first_guess(
    model: Model, sample: Sample, limits: ShapeBounds, loadings: Sequence[Floats]
) -> Floats:
    """The coefficients of the problem made linear about each quote's own rate."""
    rates = sample.rates if sample.amounts is None else sample.own_rates()
    total = np.expm1(-rates * sample.years) if model.link else rates
    design, residual, pull = linearise(model, sample, loadings, total)
    return _solve(
        design, residual + sample.collect(pull * total) * sample.scale, sample, limits, None
    )[1]


def _solve(
    design: Floats, target: Floats, sample: Sample, limits: ShapeBounds, start: Floats | None
) -> tuple[Floats, Floats, Flags | None]:
    gram, moment = _gram(design), np.einsum("inp,np->ip", design, target)
    for i, row in enumerate(gram):
        row[i] += RIDGE
    start = (sample.low + sample.high) / 2 if start is None else start
    if limits.difference is None:
        return gram, minimise(gram, moment, sample.low, sample.high, start), None
    return gram, *minimise_with_difference(
        gram, moment, sample.low, sample.high, start, limits.difference
    )


def _scaled(rows: Sequence[Floats], scale: Floats) -> Floats:
    """`np.array(rows) * scale`, without the copy."""
    product = np.empty((len(rows), *np.broadcast_shapes(rows[0].shape, scale.shape)))
    for row, own in zip(rows, product, strict=True):
        np.multiply(row, scale, out=own)
    return product


def _gram(rows: Floats) -> Floats:
    gram = np.empty((len(rows), len(rows), rows.shape[-1]))
    for i, row in enumerate(rows):
        gram[i, i:] = gram[i:, i] = np.einsum("np,jnp->jp", row, rows[i:])
    return gram


def _combined(rows: Floats, coefficients: Floats) -> Floats:
    """`weighted_sum` of a stack, which needs no temporary array."""
    return np.asarray(np.einsum("inp,ip->np", rows, coefficients))


def _dot(one: Floats, other: Floats) -> Floats:
    return np.asarray(np.einsum("np,np->p", one, other))
