"""`curvecli portfolio`."""

from typing import Annotated

from typer import Context, Option

from curvecli.analytics.dynamics import FORECAST_MODELS
from curvecli.analytics.portfolio import OBJECTIVES, Mandate, portfolio
from curvecli.cli import analyses
from curvecli.cli import options as opt
from curvecli.cli.invocation import was_given
from curvecli.errors import require_choice
from curvecli.jobs.steps.options import as_span
from curvecli.messages.message import ignored
from curvecli.store.history.saved import open_history

EXAMPLE = """\
curvecli portfolio history --objective max-return --horizon 700 --max-weight 0.4
curvecli portfolio history --objective min-variance --horizon 20 --target 1.5"""


def command(
    context: Context,
    history: analyses.History,
    horizon: Annotated[
        int, Option(metavar="N", min=1, max=100_000, help="The horizon, in dates of the history.")
    ],
    objective: Annotated[
        str,
        Option(
            metavar="max-return|min-variance",
            help="The immunised portfolio of highest return, or the one of least variance.",
        ),
    ] = "max-return",
    target: Annotated[
        float | None,
        Option(
            "--target",
            "--target-return",
            metavar="PERCENT",
            parser=opt.rate,
            help="The return that min-variance must reach over the horizon.",
        ),
    ] = None,
    model: analyses.Model = "ar1",
    max_weight: Annotated[
        float, Option(metavar="SHARE", parser=opt.rate, help="The largest weight of any one bond.")
    ] = 1,
    limits: Annotated[
        list[str] | None,
        Option(
            "--limit", metavar="NAME=[MIN:]MAX", help="The limits of one bond's weight. Repeatable."
        ),
    ] = None,
    short: Annotated[
        bool, Option("--short", help="Allow weights down to minus the limit.")
    ] = False,
    max_m2: Annotated[
        float | None,
        Option(
            "--max-m2", metavar="YEARS²", parser=opt.rate, help="A cap on Fong and Vasicek's M²."
        ),
    ] = None,
    first: opt.From = None,
    last: opt.To = None,
    output: opt.Output = None,
    force: opt.Force = False,
) -> None:
    """Choose a portfolio: immunised, or of least variance."""
    require_choice("--objective", objective, OBJECTIVES)
    require_choice("--model", model, FORECAST_MODELS)
    opt.require_at_least(0, max_weight=max_weight, max_m2=max_m2)
    mandate = Mandate(
        objective=objective,
        horizon=horizon,
        span=as_span(first, last),
        target=target,
        model=model,
        max_weight=max_weight,
        short=short,
        limits=tuple(limits or ()),
        max_m2=max_m2,
    )
    opened = open_history(history)
    analysis = portfolio(opened, mandate)
    if objective == "max-return" and was_given(context, "--model"):
        analysis.messages.append(ignored("--model", "max-return"))
    analyses.finish(context, analysis, [opened])
