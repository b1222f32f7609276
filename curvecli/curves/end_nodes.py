"""The nodes that a rule adds where no bond is: day 1 and the last day (Herrera, 2009, §4.3)."""

from collections.abc import Sequence
from decimal import Decimal

from curvecli.conventions.compounding import Compounding, equivalent_rate
from curvecli.conventions.rounding import Rounding, quantize
from curvecli.curves.curve import Node


def funding_node(
    funding: Decimal, term_days: int, to: Compounding, decimals: int | None, rounding: Rounding
) -> Node:
    """Day 1: the funding rate in the curve's convention, cut to `decimals` of a percent.

    >>> funding_node(Decimal("0.077"), 1, Compounding("periodic", 360, 182), 5, "down").rate
    0.0785097
    """
    rate = equivalent_rate(funding, term_days, to)
    if decimals is not None:
        rate = quantize(rate, decimals + 2, rounding)
    return Node(1, float(rate), "funding", quoted=False)


def flat_node(days: int, nearest: Node) -> Node:
    """The nearest bond's rate, held."""
    return Node(days, nearest.rate, "flat", quoted=False)


def last_difference_node(days: int, bonds: Sequence[Node]) -> Node:
    """The longest yield plus its difference from the second longest, however far apart they are.

    >>> last_difference_node(10920, [Node(9765, 0.0971, "A"), Node(10402, 0.0973, "B")]).rate
    0.0975
    """
    second, longest = (Decimal(f"{bond.rate:.15g}") for bond in bonds[-2:])
    return Node(days, float(2 * longest - second), "last-difference", quoted=False)
