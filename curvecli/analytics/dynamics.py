"""How the factors move: AR(1), random walk, VAR(1) and the mix of the first two.

Each forecast is made from the rows up to its origin, and from no later one.
"""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np

from curvecli.conventions.arrays import Floats
from curvecli.errors import InputError
from curvecli.messages.language import Text
from curvecli.messages.message import Message

FORECAST_MODELS = ("ar1", "random-walk", "var1", "mixed")
LEAST_ROWS = 12
"""On the left side of a regression."""
_LEAST_HORIZONS = 5


@dataclass(frozen=True, eq=False)
class Dynamics:
    """A model of the columns of `series`, whose regressions' left sides start at row `first`."""

    model: str
    series: Floats
    """(date, variable): the factors, and then any macro series."""
    first: int

    def first_origin(self, horizon: int) -> int:
        """The earliest row from which there is enough to forecast."""
        if self.model == "var1":
            return self._var_start + max(LEAST_ROWS, 2 * self.series.shape[1] + 2)
        return max(self.first, horizon) + LEAST_ROWS - 1

    def doubts(self, horizon: int) -> list[Message]:
        """A warning if the rows hold few separate horizons: overlapping ones say little more."""
        rows = len(self.series) - self.first
        enough = rows >= _LEAST_HORIZONS * horizon
        return [] if enough else [Message("few-horizons", rows=rows, horizon=horizon)]

    def forecast(self, horizon: int) -> tuple[Floats, Floats]:
        """The mean and covariance of the variables, that many rows after the last."""
        last = len(self.series) - 1
        if self.model == "var1":
            var = self.stable_var()
            return var.forecast(self.series[-1:], horizon)[-1], var.mse(horizon)[-1]
        start = max(self.first, horizon)
        intercepts, slopes = (by_origin[-1] for by_origin in self._direct(horizon))
        lagged = self.series[start - horizon : last + 1 - horizon]
        errors = self.series[start:] - intercepts - slopes * lagged
        return intercepts + slopes * self.series[-1], errors.T @ errors / (len(errors) - 2)

    def past_forecasts(self, horizons: Sequence[int], first_target: int) -> dict[int, Floats]:
        """By horizon, (target row, variable) forecasts; NaN where the VAR then was unstable."""
        end = len(self.series)
        if self.model != "var1":
            found = {}
            for horizon in horizons:
                intercepts, slopes = self._direct(horizon)
                found[horizon] = (intercepts + slopes * self.series)[
                    first_target - horizon : end - horizon
                ]
            return found
        paths = np.full((end, max(horizons), self.series.shape[1]), np.nan)
        for origin in range(first_target - max(horizons), end - min(horizons)):
            if (var := self._var(origin)).is_stable():
                paths[origin] = var.forecast(self.series[origin : origin + 1], max(horizons))
        return {h: paths[first_target - h : end - h, h - 1] for h in horizons}

    def stable_var(self) -> Any:
        """The VAR on all rows. An unstable one is refused, since its forecasts explode."""
        var = self._var(len(self.series) - 1)
        if not var.is_stable():
            root = np.abs(np.linalg.eigvals(var.coefs[0])).max()
            raise InputError(
                Text(
                    "the VAR is unstable: its largest root is {root:.4f}, and must be under 1",
                    root=root,
                ),
                Text("Give a trending series as its changes, or try other dates with --from"),
            )
        return var

    @property
    def _var_start(self) -> int:
        """The row of the first lag."""
        return max(self.first - 1, int(np.isnan(self.series).any(axis=1).sum()))

    def _var(self, origin: int) -> Any:
        from statsmodels.tsa.api import VAR

        rows = self.series[self._var_start : origin + 1]
        spread = rows[:-1].std(axis=0)
        if not spread.all() or np.linalg.matrix_rank(
            (rows[:-1] - rows[:-1].mean(axis=0)) / spread
        ) < len(spread):
            raise InputError(
                Text("a series of the VAR is constant, or is a combination of the others"),
                Text("Choose columns with --series"),
            )
        return VAR(rows).fit(1)

    def _direct(self, horizon: int) -> tuple[Floats, Floats]:
        """(origin, variable) intercepts and slopes of β(t) regressed directly on β(t − horizon)."""
        from statsmodels.regression.rolling import RollingOLS

        intercepts, slopes = np.zeros_like(self.series), np.ones_like(self.series)
        start, columns = max(self.first, horizon), range(self.series.shape[1])
        for column in {"ar1": columns, "mixed": columns[1:], "random-walk": columns[:0]}[
            self.model
        ]:
            left = self.series[start:, column]
            lagged = self.series[start - horizon : -horizon, column]
            if np.ptp(lagged) > 0:
                design = np.column_stack([np.ones(len(left)), lagged])
                fits = RollingOLS(left, design, len(left), min_nobs=LEAST_ROWS, expanding=True)
                found = fits.fit(params_only=True).params
                # A factor that has not moved yet has no regression, and stays a random walk.
                found[np.isnan(found[:, 0])] = 0, 1
                intercepts[start:, column], slopes[start:, column] = found.T
        return intercepts, slopes


def generalised_responses(matrix: Floats, covariance: Floats, steps: int) -> Floats:
    """(step, variable, shock) responses to one standard deviation: Γ^i·Ω·e_j / √Ω_jj.

    Unlike orthogonalised ones they do not depend on the variables' order (Pesaran and Shin, 1998).
    """
    impact = covariance / np.sqrt(np.diag(covariance))
    return np.array([np.linalg.matrix_power(matrix, step) @ impact for step in range(steps + 1)])
