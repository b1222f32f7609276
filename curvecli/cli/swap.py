"""`curvecli swap`."""

from pathlib import Path
from typing import Annotated

from typer import Context, Option

from curvecli.cli import console, summaries
from curvecli.cli import options as opt
from curvecli.cli.delivery import deliver
from curvecli.cli.invocation import command_options, was_given
from curvecli.jobs.swap.api import run_swap
from curvecli.messages.language import Text
from curvecli.messages.message import ignored
from curvecli.messages.text import listed

EXAMPLE = """\
curvecli swap --curve tiie --tenor 65x1 --rate 7.50 --notional 100e6
curvecli swap --curve tiie --start 2025-03-10 --tenor 26x1 --rate 8.4 --fixings fixings.csv
curvecli swap --curve tiie --fra --start 84 --tenor 28 --rate 7.60"""


def command(
    context: Context,
    curve: Annotated[
        Path, Option(metavar="PATH", help="A run, a history or a vendor's node file.")
    ],
    curve_date: opt.CurveDate = None,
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
        Option(
            metavar="DATE|DAYS",
            help="Its start: a date, days from today, or a tenor after spot. Default: spot.",
        ),
    ] = None,
    rate: Annotated[
        float | None,
        Option(
            "--rate",
            "--fixed",
            metavar="RATE",
            parser=opt.rate,
            help="The fixed rate. Default: the par rate.",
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
    fixings: Annotated[
        str | None, Option(metavar="FILE", help="Past rates: date,FTIIE,TIIE28, or from Banxico.")
    ] = None,
    fixings_dated: opt.FixingsDated = None,
    margin: Annotated[
        float,
        Option(
            metavar="BP", parser=opt.price, help="The margin that is added to the floating rate."
        ),
    ] = 0,
    period_days: Annotated[
        int,
        Option(
            "--period-days", "--period", metavar="N", min=1, max=3660, help="Days between payments."
        ),
    ] = 28,
    fra: Annotated[
        bool, Option("--fra", help="Value an FRA, which has one period from start to end.")
    ] = False,
    flows: Annotated[bool, Option("--flows", help="Print each period instead.")] = False,
    output: opt.Output = None,
    force: opt.Force = False,
) -> None:
    """Value a TIIE or F-TIIE swap or FRA: value, par rate and DV01."""
    valued = run_swap(command_options(context), date_option="--curve-date ")
    if fra and was_given(context, "--period-days"):
        valued.messages.append(ignored("--period-days", "fra"))
    valuation, index = valued.valuation, valued.contract["index"]
    console.say(
        Text(
            "{kind} on {notional:,.0f} at {fixed_rate:.6g}% for {index}, to the payer of the"
            " {pay} rate; payments left: {count}",
            kind="FRA" if fra else "Swap",
            notional=notional,
            fixed_rate=valuation.fixed_rate,
            index=index,
            pay=Text(pay),
            count=len(valuation.periods[0].values),
        ),
        label="title",
    )
    summaries.show_curve(valued.curve)
    if discount_curve := valued.curve.discounted_on:
        console.say(Text("  discount {name}, saved with it", name=discount_curve.name))
    if used := [
        Text("{rate:g}% on {day}", rate=rate, day=day) for day, rate in valued.fixings.items()
    ]:
        console.say(Text("  fixings  {used}", used=listed(used, 2)))
    deliver(context, valued.result(flows))
