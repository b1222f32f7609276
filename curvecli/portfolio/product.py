"""What the rest of the portfolio needs from a product."""

from collections.abc import Callable
from dataclasses import dataclass, field

from curvecli.conventions.arrays import Flags, Floats
from curvecli.messages.message import Message
from curvecli.portfolio.market import Market
from curvecli.portfolio.position_values import PositionValues
from curvecli.portfolio.positions import Positions, ProductTerms
from curvecli.portfolio.previous import PreviousValuation


@dataclass(frozen=True, eq=False, kw_only=True)
class Revaluation:
    """Earlier positions today, in pesos. What is not known is NaN."""

    value: Floats
    """0 for a position that has `ended`."""
    payments: Floats
    """What each has paid its holder since."""
    ended: Flags
    """Which have been repaid."""
    explained: Flags
    """Which are valued by their cash flows on both dates, so that the next two apply."""
    on_earlier_curves: Floats
    """With each zero rate by term, and each spread, as it was."""
    on_todays_curves: Floats
    """With each spread as it was."""
    messages: list[Message]
    fixed_indexes: set[str] = field(default_factory=set)
    """The indexes of which any fixing was used."""


@dataclass(frozen=True, kw_only=True)
class Product:
    """A kind of position. Its functions are given only its own rows."""

    name: str
    terms: type[ProductTerms]
    value: Callable[[Positions, Market], PositionValues]
    revalue: Callable[[PreviousValuation, Market], Revaluation]
    """An earlier valuation's positions, on today's market."""
