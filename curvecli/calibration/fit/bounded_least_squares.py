"""Many small least-squares problems with bounds, solved exactly and side by side.

scipy solves one such problem a call, and a long history has millions.
"""

import numpy as np

from curvecli.conventions.arrays import Flags, Floats

_MOST_STEPS = 40


def solve_free(gram: Floats, sides: Floats, free: Flags) -> Floats:
    """Solves gram·x = sides for the free unknowns, and gives zero for the others.

    `gram` is (k, k, problems) and positive definite; `sides` is (k, sides, problems).
    """
    size = len(gram)
    system = np.concatenate([gram, sides], axis=1)
    # A held unknown's row is multiplied by zero, which takes it out of the system.
    scales = list(free.astype(np.float64))
    for i, (row, scale) in enumerate(zip(system, scales, strict=True)):
        scale /= np.maximum(row[i], 1e-300)
        if i + 1 < size:
            below = system[i + 1 :, i + 1 :]
            below -= (row[i + 1 : size] * scale)[:, None] * row[i + 1 :]
    solution = system[:, size:]
    for i in reversed(range(size)):
        found = solution[i]
        found *= scales[i]
        if i:
            above = solution[:i]
            above -= system[:i, i, None] * found
    return solution


def minimise(gram: Floats, moment: Floats, low: Floats, high: Floats, start: Floats) -> Floats:
    """The x in [low, high] that minimises ½·xᵀ·gram·x − momentᵀ·x, by an active set.

    It starts from the bounds that `start` is on, which are usually the right ones.
    """
    point = np.minimum(np.maximum(start, low), high)
    free = (point > low) & (point < high)
    result, open_ = np.empty_like(point), np.arange(point.shape[1])
    for _ in range(_MOST_STEPS):
        held = np.where(free, 0, point)
        goal = held + solve_free(gram, (moment - _times(gram, held))[:, None], free)[:, 0]
        inside = np.minimum(np.maximum(goal, low), high)
        beyond = inside != goal
        if any_blocked := np.count_nonzero(beyond):
            share = np.where(beyond, (inside - point) / np.where(beyond, goal - point, 1), 1)
            reach = share.min(axis=0)
            stopped = beyond & (share == reach)
            goal = np.where(stopped | ~beyond.any(axis=0), inside, point + reach * (goal - point))
            free &= ~stopped
        point = goal
        result[:, open_] = point
        if np.count_nonzero(free) == free.size:
            break

        push = moment - _times(gram, point)
        inward = np.where(point <= low, push, -push) * (~free & (low < high))
        if not any_blocked and not np.count_nonzero(inward > 0):
            break
        blocked, strongest = beyond.any(axis=0), inward.max(axis=0)
        released = ~blocked & (strongest > 1e-14 * np.abs(moment).max(axis=0))
        free |= released & (inward == strongest)

        if not (going := np.flatnonzero(blocked | released)).size:
            break
        open_ = open_[going]
        gram, moment, low, high, point = (
            a.take(going, axis=-1) for a in (gram, moment, low, high, point)
        )
        free = free.take(going, axis=-1)
    return result


def minimise_with_difference(
    gram: Floats,
    moment: Floats,
    low: Floats,
    high: Floats,
    start: Floats,
    difference: tuple[float, float],
) -> tuple[Floats, Flags]:
    """`minimise`, with x₁ − x₀ bounded too. Also tells where that bound holds the two together.

    The problem is convex, so if the minimum without this bound breaks it, the one with it lies
    on it, where x₁ can be eliminated.
    """
    point = minimise(gram, moment, low, high, start)
    gap = np.clip(point[1] - point[0], *difference)
    tied = gap != point[1] - point[0]
    if tied.any():
        merged, pull = merge_first_two(gram, moment - gram[:, 1] * gap, tied)
        floor, ceiling = low.copy(), high.copy()
        ceiling[0] = np.minimum(high[0], high[1] - gap)
        floor[0] = np.minimum(np.maximum(low[0], low[1] - gap), ceiling[0])
        floor[1] = ceiling[1] = 0
        on_bound = minimise(merged, pull, floor, ceiling, point)
        on_bound[1] = on_bound[0] + gap
        point = np.where(tied, on_bound, point)
    return point, tied


def merge_first_two(gram: Floats, sides: Floats, tied: Flags) -> tuple[Floats, Floats]:
    """The system in which, for the tied problems, the first unknown moves the second with it."""
    gram, sides = gram.copy(), sides.copy()
    gram[0] += gram[1] * tied
    gram[:, 0] += gram[:, 1] * tied
    sides[0] += sides[1] * tied
    return gram, sides


def _times(matrix: Floats, vector: Floats) -> Floats:
    """`weighted_sum` in two calls. `einsum` could add a lone column in another order."""
    return np.asarray(np.add.reduce(matrix * vector[:, None]))
