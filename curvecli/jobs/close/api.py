"""`curvecli.close`."""

import datetime as dt
import os
from collections.abc import Iterator, Mapping, Sequence
from functools import cached_property
from pathlib import Path
from typing import TYPE_CHECKING, Any

from curvecli.curves.curve import Curve
from curvecli.errors import CheckError, prefixed
from curvecli.jobs.close.job import CloseOptions, close_job
from curvecli.jobs.close.run import Closed, close_day
from curvecli.jobs.steps.options import python_options
from curvecli.messages.message import warnings_and_notes
from curvecli.readers.files.source import Readable
from curvecli.reports.day_tables import long_table
from curvecli.reports.table_formats import data_frame

if TYPE_CHECKING:
    import pandas as pd


class CloseResult(Mapping[str, Curve]):
    """A day's curves by name. One that could not be built is in `failures`, with its cause."""

    def __init__(self, closed: Closed) -> None:
        self._day = day = closed.day
        self.date: dt.date = day.date
        self.curves: dict[str, Curve] = {
            one.name: one.curves[0].built_with(one.messages, day.messages)
            for one in day.built
            if not one.is_breakeven
        }
        self.status: dict[str, str] = {one.name: one.status for one in day.curves}
        self.failures: dict[str, str] = {
            name: str(error) for name, error in closed.failures.items()
        }
        self.unread: list[str] = [str(error) for error in day.unread]
        self.funding: float | None = day.funding.value if day.funding else None
        self.udi: float | None = day.udi.value if day.udi else None
        self.folder: Path | None = closed.folder
        self.warnings, self.notes = warnings_and_notes(list(day.all_messages))

    @cached_property
    def table(self) -> "pd.DataFrame":
        """The rows of `curves.csv`, breakeven inflation among them."""
        return data_frame(long_table(self._day))

    def __getitem__(self, name: str) -> Curve:
        if name in self.failures:
            raise KeyError(prefixed(name, self.failures[name]))
        return self.curves[name]

    def __iter__(self) -> Iterator[str]:
        return iter(self.curves)

    def __len__(self) -> int:
        return len(self.curves)

    def __repr__(self) -> str:
        failed = len(self.failures) + len(self.unread)
        return f"<close of {self.date}: {', '.join(self.curves)}; {failed} failed>"


def close(
    files: "Readable | Sequence[Readable]" = (),
    *more_files: Readable,
    output: str | os.PathLike[str] | None = None,
    job: str | os.PathLike[str] | None = None,
    funding: "float | Readable | None" = None,
    udi: float | None = None,
    date: dt.date | str | None = None,
    expect_date: dt.date | str | None = None,
    settings: Mapping[str, Any] | None = None,
    strict: bool = False,
    accept: str | Sequence[str] | None = None,
    reason: str | None = None,
    lang: str | None = None,
    html: bool = True,
    force: bool = False,
) -> CloseResult:
    """Builds all of a day's curves from paths or DataFrames; `output` also archives them.

    The arguments are the options of `curvecli close`, with `settings` for `--set`. A curve that
    fails does not raise, unless the failure keeps the whole day from being published.

    >>> day = close("sample_data/made-up/days/vector_20260312.csv")
    >>> list(day)
    ['bonos-m', 'cetes', 'bonos-zero', 'udibonos', 'udibonos-zero']
    """
    options = python_options(locals())
    options["files"] = [*(files if isinstance(files, list | tuple) else [files]), *more_files]
    closed = close_day(close_job(CloseOptions.of(options)))
    if closed.withheld:
        errors = closed.errors()
        raise CheckError([cause for error in errors for cause in error.causes], errors[0].hint)
    return CloseResult(closed)
