"""A model's bounds: its own, scaled from the quotes, under those that the methodology gives."""

import numpy as np

from curvecli.calibration.fit.sample import Sample
from curvecli.calibration.fit.shape_bounds import ShapeBounds
from curvecli.calibration.fit.variable_projection import LocalFit
from curvecli.conventions.arrays import Flags, Floats
from curvecli.curves.models.model import Model
from curvecli.errors import InputError
from curvecli.messages.language import Text
from curvecli.methodology.schema import Fit

_UNBOUNDED = 10.0
"""A thousand percent stands for no bound."""
_WIDEST_SHAPES = (1e-10, 1e4)
_TOUCHING = 1e-11


def unit_of(model: Model, name: str) -> float:
    """What a parameter is multiplied by, as users write it."""
    return 100 if name in model.in_percent else 1


def _given(
    model: Model, method: Fit, name: str, widest: tuple[float, float]
) -> tuple[float, float] | None:
    fixed = dict(zip(("tau1", "tau2"), method.fixed_taus, strict=False))
    if name in fixed:
        return fixed[name], fixed[name]
    pair = method.bounds.get(name) or (method.bounds.get("tau") if name.startswith("tau") else None)
    if pair is None:
        return None
    low, high = (
        end if bound is None else bound / unit_of(model, name)
        for bound, end in zip(pair, widest, strict=True)
    )
    return max(low, widest[0]), max(high, widest[0])


def shape_limits(model: Model, method: Fit) -> ShapeBounds:
    """The bounds that all dates share."""
    ranges = [
        _given(model, method, name, _WIDEST_SHAPES) or usual for name, usual in model.shapes.items()
    ]
    low, high = np.log(np.reshape(ranges, (-1, 2))).T
    gap = np.log(method.tau_ratio) if model.shapes_apart and (high > low).any() else None
    difference = _given(model, method, model.difference or "", (-np.inf, np.inf))
    limits = ShapeBounds(low, high, gap, difference)
    if limits.searched and not limits.grid[2].any():
        raise InputError(
            Text(
                "fit.bounds: no two τs within them are {tau_ratio:g} times apart",
                tau_ratio=method.tau_ratio,
            ),
            Text("Widen them, or lower fit.tau_ratio"),
        )
    return limits


def coefficient_bounds(
    model: Model, method: Fit, lowest: Floats, highest: Floats
) -> tuple[Floats, Floats]:
    """(coefficient, date) bounds, from each date's lowest and highest rate."""
    low, high = np.empty((2, len(model.coefficients), len(lowest)))
    for row, (name, usual) in enumerate(
        zip(model.coefficients, model.bounds(lowest, highest, method.to == "prices"), strict=True)
    ):
        squared = name in model.squared
        given = _given(model, method, name, (0 if squared else -_UNBOUNDED, _UNBOUNDED))
        low[row], high[row] = usual if given is None else np.power(given, 2 if squared else 1)
    if difference := _given(model, method, model.difference or "", (-np.inf, np.inf)):
        # A default bound gives way where it would leave the methodology's own no room.
        if model.coefficients[1] not in method.bounds:
            low[1] = np.minimum(low[1], low[0] + difference[1])
            high[1] = np.maximum(high[1], high[0] + difference[0])
        elif model.coefficients[0] not in method.bounds:
            low[0] = np.minimum(low[0], low[1] - difference[0])
            high[0] = np.maximum(high[0], high[1] - difference[1])
        elif (low[1] - high[0] > difference[1]).any() or (high[1] - low[0] < difference[0]).any():
            raise InputError(
                Text(
                    "fit.bounds: those of {bounds} contradict one another",
                    bounds=", ".join(method.bounds),
                )
            )
    return low, high


def binding(model: Model, sample: Sample, limits: ShapeBounds, point: LocalFit) -> dict[str, Flags]:
    """For each bounded name, the dates on which it is on a bound. A fixed value is not."""

    def touches(value: Floats, low: Floats | float, high: Floats | float) -> Flags:
        return np.asarray(((value <= low + _TOUCHING) | (value >= high - _TOUCHING)) & (high > low))

    on_bounds = map(touches, point.coefficients, sample.low, sample.high)
    found = dict(zip(model.coefficients, on_bounds, strict=True))
    found |= dict(
        zip(model.shapes, map(touches, point.logs, limits.low, limits.high), strict=False)
    )
    if model.difference and limits.difference:
        found[model.difference] = touches(
            point.coefficients[1] - point.coefficients[0], *limits.difference
        )
    if limits.gap is not None:
        found["tau_ratio"] = touches(np.abs(point.logs[1] - point.logs[0]), limits.gap, np.inf)
    return found
