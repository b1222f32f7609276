"""How a curve gives its rates in the quotes' own convention: through nodes, or by a model."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from curvecli.conventions.arrays import ByDays, Floats
from curvecli.conventions.compounding import Compounding
from curvecli.curves.interpolation import SCHEMES, from_origin, interpolate
from curvecli.curves.models import model_for
from curvecli.curves.models.model import Model
from curvecli.curves.nodes import Node

_NO_DISCOUNT = 27
"""−ln D this large is a spline's discount factor that has reached zero."""


@dataclass(frozen=True)
class InterpolatedRates:
    """Rates joined by a scheme, and held flat beyond the nodes."""

    scheme: str
    compounding: Compounding
    """A scheme that shapes forwards takes the rates as zero rates that compound so."""

    def bind(self, nodes: Sequence[Node]) -> ByDays:
        """The rate, as a decimal, for terms in days."""
        knots = [(node.days, node.rate) for node in nodes if node.is_knot]
        days, rates = np.array(knots, np.float64).T
        if not SCHEMES[self.scheme].shapes_forwards:
            return interpolate(self.scheme, days, rates)
        log_growth = from_origin(self.scheme, days, self.compounding.log_growth(rates, days))

        def rate(at: Floats) -> Floats:
            within = np.clip(at, days[0], days[-1])
            return self.compounding.rate(log_growth(within), within)

        return rate


@dataclass(frozen=True)
class ModelRates:
    """A model with its parameters. The curve's nodes are only the quotes that it runs near."""

    model: str
    coefficients: tuple[float, ...]
    shapes: tuple[float, ...]
    year_days: int

    def bind(self, nodes: Sequence[Node]) -> ByDays:
        """The rate, as a decimal, for terms in days."""
        model = model_for(self.model, len(nodes), len(self.shapes) - 1)
        parameters = np.array(self.coefficients)[:, None], np.array(self.shapes)[:, None]
        return lambda days: rates_of(model, *parameters, days[:, None] / self.year_days)[:, 0]


def rates_of(model: Model, coefficients: Floats, shapes: Floats, years: Floats) -> Floats:
    """A model's rates at any terms. Past a spline's last knot, its last forward rate is held."""
    if model.knots is None:
        return model.rates(coefficients, shapes, years)

    def growth(at: Floats) -> Floats:
        logs = model.rates(coefficients, shapes, at) * at
        return np.where(logs < _NO_DISCOUNT, logs, np.nan)

    end, moment = shapes[-1:], 1e-4
    forward = (growth(end) - growth(end - moment)) / moment
    beyond = np.where(years > end, forward * (years - end), 0)
    return np.asarray((growth(np.minimum(years, end)) + beyond) / np.maximum(years, 1e-9))
