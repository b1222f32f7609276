"""Reopening a history, and verifying it."""

import os
from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import numpy as np

from curvecli.errors import InputError
from curvecli.inputs.source import open_source
from curvecli.methodology.schema import Methodology
from curvecli.notices import Findings
from curvecli.runs.construct import Curves, construct
from curvecli.runs.file_faults import hash_faults, slack_of, table_fault
from curvecli.runs.history.chunks import causes, dated_table, dates_at_once, node_file
from curvecli.runs.history.folder import NODE_FILE, NODES, Recipe, node_files, saved_ledger
from curvecli.runs.history.ledger import Ledger
from curvecli.runs.history.summary import curves_table, history_fit_table
from curvecli.runs.saved import read_report, run_folder


@dataclass(frozen=True)
class History:
    """A folder that `batch` wrote."""

    folder: Path
    report: dict[str, Any]
    recipe: Recipe
    ledger: Ledger

    @property
    def methodology(self) -> Methodology:
        """The one that every date was built by."""
        return self.recipe.methodology


def open_history(given: str | os.PathLike[str]) -> History:
    """The history in a folder."""
    folder = run_folder(given)
    report = read_report(folder)
    if report.get("kind") != "batch":
        raise InputError(
            f"{folder} holds one date, not a history", "`curvecli batch QUOTES -o DIR` writes one"
        )
    ledger = saved_ledger(folder, report)
    return History(folder, report, Recipe.of(report), ledger)


def rebuilt(
    ledger: Ledger, methodology: Methodology, start: int, end: int, findings: Findings
) -> Curves:
    """The curves of the dates from one place up to another, from their quotes."""
    before = ledger.parameters_at(start - 1) if "after" in ledger.by_date else None
    return construct(ledger.markets.between(start, end), methodology, findings, before)


def history_faults(folder: Path, report: Mapping[str, Any]) -> Iterator[str]:
    """Builds every date again, and checks each of the history's tables against it."""
    ledger, recipe = saved_ledger(folder, report), Recipe.of(report)
    methodology, form = recipe.methodology, recipe.form
    tables = node_files(ledger, form)
    yield from hash_faults(folder, {f"{NODES}/{name}": hash_ for name, hash_ in tables.items()})
    for path in sorted((folder / NODES).glob("*")):
        if NODE_FILE.fullmatch(path.name) and path.name not in tables:
            yield f"{NODES}/{path.name} is not one of this history's tables"
    for name, table in (
        ("curves.csv", curves_table(ledger)),
        ("fit.csv", history_fit_table(ledger, methodology)),
    ):
        if (folder / name).is_file() and (
            fault := table_fault(open_source(folder / name), table, 1)
        ):
            yield f"{name} does not match the history: {fault}"

    size, bounds = dates_at_once(methodology, False), ledger.markets.bounds
    for start in range(0, len(ledger.markets), size):
        findings, end = Findings(), min(start + size, len(ledger.markets))
        curves = rebuilt(ledger, methodology, start, end, findings)
        if findings.failures:
            yield from (
                f"{date} cannot be built again: {cause}" for date, cause in causes(findings).items()
            )
            continue
        wrong = np.zeros(end - start, dtype=bool)
        wrong[
            curves.markets.owner[
                ~(
                    np.abs(curves.model - ledger.by_quote["model"][bounds[start] : bounds[end]])
                    < 2e-6
                )
            ]
        ] = True
        for name, values in curves.parameters.items():
            wrong |= ~np.isclose(
                values,
                ledger.parameters.get(name, np.nan * bounds)[start:end],
                1e-3,
                1e-3,
                equal_nan=True,
            )
        for place, date in enumerate(curves.markets.dates.tolist()):
            if wrong[place]:
                yield f"the fit of {date} is not what its quotes give"
            path = folder / NODES / node_file(date, form)
            if path.name in tables and path.is_file():
                table = dated_table(curves.built(place), date, methodology, form)
                if fault := table_fault(open_source(path), table, slack_of(methodology, form)):
                    yield f"{NODES}/{path.name} does not match the rebuilt curve: {fault}"
