"""One date's market, which products ask by currency, index or security, and which measures move."""

import datetime as dt
from collections.abc import Callable
from dataclasses import dataclass, field, replace

import numpy as np

from curvecli.calibration.sourced_curve import SourcedCurve
from curvecli.conventions.arrays import Floats, Ints
from curvecli.curves.curve_set import DailyDiscounts
from curvecli.errors import prefix_errors
from curvecli.market_data.fixings import Fixings
from curvecli.portfolio.factors import ExchangeRate, Moves, Prices, Spreads, ZeroCurve
from curvecli.portfolio.market_curves import MarketCurves
from curvecli.securities.held import Securities


@dataclass(frozen=True, kw_only=True)
class Market:
    """Once it is moved, it is a stack of markets: what has moved has a row for each scenario."""

    date: dt.date
    curves: MarketCurves
    """Their terms count from `date`, whatever their own date is."""
    securities: Securities
    fixings: Callable[[SourcedCurve], Fixings] = lambda curve: Fixings("", {}, {})
    """The past rates of a curve's index."""
    moves: Moves = field(default_factory=dict)
    _logs: dict[ZeroCurve, Floats] = field(default_factory=dict, repr=False)

    def moved(self, moves: Moves) -> "Market":
        """The stack of markets that those moves give."""
        return replace(self, moves=moves)

    def with_curves(self, curves: MarketCurves) -> "Market":
        """The same date and securities, on other curves."""
        return replace(self, curves=curves, _logs={})

    def discounts(self, factor: ZeroCurve, last_day: int) -> DailyDiscounts:
        """A curve's discount factors on each day up to that one."""
        curve = self.curves[factor.name]
        if len(self._logs.get(factor, ())) <= last_day:
            with prefix_errors(curve.location), np.errstate(all="ignore"):
                self._logs[factor] = factor.within(curve).log_discount(np.arange(last_day + 1.0))
        logs = self._logs[factor][: last_day + 1]
        if factor in self.moves:
            return DailyDiscounts(logs + self.moves[factor][:, : last_day + 1])
        return DailyDiscounts(logs)

    def exchange_rate(self, currency: str) -> Floats | float:
        """The pesos to one unit of a currency.

        A rate that is not known starts at 1, which serves what the vendor prices in pesos.
        """
        rate, move = self.securities.exchange_rates.get(currency, 1.0), ExchangeRate(currency)
        return rate * np.exp(self.moves[move]) if move in self.moves else rate

    def security_moves(self, factor: Spreads | Prices, rows: Ints) -> Floats:
        """How far those securities' spreads or prices have moved."""
        return self.moves[factor][:, rows] if factor in self.moves else np.zeros(len(rows))
