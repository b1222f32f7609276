"""The curves that a portfolio is valued on, and moves in them.

Every risk figure is a revaluation under a stack of moves in ln D, day by day. Only the source of
the moves differs: a Jacobian, a rebuilt curve, or a past day.
"""

import datetime as dt
from collections.abc import Callable, Iterator, Mapping
from dataclasses import dataclass, field
from typing import NamedTuple, TypeAlias

import numpy as np

from curvecli.calibration.sourced_curve import SourcedCurve
from curvecli.conventions.arrays import Floats, Ints, Texts
from curvecli.conventions.tenors import SWAP_PERIOD_DAYS
from curvecli.curves.curve import Curve
from curvecli.curves.curve_set import CurveSet, DailyDiscounts
from curvecli.errors import prefix_errors
from curvecli.market_data.tickers import SWAP_INDEXES

_CELLS_AT_ONCE = 2_000_000
_STANDARD = {
    "nominal": "bonos-zero",
    "real": "udibonos-zero",
    "FTIIE": "ftiie",
    "TIIE28": "tiie-28-ois",
}


class CurveUse(NamedTuple):
    """A curve's own discount factors, or those of the curve that discounts its swaps."""

    name: str
    discounting: bool = False

    def of(self, curve: Curve) -> Curve:
        """That part of a curve of this name."""
        return (self.discounting and curve.discounted_on) or curve


Moves: TypeAlias = Mapping[CurveUse, Floats]
"""Changes in ln D, a row a scenario and a column a day from day 0."""


@dataclass(frozen=True)
class Market:
    """One date's curves by name. Their terms count from `date`, whatever their own date is."""

    date: dt.date
    curves: Mapping[str, SourcedCurve]
    _logs: dict[CurveUse, Floats] = field(default_factory=dict, repr=False)

    def candidates(self, kind: str) -> list[str]:
        """The curves of one market, the likeliest first.

        They are its bootstraps if it has any, led by those on the market's own periods and then by
        its standard curve. Otherwise the longest comes first.
        """
        alike = [name for name, one in self.curves.items() if one.methodology.market == kind]
        if exact := [name for name in alike if self.curves[name].methodology.role]:
            return sorted(exact, key=lambda name: (self.is_unusual(name), name != _STANDARD[kind]))
        return sorted(alike, key=lambda name: -self.curves[name].quoted_nodes[-1].days)

    def is_unusual(self, name: str) -> bool:
        """Whether it is a curve of swaps that pay on other periods than peso swaps do."""
        methodology = self.curves[name].methodology
        period = methodology.conventions.compounding_days
        return methodology.role in SWAP_INDEXES and period != SWAP_PERIOD_DAYS

    def curve_for(self, kind: str) -> str:
        """The curve that values a kind of paper by default; blank if there is none."""
        return next(iter(self.candidates(kind)), "")

    def curves_of(self, named: Texts, kinds: Texts, indexes: Texts) -> Texts:
        """For each position, the curve that it names, else its index's, else its market's."""
        pairs = list(zip(kinds, indexes, strict=True))
        usual = {pair: self.curve_for(pair[1]) or self.curve_for(pair[0]) for pair in set(pairs)}
        return np.where(named == "", np.array([usual[pair] for pair in pairs], object), named)

    def discount_name(self, name: str) -> str:
        """What the portfolio calls the curve that discounts another's swaps."""
        own = self.curves[name].discounted_on
        assert own
        same = (key for key, one in self.curves.items() if one.methodology.name == own.name)
        return next(same, own.name)

    def logs(self, use: CurveUse, last_day: int) -> Floats:
        """ln D on each day up to that one."""
        if len(self._logs.get(use, ())) <= last_day:
            curve = self.curves[use.name]
            with prefix_errors(curve.location), np.errstate(all="ignore"):
                self._logs[use] = use.of(curve).log_discount(np.arange(last_day + 1.0))
        return self._logs[use][: last_day + 1]


@dataclass(frozen=True)
class Group:
    """Positions that are valued on the same curves, as multiples of a few distinct instruments."""

    rows: Ints
    instrument: Ints
    """For each of `rows`, which of the instruments it holds."""
    quantity: Floats
    discounting: CurveUse
    projection: CurveUse
    prices: Callable[[CurveSet], Floats]
    """Each instrument's value, along the last axis."""
    size: int
    """How many numbers one valuation works on."""
    last_day: int

    @property
    def uses(self) -> tuple[CurveUse, ...]:
        """The curves that its value depends on."""
        return tuple(dict.fromkeys((self.discounting, self.projection)))

    def curve_set(self, market: Market, moves: Moves | None = None) -> CurveSet:
        """Its curves, perhaps moved."""
        logs = {use: market.logs(use, self.last_day) for use in self.uses}
        if moves:
            logs = {use: own + moves[use][:, : len(own)] for use, own in logs.items()}
        return CurveSet(
            DailyDiscounts(logs[self.discounting]), DailyDiscounts(logs[self.projection])
        )

    def values(self, market: Market) -> Floats:
        """Each position's value."""
        with np.errstate(all="ignore"):
            return np.asarray(self.prices(self.curve_set(market))[self.instrument] * self.quantity)

    def changes(self, market: Market, moves: Moves) -> Floats:
        """Each position's change in value, a row a scenario."""
        moved = np.concatenate(list(self._price_changes(market, moves)))
        return np.asarray(moved[:, self.instrument] * self.quantity)

    def total_changes(self, market: Market, moves: Moves) -> Floats:
        """The change in the value of all its positions, for each scenario."""
        held = np.bincount(self.instrument, self.quantity)
        return np.concatenate([part @ held for part in self._price_changes(market, moves)])

    def _price_changes(self, market: Market, moves: Moves) -> Iterator[Floats]:
        step = max(_CELLS_AT_ONCE // max(self.size, self.last_day), 1)
        with np.errstate(all="ignore"):
            base = self.prices(self.curve_set(market))
            for start in range(0, len(moves[self.discounting]), step):
                some = {use: moves[use][start : start + step] for use in self.uses}
                yield self.prices(self.curve_set(market, some)) - base
