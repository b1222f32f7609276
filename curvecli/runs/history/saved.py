"""Reopening a history."""

import datetime as dt
import os
from dataclasses import dataclass
from functools import cached_property
from pathlib import Path
from typing import Any

from curvecli.errors import InputError, listed
from curvecli.inputs.source import open_source
from curvecli.market import InputFile
from curvecli.methodology.schema import Methodology
from curvecli.notices import Findings, Notice
from curvecli.runs.construct import Curves, construct
from curvecli.runs.corrections import as_in_format_1, corrections
from curvecli.runs.history.folder import saved_state
from curvecli.runs.history.ledger import Ledger
from curvecli.runs.history.recipe import Recipe
from curvecli.runs.history.state import State
from curvecli.runs.record import REPORT
from curvecli.runs.saved import curve_reference, read_report, run_folder


@dataclass(frozen=True)
class History:
    """A folder that `batch` wrote."""

    folder: Path
    report: dict[str, Any]
    recipe: Recipe
    state: State

    @property
    def methodology(self) -> Methodology:
        """The one that every date in `ledger` was built by."""
        return self.recipe.methodology

    @cached_property
    def ledger(self) -> Ledger:
        """The published curves."""
        return self.state.ledger(self.recipe)

    @property
    def corrections(self) -> list[Notice]:
        """A warning for each way in which this release would build other numbers."""
        return [
            Notice(f"corrected.{fault}", name=f"{self.folder} ({listed(dates, 3)})")
            for fault, dates in corrected_dates(self.state).items()
        ]

    @property
    def label(self) -> str:
        """Its methodology, dates and folder, for a person."""
        dates = f"{self.report['first_date']} to {self.report['date']}"
        return f"{self.methodology.name}, {dates}, in {self.folder}"

    @property
    def reference(self) -> dict[str, Any]:
        """What another report keeps to name these curves."""
        return curve_reference(self.folder, self.report) | {"first_date": self.report["first_date"]}

    @property
    def file(self) -> InputFile:
        """Its report, as an input of another run."""
        return open_source(self.folder / REPORT).as_input("history")


def open_history(given: str | os.PathLike[str]) -> History:
    """The history in a folder."""
    folder = run_folder(given)
    return saved_history(folder, read_report(folder))


def saved_history(folder: Path, report: dict[str, Any]) -> History:
    """The history that a report describes."""
    if report.get("kind") != "batch":
        raise InputError(
            f"{folder} holds one date, not a history", "`curvecli batch QUOTES -o DIR` writes one"
        )
    state = saved_state(folder, report)
    return History(folder, report, Recipe.of(report), state)


def rebuilt(
    ledger: Ledger, methodology: Methodology, start: int, end: int, findings: Findings
) -> Curves:
    """The curves of the dates from one place up to another, with the numbers that were stored.

    They are all of one format, and each stable fit among them starts from the one before.
    """
    markets = ledger.markets.between(start, end)
    if ledger.by_date["format"][start] == 1:
        markets, methodology = as_in_format_1(markets, methodology)
    before = ledger.by_date["start"][start] if "start" in ledger.by_date else None
    return construct(markets, methodology, findings, before)


def corrected_dates(state: State) -> dict[str, list[dt.date]]:
    """For each fault of format 1, the dates that are still published with it."""
    found: dict[str, list[dt.date]] = {}
    for recipe, ledger in state.shelves:
        if len(old := ledger.markets.keep(ledger.column("format") == 1)):
            for fault, dates in corrections(old, recipe.methodology).items():
                found.setdefault(fault, []).extend(old.dates[dates].tolist())
    return found
