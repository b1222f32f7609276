"""A rate for every term, and the base nodes behind it."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from curvecli.conventions.arrays import ByDays, Floats, Texts
from curvecli.curves.interpolation import interpolate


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

    def source(self, days: Floats) -> Texts:
        """The instrument or rule behind each term."""
        terms = np.array([node.days for node in self.nodes])
        names = np.array([node.source for node in self.nodes], dtype=object)
        nearest = np.minimum(np.searchsorted(terms, days), len(terms) - 1)
        sources = np.where(terms[nearest] == days, names[nearest], self.scheme)
        knots = [node.days for node in self.nodes if node.is_knot]
        sources[days < knots[0]] = self.before
        sources[days > knots[-1]] = self.beyond
        return sources


def interpolated_curve(nodes: Sequence[Node], scheme: str) -> Curve:
    """The curve through `nodes`, which are in order of term."""
    knots = [node for node in nodes if node.is_knot]
    days = np.array([node.days for node in knots], dtype=np.float64)
    rates = np.array([node.rate for node in knots])
    return Curve(tuple(nodes), interpolate(scheme, days, rates), scheme)
