"""What the commands that analyse a history share."""

from collections.abc import Sequence
from pathlib import Path
from typing import Annotated

from typer import Argument, Context, Option

from curvecli.analytics.factors import Factors
from curvecli.analytics.history import Macro
from curvecli.analytics.result import Analysis
from curvecli.cli import console, summaries
from curvecli.cli.delivery import deliver
from curvecli.jobs.analysis import analysis_result
from curvecli.messages.language import Text
from curvecli.methodology.loading import reading_methodology
from curvecli.methodology.unused import overridden, unused_without_curve
from curvecli.readers.macro import read_macro
from curvecli.store.history.saved import SavedHistory

History = Annotated[Path, Argument(metavar="HISTORY", help="A folder that `curvecli batch` wrote.")]
Series = Annotated[
    str | None, Option(metavar="LIST", help="The macro file's columns to use. Default: all.")
]
Terms = Annotated[
    str | None,
    Option(
        "--grid", metavar="TERMS", help="The terms in days. Default: those quoted on the last date."
    ),
]
FirstLeft = Annotated[
    str | None,
    Option("--from", metavar="YYYY-MM-DD", help="The first date that the regression explains."),
]
Model = Annotated[str, Option(metavar="ar1|random-walk|var1|mixed", help="How the factors move.")]


def macro_for(factors: Factors, file: str, series: str | None, settings: list[str] | None) -> Macro:
    """The macro file, as of each of the history's dates."""
    overrides = summaries.parse_settings(settings)
    macro = read_macro(file, series, factors.dates, reading_methodology(overrides).input)
    macro.messages.extend(overridden(overrides) + unused_without_curve(overrides))
    return macro


def finish(
    context: Context,
    analysis: Analysis,
    histories: Sequence[SavedHistory],
    macro: Macro | None = None,
) -> None:
    """Summarises the analysis, and delivers its table."""
    from curvecli.reports.phrases import Phrases

    t = Phrases(console.language)
    console.say(t(f"analysis.{analysis.name}"), label="title")
    console.say(*(t(key, **values) for key, values in (analysis.finding, analysis.about)))
    console.say(*(Text("  history  {label}", label=history.label) for history in histories))
    for figure in analysis.figures:
        console.say(f"  {t(f'figure.{figure.key}'):<36}{figure.value:,.{figure.decimals}f}")
    deliver(context, analysis_result(analysis, histories, macro, console.language))
