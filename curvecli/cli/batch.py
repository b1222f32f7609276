"""`curvecli batch`."""

import re
import sys
from collections import Counter
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import Annotated

from typer import Argument, Context, Option

from curvecli.cli import console, summaries
from curvecli.cli import options as opt
from curvecli.cli.invocation import command_options
from curvecli.errors import CheckError, CurveError
from curvecli.errors.advice import ADD_DATE
from curvecli.errors.policy import accept_hint
from curvecli.jobs.batch.outcome import BatchOutcome
from curvecli.jobs.batch.run import BatchJob, Progress, run_batch
from curvecli.jobs.steps.workers import usable_cores
from curvecli.messages.language import Text
from curvecli.messages.text import listed, shortened

EXAMPLE = """\
curvecli batch "vectors/*.csv" --funding funding.csv -o history
curvecli batch treasuries.csv -m svensson --grid none -o history"""

_LISTED = 8
_CHANGES_METHODOLOGY = re.compile(r'--set "?(?!input\.(?!udi))\w| -m \w')


def command(
    context: Context,
    quotes: Annotated[
        list[str],
        Argument(
            metavar="QUOTES...",
            help="Files, folders or patterns. A file may hold one date or many.",
        ),
    ],
    output: Annotated[
        Path,
        Option(
            "-o",
            "--output",
            metavar="DIR",
            parser=opt.folder,
            help="The history to start or add to.",
        ),
    ],
    methodology: opt.Method = "bonos-m",
    settings: opt.Settings = None,
    funding: opt.Funding = None,
    instruments: opt.Instruments = None,
    from_: opt.From = None,
    to: opt.To = None,
    columns: opt.Columns = "rate",
    grid: opt.Grid = None,
    format: opt.Format = "csv",
    no_html: opt.NoHtml = False,
    stable: Annotated[
        bool, Option("--stable", help="Prefer the fit nearest the day before's (fit.stable).")
    ] = False,
    expect_date: opt.ExpectDate = None,
    strict: Annotated[
        bool, Option("--strict", help="Fail each date on which a check warns.")
    ] = False,
    accept: opt.Accept = None,
    reason: opt.Reason = None,
    jobs: Annotated[
        int | None,
        Option(
            "--jobs",
            "-j",
            metavar="N",
            min=1,
            max=60,
            help="How many processes to use. Default: one for each core.",
        ),
    ] = None,
    force: Annotated[
        bool,
        Option(
            "--force", help="Build these dates again, or every date if the methodology has changed."
        ),
    ] = False,
    prune: Annotated[
        bool, Option("--prune", help="Drop dates from --from to --to that the files lack.")
    ] = False,
) -> None:
    """Build every date in the files, into a folder that keeps them."""
    job = BatchJob.of(command_options(context) | {"jobs": jobs or min(usable_cores(), 8)})
    with rewording_errors(output, force), _progress_bar() as progress:
        outcome = run_batch(job, progress)

    if not console.quiet:
        _summarise(outcome, output)
    _show_messages(outcome)
    with rewording_errors(output, force):
        _raise_failures(outcome)


def _raise_failures(outcome: BatchOutcome) -> None:
    failures = list(outcome.read.unread)
    for date, cause in outcome.own_failures.items():
        kept = (
            Text("; the curve published earlier is kept") if date in outcome.state.published else ""
        )
        failures.append(Text("{date}: {cause}{kept}", date=date, cause=cause, kept=kept))
    if outcome.missing and not failures:
        raise outcome.missing
    if not failures:
        return
    failures = shortened(failures, _LISTED, Text(", in report.json"))
    hint = outcome.advice or Text("Fix the files and run again")
    if warnings := [one for date in outcome.own_failures for one in outcome.blocked.get(date, ())]:
        hint += f". {accept_hint(warnings)}"
    raise CheckError([*(outcome.missing.causes if outcome.missing else ()), *failures], hint)


@contextmanager
def _progress_bar() -> Iterator[Progress]:
    if console.quiet or not sys.stderr.isatty():
        yield lambda stage, done, total: None
        return
    from rich.console import Console
    from rich.progress import Progress as Bar

    # No refresh thread: workers are forked from this process.
    with Bar(console=Console(stderr=True), transient=True, auto_refresh=False) as bar:
        task = bar.add_task(console.worded(Text("reading")), total=None)
        yield lambda stage, done, total: bar.update(
            task, description=console.worded(stage), completed=done, total=total, refresh=True
        )


def _summarise(outcome: BatchOutcome, folder: Path) -> None:
    methodology, dates = outcome.config.methodology, outcome.curves.dates
    span = Text(", {first} to {last}", first=dates[0], last=dates[-1]) if dates else ""
    kept = len(outcome.state.statuses) - len(outcome.state.failures) - len(outcome.built)
    counts = Text(
        "{built:,} dates built, {kept:,} kept, {failed:,} failed",
        built=len(outcome.built),
        kept=kept,
        failed=len(outcome.own_failures),
    )
    console.say(
        Text("{name}{span}: {counts}", name=methodology.name, span=span, counts=counts),
        label="title",
    )
    if earlier := sorted(outcome.state.failures.keys() - outcome.own_failures.keys()):
        console.say(Text("  failed   in earlier runs: {earlier}", earlier=listed(earlier)))
    if len(outcome.read.files) > 1:
        console.say(Text("  files    {count:,}, of which the last:", count=len(outcome.read.files)))
    if outcome.reading:
        summaries.show_reading(*outcome.reading)
    if outcome.curves.parameters:
        console.say(
            Text(
                "  errors   mean daily {errors}",
                errors=summaries.errors_in_words(outcome.metrics, methodology),
            )
        )
    if cost := outcome.stability_cost:
        mean, most = cost["mean_percent"], cost["max_percent"]
        console.say(
            Text(
                "  stable   adds {mean:.2f}% to the RMSE; at most {most:.2f}%", mean=mean, most=most
            )
        )
    console.say(Text("  wrote    {folder}", folder=folder))


def _show_messages(outcome: BatchOutcome) -> None:
    """Notes once each, and a short list of the warnings."""
    messages = outcome.own_messages
    notes = Counter(message.message for _, message in messages if not message.is_warning)
    for text, times in notes.most_common(_LISTED):
        console.say(
            Text("{text} ({times:,} dates)", text=text, times=times) if times > 1 else text,
            label="note",
        )
    warnings = [reworded(one.line(date), True) for date, one in messages if one.is_warning]
    console.say(*shortened(warnings, _LISTED, Text(", in report.json")), label="warning")


def reworded(advice: str, needs_force: bool) -> str:
    """Advice that was written for one date, as it works on `batch`.

    That has no `--date` or `--udi`, and changes a history's methodology only by force.
    """
    name_it = console.worded(Text("Put the date in the file's name, as in quotes_20260310.csv"))
    advice = console.worded(advice).replace(console.worded(ADD_DATE), name_it)
    advice = re.sub(r"--udi (?=\d)", "--set input.udi=", advice).replace("--udi", "input.udi")
    if needs_force and _CHANGES_METHODOLOGY.search(advice) and "--force" not in advice:
        advice += Text(". Add --force too, since this changes the methodology of every date")
    return advice


@contextmanager
def rewording_errors(folder: Path, force: bool) -> Iterator[None]:
    """Rewords the advice of any failure in the block."""
    try:
        yield
    except CurveError as error:
        needs_force = not force and (folder / "report.json").exists()
        error.causes = [reworded(cause, needs_force) for cause in error.causes]
        error.hint = reworded(error.hint, needs_force)
        raise
