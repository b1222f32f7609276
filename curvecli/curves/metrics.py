"""How far a model lies from its quotes."""

import numpy as np

from curvecli.conventions.arrays import Floats


def error_metrics(quotes: Floats, errors: Floats) -> dict[str, float | None]:
    """MAE, RMSE and the largest error in the quotes' unit; MAPE and RMSPE in percent.

    A quote of zero has no relative error, and is left out of the last two.

    >>> error_metrics(np.array([4.0, 0.0]), np.array([1.0, -1.0]))
    {'mae': 1.0, 'mape': 25.0, 'rmse': 1.0, 'rmspe': 25.0, 'max': 1.0}
    """
    relative = 100 * errors[quotes != 0] / quotes[quotes != 0]
    return {
        "mae": float(np.abs(errors).mean()),
        "mape": float(np.abs(relative).mean()) if relative.size else None,
        "rmse": float(np.sqrt(np.square(errors).mean())),
        "rmspe": float(np.sqrt(np.square(relative).mean())) if relative.size else None,
        "max": float(np.abs(errors).max()),
    }
