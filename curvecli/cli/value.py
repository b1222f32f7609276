"""`curvecli value`."""

from collections import Counter
from pathlib import Path
from typing import Annotated

from typer import Argument, Context, Option

from curvecli.cli import console, summaries
from curvecli.cli import options as opt
from curvecli.cli.invocation import command_options
from curvecli.errors import CheckError
from curvecli.jobs.value.api import apply_policy
from curvecli.jobs.value.job import ValueJob
from curvecli.jobs.value.run import ValuedPortfolio, value_portfolio
from curvecli.messages.language import Text
from curvecli.messages.text import listed, quoted
from curvecli.reports.phrases import Phrases
from curvecli.reports.portfolio_summary import for_reading, headlines, scenario_totals
from curvecli.reports.portfolio_tables import TABLES, subtotals

EXAMPLE = """\
curvecli value positions.csv swaps.csv --curves archive/2026-11-05 --prices vector.csv -o risk
curvecli value positions.csv --curves archive --prices vector.csv --shift 100 --table scenarios"""

_GROUPS_SHOWN = 20
*_FIRST_TABLES, _LAST_TABLE = TABLES


def command(
    context: Context,
    positions: Annotated[
        list[str], Argument(metavar="POSITIONS...", help="Files of bonds, of swaps, or of both.")
    ],
    curves: Annotated[
        list[str] | None,
        Option(metavar="DIR", help="An archive, one of its days, or a run folder. Repeatable."),
    ] = None,
    prices: Annotated[
        list[str] | None, Option(metavar="FILE", help="The vendor's vector. Repeatable.")
    ] = None,
    fixings: Annotated[
        list[str] | None,
        Option(metavar="FILE", help="Past rates, for swaps that are running. Repeatable."),
    ] = None,
    fixings_dated: opt.FixingsDated = None,
    date: opt.Date = None,
    udi: opt.Udi = None,
    table: Annotated[
        str,
        Option(
            metavar="NAME",
            help=f"The table to print: {', '.join(_FIRST_TABLES)} or {_LAST_TABLE}.",
        ),
    ] = "positions",
    by: Annotated[
        list[str] | None,
        Option(metavar="COLUMN", help="Give subtotals by this column. Repeatable."),
    ] = None,
    shift: Annotated[
        list[float] | None,
        Option(
            metavar="BP", parser=opt.rate, help="A scenario that moves every quote. Repeatable."
        ),
    ] = None,
    scenarios: Annotated[
        Path | None, Option(metavar="FILE", help="Scenarios in YAML, by curve and term.")
    ] = None,
    history: Annotated[
        list[Path] | None,
        Option(metavar="DIR", help="An archive or a history, for VaR. Repeatable."),
    ] = None,
    level: Annotated[
        list[float] | None,
        Option(
            metavar="PERCENT",
            parser=opt.rate,
            help="The confidence level of VaR. Repeatable. Default: 99.",
        ),
    ] = None,
    window: Annotated[
        int | None,
        Option(
            metavar="DAYS", parser=opt.days, help="Use only this many of the latest days for VaR."
        ),
    ] = None,
    previous: Annotated[
        Path | None,
        Option(metavar="DIR", help="An earlier valuation, from which to compute the P&L."),
    ] = None,
    settings: opt.Settings = None,
    output: opt.Output = None,
    no_html: opt.NoHtml = False,
    strict: opt.Strict = False,
    accept: opt.Accept = None,
    reason: opt.Reason = None,
    force: opt.Force = False,
) -> None:
    """Value a portfolio of bonds and swaps, with its risk."""
    options = command_options(context)
    job = ValueJob.of(options | {"lang": console.language})
    portfolio = apply_policy(value_portfolio(job), job.policy, options["messages"])
    _summarise(portfolio)
    messages = portfolio.risk.messages
    if output is None:
        summaries.print_table(TABLES[table].build(portfolio.risk), summaries.wants_bom(settings))
    else:
        from curvecli.jobs.value.writing import publish_portfolio

        names, noticed = publish_portfolio(portfolio, job, output)
        summaries.show_written(output, names)
        messages = messages + noticed
    console.show_messages(messages)
    if not portfolio.risk.complete:
        raise CheckError(
            Text("the totals are incomplete: the warnings name the positions that they leave out")
        )


def _summarise(portfolio: ValuedPortfolio) -> None:
    if console.quiet:
        return
    risk, t, valued = portfolio.risk, Phrases(console.language), portfolio.risk.valued
    console.say(
        Text(
            "Portfolio on {date}: {count:,} positions",
            date=valued.market.date,
            count=len(valued.positions),
        ),
        label="title",
    )
    for name, file in portfolio.files.items():
        line = Text("  read     {name}: {count:,} rows", name=name, count=len(file.positions))
        if excluded := int((file.positions.excluded != "").sum()):
            line += Text(", of which {count:,} are listed apart", count=excluded)
        console.say(line)
        if file.positions.others:
            console.say(
                Text(
                    "  carried  {others}",
                    others=listed([quoted(one) for one in file.positions.others], 30),
                )
            )
        if file.skipped:
            console.say(
                Text("  skipped  titles or totals, in rows {skipped}", skipped=listed(file.skipped))
            )
    for name in valued.curve_names:
        summaries.show_curve(valued.market.curves[name])
    counts = Counter(valued.methods.tolist()).most_common()
    methods = ", ".join(f"{count:,} {t(f'method.{method}')}" for method, count in counts)
    console.say(Text("  methods  {counts}", counts=methods), "")
    totals = [(line.name, line.total) for line in headlines(risk, t)] + list(
        scenario_totals(risk).items()
    )
    width = max(len(name) for name, _ in totals)
    for name, total in totals:
        lacks = "  " + t("value.lacks", count=total.lacking) if total.lacking else ""
        console.say(f"  {name:<{width}}  {round(total.amount, 2) + 0.0:>20,.2f}{lacks}")
    for heading, groups in risk.by.items():
        first, *figures = subtotals(risk, heading, groups)
        rows = range(min(len(first.values), _GROUPS_SHOWN))
        console.say("")
        summaries.say_rows([first, *for_reading(figures, t)], rows)
        if len(first.values) > len(rows):
            console.say(
                Text("  For all {count:,} groups, add --table subtotals.", count=len(first.values))
            )
    console.say("")
