"""What a valuation leaves for the P&L of a later one."""

import datetime as dt
from dataclasses import dataclass, replace
from typing import Self

import numpy as np

from curvecli.conventions.arrays import Flags, Floats, Texts
from curvecli.portfolio.market import Market
from curvecli.portfolio.positions import Positions


@dataclass(frozen=True, eq=False, kw_only=True)
class PreviousValuation:
    """Its positions with their values in pesos, and the market that gave them."""

    positions: Positions
    methods: Texts
    value: Floats
    spread: Floats
    """As a decimal."""
    market: Market

    @property
    def date(self) -> dt.date:
        """The day that it is of."""
        return self.market.date

    def take(self, rows: Flags) -> Self:
        """Those positions alone."""
        return replace(
            self,
            positions=self.positions.take(rows),
            methods=self.methods[rows],
            value=self.value[rows],
            spread=self.spread[rows],
        )

    def renamed(self, instruments: Texts) -> Self:
        """With each position's security under another name, as a later vector spells it."""
        securities = self.market.securities
        rows, names = (
            securities.rows_of(self.positions.instrument),
            securities.quotes.instrument.copy(),
        )
        names[rows[rows >= 0]] = instruments[rows >= 0]
        securities = replace(securities, quotes=replace(securities.quotes, instrument=names))
        return replace(
            self,
            positions=replace(self.positions, instrument=instruments),
            market=replace(self.market, securities=securities),
        )

    def positions_on(self, market: Market) -> Positions:
        """Its positions, without the names of curves that another market lacks."""
        named = self.positions.curve
        return replace(self.positions, curve=np.where(np.isin(named, [*market.curves]), named, ""))
