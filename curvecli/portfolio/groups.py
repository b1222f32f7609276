"""Positions that depend on the same risk factors, and so are revalued together."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass

import numpy as np

from curvecli.conventions.arrays import Floats, Ints
from curvecli.portfolio.factors import Moves, RiskFactor, ZeroCurve
from curvecli.portfolio.market import Market

_CELLS_AT_ONCE = 2_000_000


@dataclass(frozen=True, eq=False, kw_only=True)
class PositionGroup:
    """Multiples of a few distinct instruments. This is all that a measure sees of a product."""

    rows: Ints
    """Which of the portfolio's positions it has."""
    instrument: Ints
    """For each of `rows`, which of the instruments it holds."""
    quantity: Floats
    factors: tuple[RiskFactor, ...]
    prices: Callable[[Market], Floats]
    """The value in pesos of one unit of each instrument, along the last axis."""
    size: int
    """How many numbers one valuation works on."""
    last_day: int = 1
    """The longest term at which it reads a curve."""
    needs_own_history: bool = False
    """Whether it depends on its curves so much that no other's history may stand for theirs."""

    @property
    def curves(self) -> list[ZeroCurve]:
        """The curves among its factors."""
        return [one for one in dict.fromkeys(self.factors) if isinstance(one, ZeroCurve)]

    def values(self, market: Market) -> Floats:
        """Each position's value in pesos."""
        with np.errstate(all="ignore"):
            return np.asarray(self.prices(market)[self.instrument] * self.quantity)

    def changes(self, market: Market, moves: Moves) -> Floats:
        """Each position's change in value, a row a scenario."""
        moved = np.concatenate(list(self._price_changes(market, moves)))
        return np.asarray(moved[:, self.instrument] * self.quantity)

    def total_changes(self, market: Market, moves: Moves) -> Floats:
        """The change in the value of all its positions, for each scenario."""
        held = np.bincount(self.instrument, self.quantity)
        return np.concatenate([part @ held for part in self._price_changes(market, moves)])

    def _price_changes(self, market: Market, moves: Moves) -> Iterator[Floats]:
        count = len(next(iter(moves.values())))
        step = max(_CELLS_AT_ONCE // max(self.size, self.last_day), 1)
        with np.errstate(all="ignore"):
            base = self.prices(market)
            for start in range(0, count, step):
                some = {factor: move[start : start + step] for factor, move in moves.items()}
                changes = self.prices(market.moved(some)) - base
                yield np.broadcast_to(changes, (min(step, count - start), len(base)))
