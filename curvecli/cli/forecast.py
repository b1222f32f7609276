"""`curvecli forecast`."""

import math
from typing import Annotated

from typer import Context, Option

from curvecli.analytics.dynamics import FORECAST_MODELS
from curvecli.analytics.factors import Factors
from curvecli.analytics.forecast import backtest, dynamics_of, forecast, parse_horizons
from curvecli.cli import analyses
from curvecli.cli import options as opt
from curvecli.cli.invocation import was_given
from curvecli.errors import UsageError, require_choice
from curvecli.jobs.steps.options import as_date, as_span
from curvecli.messages.language import Text
from curvecli.messages.message import ignored
from curvecli.store.history.saved import open_history

EXAMPLE = """\
curvecli forecast history --model mixed --horizon 6
curvecli forecast history --from 1985-01-01 --backtest 1994-01-01 --horizon 1,6,12"""


def command(
    context: Context,
    history: analyses.History,
    model: analyses.Model = "ar1",
    horizon: Annotated[
        str, Option(metavar="N|LIST", help="Dates ahead: 1 to N, or those listed.")
    ] = "12",
    first_target: Annotated[
        str | None,
        Option(
            "--backtest",
            metavar="YYYY-MM-DD",
            help="Score past forecasts, for targets from this date on.",
        ),
    ] = None,
    first: analyses.FirstLeft = None,
    last: opt.To = None,
    macro: Annotated[str | None, Option(metavar="FILE", help="Dated series for var1.")] = None,
    series: analyses.Series = None,
    grid: analyses.Terms = None,
    level: Annotated[
        float,
        Option(metavar="PERCENT", min=1, max=99.99, help="The confidence level of the intervals."),
    ] = 90,
    settings: opt.Settings = None,
    output: opt.Output = None,
    force: opt.Force = False,
) -> None:
    """Forecast the curve, or backtest a model against the random walk."""
    require_choice("--model", model, FORECAST_MODELS)
    if math.isnan(level):
        raise UsageError(Text("--level: nan is not a number"))
    horizons = parse_horizons(horizon)
    span = as_span(first, last)
    target = as_date(first_target, "--backtest")
    opened = open_history(history)
    factors = Factors.of(opened, Text("a forecast"), span[1])
    joined = None if macro is None else analyses.macro_for(factors, macro, series, settings)
    dynamics = dynamics_of(factors, model, joined, span[0], horizons[-1])
    messages = joined.messages if joined else []
    if target is None:
        analysis = forecast(factors, dynamics, horizons, factors.terms(grid), level, messages)
    else:
        analysis = backtest(factors, dynamics, horizons, factors.terms(grid), target, messages)
    for option, value in (
        ("--series", series),
        ("--set", [one for one in settings or () if "output.bom" not in one]),
    ):
        if value and macro is None:
            analysis.messages.append(ignored(option, "no-macro"))
    if target and was_given(context, "--level"):
        analysis.messages.append(ignored("--level", "backtest"))
    analyses.finish(context, analysis, [opened], joined)
