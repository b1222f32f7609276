"""`curvecli close`."""

from pathlib import Path
from typing import Annotated

import numpy as np
from typer import Argument, Context, Exit, Option

from curvecli.calibration.closed_day import ClosedDay
from curvecli.cli import console, summaries
from curvecli.cli import options as opt
from curvecli.cli.invocation import command_options
from curvecli.errors import CheckError, UsageError, prefixed
from curvecli.jobs.close.job import CloseOptions, close_job
from curvecli.jobs.close.run import Closed, close_day
from curvecli.jobs.steps.workers import usable_cores
from curvecli.messages.language import Text
from curvecli.messages.message import warning_lines
from curvecli.messages.text import listed
from curvecli.methodology.job_file import EXAMPLE_JOB
from curvecli.reports.phrases import Phrases
from curvecli.store.write_day import long_csv
from curvecli.table import Column, Table

EXAMPLE = """\
curvecli close vector.csv swaps.csv -o archive
curvecli close --job close.yaml --date today --strict --quiet"""

_SHOWN_DAYS = np.array([28.0, 364, 3640])


def command(
    context: Context,
    files: Annotated[
        list[str] | None, Argument(metavar="[FILES...]", help="The vendor's files of one day.")
    ] = None,
    output: Annotated[
        Path | None,
        Option(
            "-o",
            "--output",
            metavar="ARCHIVE",
            parser=opt.folder,
            help="Publish the day in this folder. Without it, every node is printed as CSV.",
        ),
    ] = None,
    job: Annotated[
        Path | None, Option(metavar="FILE", help="A job file, which names the files and curves.")
    ] = None,
    init: Annotated[bool, Option("--init", help="Print a job file to start from.")] = False,
    settings: Annotated[
        list[str] | None,
        Option(
            "--set",
            metavar="[CURVE.]KEY=VALUE",
            help="Override a setting of every curve, or of one. Repeatable.",
        ),
    ] = None,
    funding: opt.Funding = None,
    udi: opt.Udi = None,
    date: opt.Date = None,
    no_html: opt.NoHtml = False,
    expect_date: opt.ExpectDate = None,
    strict: Annotated[
        bool, Option("--strict", help="Publish no curve whose checks warn, and exit 4.")
    ] = False,
    accept: opt.Accept = None,
    reason: opt.Reason = None,
    force: Annotated[
        bool, Option("--force", help="Build again a day that has been altered, and keep it.")
    ] = False,
) -> None:
    """Build all of a day's curves, and archive them."""
    if init:
        if files or job or output:
            raise UsageError(
                Text("--init only prints a job file"),
                Text("Save it: curvecli close --init > close.yaml"),
            )
        console.write(EXAMPLE_JOB.encode())
        return
    options = CloseOptions.of(command_options(context) | {"processes": usable_cores()})
    resolved = close_job(options)
    console.language = resolved.output.report_lang
    closed = close_day(resolved)
    _summarise(closed)
    if resolved.archive is None and not closed.withheld:
        if console.at_terminal():
            console.say(
                Text("  For the nodes, add -o ARCHIVE or redirect the output."), always=True
            )
        else:
            console.write(long_csv(closed.day))
    _show_messages(closed)
    for error in (errors := closed.errors()):
        console.show_error(error)
    if closed.withheld:
        console.show_error(
            CheckError(Text("nothing was published or replaced for {date}", date=closed.day.date))
        )
    if errors:
        raise Exit(CheckError.exit_status)


def _summarise(closed: Closed) -> None:
    day = closed.day
    console.say(Text("Close of {date}", date=day.date), label="title")
    for name, reading in closed.readings.items():
        summaries.show_layout(name, reading)
    if day.funding:
        source = (
            Text("from {source}", source=day.funding.source)
            if day.funding.source
            else Text("as given")
        )
        console.say(Text("  funding  {value:g}%, {source}", value=day.funding.value, source=source))
    if day.udi:
        source = (
            Text("implied by {source}", source=day.udi.source)
            if day.udi.source
            else Text("as given")
        )
        console.say(Text("  UDI      {value:.6f}, {source}", value=day.udi.value, source=source))
    if closed.withheld:
        return
    console.say("")
    summaries.say_rows(_curves_table(day, bool(closed.folder)), range(len(day.curves)))
    console.say(Text("  Zero rates are shown compounded as their quotes are."), "")
    for one in day.curves:
        if one.changes:
            console.say(
                Text(
                    "  changed  {name}: {changes}",
                    name=one.name,
                    changes=listed([change.item for change in one.changes], 4),
                )
            )
    if closed.folder and closed.written:
        summaries.show_written(closed.folder, [name for name in closed.written if "." in name])
        if day.superseded:
            console.say(
                Text(
                    "  kept     {folder}",
                    folder=closed.folder / "superseded" / str(len(day.superseded)),
                )
            )
    elif closed.folder:
        console.say(
            Text(
                "  {folder} already holds these curves, and is left as it is", folder=closed.folder
            )
        )


def _curves_table(day: ClosedDay, archived: bool) -> Table:
    """Each curve's status, and a few comparable rates with their moves."""
    rates, moves = np.full((2, len(_SHOWN_DAYS), len(day.curves)), np.nan)
    for index, one in enumerate(day.curves):
        if one.curves:
            days = _SHOWN_DAYS[one.days.max(initial=0) >= _SHOWN_DAYS]
            rates[: len(days), index] = one.rates(days, comparable=True)
            moves[: len(days), index] = one.moves(days, comparable=True)
    t = Phrases(console.language)
    statuses = (
        "built" if one.status == "published" and not archived else one.status for one in day.curves
    )
    table = [
        Column(t("curve"), np.array([one.name for one in day.curves], dtype=object)),
        Column(t("status"), np.array([t(f"status.{status}") for status in statuses], object)),
    ]
    for days, own_rates, own_moves in zip(_SHOWN_DAYS, rates, moves, strict=True):
        table.append(Column(f"{t.tenor(days)} %", own_rates, 3))
        table += [] if np.isnan(moves).all() else [Column(t("bp"), own_moves, 1)]
    return table


def _show_messages(closed: Closed) -> None:
    """Each message once. Those of a curve that this run did not build are in its report."""
    day = closed.day
    for one in day.curves:
        if one.status == "absent" and one.error:
            console.say(
                Text("{name} is not built: {causes}", name=one.name, causes=one.error.causes[0]),
                label="note",
            )
    fresh = {one.name for one in day.curves if one.status != "kept"}
    blocking = closed.failures[""].causes if "" in closed.failures else []
    for message, names in sorted(day.all_messages.items(), key=lambda pair: pair[0].is_warning):
        if names and fresh.isdisjoint(names):
            continue
        about = ", ".join(names)
        if not message.is_warning:
            console.say(
                prefixed(about, message.message) if names else message.message, label="note"
            )
        elif warning_lines([message])[0] not in blocking:
            console.say(message.line(about), label="warning")
