"""Reading a curve as an analyst would (Herrera, 2009, §4.3): its shape, and what stands out."""

from typing import Literal, TypeAlias

import numpy as np

from curvecli.conventions.arrays import Flags, Floats

Shape: TypeAlias = Literal["rising", "falling", "flat", "humped", "dipped"]
Standing: TypeAlias = Literal["peak", "trough", "above", "below"]

_NOISE = 1e-12
_STEADY = 3
"""A step is part of a steady slope if it is at most this many times the one beside it."""


def shape_of(rates: Floats, material: float) -> Shape:
    """The shape of rates in order of term. A difference under `material` is not a feature.

    >>> shape_of(np.array([0.0675, 0.0667, 0.0813]), 0.0025)
    'rising'
    """
    first, last = rates[0], rates[-1]
    hump, dip = rates.max() - max(first, last), min(first, last) - rates.min()
    if max(hump, dip) > material + _NOISE:
        return "humped" if hump >= dip else "dipped"
    if abs(last - first) <= material + _NOISE:
        return "flat"
    return "rising" if last > first else "falling"


def neighbour_gaps(days: Floats, rates: Floats) -> Floats:
    """How far each of three or more rates lies above the line between its neighbours.

    An end has neighbours on one side only. A curve may run straight on there or level off, so
    its gap is how far it lies outside the range between those two.
    """
    share = (days[1:-1] - days[:-2]) / (days[2:] - days[:-2])
    inner = rates[1:-1] - (rates[:-2] + share * (rates[2:] - rates[:-2]))

    def end_gap(end: int, near: int, far: int) -> float:
        slope = (rates[near] - rates[far]) / (days[near] - days[far])
        low, high = sorted((rates[near], rates[near] + slope * (days[end] - days[near])))
        return float(rates[end] - np.clip(rates[end], low, high))

    return np.concatenate([[end_gap(0, 1, 2)], inner, [end_gap(-1, -2, -3)]])


def standouts(days: Floats, rates: Floats, material: float) -> list[tuple[int, Standing, float]]:
    """Peaks, troughs, and other rates `material` off their neighbours' line, with the gap."""
    if len(days) < 3:
        return []
    gaps = neighbour_gaps(days, rates)
    found: list[tuple[int, Standing, float]] = []
    for index in range(1, len(days) - 1):
        low, high = sorted((rates[index - 1], rates[index + 1]))
        gap = float(gaps[index])
        if not low - _NOISE <= rates[index] <= high + _NOISE:
            found.append((index, "peak" if gap > 0 else "trough", gap))
        elif abs(gap) >= material - _NOISE:
            found.append((index, "above" if gap > 0 else "below", gap))
    return found


def outliers(
    days: Floats, rates: Floats, limit: float, end_limit: float
) -> list[tuple[int, float]]:
    """The rates further than a limit from their neighbours, with each one's gap.

    One bad rate pulls its neighbours' gaps too. So the one whose removal leaves the least excess
    is named and set aside, and the rest are judged again.
    """

    def excess(kept: list[int]) -> Floats:
        if len(kept) < 3:
            return np.zeros(len(kept))
        limits = np.array([end_limit, *[limit] * (len(kept) - 2), end_limit])
        gaps = np.abs(neighbour_gaps(days[kept], rates[kept]))
        return np.asarray(np.maximum(gaps - limits - _NOISE, 0))

    kept = list(range(len(days)))
    found: list[tuple[int, float]] = []
    while len(found) < 20 and (over := excess(kept)).any():
        suspects = [int(i) for i in np.argsort(-over, kind="stable")[:4] if over[i]]
        worst = min(suspects, key=lambda i: excess(kept[:i] + kept[i + 1 :]).sum())
        found.append((kept[worst], float(neighbour_gaps(days[kept], rates[kept])[worst])))
        del kept[worst]
    return sorted(found)


def isolated(rates: Floats, gap: float) -> Flags:
    """Which rates, in order of term, lie more than `gap` from the largest group of them.

    A wide step is no gap where the curve keeps the same slope on either side of it.

    >>> isolated(np.array([110.0, 85, 62, 48, 400]), 20).tolist()
    [False, False, False, False, True]
    """
    by_rate = np.argsort(rates, kind="stable")
    group = np.empty(len(rates), dtype=np.int64)
    group[by_rate] = np.append(0, np.cumsum(np.diff(rates[by_rate]) > gap))
    steps = np.diff(rates)
    for index, step in enumerate(steps):
        beside = np.append(steps[max(index - 1, 0) : index], steps[index + 1 : index + 2])
        if (beside * np.sign(step) >= abs(step) / _STEADY).any():
            group[group == group[index + 1]] = group[index]
    market = max(set(group), key=lambda one: ((group == one).sum(), -abs(rates[group == one][0])))
    return np.asarray(group != market)


def lone_moves(moves: Floats, first: Flags, last: Flags) -> Floats:
    """How far each move lies outside the range of its two neighbours' moves.

    The moves are in order of term, curve after curve, and each curve has three or more. `first`
    and `last` mark the ends, where a twist may carry on: there the range also holds the next move
    along the line through the two nearest.

    >>> ends = np.arange(4) == 0, np.arange(4) == 3
    >>> lone_moves(np.array([1.0, 41, 2, 3]), *ends).tolist()
    [-1.0, 39.0, -1.0, 0.0]
    """
    index = np.arange(len(moves))
    near = moves[np.where(first, index + 1, index - 1)]
    other = moves[np.where(first, index + 2, np.where(last, index - 2, index + 1))]
    onward = np.where(first | last, 2 * near - other, near)
    return np.asarray(
        moves - np.clip(moves, np.min([near, other, onward], 0), np.max([near, other, onward], 0))
    )
