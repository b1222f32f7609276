"""Everything that is found of a portfolio, and its totals."""

from collections.abc import Sequence
from dataclasses import dataclass, field
from typing import NamedTuple

import numpy as np

from curvecli.conventions.arrays import Floats, Texts
from curvecli.conventions.currencies import UDIS
from curvecli.messages.message import Message
from curvecli.portfolio.measures.ladder import Ladder
from curvecli.portfolio.measures.pnl import ProfitAndLoss
from curvecli.portfolio.measures.var import HistoricalChanges
from curvecli.portfolio.position_values import PositionValues
from curvecli.portfolio.positions import Positions


class Total(NamedTuple):
    """A sum, and how many positions it lacks."""

    amount: float
    lacking: int

    @classmethod
    def of(cls, values: Floats) -> "Total":
        """NaN is a position whose figure is not known."""
        return cls(float(np.nansum(values)), int(np.isnan(values).sum()))


@dataclass(frozen=True, eq=False)
class PortfolioRisk:
    """A valued portfolio, with each measure that was asked for."""

    valued: PositionValues
    excluded: Positions
    """The rows that are no holdings, and are in no figure."""
    ladder: Ladder
    messages: list[Message]
    by: dict[str, Texts] = field(default_factory=dict)
    """For each column that has subtotals, every position's entry in it."""
    scenarios: dict[str, Floats] = field(default_factory=dict)
    history: HistoricalChanges | None = None
    levels: Sequence[float] = ()
    pnl: ProfitAndLoss | None = None

    @property
    def udi(self) -> float | None:
        """The day's exchange rate of the UDI, which the reports show."""
        return self.valued.market.securities.exchange_rates.get(UDIS)

    @property
    def figures(self) -> dict[str, Floats]:
        """The columns that add up, in pesos. What has no spread has no risk of one."""
        valued = self.valued
        spread_dv01 = np.where(valued.has_spread, valued.spread_dv01, 0 * valued.value)
        return {"value": valued.value, "dv01": self.ladder.dv01, "spread_dv01": spread_dv01}

    @property
    def totals(self) -> dict[str, Total]:
        """The value and the two DV01s."""
        return {name: Total.of(values) for name, values in self.figures.items()}

    @property
    def complete(self) -> bool:
        """Whether every total has every position in it."""
        is_partial = any(total.lacking for total in self.totals.values())
        return not is_partial and not (self.pnl and np.isnan(self.pnl.spread).any())
