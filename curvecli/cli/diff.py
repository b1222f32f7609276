"""`curvecli diff`."""

from typing import Annotated

from typer import Argument, Context, Option

from curvecli.cli import console, summaries
from curvecli.cli import options as opt
from curvecli.cli.delivery import deliver
from curvecli.errors import require_choice
from curvecli.jobs.diff import Diff, diff, diff_result
from curvecli.messages.catalogue import LANGUAGES
from curvecli.table import Table

EXAMPLE = """\
curvecli diff curves/yesterday curves/today
curvecli diff curves/today vendor_nodes.csv --as continuous --tolerance 1.2"""

_SUMMARY = """\
  largest gap  {largest_bp:+.4f} bp at day {largest_at_days:,}
  mean gap     {mean_bp:+.4f} bp ({mean_absolute_bp:.4f} without signs)
  level        {level_bp:+.4f} bp (mean of days {0:,}, {1:,} and {2:,})
  slope        {slope_bp:+.4f} bp (day {2:,} less day {0:,})
  curvature    {curvature_bp:+.4f} bp (twice day {1:,} less the other two)"""


def command(
    context: Context,
    a: Annotated[str, Argument(metavar="A", help="A run folder or a node table.")],
    b: Annotated[str, Argument(metavar="B", help="Another. Gaps are B less A.")],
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
    lang: opt.Lang = "en",
    force: opt.Force = False,
) -> None:
    """Compare two curves: two dates, or ours against a vendor's."""
    require_choice("--lang", lang, LANGUAGES)
    opt.require_at_least(0, tolerance=tolerance)
    result = diff(a, b, grid, basis, table_rates)
    _summarise(result)

    def show(table: Table) -> None:
        key_days = [*result.summary["factor_days"], result.summary["largest_at_days"]]
        summaries.write_by_days(table, result.gap_bp, key_days)

    deliver(context, diff_result(result, tolerance, lang), show=show)
    if tolerance is not None:
        result.check(tolerance)


def _summarise(result: Diff) -> None:
    basis = ", as continuous rates" if result.continuous else ""
    title = f"{result.b.label} less {result.a.label}, over {len(result.days):,} terms{basis}"
    console.say(title, label="title")
    console.say(*_SUMMARY.format(*result.summary["factor_days"], **result.summary).splitlines())
