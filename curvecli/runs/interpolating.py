"""A curve drawn through the quoted rates, between the nodes of its end rules."""

from decimal import Decimal

import numpy as np

from curvecli.conventions.arrays import Floats, Ints
from curvecli.conventions.compounding import Compounding
from curvecli.curves.curve import Curve, Node, interpolated_curve
from curvecli.curves.end_nodes import flat_node, funding_node, last_difference_node
from curvecli.curves.interpolation import SCHEMES
from curvecli.errors import InputError
from curvecli.market import Quotes
from curvecli.methodology.schema import Methodology
from curvecli.runs.bonds import exclusion, named, refuse
from curvecli.runs.built import Market


def whole_days(quotes: Quotes) -> Floats:
    """A node falls on a day, though a tenor in months need not."""
    return np.maximum(np.floor(quotes.days + 0.5), 1)


def interpolate_quotes(market: Market, methodology: Methodology, scheme: str) -> Curve:
    """The curve in the quotes' own convention."""
    bonds = _bond_nodes(market.quotes, methodology)
    first = first_node(market, bonds[0], methodology)
    nodes = [*first, *bonds, *_last_node(bonds, methodology)]
    if len(bonds) < 2 and not any(node.source == "funding" for node in first):
        raise InputError("too few quotes: there is one term, and a curve needs two")
    refuse_unless_joinable(scheme, market.quotes)
    if SCHEMES[scheme].needs_positive and (low := [node for node in nodes if node.rate <= 0]):
        raise InputError(f"the {low[0].source} node is not above zero, which {scheme} needs")
    conventions = methodology.conventions
    unstated = Compounding("continuous", conventions.year_days)
    return interpolated_curve(
        nodes, scheme, conventions.quoted_as if conventions.quote else unstated
    )


def refuse_unless_joinable(scheme: str, quotes: Quotes) -> None:
    """Names the quotes that a scheme cannot take."""
    if SCHEMES[scheme].needs_positive:
        refuse(
            quotes.rate <= 0,
            quotes,
            f"is not above zero, which {scheme} needs",
            "Choose another scheme",
        )


def first_node(market: Market, shortest: Node, methodology: Methodology) -> list[Node]:
    """The node that the rule adds on day 1, unless a bond is there."""
    rule = methodology.first_node
    if shortest.days <= 1 or rule.rule == "none":
        return []
    if rule.rule == "funding" and market.funding is not None:
        funding, to = Decimal(repr(market.funding)) / 100, methodology.funding_compounding
        return [funding_node(funding, rule.term_days, to, rule.decimals, rule.rounding)]
    if rule.rule == "funding" and rule.required:
        raise no_funding(methodology)
    return [flat_node(1, shortest)]


def no_funding(methodology: Methodology) -> InputError:
    """The refusal of a curve whose day 1 has nothing to come from."""
    return InputError(
        f"no funding rate is given, and {methodology.name} needs one for day 1",
        "Give it in percent, as in --funding 7.70, or name a dated table or a vector there",
    )


def clash(quotes: Quotes, first: int, second: int, what: str) -> str:
    """Names two quotes that cannot both be on the curve."""
    one, other = (f"{named(quotes, i)} at {quotes.rate[i]:.10g}" for i in (first, second))
    return f"{what}: {one} and {other}"


def clash_hint(quotes: Quotes, rows: Ints, methodology: Methodology) -> str:
    """The advice for quotes that clash with earlier ones. Two of one name can only be edited."""
    names = quotes.instrument.tolist()
    if any(names.count(names[row]) > 1 for row in rows):
        return "Remove one of each pair"
    return f"Remove one, or leave it out with {exclusion(quotes, rows, methodology)}"


def _bond_nodes(quotes: Quotes, methodology: Methodology) -> list[Node]:
    days, rates = whole_days(quotes), quotes.rate / 100
    tied = np.diff(days) == 0
    if (clashes := np.flatnonzero(tied & (np.diff(rates) != 0))).size:
        lines = [
            clash(quotes, i, i + 1, f"two rates at {days[i]:,.0f} days") for i in clashes.tolist()
        ]
        raise InputError(lines, clash_hint(quotes, clashes + 1, methodology))
    distinct = np.append(True, ~tied)
    columns = (days[distinct].tolist(), rates[distinct].tolist(), quotes.instrument[distinct])
    return [Node(*node) for node in zip(*columns, strict=True)]


def _last_node(bonds: list[Node], methodology: Methodology) -> list[Node]:
    rule = methodology.last_node
    if rule.rule == "none" or rule.days is None or bonds[-1].days >= rule.days:
        return []
    if rule.rule == "flat":
        return [flat_node(rule.days, bonds[-1])]
    if len(bonds) < 2:
        raise InputError("too few quotes: there is one term, and the last node needs two bonds")
    return [last_difference_node(rule.days, bonds)]
