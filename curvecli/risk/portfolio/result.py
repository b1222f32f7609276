"""Everything that is found of a portfolio, and its totals."""

from collections.abc import Sequence
from dataclasses import dataclass, field
from typing import NamedTuple

import numpy as np

from curvecli.conventions.arrays import Floats, Texts
from curvecli.market_data.positions import Positions
from curvecli.messages.message import Message
from curvecli.risk.portfolio.ladder import Ladder
from curvecli.risk.portfolio.pnl import ProfitAndLoss
from curvecli.risk.portfolio.valuation import Valued
from curvecli.risk.portfolio.var import HistoricalChanges


class Total(NamedTuple):
    """A sum, and how many positions it lacks."""

    amount: float
    lacking: int

    @classmethod
    def of(cls, values: Floats) -> "Total":
        """NaN is a position whose figure is not known."""
        return cls(float(np.nansum(values)), int(np.isnan(values).sum()))


@dataclass(frozen=True)
class PortfolioRisk:
    """A valued portfolio, with each measure that was asked for."""

    valued: Valued
    apart: Positions
    """The rows that are no holdings, and are in no figure."""
    ladder: Ladder
    udi: float | None
    messages: list[Message]
    by: dict[str, Texts] = field(default_factory=dict)
    """For each column that has subtotals, every position's entry in it."""
    scenarios: dict[str, Floats] = field(default_factory=dict)
    history: HistoricalChanges | None = None
    levels: Sequence[float] = ()
    pnl: ProfitAndLoss | None = None

    @property
    def figures(self) -> dict[str, Floats]:
        """The columns that add up. A swap has no spread, and so no risk of one."""
        valued = self.valued
        spread_dv01 = np.where(valued.positions.is_swap, 0 * valued.value, valued.spread_dv01)
        return {"value": valued.value, "dv01": self.ladder.dv01, "spread_dv01": spread_dv01}

    @property
    def totals(self) -> dict[str, Total]:
        """The value and the two DV01s."""
        return {name: Total.of(values) for name, values in self.figures.items()}

    @property
    def complete(self) -> bool:
        """Whether every total has every position in it."""
        lacking = any(total.lacking for total in self.totals.values())
        return not lacking and not (self.pnl and np.isnan(self.pnl.spread).any())
