"""`curvecli.batch`: the command, from Python."""

import datetime as dt
import os
from collections.abc import Mapping, Sequence
from functools import cached_property
from typing import TYPE_CHECKING, Any, cast

from curvecli.jobs.batch.outcome import BatchOutcome
from curvecli.jobs.batch.run import BatchJob, run_batch
from curvecli.jobs.steps.options import as_date, python_options
from curvecli.messages.message import Message
from curvecli.methodology.grid import grid_of
from curvecli.readers.files.source import Readable
from curvecli.reports.node_table import node_table
from curvecli.reports.table_formats import data_frame
from curvecli.store.history.tables import curves_table, history_fit_table

if TYPE_CHECKING:
    import pandas as pd


class BatchResult:
    """A history, with the dates that its folder already had."""

    def __init__(self, outcome: BatchOutcome) -> None:
        self._outcome = outcome
        self.failures: dict[dt.date, str] = outcome.state.failures
        self.unread: list[str] = outcome.read.unread
        """The cause for each file that could not be read and whose date is unknown."""
        self.warnings: list[tuple[dt.date | None, Message]] = [
            messages for messages in outcome.messages if messages[1].is_warning
        ]

    @cached_property
    def curves(self) -> "pd.DataFrame":
        """The table of `curves.csv`."""
        return data_frame(curves_table(self._outcome.state, self._outcome.curves))

    @cached_property
    def fit(self) -> "pd.DataFrame":
        """The table of `fit.csv`."""
        return data_frame(history_fit_table(self._outcome.curves, self._outcome.config.methodology))

    def nodes(self, date: dt.date | str) -> "pd.DataFrame":
        """One date's node table. For a date that failed, it is the one published earlier."""
        day = as_date(date, "date")
        config, curves = self._outcome.state.holding(day)
        calibration = curves.calibration(config.methodology, cast(dt.date, day))
        grid = grid_of(calibration.curve, config.methodology)
        return data_frame(node_table(calibration.curve, grid, config.methodology, config.output))

    def __repr__(self) -> str:
        return f"<history of {len(self._outcome.curves.markets):,} curves>"


def batch(
    quotes: "Readable | Sequence[Readable]",
    methodology: str | os.PathLike[str] = "bonos-m",
    *,
    output: str | os.PathLike[str] | None = None,
    funding: "float | Readable | None" = None,
    instruments: "Readable | None" = None,
    settings: Mapping[str, Any] | None = None,
    from_: dt.date | str | None = None,
    to: dt.date | str | None = None,
    columns: str | Sequence[str] = "rate",
    grid: str | Sequence[int] | None = None,
    strict: bool = False,
    format: str = "csv",
    lang: str | None = None,
    html: bool = True,
    force: bool = False,
    jobs: int = 1,
    stable: bool = False,
    prune: bool = False,
    expect_date: dt.date | str | None = None,
    accept: str | Sequence[str] | None = None,
    reason: str | None = None,
) -> BatchResult:
    """Builds every date in files, folders, globs or DataFrames; `output` also keeps them there.

    The arguments are the options of `curvecli batch`. A date that fails raises nothing: it is in
    `failures`, and in the `status` column of `curves`. If the files lack `expect_date`, their
    dates are built and then a `CheckError` is raised.
    """
    outcome = run_batch(BatchJob.of(python_options(locals())))
    if outcome.missing:
        raise outcome.missing
    return BatchResult(outcome)
