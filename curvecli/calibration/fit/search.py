"""The best fit of each date in a sample."""

from dataclasses import dataclass, replace

import numpy as np

from curvecli.calibration.fit.grid_scan import starts
from curvecli.calibration.fit.sample import Sample
from curvecli.calibration.fit.shape_bounds import ShapeBounds
from curvecli.calibration.fit.trust_region import descend
from curvecli.calibration.fit.variable_projection import LocalFit
from curvecli.conventions.arrays import Flags, Floats, Ints
from curvecli.curves.models.model import Model

_NUDGES = (-0.4, 0.4)
_MOST_SUSPECTS = 40
_STRAY_SCALES = 10
_REWEIGHTINGS = 15
_DATES_AT_ONCE = 2000


@dataclass(frozen=True, eq=False)
class Fits:
    """Each date's best fit, and the other local bests that the search found."""

    sample: Sample
    """With the weights that the fit ended on."""
    best: LocalFit
    local_minima: LocalFit
    date_index: Ints
    """The date of each local minimum."""


def fit(model: Model, sample: Sample, limits: ShapeBounds, margin: float = 0) -> Fits:
    """Least squares. Local minima are refined in full only within `margin` of the best."""
    if limits.searched:
        date_index, logs = starts(model, sample, limits)
    else:
        date_index = np.arange(sample.dates)
        fixed = np.log(model.knots(sample.maturities)) if model.knots else limits.low[:, None]
        logs = np.broadcast_to(fixed, (len(fixed), sample.dates)).copy()
    local_minima = descend(model, sample, limits, date_index, logs, margin)
    if limits.searched > 1:
        leading = local_minima.take(_lowest(local_minima.error, date_index))
        near_dates, near = _around(leading.logs, limits)
        if len(near_dates):
            twins = descend(model, sample, limits, near_dates, near, margin, leading.error)
            local_minima = LocalFit.joined([local_minima, twins])
            date_index = np.append(date_index, near_dates)
    return Fits(
        sample, local_minima.take(_lowest(local_minima.error, date_index)), local_minima, date_index
    )


def _around(logs: Floats, limits: ShapeBounds) -> tuple[Ints, Floats]:
    """Starts beside each best fit: where a hump changes sign, twin dips hide in one grid cell."""
    moves = np.concatenate([size * np.eye(len(logs)) for size in _NUDGES], axis=1)
    points = (logs[:, :, None] + moves[:, None]).reshape(len(logs), -1)
    points = np.clip(points, limits.low[:, None], limits.high[:, None])
    allowed = np.flatnonzero(limits.holds(points))
    return allowed // moves.shape[1], points.take(allowed, axis=1)


def fit_robustly(model: Model, sample: Sample, limits: ShapeBounds, scale: float) -> Fits:
    """Minimises Cauchy's loss, Σ w·ln(1 + (e/scale)²), with each error e measured as a rate.

    A flexible model bends to a bad quote and hides it, so reweighting starts from the best of the
    fits that each leave one quote out.
    """
    dates, count = np.arange(sample.dates), len(sample.target)
    spare = count > len(model.coefficients) + limits.searched + 1
    if spare:
        sample = replace(
            sample, scale=sample.scale * ~_outlying_ends(sample, _STRAY_SCALES * scale)
        )
    point = fit(model, sample, limits).best
    errors = np.abs(_rate_errors(model, sample, point))
    lowest = _cauchy_loss(sample, errors / scale)
    worst_first = np.argsort(-errors, axis=0, kind="stable")
    suspects = worst_first if count > _MOST_SUSPECTS else np.arange(count)[:, None]
    blocks = np.array_split(dates, 1 + sample.dates * min(count, _MOST_SUSPECTS) // _DATES_AT_ONCE)
    for block in blocks if spare else ():
        if not len(block):
            continue
        left_out = np.broadcast_to(suspects, errors.shape)[:_MOST_SUSPECTS, block].T
        date_index = np.repeat(block, left_out.shape[1])
        copies = sample.take(date_index)
        without = replace(
            copies, scale=copies.scale * (np.arange(count)[:, None] != left_out.ravel())
        )
        tried = fit(model, without, limits).best
        losses = _cauchy_loss(copies, _rate_errors(model, copies, tried) / scale)
        chosen = _lowest(losses, date_index)
        better = losses[chosen] < lowest[block]
        point.put(block[better], tried.take(chosen[better]))

    for _ in range(_REWEIGHTINGS):
        trust = 1 / np.sqrt(1 + np.square(_rate_errors(model, sample, point) / scale))
        weighted = replace(sample, scale=sample.scale * trust)
        point = descend(model, weighted, limits, dates, point.logs)
    return Fits(weighted, point, point, dates)


def _outlying_ends(sample: Sample, limit: float) -> Flags:
    """The first and last quotes that lie far from both their neighbours' trend and their level.

    No quote beyond holds the model, so it could reach such a one at no cost. Each end is judged
    without its nearest neighbour too, in case that is the bad one.
    """
    years, rates = sample.maturities, sample.rates
    stray = np.zeros(rates.shape, dtype=bool)
    for end, inward in ((0, 1), (-1, -1)):
        gaps = []
        for near in (end + inward, end + 2 * inward):
            span = years[near] - years[near + inward]
            slope = (rates[near] - rates[near + inward]) / np.where(span == 0, np.inf, span)
            trend = rates[near] + slope * (years[end] - years[near])
            low, high = np.minimum(trend, rates[near]), np.maximum(trend, rates[near])
            gaps.append(rates[end] - np.clip(rates[end], low, high))
        stray[end] = np.abs(gaps).min(axis=0) > limit
    return stray


def _rate_errors(model: Model, sample: Sample, point: LocalFit) -> Floats:
    rates = model.rates(point.coefficients, np.exp(point.logs), sample.years)
    return (sample.target - sample.value(rates)[0]) / sample.per_rate


def _cauchy_loss(sample: Sample, errors: Floats) -> Floats:
    weights = np.square(sample.scale * sample.per_rate)
    return np.asarray((weights * np.log1p(np.square(errors))).sum(axis=0))


def _lowest(values: Floats, date_index: Ints) -> Ints:
    """For each owner in turn, the column of its lowest value."""
    order = np.lexsort((values, date_index))
    return order[np.flatnonzero(np.diff(date_index[order], prepend=-1))]
