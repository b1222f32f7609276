"""`curvecli shocks`."""

from typing import Annotated

from typer import Context, Option

from curvecli.analytics.factors import Factors
from curvecli.analytics.forecast import MOST_STEPS, dynamics_of
from curvecli.analytics.shocks import shocks
from curvecli.cli import analyses
from curvecli.cli import options as opt
from curvecli.jobs.steps.options import as_span
from curvecli.messages.language import Text
from curvecli.store.history.saved import open_history

EXAMPLE = "curvecli shocks history --macro macro.csv --horizon 12"


def command(
    context: Context,
    history: analyses.History,
    macro: Annotated[str, Option(metavar="FILE", help="Dated series, each of which is shocked.")],
    series: analyses.Series = None,
    horizon: Annotated[
        int,
        Option(
            "--horizon",
            "--steps",
            metavar="N",
            min=1,
            max=MOST_STEPS,
            help="How many dates to follow it for.",
        ),
    ] = 24,
    first: analyses.FirstLeft = None,
    last: opt.To = None,
    grid: analyses.Terms = None,
    settings: opt.Settings = None,
    output: opt.Output = None,
    force: opt.Force = False,
) -> None:
    """Show the curve's response, in basis points, to macro shocks."""
    span = as_span(first, last)
    opened = open_history(history)
    factors = Factors.of(opened, Text("a response to shocks"), span[1])
    joined = analyses.macro_for(factors, macro, series, settings)
    dynamics = dynamics_of(factors, "var1", joined, span[0], 1)
    analysis = shocks(factors, dynamics, joined, horizon, factors.terms(grid))
    analyses.finish(context, analysis, [opened], joined)
