"""Among nearly equal fits, the one nearest the day before's (Alberti, 2019)."""

from collections.abc import Mapping

import numpy as np

from curvecli.curves.fitting.fit import Fits
from curvecli.curves.fitting.limits import Limits
from curvecli.curves.fitting.projection import Point, project
from curvecli.curves.models.model import Model

_SHARES = np.array([1 / 32, 1 / 16, 1 / 8, 1 / 4, 3 / 8, 1 / 2, 5 / 8, 3 / 4, 7 / 8, 1])


def steady(
    model: Model,
    fits: Fits,
    limits: Limits,
    column: int,
    before: Mapping[str, float],
    tolerance: float,
) -> Point:
    """The nearest fit whose RMSE is within `tolerance`, a share, of the best.

    The candidates are the shapes of the day before, and those on the way from them to each local
    best. Distance is Euclidean, with rates in percent and shapes in their own units.
    """
    best = fits.best.take(np.array([column]))
    allowed = best.error[0] * (1 + tolerance) ** 2
    rivals = fits.rivals.logs[:, (fits.owner == column) & (fits.rivals.error <= allowed)]
    rivals = rivals[:, np.unique(np.round(rivals, 2), axis=1, return_index=True)[1]]
    origin = np.clip(
        np.log(np.maximum([before[name] for name in model.shapes], 1e-10)), limits.low, limits.high
    )[:, None]
    ways = origin[:, :, None] + (rivals - origin)[:, :, None] * _SHARES
    logs = np.concatenate([origin, ways.reshape(len(origin), -1)], axis=1)
    logs = logs.compress(limits.holds(logs), axis=1)

    tried = Point.joined(
        [best, project(model, fits.sample.take(np.full(logs.shape[1], column)), limits, logs)]
    )
    parameters = model.parameters(tried.coefficients, np.exp(tried.logs))
    moves = [
        (values - before[name]) * (100 if name in model.in_percent else 1)
        for name, values in parameters.items()
    ]
    distance = np.where(tried.error <= allowed, np.square(moves).sum(axis=0), np.inf)
    return tried.take(np.array([distance.argmin()]))
