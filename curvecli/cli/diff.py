"""`curvecli diff`."""

from typing import Annotated

from typer import Argument, Context, Option

from curvecli.cli import console, summaries
from curvecli.cli import options as opt
from curvecli.cli.delivery import deliver
from curvecli.jobs.diff import Diff, diff, diff_result
from curvecli.messages.language import Text
from curvecli.table import Table

EXAMPLE = """\
curvecli diff curves/yesterday curves/today
curvecli diff curves/today vendor_nodes.csv --as continuous --tolerance 1.2"""


def command(
    context: Context,
    a: Annotated[str, Argument(metavar="A", help="A run folder or a node table.")],
    b: Annotated[str, Argument(metavar="B", help="Another one. Gaps are B minus A.")],
    tolerance: Annotated[
        float | None, Option(metavar="BP", parser=opt.rate, help="Exit 4 if any gap is larger.")
    ] = None,
    basis: Annotated[
        str | None, Option("--as", metavar="continuous", help="Compare continuous zero rates.")
    ] = None,
    table_rates: Annotated[
        str | None,
        Option(metavar="simple|continuous", help="With --as: the zero rates in a bare table."),
    ] = None,
    grid: opt.Grid = None,
    output: opt.Output = None,
    force: opt.Force = False,
) -> None:
    """Compare two curves: two dates, or ours against a vendor's."""
    opt.require_at_least(0, tolerance=tolerance)
    result = diff(a, b, grid, basis, table_rates)
    _summarise(result)

    def show(table: Table) -> None:
        key_days = [*result.summary["factor_days"], result.summary["largest_at_days"]]
        summaries.write_by_days(table, result.gap_bp, key_days)

    deliver(context, diff_result(result, tolerance, console.language), show=show)
    if tolerance is not None:
        result.check(tolerance)


def _summarise(result: Diff) -> None:
    basis = Text(", as continuous rates") if result.continuous else ""
    title = Text(
        "{label} minus {other_label}, over {count:,} terms{basis}",
        label=result.b.label,
        other_label=result.a.label,
        count=len(result.days),
        basis=basis,
    )
    console.say(title, label="title")
    gap, (short, medium, long) = result.summary, result.summary["factor_days"]
    console.say(
        Text(
            "  largest gap  {largest_bp:+.4f} bp at day {largest_at_days:,}",
            largest_bp=gap["largest_bp"],
            largest_at_days=gap["largest_at_days"],
        ),
        Text(
            "  mean gap     {mean_bp:+.4f} bp ({mean_absolute_bp:.4f} without signs)",
            mean_bp=gap["mean_bp"],
            mean_absolute_bp=gap["mean_absolute_bp"],
        ),
        Text(
            "  level        {level_bp:+.4f} bp (mean of days {short:,}, {medium:,} and {long:,})",
            level_bp=gap["level_bp"],
            short=short,
            medium=medium,
            long=long,
        ),
        Text(
            "  slope        {slope_bp:+.4f} bp (day {long:,} minus day {short:,})",
            slope_bp=gap["slope_bp"],
            long=long,
            short=short,
        ),
        Text(
            "  curvature    {curvature_bp:+.4f} bp (twice day {medium:,} minus the other two)",
            curvature_bp=gap["curvature_bp"],
            medium=medium,
        ),
    )
