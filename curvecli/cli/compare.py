"""`curvecli compare`."""

from typing import Annotated

from typer import Argument, Option

from curvecli.cli import console, summaries
from curvecli.cli import options as opt
from curvecli.runs.compare import compare, publish_comparison
from curvecli.runs.node_tables import Form
from curvecli.runs.options import as_date, chosen_methodology

EXAMPLE = """\
curvecli compare swaps.csv -m tiie-par -o comparison
curvecli compare vector.csv --funding 6.50 -m bonos-m -m ours.yaml"""


def command(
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
    chosen = [chosen_methodology(name, overrides) for name in methodologies or ["bonos-m"]]
    comparison = compare(quotes, chosen, funding, instruments, as_date(date))
    if not quiet:
        console.say(f"{len(comparison.entries)} methods compared", label="title")
        summaries.show_reading(comparison.loaded.inputs[0].name, comparison.loaded.reading)
    if output is None:
        summaries.deliver(comparison.table, "compare", None, force, quiet)
    else:
        names = publish_comparison(comparison, output, form.lang, form.html, force)
        if not quiet:
            summaries.show_written(output, names)
    console.show_notices(comparison.notices, quiet)
