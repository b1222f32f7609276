"""`curvecli build`."""

from pathlib import Path
from typing import Annotated

from typer import Argument, Option

from curvecli.cli import console, summaries
from curvecli.cli import options as opt
from curvecli.errors import UsageError
from curvecli.notices import Findings, Notice
from curvecli.outputs.tables import csv_bytes
from curvecli.runs.node_tables import Form, node_values, parameter_table
from curvecli.runs.one_date import Run, load_date, read_companions, refuse_if_warned, run_date
from curvecli.runs.options import as_date, chosen_methodology
from curvecli.runs.record import curve_shape, fit_metrics, rate_convention

EXAMPLE = """\
curvecli build quotes.csv --funding 7.70 > nodes.csv
curvecli build vector.xls --funding funding.csv --strict -o curves/today"""


def command(
    quotes: Annotated[
        str, Argument(metavar="QUOTES", help="The vendor's file, or - for standard input.")
    ],
    methodology: opt.Method = "bonos-m",
    settings: opt.Settings = None,
    funding: opt.Funding = None,
    date: opt.Date = None,
    instruments: opt.Instruments = None,
    udi: opt.Udi = None,
    output: opt.Output = None,
    columns: opt.Columns = "rate",
    grid: opt.Grid = None,
    format: opt.Format = "csv",
    lang: opt.Lang = "en",
    no_html: opt.NoHtml = False,
    previous: Annotated[
        Path | None, Option(metavar="DIR", help="Check against this earlier run.")
    ] = None,
    strict: opt.Strict = False,
    force: opt.Force = False,
    quiet: opt.Quiet = False,
    debug: opt.Debug = False,
) -> None:
    """Build one date's curve."""
    form = Form.of(columns, format, lang, not no_html)
    if output is None and format != "csv":
        raise UsageError(f"--format {format} writes a file", "Add -o DIR")
    if [quotes, funding, instruments].count("-") > 1:
        raise UsageError("only one file can come from standard input")
    chosen = chosen_methodology(methodology, summaries.parse_settings(settings, udi), grid)
    findings, earlier = Findings(), None
    loaded = load_date(
        quotes, read_companions(funding, instruments, chosen), as_date(date), chosen, findings
    )
    if previous is not None:
        from curvecli.runs.saved import open_run

        earlier = open_run(previous)
    run = run_date(loaded, chosen, form, findings, earlier)

    if not quiet:
        _summarise(run)
    if strict:
        refuse_if_warned(run.notices)
    rates = node_values(run.built, "rate", run.grid, chosen) if console.at_terminal() else run.grid
    noticed: list[Notice] = []
    if output is not None:
        from curvecli.runs.run_files import publish_run

        names, noticed = publish_run(run, output, force)
        if not quiet:
            summaries.show_written(output, names)
            if console.at_terminal():
                summaries.show_chart(run.grid, rates)
    elif len(run.grid):
        summaries.write_by_days(run.nodes, rates, chosen.output.key_days, quiet)
    else:
        console.write(csv_bytes(parameter_table(run.built)))
    console.show_notices(run.notices + noticed, quiet)


def _summarise(run: Run) -> None:
    market, methodology = run.market, run.methodology
    shape = curve_shape(market.quotes, methodology)
    console.say(
        f"{methodology.name}, {market.date or 'no date'}: {len(run.grid):,} nodes"
        f" from {len(market.quotes):,} quotes; the curve is {shape}",
        label="title",
    )
    summaries.show_reading(run.loaded.inputs[0].name, run.loaded.reading)
    if market.funding is not None:
        console.say(f"  funding  {market.funding:g}%")
    console.say(f"  rates    {rate_convention(methodology)}")
    if methodology.fit:
        found = ", ".join(f"{name} {value:.4f}" for name, value in run.built.parameters.items())
        console.say(
            f"  model    {methodology.fit.model}: {found}",
            f"  errors   {summaries.errors_in_words(fit_metrics(run.built), methodology)}",
        )
