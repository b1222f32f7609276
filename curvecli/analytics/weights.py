"""Portfolio weights that sum to one: a linear program and a quadratic one."""

from dataclasses import dataclass, replace

import numpy as np

from curvecli.conventions.arrays import Floats
from curvecli.errors import CheckError
from curvecli.messages.language import Text


@dataclass(frozen=True, eq=False)
class Constraints:
    """The allowed weights: within limits, with each `row · w` equal to or at most its value."""

    low: Floats
    high: Floats
    equal: tuple[tuple[Floats, float], ...] = ()
    at_most: tuple[tuple[Floats, float], ...] = ()

    def with_equal(self, row: Floats, value: float) -> "Constraints":
        """The constraints with one more equality."""
        return replace(self, equal=(*self.equal, (row, value)))

    def with_cap(self, row: Floats, value: float) -> "Constraints":
        """The constraints with one more cap."""
        return replace(self, at_most=(*self.at_most, (row, value)))

    def most(self, gains: Floats) -> Floats:
        """The weights with the largest `gains · w`."""
        from scipy.optimize import linprog

        rows, values = self._stacked(((np.ones(len(gains)), 1.0), *self.equal))
        caps = self._stacked(self.at_most) if self.at_most else (None, None)
        found = linprog(-gains, *caps, rows, values, np.column_stack([self.low, self.high]))
        if not found.success:
            raise _solver_failure(found.message)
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
        limits = zip([*unit, *-unit], [*self.high, *-self.low], strict=True)
        caps = (*self.at_most, *limits)
        rows, values = self._stacked((*equal, *caps))
        cones = [clarabel.ZeroConeT(len(equal)), clarabel.NonnegativeConeT(len(caps))]
        scaled = csc_matrix(np.triu(covariance / (np.diag(covariance).mean() or 1)))
        # At the very edge of what is feasible, the tighter tolerance can be out of reach.
        for tolerance in (1e-11, 1e-8):
            settings = clarabel.DefaultSettings()
            settings.verbose = False
            settings.tol_gap_abs = settings.tol_gap_rel = settings.tol_feas = tolerance
            found = clarabel.DefaultSolver(
                scaled, np.zeros(len(unit)), csc_matrix(rows), values, cones, settings
            ).solve()
            if str(found.status) in ("Solved", "AlmostSolved"):
                return np.asarray(np.clip(found.x, self.low, self.high))
        raise _solver_failure(str(found.status))

    @staticmethod
    def _stacked(pairs: tuple[tuple[Floats, float], ...]) -> tuple[Floats, Floats]:
        return np.array([row for row, _ in pairs]), np.array([value for _, value in pairs])


def _solver_failure(status: str) -> CheckError:
    """Each constraint is checked against its range before it is added, so some weights do exist.

    The solver's own words are left out where they would say otherwise.
    """
    detail = "" if "infeasible" in status.lower() else Text(": {status}", status=status)
    return CheckError(
        Text(
            "the solver failed, though some portfolio meets these constraints{detail}",
            detail=detail,
        ),
        Text("Very wide limits, or a target at the edge of its range, can cause this; move them"),
    )
