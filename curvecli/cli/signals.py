"""`curvecli signals`."""

from pathlib import Path
from typing import Annotated

from typer import Argument, Context, Option

from curvecli.analytics.signals import signals
from curvecli.cli import analyses
from curvecli.cli import options as opt
from curvecli.jobs.steps.options import as_span
from curvecli.store.history.saved import open_history

EXAMPLE = "curvecli signals history --horizon 5"


def command(
    context: Context,
    histories: Annotated[
        list[Path],
        Argument(
            metavar="HISTORY...",
            help="Histories of fitted curves. With several, the best one is chosen for each bond.",
        ),
    ],
    horizon: Annotated[
        int,
        Option(metavar="N", min=1, max=100_000, help="Dates over which the change is expected."),
    ] = 1,
    significance: Annotated[
        float, Option(metavar="P", min=0, max=1, help="The largest ADF p-value of a signal.")
    ] = 0.05,
    first: opt.From = None,
    last: opt.To = None,
    output: opt.Output = None,
    force: opt.Force = False,
) -> None:
    """Rank bonds by the expected change in their gap to the model."""
    opened = [open_history(one) for one in histories]
    analyses.finish(context, signals(opened, as_span(first, last), horizon, significance), opened)
