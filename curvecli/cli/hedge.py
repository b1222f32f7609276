"""`curvecli hedge`."""

from typing import Annotated

from typer import Context, Option

from curvecli.analytics.factors import Factors
from curvecli.analytics.hedge import hedge, parse_holdings
from curvecli.cli import analyses
from curvecli.cli import options as opt
from curvecli.jobs.steps.options import as_span
from curvecli.messages.language import Text
from curvecli.store.history.saved import open_history

EXAMPLE = "curvecli hedge history --hold AA21=2000,AA26=3000 --with A2E2,A2E7,AL28,AA46"


def command(
    context: Context,
    history: analyses.History,
    hold: Annotated[str, Option(metavar="NAME=UNITS,...", help="The bonds held.")],
    hedges: Annotated[
        str, Option("--with", metavar="NAME,...", help="Four or more bonds to hedge with.")
    ],
    first: opt.From = None,
    last: opt.To = None,
    output: opt.Output = None,
    force: opt.Force = False,
) -> None:
    """Hedge level, slope and curvature at no cost, rebalancing daily."""
    held, names = parse_holdings(hold), [name.strip() for name in hedges.split(",")]
    opened = open_history(history)
    factors = Factors.of(opened, Text("a hedge"), prices=True)
    analyses.finish(context, hedge(factors, held, names, as_span(first, last)), [opened])
