"""`curvecli breakeven`."""

from pathlib import Path
from typing import Annotated, Any

from typer import Argument, Context

from curvecli.cli import console, summaries
from curvecli.cli import options as opt
from curvecli.cli.invocation import repeated_options, used_options
from curvecli.runs.breakeven import breakeven
from curvecli.runs.record import notices_record, provenance
from curvecli.runs.saved import open_run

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
    quiet: opt.Quiet = False,
    debug: opt.Debug = False,
) -> None:
    """Give the inflation that a nominal and a real curve imply."""
    runs = open_run(nominal), open_run(real)
    table, notices = breakeven(*runs, grid)
    notices = repeated_options(context) + notices
    if not quiet:
        console.say("Breakeven inflation", label="title")
        for run in runs:
            summaries.show_curve(run)

    def record() -> dict[str, Any]:
        curves = [run.reference for run in runs]
        files = [run.file for run in runs]
        return provenance(files, curves, used_options(context)) | notices_record(notices)

    if output is None:
        summaries.write_by_days(table, table[-1].values, runs[0].methodology.output.key_days, quiet)
    else:
        summaries.deliver(table, "breakeven", record, output, force, quiet)
    console.show_notices(notices, quiet)
