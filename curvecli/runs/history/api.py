"""`curvecli.batch`: the command, from Python."""

import datetime as dt
import os
from collections.abc import Mapping, Sequence
from functools import cached_property
from pathlib import Path
from typing import TYPE_CHECKING, Any

from curvecli.errors import InputError
from curvecli.inputs.source import Readable
from curvecli.notices import Findings, Notice
from curvecli.outputs.tables import data_frame
from curvecli.runs.history.batch import Job, run_batch
from curvecli.runs.history.folder import Recipe
from curvecli.runs.history.saved import rebuilt
from curvecli.runs.history.summary import Outcome, curves_table, history_fit_table
from curvecli.runs.node_tables import Form, node_table
from curvecli.runs.one_date import grid_of
from curvecli.runs.options import as_date, as_span, chosen_methodology, setting_pairs

if TYPE_CHECKING:
    import pandas as pd


class BatchResult:
    """A history, with the dates that its folder already had."""

    def __init__(self, outcome: Outcome) -> None:
        self._outcome = outcome
        self.failures: dict[dt.date, str] = outcome.ledger.failures
        self.unread: list[str] = outcome.read.unread
        """Why each file that could not be read, nor laid to a date, was left out."""
        self.warnings: list[tuple[dt.date | None, Notice]] = [
            told for told in outcome.notices if told[1].is_warning
        ]

    @cached_property
    def curves(self) -> "pd.DataFrame":
        """The table of `curves.csv`."""
        return data_frame(curves_table(self._outcome.ledger))

    @cached_property
    def fit(self) -> "pd.DataFrame":
        """The table of `fit.csv`."""
        return data_frame(history_fit_table(self._outcome.ledger, self._outcome.recipe.methodology))

    def nodes(self, date: dt.date | str) -> "pd.DataFrame":
        """One date's node table."""
        ledger, recipe, day = self._outcome.ledger, self._outcome.recipe, as_date(date, "date")
        if day is None or day not in ledger.dates:
            raise InputError(f"the history has no curve of {day}")
        place = ledger.dates.index(day)
        built = rebuilt(ledger, recipe.methodology, place, place + 1, Findings()).built(0)
        return data_frame(
            node_table(built, grid_of(built, recipe.methodology), recipe.methodology, recipe.form)
        )

    def __repr__(self) -> str:
        return f"<history of {len(self._outcome.ledger.markets):,} curves>"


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
    lang: str = "en",
    html: bool = True,
    force: bool = False,
    jobs: int = 1,
    stable: bool = False,
    prune: bool = False,
) -> BatchResult:
    """Builds every date in files, folders, globs or DataFrames; `output` also keeps them there.

    The arguments are the options of `curvecli batch`. A date that fails raises nothing: it is in
    `failures`, and in the `status` column of `curves`.
    """
    recipe = Recipe(
        chosen_methodology(methodology, setting_pairs(settings), grid, stable),
        Form.of(columns, format, lang, html),
    )
    files = list(quotes) if isinstance(quotes, list | tuple) else [quotes]
    span = as_span(from_, to)
    folder = None if output is None else Path(output)
    return BatchResult(
        run_batch(
            Job(files, recipe, funding, instruments, span, folder, strict, force, jobs, prune)
        )
    )
