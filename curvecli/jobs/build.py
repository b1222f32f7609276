"""`build` and `curvecli.build`: one date's curve, from its files to its run folder."""

import datetime as dt
import os
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, replace
from functools import cached_property
from pathlib import Path
from typing import TYPE_CHECKING, Any

from curvecli.calibration.calibrate import calibrate_date
from curvecli.calibration.checks.changes import check_against
from curvecli.calibration.checks.curve import check_curves, check_market
from curvecli.calibration.sourced_curve import SourcedCurve
from curvecli.curves.curve import Curve
from curvecli.errors import prefix_errors
from curvecli.errors.findings import Findings
from curvecli.errors.policy import Policy
from curvecli.jobs.inputs import AuxiliaryInputs, load_date, read_auxiliary
from curvecli.jobs.options import (
    MethodologyChoice,
    Options,
    curve_date,
    curve_job_fields,
    from_options,
    python_options,
)
from curvecli.market_data.market_data import MarketData, unchanged
from curvecli.messages.message import Message, warnings_and_notes, without_repeats
from curvecli.readers.files.source import Readable
from curvecli.reports.node_table import (
    OutputOptions,
    calibration_fit_table,
    grid_of,
    node_table,
    shown_notes,
)
from curvecli.reports.table_formats import data_frame
from curvecli.store.manifest import REPORT, hash_faults, run_folder
from curvecli.store.write_run import Run, publish_run, run_record

if TYPE_CHECKING:
    import pandas as pd

    from curvecli.store.run import SavedRun


@dataclass(frozen=True, kw_only=True)
class BuildJob:
    """What a build is asked to do."""

    quotes: Readable
    choice: MethodologyChoice
    output: OutputOptions
    funding: "float | Readable | None" = None
    instruments: "Readable | None" = None
    date: dt.date | str | None = None
    expect_date: dt.date | str | None = None
    previous: "Path | SavedRun | None" = None
    policy: Policy = field(default_factory=Policy)
    folder: Path | None = None
    force: bool = False
    messages: Sequence[Message] = ()
    """What the caller has already found of the options."""
    auxiliary: AuxiliaryInputs | None = None
    """Stands for `funding` and `instruments`, where the caller has already read them."""

    @classmethod
    def of(cls, options: Options) -> "BuildJob":
        """The job that the options of `build` ask for."""
        previous = None if options["previous"] is None else run_folder(options["previous"])
        return from_options(cls, options, **curve_job_fields(options), previous=previous)


def build_curve(job: BuildJob) -> Run:
    """Reads, builds and checks the curve. `deliver_run` then enforces `--strict` and publishes."""
    methodology, findings, policy = job.choice.methodology, Findings(), job.policy
    findings.general += [*job.messages, *job.choice.unused(job.output)]
    date = curve_date(job.date, methodology)
    expected = curve_date(job.expect_date, methodology, "--expect-date")
    auxiliary = job.auxiliary or read_auxiliary(job.funding, job.instruments, methodology)
    read = load_date(job.quotes, auxiliary, date, methodology, findings, expected)
    read.inputs.extend(job.choice.files)

    previous = _previous_run(job, findings)
    if expected and previous and _is_published(previous, read.markets, job):
        findings.add_general("already-published", name=job.folder, date=expected)
        accepted = previous.report.get("accepted", ())
        policy, previous = policy.after((one["code"], one["reason"]) for one in accepted), None

    calibration = calibrate_date(read.markets, methodology, read.inputs[0].name, findings)
    with prefix_errors(read.inputs[0].name):
        grid = grid_of(calibration.curve, methodology)
        nodes = node_table(calibration.curve, grid, methodology, job.output)
    check_market(read.markets, calibration, findings)
    check_curves([calibration.curve], [grid], methodology, findings)
    before = previous.curve if previous else None
    if before and before.market:
        if before.name != methodology.name:
            findings.add_general("other-methodology", before=before.name, name=methodology.name)
        check_against(before.market, calibration.markets, methodology, findings)

    found = without_repeats(
        findings.about(read.markets.date()) + shown_notes(calibration, job.output)
    )
    messages = policy.marked(found) + job.policy.unneeded(found)
    dates = {"date": date and str(date), "expect_date": expected and str(expected)}
    options = dates | {"strict": policy.strict}
    return Run(read, calibration, job.output, grid, nodes, messages, before, options)


