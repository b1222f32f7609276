"""The nodes that a rule adds where no bond is: day 1 and the last day (Herrera, 2009, §4.3)."""

from collections.abc import Sequence
from decimal import Decimal
from functools import lru_cache

from curvecli.conventions.compounding import Compounding
from curvecli.conventions.funding_conversion import equivalent_rate
from curvecli.conventions.rounding import Rounding, quantize
from curvecli.curves.nodes import EndRule, Node
from curvecli.errors import InputError
from curvecli.messages.language import Text
from curvecli.methodology.schema import Methodology


@lru_cache(maxsize=256)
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
    return Node(1, float(rate), rule=EndRule.FUNDING)


def last_difference_node(days: int, bonds: Sequence[Node]) -> Node:
    """The longest yield plus its difference from the second longest, however far apart they are.

    >>> last_difference_node(10920, [Node(9765, 0.0971, "A"), Node(10402, 0.0973, "B")]).rate
    0.0975
    """
    second, longest = (Decimal(f"{bond.rate:.15g}") for bond in bonds[-2:])
    return Node(days, float(2 * longest - second), rule=EndRule.LAST_DIFFERENCE)


def first_node(percent: float | None, shortest: Node, methodology: Methodology) -> list[Node]:
    """The node that the rule adds on day 1, unless a bond is there. `percent` is funding's."""
    rule = methodology.first_node
    if shortest.days <= 1 or rule.rule == "none":
        return []
    if rule.rule == "funding" and percent is not None:
        funding, to = Decimal(repr(percent)) / 100, methodology.funding_compounding
        return [funding_node(funding, rule.term_days, to, rule.decimals, rule.rounding)]
    if rule.rule == "funding" and rule.required:
        raise no_funding(methodology)
    return [Node(1, shortest.rate, rule=EndRule.FLAT)]


def no_funding(methodology: Methodology) -> InputError:
    """The refusal of a curve whose day 1 has nothing to come from."""
    return InputError(
        Text("no funding rate is given, and {name} needs one for day 1", name=methodology.name),
        Text("Give it in percent, as in --funding 7.70, or name a dated table or a vector there"),
    )


def last_node(bonds: list[Node], methodology: Methodology) -> list[Node]:
    rule = methodology.last_node
    if rule.rule == "none" or rule.days is None or bonds[-1].days >= rule.days:
        return []
    if rule.rule == "flat":
        return [Node(rule.days, bonds[-1].rate, rule=EndRule.FLAT)]
    if len(bonds) < 2:
        raise InputError(
            Text("too few quotes: there is one term, and the last node needs two bonds")
        )
    return [last_difference_node(rule.days, bonds)]
