"""`curvecli compare`."""

from typing import Annotated

from typer import Argument, Context, Option

from curvecli.cli import console, summaries
from curvecli.cli import options as opt
from curvecli.cli.invocation import repeated_options, used_options
from curvecli.methodology.unused import overridden
from curvecli.runs.compare import compare, publish_comparison
from curvecli.runs.node_tables import Form
from curvecli.runs.options import choose_methodology, curve_date

EXAMPLE = """\
curvecli compare swaps.csv -m tiie-par -o comparison
curvecli compare vector.csv --funding 6.50 -m bonos-m -m ours.yaml"""


def command(
    context: Context,
    quotes: Annotated[
        str, Argument(metavar="QUOTES", help="The vendor's file, or - for standard input.")
    ],
    methodologies: Annotated[
        list[str] | None,
        Option("-m", "--methodology", metavar="NAME|FILE", help="Repeatable; bonos-m by default."),
    ] = None,
    settings: opt.Settings = None,
    funding: opt.Funding = None,
    date: opt.Date = None,
    instruments: opt.Instruments = None,
    udi: opt.Udi = None,
    output: opt.Output = None,
    lang: opt.Lang = "en",
    no_html: opt.NoHtml = False,
    force: opt.Force = False,
    quiet: opt.Quiet = False,
    debug: opt.Debug = False,
) -> None:
    """Compare methods side by side on one date's quotes.

    Given one methodology, it runs every scheme and model under that one's conventions.
    """
    form, overrides = (
        Form.of("rate", "csv", lang, not no_html),
        summaries.parse_settings(settings, udi),
    )
    choices = [choose_methodology(name, overrides) for name in methodologies or ["bonos-m"]]
    chosen = [choice.methodology for choice in choices]
    comparison = compare(quotes, chosen, funding, instruments, curve_date(date, chosen[0]))
    comparison.notices[:0] = repeated_options(context) + overridden(overrides)
    comparison.loaded.inputs.extend(file for choice in choices for file in choice.files)
    if not quiet:
        dated = comparison.loaded.markets.date(0) or "no date"
        console.say(f"{len(comparison.entries)} methods compared, {dated}", label="title")
        summaries.show_reading(comparison.loaded.inputs[0].name, comparison.loaded.reading)
    if output is None:
        summaries.print_table(comparison.table)
    else:
        names = publish_comparison(comparison, used_options(context), output, form, force)
        if not quiet:
            summaries.show_written(output, names)
    console.show_notices(comparison.notices, quiet)
