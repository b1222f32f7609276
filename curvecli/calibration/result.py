"""What a methodology makes of the quotes of one date, or of many."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from functools import cached_property
from typing import TYPE_CHECKING

import numpy as np

from curvecli.calibration.bond_discounts import needs_bond_discounts, with_bond_discounts
from curvecli.calibration.bond_quotes import par_notes
from curvecli.calibration.error_metrics import error_metrics
from curvecli.calibration.shape import Shape, shape_of
from curvecli.conventions.arrays import Floats
from curvecli.curves.curve import Curve
from curvecli.market_data.market_data import MarketData
from curvecli.messages.message import Message
from curvecli.methodology.schema import Methodology

if TYPE_CHECKING:
    from curvecli.calibration.fit.many_dates import FittedStack


@dataclass(frozen=True, eq=False)
class Calibration:
    """Calibrated curves, with their market quotes and model quotes. One date is a stack of one."""

    markets: MarketData
    """The dates that have a curve, with a rate for every quote."""
    methodology: Methodology
    solved: "list[Curve] | FittedStack"
    """A fitted stack makes a date's `Curve` only when it is asked for: a history has thousands."""
    quoted: Floats
    model: Floats
    """Like `quoted`, in percent or in price points."""
    parameters: dict[str, Floats] = field(default_factory=dict)
    """A model's, by date, in the units that users write."""
    least_errors: Floats | None = None
    """Each date's weighted RMSE before the tie-break of `fit.stable`, as a share of it after."""

    @cached_property
    def curve(self) -> Curve:
        """The curve of a calibration of one date."""
        (curve,) = map(self.curve_at, range(len(self.markets)))
        return curve

    def curve_at(self, index: int) -> Curve:
        """One date's curve."""
        curve = self.solved[index] if isinstance(self.solved, list) else self.solved.curve(index)
        if not self._needs_bond_discounts:
            return curve
        return with_bond_discounts(curve, self.markets.at(index), self.methodology)

    @cached_property
    def _needs_bond_discounts(self) -> bool:
        return needs_bond_discounts(self.markets, self.methodology)

    @cached_property
    def rate_errors(self) -> Floats:
        """Quote less model in percent; as yields, where the quotes are prices."""
        if isinstance(self.solved, list) or not self.solved.prices:
            return self.quoted - self.model
        return self.solved.prices.yield_errors(self.solved.model_quotes)

    def notes_at(self, index: int) -> list[Message]:
        """What was assumed to get one date's discount factors."""
        return par_notes(self.markets.quotes.take(self.markets.rows(index)), self.methodology)

    @property
    def method_phrases(self) -> list[str]:
        """The keys of the sentences by which a report says how the parameters were found."""
        if not (fit := self.methodology.fit):
            return []
        robust = ["fit.robust"] if fit.loss == "robust" else []
        return [f"model.{fit.model}", f"fit.to.{fit.to}", f"fit.weights.{fit.weights}", *robust]

    @property
    def metrics(self) -> dict[str, Floats]:
        """MAE, MAPE, RMSE, RMSPE and the largest error, by date."""
        return error_metrics(self.quoted, self.quoted - self.model, self.markets.bounds[:-1])

    @property
    def shape(self) -> Shape:
        """The shape of one date's quotes. The funding rate is left out: it is of another market."""
        return shape_of(self.markets.quotes.rate, self.methodology.checks.flat_bp / 100)

    def rates_at(self, days: Floats) -> Floats:
        """(date, term) rates, in percent."""
        if not isinstance(self.solved, list):
            return self.solved.rates_at(days)
        return np.reshape([one.rate(days) for one in self.solved], (len(self.solved), len(days)))


def parameters_at(parameters: Mapping[str, Floats], index: int = 0) -> dict[str, float]:
    """One date's parameters, without those that its spline lacks; none before the first date."""
    found = {name: float(values[index]) for name, values in parameters.items() if index >= 0}
    return {name: value for name, value in found.items() if not np.isnan(value)}
