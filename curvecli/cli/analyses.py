"""What the commands that analyse a history share."""

from collections.abc import Sequence
from pathlib import Path
from typing import Annotated

from typer import Argument, Context, Option

from curvecli.analytics.factors import Factors
from curvecli.analytics.macro import Macro, read_macro
from curvecli.analytics.publishing import publish_analysis
from curvecli.cli import console, summaries
from curvecli.cli.invocation import repeated_options, used_options
from curvecli.methodology.loading import reading_methodology
from curvecli.methodology.unused import overridden, unused_without_curve
from curvecli.outputs.analysis import Analysis
from curvecli.runs.history.saved import History as SavedHistory
from curvecli.runs.node_tables import Form
from curvecli.runs.record import provenance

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
    overrides = summaries.parse_settings(settings)
    macro = read_macro(file, series, factors.dates, reading_methodology(overrides).input)
    macro.notices.extend(overridden(overrides) + unused_without_curve(overrides))
    return macro


def finish(
    context: Context,
    analysis: Analysis,
    histories: Sequence[SavedHistory],
    macro: Macro | None = None,
) -> None:
    """Prints the table or writes it with its page, as the command's shared options say."""
    output, force, quiet = (context.params[name] for name in ("output", "force", "quiet"))
    form = Form.of("rate", "csv", context.params["lang"])
    corrections = [notice for history in histories for notice in history.corrections]
    analysis.notices[:0] = repeated_options(context) + corrections
    if not quiet:
        from curvecli.outputs.wording import Wording

        t = Wording("en")
        console.say(t(analysis.about[0], **analysis.about[1]), label="title")
        console.say(*(f"  history  {history.label}" for history in histories))
        console.say(
            *(
                f"  {t(f'figure.{one.key}'):<28}{one.value:,.{one.decimals}f}"
                for one in analysis.figures
            )
        )
    if output is None:
        summaries.print_table(analysis.table)
    else:
        files = [*(history.file for history in histories), *([macro.file] if macro else [])]
        curves = [history.reference for history in histories]
        origin = provenance(files, curves, used_options(context))
        names = publish_analysis(analysis, origin, output, form.lang, force)
        if not quiet:
            summaries.show_written(output, names)
    console.show_notices(analysis.notices, quiet)
