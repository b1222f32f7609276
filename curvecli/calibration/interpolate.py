"""A curve drawn through the quoted rates, between the nodes of its end rules."""

from itertools import chain, pairwise

import numpy as np

from curvecli.calibration.bond_quotes import whole_days
from curvecli.calibration.end_nodes import first_node, last_node
from curvecli.calibration.new_curve import new_curve
from curvecli.conventions.arrays import Ints
from curvecli.conventions.compounding import Compounding
from curvecli.curves.curve import Curve
from curvecli.curves.interpolation import SCHEMES
from curvecli.curves.nodes import EndRule, Node
from curvecli.curves.rates import InterpolatedRates
from curvecli.errors import InputError
from curvecli.market_data.market_data import MarketData
from curvecli.market_data.quotes import Quotes
from curvecli.messages.language import Text
from curvecli.methodology.schema import Methodology
from curvecli.securities.refusals import exclusion, named, refuse


def interpolate_quotes(markets: MarketData, methodology: Methodology, scheme: str) -> list[Curve]:
    """Each date's curve, in the quotes' own convention. One date that has none fails them all."""
    all_nodes = [
        _with_ends(bonds, markets.funding_rate(index), methodology)
        for index, bonds in enumerate(_bond_nodes(markets, methodology))
    ]
    refuse_unless_joinable(scheme, markets.quotes)
    for node in chain(*all_nodes) if SCHEMES[scheme].needs_positive else ():
        if node.rate <= 0:
            raise InputError(
                Text(
                    "the {source} node is not above zero, which {scheme} needs",
                    source=node.source,
                    scheme=scheme,
                )
            )
    conventions = methodology.conventions
    unstated = Compounding("continuous", conventions.year_days)
    rates = InterpolatedRates(scheme, conventions.quoted_as if conventions.quote else unstated)
    dated = zip(markets.dates.tolist(), all_nodes, strict=True)
    return [new_curve(methodology, date, nodes, rates) for date, nodes in dated]


def _with_ends(bonds: list[Node], funding: float | None, methodology: Methodology) -> list[Node]:
    first = first_node(funding, bonds[0], methodology)
    nodes = [*first, *bonds, *last_node(bonds, methodology)]
    if len(bonds) < 2 and not any(node.rule == EndRule.FUNDING for node in first):
        raise InputError(Text("too few quotes: there is one term, and a curve needs two"))
    return nodes


def refuse_unless_joinable(scheme: str, quotes: Quotes) -> None:
    """Names the quotes that a scheme cannot take."""
    if SCHEMES[scheme].needs_positive:
        cause = Text("is not above zero, which {scheme} needs", scheme=scheme)
        refuse(quotes.rate <= 0, quotes, cause, Text("Choose another scheme"))


def clash(quotes: Quotes, first: int, second: int, what: str) -> str:
    """Names two quotes that cannot both be on the curve."""
    one, other = (
        Text("{named} at {rate:.10g}", named=named(quotes, i), rate=quotes.rate[i])
        for i in (first, second)
    )
    return Text("{what}: {one} and {other}", what=what, one=one, other=other)


def clash_hint(quotes: Quotes, rows: Ints, methodology: Methodology) -> str:
    """The advice for quotes that clash with earlier ones. Two of one name can only be edited."""
    names = quotes.instrument.tolist()
    if any(names.count(names[row]) > 1 for row in rows):
        return Text("Remove one of each pair")
    return Text(
        "Remove one, or leave it out with {exclusion}",
        exclusion=exclusion(quotes, rows, methodology),
    )


def _bond_nodes(markets: MarketData, methodology: Methodology) -> list[list[Node]]:
    """For each date, a node for each term that is quoted."""
    quotes, date_index = markets.quotes, markets.date_index
    days, rates, names = whole_days(quotes), quotes.rate / 100, quotes.instrument
    tied = (days[1:] == days[:-1]) & (date_index[1:] == date_index[:-1])
    if (clashes := np.flatnonzero(tied & (np.diff(rates) != 0))).size:
        lines = [
            clash(quotes, i, i + 1, Text("two rates at {days:,.0f} days", days=days[i]))
            for i in clashes.tolist()
        ]
        raise InputError(lines, clash_hint(quotes, clashes + 1, methodology))
    kept = np.append(True, ~tied)
    days, rates, names, date_index = (one[kept] for one in (days, rates, names, date_index))
    nodes = list(map(Node, days.tolist(), rates.tolist(), names.tolist()))
    bounds = date_index.searchsorted(np.arange(len(markets) + 1)).tolist()
    return [nodes[start:end] for start, end in pairwise(bounds)]
