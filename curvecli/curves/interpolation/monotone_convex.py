"""Hagan and West (2006): on each interval the forward rate is its average plus a gap g(x).

g runs from g₀ to g₁ and integrates to zero over 0 ≤ x ≤ 1. It is one parabola where that is
monotone, and otherwise two that meet level at x = η, at the height A = −(η·g₀ + (1 − η)·g₁)/2.
"""

import numpy as np

from curvecli.conventions.arrays import ByDays, Floats

_NARROWEST_KNEE = 0.05
"""Where neighbouring forwards are equal the paper's η reaches 0 or 1, and its forward jumps."""


def bind(days: Floats, values: Floats) -> ByDays:
    """Continuous forwards, which keep their sign if every interval's average has the same."""
    spans = np.diff(days)
    average = np.diff(values) / spans
    at_nodes = _node_forwards(spans, average)
    g0, g1 = at_nodes[..., :-1] - average, at_nodes[..., 1:] - average
    one_parabola = (g0 + 2 * g1) * (2 * g0 + g1) <= 0
    with np.errstate(all="ignore"):
        opposed = np.where(np.abs(g1) > np.abs(g0), g1 + 2 * g0, 3 * g1) / (g1 - g0)
        eta = np.where(g0 * g1 < 0, opposed, g1 / (g0 + g1))
    # Only the side with the larger gap is widened: the other narrows into the one parabola.
    steep_end = np.abs(g1) > np.abs(g0)
    lowest = np.where(steep_end, 1e-9, _NARROWEST_KNEE)
    highest = 1 - np.where(steep_end, _NARROWEST_KNEE, 1e-9)
    eta = np.clip(np.nan_to_num(eta), lowest, highest)

    def between(at: Floats) -> Floats:
        i = np.minimum(np.searchsorted(days, at, side="right") - 1, len(spans) - 1)
        x, start, end, knee = (at - days[i]) / spans[i], g0[..., i], g1[..., i], eta[..., i]
        single = start * x * (1 - x) ** 2 - end * x**2 * (1 - x)
        level = -(knee * start + (1 - knee) * end) / 2
        before = (start - level) * knee * (1 - np.maximum(1 - x / knee, 0) ** 3) / 3
        after = (end - level) * np.maximum(x - knee, 0) ** 3 / (1 - knee) ** 2 / 3
        gap = np.where(one_parabola[..., i], single, level * x + before + after)
        return np.asarray(values[..., i] + spans[i] * (average[..., i] * x + gap))

    return between


def _node_forwards(spans: Floats, average: Floats) -> Floats:
    if len(spans) == 1:
        return np.repeat(average, 2, axis=-1)
    inner = (spans[:-1] * average[..., 1:] + spans[1:] * average[..., :-1]) / (
        spans[:-1] + spans[1:]
    )
    first = 1.5 * average[..., :1] - 0.5 * inner[..., :1]
    last = 1.5 * average[..., -1:] - 0.5 * inner[..., -1:]
    forwards = np.concatenate([first, inner, last], axis=-1)

    sign = np.sign(average[..., :1])
    sizes = np.concatenate([average[..., :1], average, average[..., -1:]], axis=-1) * sign
    collared = sign * np.clip(sign * forwards, 0, 2 * np.minimum(sizes[..., :-1], sizes[..., 1:]))
    return np.where((sizes > 0).all(axis=-1, keepdims=True), collared, forwards)
