"""Portfolio weights that sum to one: a linear program and a quadratic one."""

from dataclasses import dataclass, replace

import numpy as np

from curvecli.conventions.arrays import Floats
from curvecli.errors import InputError


@dataclass(frozen=True)
class Room:
    """The allowed weights: within limits, with each `row · w` equal to or at most its value."""

    low: Floats
    high: Floats
    equal: tuple[tuple[Floats, float], ...] = ()
    at_most: tuple[tuple[Floats, float], ...] = ()

    def with_equal(self, row: Floats, value: float) -> "Room":
        """The room with one more equality."""
        return replace(self, equal=(*self.equal, (row, value)))

    def with_cap(self, row: Floats, value: float) -> "Room":
        """The room with one more cap."""
        return replace(self, at_most=(*self.at_most, (row, value)))

    def most(self, gains: Floats) -> Floats:
        """The weights with the largest `gains · w`."""
        from scipy.optimize import linprog

        rows, values = self._stacked(((np.ones(len(gains)), 1.0), *self.equal))
        caps = self._stacked(self.at_most) if self.at_most else (None, None)
        found = linprog(-gains, *caps, rows, values, np.column_stack([self.low, self.high]))
        if not found.success:
            raise InputError(f"no portfolio meets these constraints: {found.message}")
        return np.asarray(found.x)

    def span(self, row: Floats) -> tuple[float, float]:
        """The least and the most that `row · w` can be."""
        return float(row @ self.most(-row)), float(row @ self.most(row))

    def least_variance(self, covariance: Floats) -> Floats:
        """The weights with the smallest `wᵀ · covariance · w`."""
        import clarabel
        from scipy.sparse import csc_matrix

        unit = np.eye(len(covariance))
        equal = ((np.ones(len(unit)), 1.0), *self.equal)
        caps = (
            *self.at_most,
            *zip(unit, self.high, strict=True),
            *zip(-unit, -self.low, strict=True),
        )
        rows, values = self._stacked((*equal, *caps))
        settings = clarabel.DefaultSettings()
        settings.verbose = False
        settings.tol_gap_abs = settings.tol_gap_rel = settings.tol_feas = 1e-11
        cones = [clarabel.ZeroConeT(len(equal)), clarabel.NonnegativeConeT(len(caps))]
        scaled = csc_matrix(np.triu(covariance / (np.diag(covariance).mean() or 1)))
        found = clarabel.DefaultSolver(
            scaled, np.zeros(len(unit)), csc_matrix(rows), values, cones, settings
        ).solve()
        if str(found.status) not in ("Solved", "AlmostSolved"):
            raise InputError(f"no portfolio meets these constraints: {found.status}")
        return np.asarray(np.clip(found.x, self.low, self.high))

    @staticmethod
    def _stacked(pairs: tuple[tuple[Floats, float], ...]) -> tuple[Floats, Floats]:
        return np.array([row for row, _ in pairs]), np.array([value for _, value in pairs])
