"""`curvecli close`."""

from pathlib import Path
from typing import Annotated

import numpy as np
from typer import Argument, Context, Exit, Option

from curvecli.cli import console, summaries
from curvecli.cli import options as opt
from curvecli.cli.invocation import repeated_options
from curvecli.errors import CheckError, UsageError
from curvecli.errors.policy import Policy
from curvecli.jobs.close.job import CloseOptions, close_job
from curvecli.jobs.close.run import Closed, close_day
from curvecli.jobs.workers import usable_cores
from curvecli.messages.message import warning_lines
from curvecli.messages.text import listed
from curvecli.methodology.job_file import EXAMPLE_JOB
from curvecli.reports.day import Day, tenor_name
from curvecli.reports.table_formats import aligned
from curvecli.store.write_day import long_csv
from curvecli.table import Column

EXAMPLE = """\
curvecli close vector.csv swaps.csv -o archive
curvecli close --job close.yaml --date today --strict --quiet"""

_SHOWN_DAYS = np.array([28.0, 364, 3640])


def command(
    context: Context,
    files: Annotated[
        list[str] | None, Argument(metavar="FILES", help="The vendor's files of one day.")
    ] = None,
    output: Annotated[
        Path | None,
        Option(
            "-o",
            "--output",
            metavar="ARCHIVE",
            parser=opt.folder,
            help="Publish the day in this folder.",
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
            help="Override a key of every curve, or of one. Repeatable.",
        ),
    ] = None,
    funding: opt.Funding = None,
    udi: opt.Udi = None,
    date: opt.Date = None,
    lang: Annotated[
        str | None, Option("--lang", metavar="en|es", help="The language of headings and pages.")
    ] = None,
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
                "--init only prints a job file", "Save it: curvecli close --init > close.yaml"
            )
        console.write(EXAMPLE_JOB.encode())
        return
    options = CloseOptions(
        files or (),
        job,
        output,
        funding,
        udi,
        date,
        expect_date,
        summaries.parse_settings(settings),
        Policy.of(strict, accept, reason),
        lang,
        not no_html,
        force,
        repeated_options(context),
        usable_cores(),
    )
    resolved = close_job(options)
    closed = close_day(resolved)
    _summarise(closed)
    if resolved.archive is None and not closed.withheld:
        if console.at_terminal():
            console.say("  For the nodes, add -o ARCHIVE or redirect the output.", always=True)
        else:
            console.write(long_csv(closed.day))
    _show_messages(closed)
    for error in (errors := closed.errors()):
        console.show_error(error)
    if closed.withheld:
        console.show_error(CheckError(f"nothing was published or replaced for {closed.day.date}"))
    if errors:
        raise Exit(CheckError.exit_status)


def _summarise(closed: Closed) -> None:
    day = closed.day
    console.say(f"Close of {day.date}", label="title")
    for name, reading in closed.readings.items():
        console.say(f"  read     {name}: {reading.layout} ({reading.form})")
    if day.funding:
        source = f"from {day.funding.source}" if day.funding.source else "as given"
        console.say(f"  funding  {day.funding.value:g}%, {source}")
    if day.udi:
        source = f"implied by {day.udi.source}" if day.udi.source else "as given"
        console.say(f"  UDI      {day.udi.value:.6f}, {source}")
    if closed.withheld:
        return
    console.say("", *(f"  {line}" for line in _curve_lines(day)), "")
    for one in day.curves:
        if one.changes:
            console.say(
                f"  changed  {one.name}: {listed([change.item for change in one.changes], 4)}"
            )
    if closed.folder and closed.written:
        summaries.show_written(closed.folder, [name for name in closed.written if "." in name])
        if day.superseded:
            console.say(f"  kept     {closed.folder / 'superseded' / str(len(day.superseded))}")
    elif closed.folder:
        console.say(f"  {closed.folder} already holds these curves, and is left as it is")


def _curve_lines(day: Day) -> list[str]:
    """Each curve's status, and a few comparable rates with their moves."""
    rates, moves = np.full((2, len(_SHOWN_DAYS), len(day.curves)), np.nan)
    for index, one in enumerate(day.curves):
        if one.curves:
            days = _SHOWN_DAYS[one.days.max(initial=0) >= _SHOWN_DAYS]
            rates[: len(days), index] = one.rates(days, comparable=True)
            moves[: len(days), index] = one.moves(days, comparable=True)
    table = [
        Column("curve", np.array([one.name for one in day.curves], dtype=object)),
        Column("status", np.array([one.status for one in day.curves], dtype=object)),
    ]
    for days, own_rates, own_moves in zip(_SHOWN_DAYS, rates, moves, strict=True):
        table.append(Column(f"{tenor_name(days)} %", own_rates, 3))
        table += [] if np.isnan(moves).all() else [Column("bp", own_moves, 1)]
    return aligned(table, range(len(day.curves)))


def _show_messages(closed: Closed) -> None:
    """Each message once. Those of a curve that this run did not build are in its report."""
    day = closed.day
    for one in day.curves:
        if one.status == "absent" and one.error:
            console.say(f"{one.name} is not built: {one.error.causes[0]}", label="note")
    fresh = {one.name for one in day.curves if one.status != "kept"}
    blocking = closed.failures[""].causes if "" in closed.failures else []
    for message, names in sorted(day.all_messages.items(), key=lambda pair: pair[0].is_warning):
        if names and fresh.isdisjoint(names):
            continue
        about = ", ".join(names)
        if not message.is_warning:
            console.say(f"{about}: {message.text()}" if names else message.text(), label="note")
        elif warning_lines([message])[0] not in blocking:
            console.say(message.line(about), label="warning")
