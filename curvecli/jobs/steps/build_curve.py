"""Reading, building and checking one date's curve, as `build` and `close` both do."""

import datetime as dt
from dataclasses import dataclass, replace
from pathlib import Path
from typing import TYPE_CHECKING

from curvecli.calibration.calibrate import calibrate_date
from curvecli.calibration.checks.changes import check_against
from curvecli.calibration.checks.curve import check_curves, check_market
from curvecli.errors import prefix_errors
from curvecli.errors.findings import Findings
from curvecli.jobs.steps.inputs import AuxiliaryInputs, load_date, read_auxiliary
from curvecli.jobs.steps.options import (
    CurveJob,
    Options,
    curve_date,
    curve_job_fields,
    from_options,
)
from curvecli.market_data.market_data import MarketData, unchanged
from curvecli.messages.message import without_repeats
from curvecli.methodology.grid import grid_of
from curvecli.readers.files.source import Readable
from curvecli.reports.node_table import node_table, shown_notes
from curvecli.store.manifest import REPORT, run_folder
from curvecli.store.write_run import Run

if TYPE_CHECKING:
    from curvecli.store.run import SavedRun


@dataclass(frozen=True, kw_only=True)
class BuildJob(CurveJob):
    """What a build is asked to do."""

    quotes: Readable
    date: dt.date | str | None = None
    previous: "Path | SavedRun | None" = None
    auxiliary: AuxiliaryInputs | None = None
    """Stands for `funding` and `instruments`, where the caller has already read them."""

    @classmethod
    def of(cls, options: Options) -> "BuildJob":
        """The job that the options of `build` ask for."""
        previous = None if options["previous"] is None else run_folder(options["previous"])
        return from_options(cls, options, **curve_job_fields(options), previous=previous)


def build_curve(job: BuildJob) -> Run:
    """Reads, builds and checks the curve. The caller enforces `--strict`, and publishes."""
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
    dates = {"date": date and str(date), "expect_date": expected and str(expected)}
    return Run(
        read=read,
        calibration=calibration,
        output=job.output,
        grid=grid,
        nodes=nodes,
        messages=policy.marked(found) + job.policy.unneeded(found),
        previous=before,
        options=dates | {"strict": policy.strict},
    )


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
    return (
        job.folder is not None
        and previous.folder.resolve() == job.folder.resolve()
        and previous.methodology.as_mapping() == job.choice.methodology.as_mapping()
        and replace(previous.output, html="report.html" in previous.hashes) == job.output
        and bool(unchanged(market, previous.markets)[0])
        and not previous.curve.warnings
        and not previous.faults()
    )
