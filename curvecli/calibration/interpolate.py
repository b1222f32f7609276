"""A curve drawn through the quoted rates, between the nodes of its end rules."""

import numpy as np

from curvecli.calibration.end_nodes import first_node, last_node
from curvecli.calibration.new_curve import new_curve
from curvecli.calibration.quoted_bonds import exclusion, named, refuse, whole_days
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


def interpolate_quotes(market: MarketData, methodology: Methodology, scheme: str) -> Curve:
    """The curve in the quotes' own convention."""
    bonds = _bond_nodes(market.quotes, methodology)
    first = first_node(market.funding_rate(), bonds[0], methodology)
    nodes = [*first, *bonds, *last_node(bonds, methodology)]
    if len(bonds) < 2 and not any(node.rule == EndRule.FUNDING for node in first):
        raise InputError(Text("too few quotes: there is one term, and a curve needs two"))
    refuse_unless_joinable(scheme, market.quotes)
    if SCHEMES[scheme].needs_positive and (low := [node for node in nodes if node.rate <= 0]):
        raise InputError(
            Text(
                "the {source} node is not above zero, which {scheme} needs",
                source=low[0].source,
                scheme=scheme,
            )
        )
    conventions = methodology.conventions
    unstated = Compounding("continuous", conventions.year_days)
    rates = InterpolatedRates(scheme, conventions.quoted_as if conventions.quote else unstated)
    return new_curve(methodology, market.date(), nodes, rates)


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


def _bond_nodes(quotes: Quotes, methodology: Methodology) -> list[Node]:
    days, rates = whole_days(quotes), quotes.rate / 100
    names, tied = quotes.instrument, days[1:] == days[:-1]
    if tied.any():
        if (clashes := np.flatnonzero(tied & (np.diff(rates) != 0))).size:
            lines = [
                clash(quotes, i, i + 1, Text("two rates at {days:,.0f} days", days=days[i]))
                for i in clashes.tolist()
            ]
            raise InputError(lines, clash_hint(quotes, clashes + 1, methodology))
        days, rates, names = (one[np.append(True, ~tied)] for one in (days, rates, names))
    return list(map(Node, days.tolist(), rates.tolist(), names.tolist()))
