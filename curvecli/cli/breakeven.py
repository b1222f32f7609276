"""`curvecli breakeven`."""

from pathlib import Path
from typing import Annotated

from typer import Argument

from curvecli.cli import console, summaries
from curvecli.cli import options as opt
from curvecli.runs.breakeven import breakeven
from curvecli.runs.saved import open_run

EXAMPLE = "curvecli breakeven curves/bonos-zero curves/udibonos-zero --grid 365,1825,3650"


def command(
    nominal: Annotated[Path, Argument(metavar="NOMINAL", help="A run of a nominal curve.")],
    real: Annotated[
        Path, Argument(metavar="REAL", help="A run of a real curve, of the same date.")
    ],
    grid: opt.Grid = None,
    output: opt.Output = None,
    force: opt.Force = False,
    quiet: opt.Quiet = False,
    debug: opt.Debug = False,
) -> None:
    """Give the inflation that a nominal and a real curve imply."""
    runs = open_run(nominal), open_run(real)
    table, notices = breakeven(*runs, grid)
    if output is None:
        summaries.write_by_days(table, table[-1].values, runs[0].methodology.output.key_days, quiet)
    else:
        summaries.deliver(table, "breakeven", output, force, quiet)
    console.show_notices(notices, quiet)
