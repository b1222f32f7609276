"""`curvecli compare`."""

from typing import Annotated

from typer import Context, Option

from curvecli.cli import console, summaries
from curvecli.cli import options as opt
from curvecli.cli.delivery import deliver
from curvecli.jobs.compare import compare
from curvecli.jobs.steps.options import choose_methodology
from curvecli.messages.language import Text
from curvecli.reports.node_table import OutputOptions

EXAMPLE = """\
curvecli compare swaps.csv -m tiie-par -o comparison
curvecli compare vector.csv --funding 6.50 -m bonos-m -m ours.yaml"""


def command(
    context: Context,
    quotes: opt.Quotes,
    methodologies: Annotated[
        list[str] | None,
        Option(
            "-m",
            "--methodology",
            metavar="NAME|FILE",
            help="A methodology to compare. Repeatable. Default: bonos-m.",
        ),
    ] = None,
    settings: opt.Settings = None,
    funding: opt.Funding = None,
    date: opt.Date = None,
    instruments: opt.Instruments = None,
    udi: opt.Udi = None,
    output: opt.Output = None,
    no_html: opt.NoHtml = False,
    force: opt.Force = False,
) -> None:
    """Compare methods side by side on one date's quotes.

    Given one methodology, it runs every scheme and model under that one's conventions.
    """
    options = OutputOptions.of("rate", "csv", context.params["lang"], not no_html)
    overrides = summaries.parse_settings(settings, udi)
    choices = [choose_methodology(name, overrides) for name in methodologies or ["bonos-m"]]
    result, read = compare(quotes, choices, funding, instruments, date, options)
    count, dated = len(result.table[0].values), read.markets.date() or Text("no date")
    console.say(Text("{count} methods compared, {dated}", count=count, dated=dated), label="title")
    summaries.show_reading(read.inputs[0].name, read.reading)
    deliver(context, result)
