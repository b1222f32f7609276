"""Builds every date of a history again, and checks each of its tables against that."""

from collections.abc import Iterator
from itertools import pairwise
from pathlib import Path

import numpy as np

from curvecli.conventions.arrays import Flags
from curvecli.inputs.source import open_source
from curvecli.notices import Findings
from curvecli.runs.construct import Curves
from curvecli.runs.file_faults import hash_faults, slack_of, table_fault
from curvecli.runs.history.chunks import cause_of, dated_table, dates_at_once, node_file
from curvecli.runs.history.folder import NODE_FILE, NODES, node_files
from curvecli.runs.history.ledger import Ledger
from curvecli.runs.history.recipe import Recipe
from curvecli.runs.history.saved import History, rebuilt
from curvecli.runs.history.summary import curves_table, history_fit_table, state_columns


def history_faults(history: History) -> Iterator[str]:
    """Each way in which the folder is not what its stored quotes give."""
    folder, state, ledger = history.folder, history.state, history.ledger
    tables = node_files(state)
    yield from hash_faults(folder, {f"{NODES}/{name}": hash_ for name, hash_ in tables.items()})
    for path in sorted((folder / NODES).glob("*")):
        if NODE_FILE.fullmatch(path.name) and path.name not in tables:
            yield f"{NODES}/{path.name} is not one of this history's tables"
    curves = curves_table(state, ledger)
    if history.report["format_version"] == 1:
        curves = curves[: -len(state_columns(state))]
    fit = history_fit_table(ledger, history.methodology)
    for name, table in (("curves.csv", curves), ("fit.csv", fit)):
        path = folder / name
        if path.is_file() and (fault := table_fault(open_source(path), table, 1)):
            yield f"{name} does not match the history: {fault}"
    for recipe, shelf in state.shelves:
        for start, end in pairwise(_breaks(shelf, dates_at_once(recipe.methodology, False))):
            yield from _rebuild_faults(folder, recipe, shelf, start, end)


def _breaks(ledger: Ledger, size: int) -> list[int]:
    """The places that part the dates into groups which `rebuilt` can take at once."""
    places = {*range(0, len(ledger), size), len(ledger)}
    places.update((np.flatnonzero(np.diff(ledger.by_date["format"])) + 1).tolist())
    starts = enumerate(ledger.by_date.get("start", ()))
    places.update(place for place, start in starts if start != ledger.parameters_at(place - 1))
    return sorted(places)


def _rebuild_faults(
    folder: Path, recipe: Recipe, ledger: Ledger, start: int, end: int
) -> Iterator[str]:
    methodology, form, findings = recipe.methodology, recipe.form, Findings()
    curves = rebuilt(ledger, methodology, start, end, findings)
    for date, error in findings.failures.items():
        yield f"{date} cannot be built again: {cause_of(error)}"
    if findings.failures:
        return
    wrong = _differing_fits(curves, ledger, start, end)
    for place, date in enumerate(ledger.dates[start:end]):
        if wrong[place]:
            yield f"the fit of {date} is not what its quotes give"
        path = folder / NODES / node_file(date, form)
        if ledger.by_date["nodes"][start + place] and path.is_file():
            table = dated_table(curves.built(place), date, methodology, form)
            if fault := table_fault(open_source(path), table, slack_of(methodology, form)):
                yield f"{NODES}/{path.name} does not match the rebuilt curve: {fault}"


def _differing_fits(curves: Curves, ledger: Ledger, start: int, end: int) -> Flags:
    bounds, wrong = ledger.markets.bounds, np.zeros(end - start, dtype=bool)
    stored = ledger.by_quote["model"][bounds[start] : bounds[end]]
    wrong[curves.markets.owner[~(np.abs(curves.model - stored) < 2e-6)]] = True
    for name, values in curves.parameters.items():
        stored = ledger.parameters.get(name, np.full(len(ledger), np.nan))[start:end]
        wrong |= ~np.isclose(values, stored, 1e-3, 1e-3, equal_nan=True)
    return wrong
