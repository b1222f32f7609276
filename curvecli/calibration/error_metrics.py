"""How far a model lies from its quotes."""

import numpy as np

from curvecli.conventions.arrays import Floats, Ints

ERROR_SCALE = {"bp": 100, "price": 1}
"""From the units of a quote to those in which its error is shown."""


def error_metrics(quotes: Floats, errors: Floats, first: Ints) -> dict[str, Floats]:
    """For each date, whose quotes start at `first`: MAE, RMSE, the largest, MAPE and RMSPE.

    The last two are in percent. A quote of zero has no relative error, and is left out of them.

    >>> error_metrics(np.array([4.0, 0.0]), np.array([1.0, -1.0]), np.array([0]))["mape"]
    array([25.])
    """
    sizes, nonzero = np.abs(errors), quotes != 0
    relative = 100 * sizes / np.where(nonzero, np.abs(quotes), np.inf)

    def mean(values: Floats, counted: Floats) -> Floats:
        counts = np.add.reduceat(counted, first)
        return np.asarray(np.add.reduceat(values, first) / np.where(counts > 0, counts, np.nan))

    every, some = np.ones(len(quotes)), nonzero.astype(np.float64)
    return {
        "mae": mean(sizes, every),
        "mape": mean(relative, some),
        "rmse": np.sqrt(mean(sizes**2, every)),
        "rmspe": np.sqrt(mean(relative**2, some)),
        "max": np.maximum.reduceat(sizes, first),
    }
