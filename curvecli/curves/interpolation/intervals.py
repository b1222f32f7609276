"""Which interval between nodes each term is in."""

from collections.abc import Callable

import numpy as np

from curvecli.conventions.arrays import Floats

_MANY_TERMS = 300


def spreader(days: Floats, at: Floats) -> Callable[[Floats], Floats]:
    """From a value a node, along the last axis, to a value a term: that of its last node.

    No term is before the first node.

    >>> spreader(np.array([0.0, 10, 20]), np.array([20.0, 5, 10]))(np.array([1.0, 2, 3]))
    array([3., 1., 2.])
    """
    if len(at) < _MANY_TERMS or not (at[1:] >= at[:-1]).all():
        left = days.searchsorted(at, side="right") - 1
        return lambda values: values.take(left, axis=-1)
    # Terms in order fall into runs, and repeating a value is far quicker than looking it up.
    starts = at.searchsorted(days)
    counts = np.concatenate([starts[1:], [len(at)]]) - starts
    return lambda values: values.repeat(counts, axis=-1)


def piecewise_polynomial(days: Floats, coefficients: list[Floats], at: Floats) -> Floats:
    """Σ coefficient·(t − t₀)ⁿ from each term's last node t₀. The highest power comes first."""
    spread = spreader(days, at)
    since, total = at - spread(days), spread(coefficients[0])
    for coefficient in coefficients[1:]:
        total *= since
        total += spread(coefficient)
    return total
