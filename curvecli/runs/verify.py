"""Rebuilding a run from its own report, and checking every file against it."""

import math
import os
import time
from collections.abc import Iterator, Mapping
from pathlib import Path
from typing import Any

from curvecli.errors import CheckError, InputError
from curvecli.inputs.source import open_source
from curvecli.notices import Notice
from curvecli.runs.corrections import revision_notices
from curvecli.runs.file_faults import hash_faults, slack_of, table_fault
from curvecli.runs.history.folder import PROGRESS
from curvecli.runs.history.saved import saved_history
from curvecli.runs.history.verifying import history_faults
from curvecli.runs.node_tables import fit_table, node_table
from curvecli.runs.one_date import grid_of
from curvecli.runs.publish import STAGING, listed_files
from curvecli.runs.record import REPORT, digest, results_record
from curvecli.runs.saved import SavedRun, read_report, run_folder, saved_run


def verify(given: str | os.PathLike[str]) -> tuple[list[str], list[Notice]]:
    """The names of the files checked, and what this release would now build otherwise.

    Raises a `CheckError` that lists every fault.
    """
    folder = run_folder(given)
    _let_publishing_end(folder)
    report = read_report(folder)
    hashes = listed_files(folder / REPORT) or {}
    faults = [f"{REPORT} has been edited since its run wrote it"] * (
        report.get("digest") != digest(report)
    )
    faults += hash_faults(folder, hashes)
    try:
        if report.get("kind") == "batch":
            history = saved_history(folder, report)
            faults += history_faults(history)
            notices = history.corrections + revision_notices(history.methodology)
        else:
            run = saved_run(folder, report)
            faults += _rebuild_faults(run, hashes)
            notices = run.corrections + revision_notices(run.methodology)
    except InputError as error:
        if not faults:
            raise
        faults += error.causes
    if faults:
        killed = (folder / STAGING).exists() or (folder / PROGRESS).exists()
        raise CheckError(
            [f"{folder}: {fault}" for fault in faults],
            "A run in this folder has not finished; run it again" if killed else "",
        )
    tables = len(report.get("node_files", ()))
    return [*[f"{tables:,} node tables"] * bool(tables), *hashes, REPORT], notices


def _rebuild_faults(run: SavedRun, hashes: Mapping[str, str]) -> Iterator[str]:
    built, market, methodology = run.built, run.market, run.methodology
    for key, rebuilt in results_record(built, market, methodology).items():
        if not _agrees(run.report.get(key), rebuilt):
            yield f'"{key}" in {REPORT} is not what its quotes give'

    tables = {"fit.csv": fit_table(market.quotes, built.quoted, built.model, methodology)}
    if len(grid := grid_of(built, methodology)):
        tables[f"nodes.{run.form.format}"] = node_table(built, grid, methodology, run.form)
    for name, table in tables.items():
        if name not in hashes:
            yield f"{REPORT} does not list {name}"
        elif (run.folder / name).is_file() and (
            fault := table_fault(
                open_source(run.folder / name), table, slack_of(methodology, run.form)
            )
        ):
            yield f"{name} does not match the rebuilt curve: {fault}"


def _agrees(saved: Any, rebuilt: Any) -> bool:
    if isinstance(rebuilt, dict):
        return isinstance(saved, dict) and all(
            _agrees(saved[key], rebuilt.get(key)) for key in saved
        )
    if isinstance(rebuilt, list):
        return (
            isinstance(saved, list)
            and len(saved) == len(rebuilt)
            and all(map(_agrees, saved, rebuilt))
        )
    if isinstance(rebuilt, float) and isinstance(saved, int | float):
        return math.isclose(saved, rebuilt, rel_tol=1e-5, abs_tol=1e-6)
    return bool(saved == rebuilt)


def _let_publishing_end(folder: Path) -> None:
    """Waits out a run in the midst of its renames, without a lock: the folder may be read-only."""
    deadline = time.monotonic() + 1
    while (folder / STAGING).exists() and time.monotonic() < deadline:
        time.sleep(0.02)
