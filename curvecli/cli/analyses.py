"""What the commands that analyse a history share."""

from pathlib import Path
from typing import Annotated

from typer import Argument, Option

from curvecli.analytics.factors import Factors
from curvecli.analytics.macro import Macro, read_macro
from curvecli.analytics.publishing import publish_analysis
from curvecli.cli import console, summaries
from curvecli.methodology.loading import reading_methodology
from curvecli.outputs.analysis import Analysis
from curvecli.runs.node_tables import Form

History = Annotated[Path, Argument(metavar="HISTORY", help="A folder that `curvecli batch` wrote.")]
Series = Annotated[str | None, Option(metavar="LIST", help="The macro file's columns to use; all.")]
Terms = Annotated[str | None, Option("--grid", metavar="TERMS", help="In days; those last quoted.")]
FirstLeft = Annotated[
    str | None,
    Option("--from", metavar="YYYY-MM-DD", help="The regression's first left-side date."),
]
Model = Annotated[str, Option(metavar="ar1|random-walk|var1|mixed", help="How the factors move.")]


def macro_for(factors: Factors, file: str, series: str | None, settings: list[str] | None) -> Macro:
    """The macro file, as of each of the history's dates."""
    return read_macro(
        file, series, factors.dates, reading_methodology(summaries.parse_settings(settings)).input
    )


def finish(analysis: Analysis, output: Path | None, lang: str, force: bool, quiet: bool) -> None:
    """Prints the table, or writes it with its page."""
    form = Form.of("rate", "csv", lang)
    if not quiet:
        from curvecli.outputs.wording import Wording

        t = Wording("en")
        console.say(t(analysis.about[0], **analysis.about[1]), label="title")
        console.say(
            *(
                f"  {t(f'figure.{one.key}'):<28}{one.value:,.{one.decimals}f}"
                for one in analysis.figures
            )
        )
    if output is None:
        summaries.deliver(analysis.table, analysis.name, None, force, quiet)
    else:
        names = publish_analysis(analysis, output, form.lang, force)
        if not quiet:
            summaries.show_written(output, names)
    console.show_notices(analysis.notices, quiet)
