"""A rate for every term, and the base nodes behind it."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from curvecli.conventions.arrays import ByDays, Floats, Texts
from curvecli.conventions.compounding import Compounding
from curvecli.curves.interpolation import SCHEMES, from_origin, interpolate


@dataclass(frozen=True)
class Node:
    """A base node: an instrument's, or one that an end rule adds."""

    days: float
    rate: float
    source: str
    """The instrument's name, or the rule's."""
    quoted: bool = True

    @property
    def is_knot(self) -> bool:
        """False for a node that only marks where a held rate ends.

        A smooth scheme would bend on its way to such a node, so it is not drawn through.
        """
        return self.quoted or not self.source.startswith("flat")


@dataclass(frozen=True)
class Curve:
    """`rate` gives the curve in its own convention, for terms in days."""

    nodes: tuple[Node, ...]
    rate: ByDays
    scheme: str
    beyond: str = "flat"
    """The rule that holds past the last node."""
    before: str = "flat"
    """The rule that holds up to the first node."""
    through_nodes: bool = True
    """False for a fit, whose nodes are only the quotes that it runs near."""

    def source(self, days: Floats) -> Texts:
        """The instrument or rule behind each term."""
        if not self.through_nodes:
            return np.full(len(days), self.scheme, dtype=object)
        terms = np.array([node.days for node in self.nodes])
        names = np.array([node.source for node in self.nodes], dtype=object)
        nearest = np.minimum(np.searchsorted(terms, days), len(terms) - 1)
        sources = np.where(terms[nearest] == days, names[nearest], self.scheme)
        knots = [node.days for node in self.nodes if node.is_knot]
        sources[days < knots[0]] = self.before
        sources[days > knots[-1]] = self.beyond
        return sources


def interpolated_curve(nodes: Sequence[Node], scheme: str, compounding: Compounding) -> Curve:
    """The curve through `nodes`, which are in order of term.

    A scheme that shapes forwards takes the rates as zero rates that compound as given.
    """
    knots = [node for node in nodes if node.is_knot]
    days = np.array([node.days for node in knots], dtype=np.float64)
    rates = np.array([node.rate for node in knots])
    if not SCHEMES[scheme].shapes_forwards:
        return Curve(tuple(nodes), interpolate(scheme, days, rates), scheme)
    log_growth = from_origin(scheme, days, compounding.log_growth(rates, days))

    def rate(at: Floats) -> Floats:
        within = np.clip(at, days[0], days[-1])
        return compounding.rate(log_growth(within), within)

    return Curve(tuple(nodes), rate, scheme)
