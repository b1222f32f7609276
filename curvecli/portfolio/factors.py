"""What can move in a market. The UDI is an exchange rate like any other.

Every risk figure is a revaluation under a stack of moves. Only their source differs: a Jacobian, a
rebuilt curve, or a past day.
"""

from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any, TypeAlias

from curvecli.conventions.arrays import Floats
from curvecli.curves.curve import Curve


@dataclass(frozen=True)
class ZeroCurve:
    """A curve's discount factors. A move is the change in ln D on each day from day 0."""

    name: str
    discounting: bool = False
    """Whether it is the curve that discounts the swaps of the named one."""

    def within(self, curve: Curve) -> Curve:
        """The curve of that name or, for a `discounting` factor, its discount curve."""
        return (self.discounting and curve.discounted_on) or curve


@dataclass(frozen=True)
class ExchangeRate:
    """The pesos to one unit of a currency. A move is the change in its logarithm, in one column."""

    currency: str


@dataclass(frozen=True)
class Spreads:
    """The spreads over the curves. A move is the change in each security's, as a decimal."""


@dataclass(frozen=True)
class Prices:
    """The prices that no curve explains. A move is the change in each security's logarithm."""


RiskFactor: TypeAlias = ZeroCurve | ExchangeRate | Spreads | Prices
Moves: TypeAlias = Mapping[Any, Floats]
"""For each `RiskFactor` that moves, a row a scenario."""