def deliver_run(run: Run, job: BuildJob) -> tuple[list[str], list[Message]]:
    """Publishes the run, if it may be. Returns the files written, and every message of the run."""
    job.policy.enforce(run.messages)
    if job.folder is None or any(message.code == "already-published" for message in run.messages):
        return [], run.messages

    names, noticed = publish_run(run, job.folder, job.force)
    return names, run.messages + noticed


def _previous_run(job: BuildJob, findings: Findings) -> "SavedRun | None":
    """A job that checks each run against the one that it replaces has none on its first night."""
    if not isinstance(job.previous, Path):
        return job.previous
    from curvecli.store.run import open_run

    folder = run_folder(job.previous)
    if job.folder and folder.resolve() == job.folder.resolve() and not (folder / REPORT).exists():
        findings.add_general("first-run", name=folder)
        return None
    return open_run(folder)


def _is_published(previous: "SavedRun", market: MarketData, job: BuildJob) -> bool:
    """Whether the output already holds this very run, as it does on a bank holiday."""

    files = previous.report["files"]
    return (
        job.folder is not None
        and previous.folder.resolve() == job.folder.resolve()
        and previous.methodology.as_mapping() == job.choice.methodology.as_mapping()
        and replace(previous.output, html="report.html" in files) == job.output
        and bool(unchanged(market, previous.markets)[0])
        and not previous.curve.warnings
        and not any(hash_faults(previous.folder, files))
    )


class BuildResult:
    """One date's curve. The rates in its tables are in percent, rounded as in the files."""

    def __init__(self, run: Run, messages: list[Message], location: str) -> None:
        self._run, calibration = run, run.calibration
        self.curve: Curve = SourcedCurve.of(
            calibration.curve, calibration.methodology, calibration.markets, location
        ).built_with(messages)
        self.date: dt.date | None = self.curve.date
        self.warnings, self.notes = warnings_and_notes(messages)

    @cached_property
    def nodes(self) -> "pd.DataFrame":
        """`days`, and the columns asked for."""
        return data_frame(self._run.nodes)

    @cached_property
    def fit(self) -> "pd.DataFrame":
        """`instrument, days, quote, model, error`."""
        return data_frame(calibration_fit_table(self._run.calibration))

    @cached_property
    def report(self) -> dict[str, Any]:
        """What `report.json` holds, but for the hashes of files."""
        return run_record(self._run)

    def __repr__(self) -> str:
        return f"<{self.curve.name} curve of {self.date}: {len(self._run.grid):,} nodes>"


def build(
    quotes: Readable,
    methodology: str | os.PathLike[str] = "bonos-m",
    *,
    funding: "float | Readable | None" = None,
    date: dt.date | str | None = None,
    instruments: "Readable | None" = None,
    settings: Mapping[str, Any] | None = None,
    columns: str | Sequence[str] = "rate",
    grid: str | Sequence[int] | None = None,
    previous: str | os.PathLike[str] | None = None,
    strict: bool = False,
    output: str | os.PathLike[str] | None = None,
    format: str = "csv",
    lang: str | None = None,
    html: bool = True,
    force: bool = False,
    expect_date: dt.date | str | None = None,
    accept: str | Sequence[str] | None = None,
    reason: str | None = None,
) -> BuildResult:
    """Builds one date's curve from a path or a DataFrame; `output` also writes a run folder.

    The arguments are the options of `curvecli build`, with `settings` for `--set`. Raises a
    `CurveError` where the command would fail.

    >>> round(build("sample_data/bonos-m-2009/quotes.csv", funding=7.70).curve.rate(3650), 6)
    7.805668
    """
    job = BuildJob.of(python_options(locals()))
    run = build_curve(job)
    return BuildResult(run, deliver_run(run, job)[1], str(output or "memory"))
