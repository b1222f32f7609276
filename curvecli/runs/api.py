"""`curvecli.build`: the command, from Python."""

import datetime as dt
import os
from collections.abc import Mapping, Sequence
from functools import cached_property
from pathlib import Path
from typing import TYPE_CHECKING, Any

from curvecli.inputs.source import Readable
from curvecli.notices import Notice
from curvecli.notices.policy import Policy
from curvecli.outputs.tables import data_frame
from curvecli.runs.building import BuildJob, build_curve, deliver_run
from curvecli.runs.node_tables import Form
from curvecli.runs.one_date import Run
from curvecli.runs.options import choose_methodology, setting_pairs
from curvecli.runs.record import run_record
from curvecli.runs.saved import run_folder

if TYPE_CHECKING:
    import pandas as pd


class BuildResult:
    """One date's curve. Rates are in percent, rounded as in the files."""

    def __init__(self, run: Run, notices: list[Notice]) -> None:
        self._run = run
        self.date: dt.date | None = run.market.date
        self.warnings: list[Notice] = [notice for notice in notices if notice.is_warning]
        """Each has a `code` and a `message`, as do `notes`."""
        self.notes: list[Notice] = [notice for notice in notices if not notice.is_warning]

    @cached_property
    def nodes(self) -> "pd.DataFrame":
        """`days`, and the columns asked for."""
        return data_frame(self._run.nodes)

    @cached_property
    def fit(self) -> "pd.DataFrame":
        """`instrument, days, quote, model, error`."""
        return data_frame(self._run.fit)

    @cached_property
    def report(self) -> dict[str, Any]:
        """What `report.json` holds, but for the hashes of files."""
        return run_record(self._run)

    def __repr__(self) -> str:
        run = self._run
        return f"<{run.methodology.name} curve of {self.date}: {len(run.grid):,} nodes>"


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
    lang: str = "en",
    html: bool = True,
    force: bool = False,
    expect_date: dt.date | str | None = None,
    accept: str | Sequence[str] | None = None,
    reason: str | None = None,
) -> BuildResult:
    """Builds one date's curve from a path or a DataFrame; `output` also writes a run folder.

    The arguments are the options of `curvecli build`, with `settings` for `--set`. Raises a
    `CurveError` where the command would fail.

    >>> curve = build("sample_data/bonos-m-2009/quotes.csv", funding=7.70)
    >>> float(curve.nodes.set_index("days").rate[3650])
    7.805668
    """
    job = BuildJob(
        quotes,
        choose_methodology(methodology, setting_pairs(settings), grid),
        Form.of(columns, format, lang, html),
        funding,
        instruments,
        date,
        expect_date,
        None if previous is None else run_folder(previous),
        Policy.of(strict, accept, reason),
        None if output is None else Path(output),
        force,
    )
    run = build_curve(job)
    return BuildResult(run, deliver_run(run, job)[1])
