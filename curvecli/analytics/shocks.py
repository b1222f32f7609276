"""The whole curve's response to a surprise in each macro series."""

import numpy as np

from curvecli.analytics.dynamics import Dynamics, generalised_responses
from curvecli.analytics.factors import Factors
from curvecli.analytics.history import Macro
from curvecli.analytics.result import Analysis, Figure, Plot
from curvecli.conventions.arrays import Floats
from curvecli.table import Column


def shocks(
    factors: Factors, dynamics: Dynamics, macro: Macro, steps: int, days: Floats
) -> Analysis:
    """Responses in basis points to one standard deviation, from the step of the shock itself."""
    var, count = dynamics.stable_var(), factors.betas.shape[1]
    of_factors = generalised_responses(var.coefs[0], var.sigma_u, steps)[:, :count, count:]
    responses = 100 * np.einsum("tf,sfm->mst", factors.loadings(days), of_factors)

    shock, step, term = np.indices(responses.shape).reshape(3, -1)
    table = [
        Column("shock", np.array(macro.names, object)[shock]),
        Column("step", step, 0),
        Column("days", days[term], 0),
        Column("response", responses.ravel(), 6),
    ]
    shown = np.unique(np.linspace(0, len(days) - 1, 4).round().astype(int))
    plots = []
    for name, paths in zip(macro.names, responses, strict=True):
        lines = {f"{days[one]:,.0f} d": paths[:, one] for one in shown}
        plots.append(Plot("response", "bp", "steps", np.arange(steps + 1.0), lines, subject=name))
    root = Figure("largest_root", np.abs(np.linalg.eigvals(var.coefs[0])).max(), 4)
    messages = macro.messages + factors.holes(dynamics.first)
    largest = np.abs(responses).argmax()
    finding = (
        "finding.shocks",
        {
            "name": macro.names[shock[largest]],
            "days": days[term[largest]],
            "move": responses.flat[largest],
            "step": step[largest],
        },
    )
    return Analysis("shocks", table, finding, ("about.shocks", {}), [root], plots, messages)
