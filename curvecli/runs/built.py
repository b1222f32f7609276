"""What a methodology makes of one date's quotes."""

from collections.abc import Callable
from dataclasses import dataclass, field
from functools import cached_property

from curvecli.conventions.arrays import Floats
from curvecli.curves.curve import Curve
from curvecli.curves.discounts import Discounts
from curvecli.market import Quotes
from curvecli.notices import Day, Notice


@dataclass(frozen=True)
class Market:
    """One date of a stack. Every quote has a rate, and `funding` is in percent."""

    date: Day
    quotes: Quotes
    funding: float | None


@dataclass(frozen=True)
class Built:
    """A curve, with what it says of its own quotes."""

    curve: Curve
    quoted: Floats
    model: Floats
    """Like `quoted`, in percent or in price points."""
    derive: Callable[[], Discounts]
    notes: list[Notice] = field(default_factory=list)
    """What was assumed to get discount factors, told only where they are shown."""
    parameters: dict[str, float] = field(default_factory=dict)
    rate_errors: Floats | None = None
    """For a fit, quote less model in percent; as yields, where the quotes are prices."""

    @cached_property
    def discounts(self) -> Discounts:
        """Raises an `InputError` where the quotes imply none."""
        return self.derive()
