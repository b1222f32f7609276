"""Forecasts of the curve through its factors (Diebold and Li, 2006), and their backtest."""

import datetime as dt
from statistics import NormalDist

import numpy as np

from curvecli.analytics.dynamics import LEAST_ROWS, Dynamics
from curvecli.analytics.factors import Factors
from curvecli.analytics.history import Macro
from curvecli.analytics.requirements import require_dates
from curvecli.analytics.result import Analysis, Plot
from curvecli.conventions.arrays import Floats
from curvecli.errors import InputError, UsageError
from curvecli.messages.language import Text
from curvecli.messages.message import Message
from curvecli.messages.text import quoted
from curvecli.table import Column, columns_of

_HEADLINE_DAYS = 3650
MOST_STEPS = 2000


def parse_horizons(text: str) -> list[int]:
    """`12` is every horizon up to 12, and `1,6,12` those three.

    >>> parse_horizons("3"), parse_horizons("12,1")
    ([1, 2, 3], [1, 12])
    """
    parts = [part.strip() for part in text.split(",")]
    if not all(
        part.isdecimal() and len(part) < 6 and 0 < int(part) <= MOST_STEPS for part in parts
    ):
        raise UsageError(
            Text(
                "--horizon: {text} is not a number of dates up to {limit:,}, or a list of them",
                text=quoted(text),
                limit=MOST_STEPS,
            )
        )
    return sorted(set(map(int, parts))) if len(parts) > 1 else list(range(1, int(parts[0]) + 1))


def dynamics_of(
    factors: Factors, model: str, macro: Macro | None, first: dt.date | None, horizon: int
) -> Dynamics:
    """The model of the factors, if there are rows enough to estimate it."""
    if macro and model != "var1":
        raise UsageError(Text("--macro goes with --model var1"))
    series = factors.betas if macro is None else np.column_stack([factors.betas, macro.values])
    require_dates(factors.history, len(series) - factors.first_row(first), LEAST_ROWS, model)
    dynamics = Dynamics(model, series, factors.first_row(first))
    purpose = Text("{model} at horizon {horizon}", model=model, horizon=horizon) + (
        Text(" with these options") if first or macro else ""
    )
    require_dates(factors.history, len(series), dynamics.first_origin(horizon) + 1, purpose)
    return dynamics


def forecast(
    factors: Factors,
    dynamics: Dynamics,
    horizons: list[int],
    days: Floats,
    level: float,
    messages: list[Message],
) -> Analysis:
    """Intervals hold the factors' forecast error and the fit's, and not that of the estimates."""
    loadings, count = factors.loadings(days), factors.betas.shape[1]
    fit_variance = np.square(factors.observed(days) - factors.betas @ loadings.T)[
        dynamics.first :
    ].mean(axis=0)
    rates, widths = np.empty((2, len(horizons), len(days)))
    for row, horizon in enumerate(horizons):
        mean, covariance = dynamics.forecast(horizon)
        variance = (
            np.einsum("ti,ij,tj->t", loadings, covariance[:count, :count], loadings) + fit_variance
        )
        rates[row] = loadings @ mean[:count]
        widths[row] = NormalDist().inv_cdf(0.5 + level / 200) * np.sqrt(variance)

    lower, upper, latest = rates - widths, rates + widths, loadings @ factors.betas[-1]
    table = _keys(horizons, days) + columns_of({"rate": rates, "lower": lower, "upper": upper}, 6)
    plots = []
    for row in sorted({0, len(horizons) - 1}):
        lines, band = {"forecast": rates[row], "latest": latest}, (lower[row], upper[row])
        plots.append(Plot("forecast", "rate", "days", days, lines, band, str(horizons[row])))
    messages = messages + dynamics.doubts(horizons[-1]) + factors.holes(dynamics.first)
    about = "about.forecast", {"model": dynamics.model, "date": factors.dates[-1], "level": level}
    term = np.abs(days - _HEADLINE_DAYS).argmin()
    path = {
        "now": latest[term],
        "rate": rates[-1, term],
        "low": lower[-1, term],
        "high": upper[-1, term],
    }
    finding = (
        "finding.forecast",
        {"days": days[term], "horizon": horizons[-1], "level": level, **path},
    )
    return Analysis("forecast", table, finding, about, [], plots, messages)


def backtest(
    factors: Factors,
    dynamics: Dynamics,
    horizons: list[int],
    days: Floats,
    first_target: dt.date,
    messages: list[Message],
) -> Analysis:
    """Errors are outcome less forecast. The random walk is on the rates themselves."""
    first, dates = factors.first_row(first_target), factors.dates
    earliest = dynamics.first_origin(horizons[-1]) + horizons[-1]
    require_dates(
        factors.history,
        len(dates),
        earliest + 1,
        Text("a backtest at horizon {horizons}", horizons=horizons[-1]),
    )
    if not earliest <= first < len(dates):
        raise InputError(
            Text(
                "--backtest: at horizon {horizons}, the first target can be from {first} to {last}",
                horizons=horizons[-1],
                first=dates[earliest],
                last=dates[-1],
            )
        )
    observed, loadings = factors.observed(days), factors.loadings(days)
    names = list(dict.fromkeys([dynamics.model, "random-walk"]))
    bias, rmse = np.empty((2, len(names), len(horizons), len(days)))
    unstable = 0
    for row, (horizon, betas) in enumerate(dynamics.past_forecasts(horizons, first).items()):
        made = ~np.isnan(betas[:, 0])
        if not made.any():
            raise InputError(
                Text("the VAR is unstable at every origin of horizon {horizon}", horizon=horizon)
            )
        unstable = max(unstable, int((~made).sum()))
        guesses = {dynamics.model: betas[:, : loadings.shape[1]] @ loadings.T}
        guesses["random-walk"] = observed[first - horizon : -horizon]
        for index, name in enumerate(names):
            errors = (observed[first:] - guesses[name])[made]
            bias[index, row] = errors.mean(axis=0)
            rmse[index, row] = np.sqrt(np.square(errors).mean(axis=0))

    keys = [Column(key.name, np.tile(key.values, len(names)), 0) for key in _keys(horizons, days)]
    models = Column("model", np.repeat(np.array(names, object), rmse[0].size))
    table, plots = [models, *keys, *columns_of({"bias": bias, "rmse": rmse}, 6)], []
    for row in sorted({0, (len(horizons) - 1) // 2, len(horizons) - 1}):
        lines = dict(zip(names, rmse[:, row], strict=True))
        plots.append(Plot("rmse", "rate", "days", days, lines, subject=str(horizons[row])))
    about = {"model": dynamics.model, "first": dates[first], "last": dates[-1]}
    about |= {"wins": (rmse[0] < rmse[-1]).sum(), "cases": rmse[0].size}
    messages = messages + factors.holes(dynamics.first)
    if unstable:
        messages.append(Message("unstable-origins", count=unstable))
    better = 2 * (rmse[0] < rmse[-1]).sum() > rmse[0].size
    outcome = "alone" if len(names) == 1 else "better" if better else "worse"
    finding = (
        f"finding.backtest.{outcome}",
        {**about, "error": 100 * rmse[0].mean(), "baseline": 100 * rmse[-1].mean()},
    )
    return Analysis("forecast", table, finding, ("about.backtest", about), [], plots, messages)


def _keys(horizons: list[int], days: Floats) -> list[Column]:
    horizon, term = np.meshgrid(horizons, days, indexing="ij")
    return columns_of({"horizon": horizon, "days": term}, 0)
