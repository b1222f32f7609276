"""Where the shapes may lie, as logarithms: a box, less a band where two would be too alike."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from curvecli.conventions.arrays import Flags, Floats

_GRID_STEP = {1: 0.11, 2: 0.135}
"""In the logarithm of a shape, for one shape and for two."""
_MOST_GRID_POINTS = 80
_SLACK = 1e-12


@dataclass(frozen=True, eq=False)
class ShapeBounds:
    """The bounds that every date shares. Those of the coefficients are in each `Sample`."""

    low: Floats
    high: Floats
    gap: float | None = None
    """The least distance between two shapes."""
    difference: tuple[float, float] | None = None
    """Bounds on the second coefficient less the first."""

    @property
    def searched(self) -> int:
        """How many shapes are not fixed."""
        return int((self.high > self.low).sum())

    def holds(self, logs: Floats, side: Floats | None = None) -> Flags:
        """Which points are allowed. With `side`, only those on that side of the band."""
        inside = ((logs >= self.low[:, None] - _SLACK) & (logs <= self.high[:, None] + _SLACK)).all(
            axis=0
        )
        if self.gap is None:
            return np.asarray(inside)
        apart = logs[1] - logs[0]
        return np.asarray(
            inside & ((np.abs(apart) if side is None else apart * side) >= self.gap - _SLACK)
        )

    def side(self, logs: Floats) -> Floats:
        """1 where the second shape is the larger, else −1."""
        return np.where((logs[-1] >= logs[0]) | (self.gap is None), 1.0, -1.0)

    @cached_property
    def grid(self) -> tuple[tuple[int, ...], Floats, Flags]:
        """A lattice's dimensions, its points, and which of them are allowed.

        Points just inside the band are moved out to its edge, where a best fit often lies.
        """
        step = _GRID_STEP[max(self.searched, 1)]
        counts = (
            np.clip(np.ceil((self.high - self.low) / step), 8, _MOST_GRID_POINTS).astype(int) + 1
        )
        axes = [
            np.linspace(low, high, count if high > low else 1)
            for low, high, count in zip(self.low, self.high, counts, strict=True)
        ]
        points = np.array([axis.ravel() for axis in np.meshgrid(*axes, indexing="ij")])
        if self.gap is not None:
            short = self.gap - np.abs(points[1] - points[0])
            push = np.where((short > 0) & (short < step), short * self.side(points), 0)
            points[1] = np.clip(points[1] + push, self.low[1], self.high[1])
            push = np.where(push != 0, self.gap * np.sign(push) - (points[1] - points[0]), 0)
            points[0] = np.clip(points[0] - push, self.low[0], self.high[0])
        return tuple(map(len, axes)), points, self.holds(points)

    @cached_property
    def corners(self) -> Floats:
        """For two shapes: (coordinate, corner, side) of the region on each side of the band."""
        (x0, y0), (x1, y1) = self.low, self.high
        box = np.array([[x0, y0], [x1, y0], [x1, y1], [x0, y1]])
        regions = []
        for side in (-1, 1):
            slack = np.ones(4) if self.gap is None else side * (box[:, 1] - box[:, 0]) - self.gap
            corners = []
            for i, j in zip(range(4), (1, 2, 3, 0), strict=True):
                if slack[i] >= -_SLACK:
                    corners.append(box[i])
                if slack[i] * slack[j] < 0:
                    corners.append(box[i] + (box[j] - box[i]) * slack[i] / (slack[i] - slack[j]))
            regions.append((corners + corners[-1:] * 5)[:5] or [box[0]] * 5)
        return np.transpose(regions, (2, 1, 0))
