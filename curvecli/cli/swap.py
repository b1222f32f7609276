"""`curvecli swap`."""

from pathlib import Path
from typing import Annotated

from typer import Context, Option

from curvecli.cli import console, summaries
from curvecli.cli import options as opt
from curvecli.cli.invocation import repeated_options, used_options, was_given
from curvecli.notices import ignored
from curvecli.runs.record import notices_record, provenance
from curvecli.runs.saved import open_run
from curvecli.runs.swap import Contract, value_swap

EXAMPLE = """\
curvecli swap --curve tiie --tenor 65x1 --rate 7.50 --notional 100e6
curvecli swap --curve tiie --start 2025-03-10 --tenor 26x1 --rate 8.4 --fixing 8.03
curvecli swap --curve tiie --fra --start 84 --tenor 28 --rate 7.60"""


def command(
    context: Context,
    curve: Annotated[Path, Option(metavar="DIR", help="The run to value it off.")],
    tenor: Annotated[
        str | None, Option(metavar="TERM", help="Its length from the start: 13x1, 5Y, or days.")
    ] = None,
    maturity: Annotated[
        str | None, Option(metavar="YYYY-MM-DD", help="Its end, in place of --tenor.")
    ] = None,
    days: Annotated[
        int | None,
        Option(metavar="N", parser=opt.days, help="Its end, in days from the curve's date."),
    ] = None,
    start: Annotated[
        str | None,
        Option(metavar="DATE|DAYS", help="A date, days from today, or 1Y after spot; spot."),
    ] = None,
    rate: Annotated[
        float | None,
        Option(
            "--rate",
            "--fixed",
            metavar="RATE",
            parser=opt.rate,
            help="The fixed rate; by default, par.",
        ),
    ] = None,
    notional: Annotated[
        float, Option(metavar="AMOUNT", parser=opt.amount, help="The notional.")
    ] = 1_000_000,
    pay: Annotated[
        str, Option(metavar="fixed|floating", help="The leg that the holder pays.")
    ] = "fixed",
    fixing: Annotated[
        float | None,
        Option(metavar="RATE", parser=opt.rate, help="The current period's floating rate."),
    ] = None,
    period_days: Annotated[
        int,
        Option(
            "--period-days", "--period", metavar="N", min=1, max=3660, help="Days between payments."
        ),
    ] = 28,
    fra: Annotated[bool, Option("--fra", help="One period from start to end.")] = False,
    flows: Annotated[bool, Option("--flows", help="Print each period instead.")] = False,
    output: opt.Output = None,
    force: opt.Force = False,
    quiet: opt.Quiet = False,
    debug: opt.Debug = False,
) -> None:
    """Value a TIIE swap or FRA: value, par rate and DV01."""
    opt.require_at_least(0, notional=notional)
    contract = Contract(tenor, maturity, days, start, rate, notional, pay, fixing, period_days, fra)
    run = open_run(curve)
    valuation = value_swap(run, contract)
    notices = repeated_options(context) + valuation.notices
    if fra and was_given(context, "--period-days"):
        notices.append(ignored("--period-days", "fra"))
    if not quiet:
        periods = len(valuation.flows.end)
        console.say(
            f"{'FRA' if fra else 'Swap'} on {notional:,.0f}"
            f" at {100 * valuation.fixed_rate:.6g}% fixed,"
            f" to the payer of the {pay} rate; payments left: {periods}",
            label="title",
        )
        summaries.show_curve(run)
    summaries.deliver(
        valuation.flows_table() if flows else valuation.table(),
        "flows" if flows else "swap",
        lambda: (
            provenance([run.file], [run.reference], used_options(context)) | notices_record(notices)
        ),
        output,
        force,
        quiet,
    )
    console.show_notices(notices, quiet)
