"""`curvecli breakeven`."""

from pathlib import Path
from typing import Annotated

from typer import Argument, Context

from curvecli.cli import console, summaries
from curvecli.cli import options as opt
from curvecli.cli.delivery import deliver
from curvecli.jobs.steps.breakeven import breakeven
from curvecli.messages.language import Text
from curvecli.store.run import open_run

EXAMPLE = "curvecli breakeven curves/bonos-zero curves/udibonos-zero --grid 365,1825,3650"


def command(
    context: Context,
    nominal: Annotated[Path, Argument(metavar="NOMINAL", help="A run of a nominal curve.")],
    real: Annotated[
        Path, Argument(metavar="REAL", help="A run of a real curve, of the same date.")
    ],
    grid: opt.Grid = None,
    output: opt.Output = None,
    force: opt.Force = False,
) -> None:
    """Give the inflation that a nominal and a real curve imply."""
    curves = open_run(nominal).curve, open_run(real).curve
    result, key_days = breakeven(*curves, grid), curves[0].methodology.output.key_days
    console.say(Text("Breakeven inflation"), label="title")
    for curve in curves:
        summaries.show_curve(curve)
    deliver(context, result, show=lambda t: summaries.write_by_days(t, t[-1].values, key_days))
