"""Among nearly equal fits, the one nearest the day before's (Alberti, 2019)."""

from collections.abc import Mapping

import numpy as np

from curvecli.calibration.fit.bounds import unit_of
from curvecli.calibration.fit.search import Fits
from curvecli.calibration.fit.shape_bounds import ShapeBounds
from curvecli.calibration.fit.variable_projection import LocalFit, project
from curvecli.curves.models.model import Model

_SHARES = np.array([1 / 32, 1 / 16, 1 / 8, 1 / 4, 3 / 8, 1 / 2, 5 / 8, 3 / 4, 7 / 8, 1])


def stable_fit(
    model: Model,
    fits: Fits,
    limits: ShapeBounds,
    column: int,
    before: Mapping[str, float],
    tolerance: float,
) -> LocalFit:
    """The nearest fit whose RMSE is within `tolerance`, a share, of the best.

    The candidates are the shapes of the day before, and those on the way from them to each local
    best. Distance is Euclidean, with rates in percent and shapes in their own units.
    """
    best = fits.best.take(np.array([column]))
    allowed = best.error[0] * (1 + tolerance) ** 2
    local_minima = fits.local_minima.logs[
        :, (fits.date_index == column) & (fits.local_minima.error <= allowed)
    ]
    local_minima = local_minima[
        :, np.unique(np.round(local_minima, 2), axis=1, return_index=True)[1]
    ]
    origin = np.clip(
        np.log(np.maximum([before[name] for name in model.shapes], 1e-10)), limits.low, limits.high
    )[:, None]
    ways = origin[:, :, None] + (local_minima - origin)[:, :, None] * _SHARES
    logs = np.concatenate([origin, ways.reshape(len(origin), -1)], axis=1)
    logs = logs.compress(limits.holds(logs), axis=1)

    tried = LocalFit.joined(
        [best, project(model, fits.sample.take(np.full(logs.shape[1], column)), limits, logs)]
    )
    parameters = model.parameters(tried.coefficients, np.exp(tried.logs))
    moves = [(values - before[name]) * unit_of(model, name) for name, values in parameters.items()]
    distance = np.where(tried.error <= allowed, np.square(moves).sum(axis=0), np.inf)
    return tried.take(np.array([distance.argmin()]))
