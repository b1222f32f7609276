"""The base nodes of a curve."""

from dataclasses import dataclass
from enum import StrEnum


class EndRule(StrEnum):
    """A rule that adds a node where no instrument is."""

    FUNDING = "funding"
    FLAT = "flat"
    FLAT_FORWARD = "flat-forward"
    LAST_DIFFERENCE = "last-difference"


@dataclass(frozen=True)
class Node:
    """A term in days and its rate as a decimal, from an instrument or from an end rule."""

    days: float
    rate: float
    instrument: str = ""
    rule: EndRule | None = None

    @property
    def source(self) -> str:
        """The instrument's name, or the rule's."""
        return self.rule.value if self.rule else self.instrument

    @property
    def is_knot(self) -> bool:
        """False for a node that only marks where a held rate ends.

        A smooth scheme would bend on its way to such a node, so it is not drawn through.
        """
        return self.rule not in (EndRule.FLAT, EndRule.FLAT_FORWARD)
