"""A trust-region descent from many starts at once, each to its local minimum.

The curvature is Gauss-Newton's while the error falls fast, and is updated by BFGS once it does
not, as where residuals are large (Fletcher and Xu, 1987).
"""

import numpy as np

from curvecli.calibration.fit.sample import Sample
from curvecli.calibration.fit.shape_bounds import ShapeBounds
from curvecli.calibration.fit.variable_projection import LocalFit, project
from curvecli.conventions.arrays import Floats, Ints
from curvecli.curves.models.model import Model

_MOST_STEPS = 150
_FIRST_RADIUS = 0.15
_COLUMN_CELLS = 40_000
"""Columns are projected a block at a time, so that a block stays in the processor's cache."""


def descend(
    model: Model,
    sample: Sample,
    limits: ShapeBounds,
    date_index: Ints,
    logs: Floats,
    margin: float = 0,
    to_beat: Floats | float = np.inf,
) -> LocalFit:
    """Refines each start, whose date is `date_index`.

    A start is given up once it is settling more than `margin` (a share) above its date's best,
    or above the error `to_beat` that an earlier round reached.
    """
    best = project_columns(model, sample, limits, date_index, logs, None)
    open_, radius = np.arange(len(date_index)), np.full(len(date_index), _FIRST_RADIUS)
    for count in range(_MOST_STEPS if limits.searched else 0):
        here = best.take(open_)
        step = _step(here, radius, limits)
        length, predicted_decrease = np.abs(step).max(axis=0), -_change(here, step)
        leading = np.full(sample.dates, to_beat)
        np.minimum.at(leading, date_index, best.error)
        behind = here.error - (1 + margin) * leading[date_index[open_]]
        hopeless = (count >= 2) & (
            behind > np.where(length < radius / 2, 30, 3000) * predicted_decrease
        )
        going = np.flatnonzero(
            (predicted_decrease > 1e-13 * here.error) & (length > 1e-9) & ~hopeless
        )
        if not going.size:
            break
        open_, here, step = open_[going], here.take(going), step.take(going, axis=1)
        radius, length, predicted_decrease = radius[going], length[going], predicted_decrease[going]

        tried = np.clip(here.logs + step, limits.low[:, None], limits.high[:, None])
        there = project_columns(model, sample, limits, date_index[open_], tried, here.coefficients)
        gain = here.error - there.error
        learnt = _bfgs(here.curvature, step, there.gradient - here.gradient)
        there.curvature = np.where(gain > 0.2 * here.error, there.curvature, learnt)
        better = gain > 0
        best.curvature[..., open_] = learnt
        best.put(open_[better], there.take(np.flatnonzero(better)))
        widened = np.where(gain > 0.5 * predicted_decrease, np.clip(3 * length, radius, 1), radius)
        radius = np.where(gain < 0.1 * predicted_decrease, length / 3, widened)
    return best


def project_columns(
    model: Model,
    sample: Sample,
    limits: ShapeBounds,
    date_index: Ints,
    logs: Floats,
    start: Floats | None,
) -> LocalFit:
    """`project` for any number of columns, each of the date `date_index`."""
    count, points = len(date_index), []
    blocks = np.array_split(
        np.arange(count), min(1 + count * len(sample.years) // _COLUMN_CELLS, count)
    )
    for block in blocks:
        own, guess = sample.take(date_index[block]), None if start is None else start.take(block, 1)
        points.append(project(model, own, limits, logs.take(block, axis=1), guess))
    return LocalFit.joined(points)


def _change(point: LocalFit, step: Floats) -> Floats:
    """The change in error that the quadratic model expects."""
    return np.asarray(
        (step * (2 * point.gradient + (point.curvature * step).sum(axis=1))).sum(axis=0)
    )


def _step(point: LocalFit, radius: Floats, limits: ShapeBounds) -> Floats:
    gradient, curvature, logs = point.gradient, point.curvature, point.logs
    if len(logs) == 1:
        step = _newton(gradient, curvature[0], radius)
        return np.clip(logs + step, limits.low[0], limits.high[0]) - logs

    # Along each principal axis apart, so that a valley's steep side does not slow the way along it.
    angle = np.arctan2(2 * curvature[0, 1], curvature[0, 0] - curvature[1, 1]) / 2
    cos, sin = np.cos(angle), np.sin(angle)
    step = np.zeros_like(logs)
    for axis in (np.array([cos, sin]), np.array([-sin, cos])):
        second_derivative = (axis * (curvature * axis).sum(axis=1)).sum(axis=0)
        step += axis * _newton((axis * gradient).sum(axis=0), second_derivative, radius)
    side = limits.side(logs)
    if (outside := np.flatnonzero(~limits.holds(logs + step, side))).size:
        to_edge = _best_on_edge(
            point.take(outside), limits.corners.take((side[outside] > 0).astype(int), axis=2)
        )
        step[:, outside] = to_edge / np.maximum(np.abs(to_edge).max(axis=0) / radius[outside], 1)
    return step


def _newton(slope: Floats, second_derivative: Floats, radius: Floats) -> Floats:
    return np.asarray(
        -slope / np.maximum(np.maximum(second_derivative, np.abs(slope) / radius), 1e-300)
    )


def _best_on_edge(point: LocalFit, corners: Floats) -> Floats:
    """The step to the lowest point of the quadratic model on a polygon's edges."""
    best, lowest = np.zeros_like(point.logs), np.zeros_like(point.error)
    for corner in range(corners.shape[1]):
        start = corners[:, corner - 1] - point.logs
        along = corners[:, corner] - corners[:, corner - 1]
        curvature_along = (point.curvature * along).sum(axis=1)
        slope = (point.gradient * along + start * curvature_along).sum(axis=0)
        step = start + along * np.maximum(
            _newton(slope, (along * curvature_along).sum(axis=0), np.ones_like(slope)), 0
        )
        change = _change(point, step)
        best, lowest = np.where(change < lowest, step, best), np.minimum(change, lowest)
    return best


def _bfgs(curvature: Floats, step: Floats, gradient_change: Floats) -> Floats:
    """The curvature that also explains the change in gradient, kept positive (Powell)."""
    # Rounding can leave a flat direction slightly negative, which the update would magnify.
    size = np.abs(curvature).max(axis=(0, 1))
    curvature = curvature + np.eye(len(step))[..., None] * (1e-9 * size + 1e-24)
    pushed = (curvature * step).sum(axis=1)
    expected, found = (step * pushed).sum(axis=0), (step * gradient_change).sum(axis=0)
    reliable = expected > 1e-10 * size * np.square(step).sum(axis=0)
    expected = np.where(reliable, expected, 1)
    weak = found < 0.2 * expected
    share = np.where(weak, 0.8 * expected / np.where(weak, expected - found, 1), 1)
    gradient_change = share * gradient_change + (1 - share) * pushed
    found = np.maximum(found, 0.2 * expected)
    update = (
        gradient_change * gradient_change[:, None] / found - pushed * pushed[:, None] / expected
    )
    return np.asarray(np.where(reliable, curvature + update, np.eye(len(step))[..., None] * size))
