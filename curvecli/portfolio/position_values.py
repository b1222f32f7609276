"""Each position's value, and the groups through which it is revalued."""

from dataclasses import dataclass, field, replace
from typing import Any, Self

import numpy as np

from curvecli.conventions.arrays import Flags, Floats, Ints, Texts
from curvecli.messages.message import Message
from curvecli.portfolio.factors import ZeroCurve
from curvecli.portfolio.groups import PositionGroup
from curvecli.portfolio.market import Market
from curvecli.portfolio.positions import Positions
from curvecli.securities.held import MISSING

_FIGURES = ("price", "value", "spread", "spread_dv01", "par_rate")
_COLUMNS = (*_FIGURES, "methods", "curves", "has_risk", "has_spread")


@dataclass(kw_only=True)
class PositionValues:
    """One entry a position. What does not apply to it, or is not known, is NaN."""

    positions: Positions
    market: Market
    methods: Texts
    curves: Texts
    """The name of the curve that values it."""
    price: Floats
    """Dirty, in pesos for one title."""
    value: Floats
    """In pesos."""
    spread: Floats
    """As a decimal. For a row marked `duration` it is that of the bond which stands for it."""
    spread_dv01: Floats
    """The pesos that are lost when that spread rises a basis point."""
    par_rate: Floats
    """In percent."""
    has_risk: Flags
    """Whether its rate risk is known, though that may be none."""
    has_spread: Flags
    """Whether a spread applies to it, known or not."""
    groups: list[PositionGroup] = field(default_factory=list)
    messages: list[Message] = field(default_factory=list)
    fixed_indexes: set[str] = field(default_factory=set)
    """The indexes of which any fixing was used."""

    @classmethod
    def unknown(cls, positions: Positions, market: Market) -> Self:
        """Positions of which nothing is known yet, for a product to fill in."""
        count = len(positions)
        figures: dict[str, Any] = {name: np.full(count, np.nan) for name in _FIGURES}
        return cls(
            positions=positions,
            market=market,
            methods=np.full(count, MISSING, object),
            curves=np.full(count, "", object),
            has_risk=np.zeros(count, bool),
            has_spread=np.zeros(count, bool),
            **figures,
        )

    def include(self, rows: Ints, part: Self) -> None:
        """Takes in the values of some of its positions."""
        for name in _COLUMNS:
            getattr(self, name)[rows] = getattr(part, name)
        self.groups += [replace(group, rows=rows[group.rows]) for group in part.groups]
        self.messages += part.messages
        self.fixed_indexes |= part.fixed_indexes

    def flag(self, key: str, rows: Flags | Ints, **values: object) -> None:
        """Adds a message that names those positions, if there are any."""
        self.messages += self.positions.messages(key, rows, **values)

    @property
    def zero_curves(self) -> list[ZeroCurve]:
        """The curves that any value depends on."""
        return list(dict.fromkeys(one for group in self.groups for one in group.curves))

    @property
    def curve_names(self) -> list[str]:
        """The names of those curves."""
        return list(dict.fromkeys(one.name for one in self.zero_curves))

    @property
    def groups_on_curves(self) -> list[PositionGroup]:
        """The groups that move with any curve."""
        return [group for group in self.groups if group.curves]

    @property
    def last_day(self) -> int:
        """The longest term that any curve is read at, or has a node at."""
        curves = [one.within(self.market.curves[one.name]) for one in self.zero_curves]
        curves += [one.discounted_on for one in curves if one.discounted_on]
        pillars = (curve.quoted_nodes[-1].days + 1 for curve in curves)
        return int(max([1, *pillars, *(group.last_day for group in self.groups)]))

    def reach(self, name: str) -> int:
        """The longest term, in days, at which one of the curves that it uses is read."""
        return max(
            group.last_day for group in self.groups if any(one.name == name for one in group.curves)
        )
