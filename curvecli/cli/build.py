"""`curvecli build`."""

from pathlib import Path
from typing import Annotated

import numpy as np
from typer import Context, Option

from curvecli.calibration.result import parameters_at
from curvecli.cli import console, summaries
from curvecli.cli import options as opt
from curvecli.cli.invocation import command_options
from curvecli.errors import UsageError
from curvecli.jobs.build import deliver_run
from curvecli.jobs.steps.build_curve import BuildJob, build_curve
from curvecli.messages.language import Text
from curvecli.reports.comparable import is_converted
from curvecli.reports.node_table import parameter_table, rate_convention
from curvecli.store.write_run import Run

EXAMPLE = """\
curvecli build quotes.csv --funding 7.70 > nodes.csv
curvecli build vector.xls --funding funding.csv --expect-date today --strict -o latest"""


def command(
    context: Context,
    quotes: opt.Quotes,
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
    no_html: opt.NoHtml = False,
    previous: Annotated[
        Path | None, Option(metavar="DIR", help="Check against this earlier run.")
    ] = None,
    expect_date: opt.ExpectDate = None,
    strict: opt.Strict = False,
    accept: opt.Accept = None,
    reason: opt.Reason = None,
    force: opt.Force = False,
) -> None:
    """Build one date's curve."""
    job = BuildJob.of(command_options(context))
    if output is None and format != "csv":
        raise UsageError(
            Text("--format {format} writes a file", format=format),
            Text("Name a folder for it, as in -o out"),
        )
    if [quotes, funding, instruments].count("-") > 1:
        raise UsageError(Text("only one file can come from standard input"))
    run = build_curve(job)
    _summarise(run)
    names, messages = deliver_run(run, job)

    form = job.choice.methodology.output
    rates = run.calibration.curve.rate(run.grid) if console.at_terminal() else run.grid
    if output is None and len(run.grid):
        summaries.write_by_days(run.nodes, rates, form.key_days, form.bom)
    elif output is None:
        summaries.print_table(parameter_table(run.calibration), form.bom)
    elif names:
        summaries.show_written(output, names)
        if console.at_terminal():
            summaries.show_chart(run.grid, rates)
    console.show_messages(messages)


def _summarise(run: Run) -> None:
    calibration = run.calibration
    market = run.read.markets
    methodology = run.calibration.methodology
    console.say(
        Text(
            "{name}, {date}: {nodes:,} nodes from {quotes:,} quotes; the curve is {shape}",
            name=methodology.name,
            date=market.date() or Text("no date"),
            nodes=len(run.grid),
            quotes=len(market.quotes),
            shape=Text(calibration.shape),
        ),
        label="title",
    )
    summaries.show_reading(run.read.inputs[0].name, run.read.reading)
    if (funding := market.funding_rate()) is not None:
        console.say(Text("  funding  {funding:g}%", funding=funding))
    if other := calibration.curve.discounted_on:
        console.say(
            Text(
                "  discount {name}, from {count:,} other quotes of the file",
                name=other.name,
                count=len(other.quoted_nodes),
            )
        )
    if run.previous:
        console.say(Text("  previous {label}", label=run.previous.label))
    console.say(Text("  rates    {rate_convention}", rate_convention=rate_convention(methodology)))
    if is_converted(methodology):
        console.say(
            Text(
                "           a simple rate does not compound, so at long terms it is far"
                " above a yield"
            )
        )
    if parameters := parameters_at(calibration.parameters):
        found = ", ".join(f"{name} {value:.4f}" for name, value in parameters.items())
        metrics = {name: values[0] for name, values in calibration.metrics.items()}
        console.say(
            Text(
                "  model    {model}: {parameters}",
                model=calibration.curve.sources(np.ones(1))[0],
                parameters=found,
            )
        )
        console.say(
            Text(
                "  errors   {errors}",
                errors=summaries.errors_in_words(metrics, methodology),
            )
        )
