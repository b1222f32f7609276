"""`build` from start to finish, for the command line and for Python."""

import datetime as dt
from collections.abc import Sequence
from dataclasses import dataclass, field, replace
from pathlib import Path
from typing import TYPE_CHECKING

from curvecli.inputs.source import Readable
from curvecli.market import unchanged
from curvecli.notices import Findings, Notice
from curvecli.notices.policy import Policy
from curvecli.runs.node_tables import Form
from curvecli.runs.one_date import Loaded, Run, load_date, read_companions, run_date
from curvecli.runs.options import Choice, curve_date

if TYPE_CHECKING:
    from curvecli.runs.saved import SavedRun


@dataclass(frozen=True)
class BuildJob:
    """What a build is asked to do."""

    quotes: Readable
    choice: Choice
    form: Form
    funding: "float | Readable | None" = None
    instruments: "Readable | None" = None
    date: dt.date | str | None = None
    expect_date: dt.date | str | None = None
    previous: Path | None = None
    policy: Policy = field(default_factory=Policy)
    output: Path | None = None
    force: bool = False
    notices: Sequence[Notice] = ()
    """What the caller has already found of the options."""


def build_curve(job: BuildJob) -> Run:
    """Reads, builds and checks the curve. `deliver_run` then enforces `--strict` and publishes."""
    methodology, findings, policy = job.choice.methodology, Findings(), job.policy
    findings.general += [*job.notices, *job.choice.unused(job.form)]
    date = curve_date(job.date, methodology)
    expected = curve_date(job.expect_date, methodology, "--expect-date")
    companions = read_companions(job.funding, job.instruments, methodology)
    loaded = load_date(job.quotes, companions, date, methodology, findings, expected)
    loaded = replace(loaded, inputs=[*loaded.inputs, *job.choice.files])

    previous = _previous_run(job, findings)
    if expected and previous and _is_published(previous, loaded, job):
        findings.tell_all("already-published", name=job.output, date=expected)
        accepted = previous.report.get("accepted", ())
        policy, previous = policy.after((one["code"], one["reason"]) for one in accepted), None
    run = run_date(loaded, methodology, job.form, findings, previous)
    options = {
        "date": date and str(date),
        "expect_date": expected and str(expected),
        "strict": policy.strict,
    }
    notices = policy.marked(run.notices) + job.policy.unneeded(run.notices)
    return replace(run, notices=notices, options=options)


def deliver_run(run: Run, job: BuildJob) -> tuple[list[str], list[Notice]]:
    """Publishes the run, if it may be. Returns the files written, and every notice of the run."""
    job.policy.enforce(run.notices)
    if job.output is None or any(notice.code == "already-published" for notice in run.notices):
        return [], run.notices
    from curvecli.runs.run_files import publish_run

    names, noticed = publish_run(run, job.output, job.force)
    return names, run.notices + noticed


def _previous_run(job: BuildJob, findings: Findings) -> "SavedRun | None":
    """A job that checks each run against the one that it replaces has none on its first night."""
    if job.previous is None:
        return None
    from curvecli.runs.record import REPORT
    from curvecli.runs.saved import open_run, run_folder

    folder = run_folder(job.previous)
    if job.output and folder.resolve() == job.output.resolve() and not (folder / REPORT).exists():
        findings.tell_all("first-run", name=folder)
        return None
    return open_run(folder)


def _is_published(previous: "SavedRun", loaded: Loaded, job: BuildJob) -> bool:
    """Whether the output already holds this very run, as it does on a bank holiday."""
    from curvecli.runs.file_faults import hash_faults

    files = previous.report["files"]
    return (
        job.output is not None
        and previous.folder.resolve() == job.output.resolve()
        and previous.methodology.as_mapping() == job.choice.methodology.as_mapping()
        and replace(previous.form, html="report.html" in files) == job.form
        and bool(unchanged(loaded.markets, previous.markets)[0])
        and not previous.corrections
        and not any(hash_faults(previous.folder, files))
    )
