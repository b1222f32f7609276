"""`build` and `curvecli.build`: one date's curve, from its files to its run folder."""

import datetime as dt
import os
from collections.abc import Mapping, Sequence
from functools import cached_property
from typing import TYPE_CHECKING, Any

from curvecli.calibration.sourced_curve import SourcedCurve
from curvecli.curves.curve import Curve
from curvecli.jobs.steps.build_curve import BuildJob, build_curve
from curvecli.jobs.steps.options import (
    python_options,
)
from curvecli.messages.message import Message, warnings_and_notes
from curvecli.readers.files.source import Readable
from curvecli.reports.node_table import (
    calibration_fit_table,
)
from curvecli.reports.table_formats import data_frame
from curvecli.store.write_run import Run, publish_run, run_record

if TYPE_CHECKING:
    import pandas as pd


def deliver_run(run: Run, job: BuildJob) -> tuple[list[str], list[Message]]:
    """Publishes the run, if it may be. Returns the files written, and every message of the run."""
    job.policy.enforce(run.messages)
    if job.folder is None or any(message.code == "already-published" for message in run.messages):
        return [], run.messages

    names, noticed = publish_run(run, job.folder, job.force)
    return names, run.messages + noticed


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
