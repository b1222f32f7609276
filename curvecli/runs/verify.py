"""Rebuilding a run from its own report, and checking every file against it."""

import math
import os
import time
from collections.abc import Iterator, Mapping
from pathlib import Path
from typing import Any

import numpy as np

from curvecli.conventions.rounding import last_place_units
from curvecli.errors import CheckError, InputError
from curvecli.inputs.cells import text
from curvecli.inputs.sheets import read_sheets
from curvecli.inputs.source import Source, open_source
from curvecli.outputs.tables import Column, Table, csv_bytes, inert
from curvecli.runs.node_tables import fit_table, node_table
from curvecli.runs.one_date import grid_of
from curvecli.runs.publish import STAGING, listed_files
from curvecli.runs.record import REPORT, digest, results_record, sha256
from curvecli.runs.saved import SavedRun, read_report, run_folder, saved_run


def verify(given: str | os.PathLike[str]) -> list[str]:
    """The names of the files checked. Raises a `CheckError` that lists every fault."""
    folder = run_folder(given)
    _let_publishing_end(folder)
    report = read_report(folder)
    hashes = listed_files(folder / REPORT) or {}
    faults = [f"{REPORT} has been edited since its run wrote it"] * (
        report.get("digest") != digest(report)
    )
    faults += hash_faults(folder, hashes)
    try:
        faults += _rebuild_faults(saved_run(folder, report), hashes)
    except InputError as error:
        if not faults:
            raise
        faults += error.causes
    if faults:
        killed = (folder / STAGING).exists()
        raise CheckError(
            [f"{folder}: {fault}" for fault in faults],
            "A run was killed while it published; run it again" if killed else "",
        )
    return [*hashes, REPORT]


def hash_faults(folder: Path, hashes: Mapping[str, str]) -> Iterator[str]:
    """The listed files that are missing or changed."""
    for name, expected in hashes.items():
        if not (folder / name).is_file():
            yield f"{name} is missing"
        elif sha256(open_source(folder / name).data) != expected:
            yield f"{name} has changed: its hash is not the one in the report"


def table_fault(source: Source, table: Table, slack: int) -> str | None:
    """Where a file first differs from a table by more than `slack` units of the last decimal.

    A workbook's bytes depend on the library that wrote it, so values are compared, not bytes.
    """
    if source.name.endswith(".csv") and source.data == csv_bytes(table):
        return None
    try:
        sheet = next(read_sheets(source, None, "utf-8", lambda row: 0))
        header, *rows = (row for row in sheet.rows if row)
    except (InputError, StopIteration, ValueError):
        return "it cannot be read"
    if header != [column.name for column in table] or any(len(row) != len(header) for row in rows):
        return "its columns are not the rebuilt ones"
    if len(rows) != len(table[0].values):
        return f"it has {len(rows):,} rows, and the rebuilt table {len(table[0].values):,}"
    for place, column in enumerate(table):
        cells = [text(row[place]) for row in rows]
        if (wrong := _differences(cells, column, slack)).any():
            row = int(wrong.argmax())
            rebuilt = (
                csv_bytes([Column("", column.values[row : row + 1], column.decimals)])
                .decode()
                .strip()
            )
            cell = f'row {row + 2}, column "{column.name}"'
            return f"{cell} has {cells[row][:40]}, and the rebuilt table {rebuilt}"
    return None


def _differences(cells: list[str], column: Column, slack: int) -> Any:
    if column.decimals is None:
        names = column.values.astype(str)
        return np.array(
            [cell not in (name, inert(name)) for cell, name in zip(cells, names, strict=True)]
        )
    found = last_place_units(np.array([_number(cell) for cell in cells]), column.decimals)
    wanted = last_place_units(column.values, column.decimals)
    return ~(np.abs(found - wanted) <= slack) & ~(np.isnan(found) & np.isnan(wanted))


def _number(cell: str) -> float:
    try:
        return float(cell or "nan")
    except ValueError:
        return 1e15


def _rebuild_faults(run: SavedRun, hashes: Mapping[str, str]) -> Iterator[str]:
    built, market, methodology = run.built, run.market, run.methodology
    for key, rebuilt in results_record(built, market, methodology).items():
        if not _agrees(run.report.get(key), rebuilt):
            yield f'"{key}" in {REPORT} is not what its quotes give'

    tables = {"fit.csv": fit_table(market.quotes, built.quoted, built.model, methodology)}
    if len(grid := grid_of(built, methodology)):
        tables[f"nodes.{run.form.format}"] = node_table(built, grid, methodology, run.form)
    # A solver's last digit may differ between machines; a line between two quotes may not.
    exact = methodology.interpolate and set(run.form.columns) <= {"rate", "source"}
    for name, table in tables.items():
        if name not in hashes:
            yield f"{REPORT} does not list {name}"
        elif (run.folder / name).is_file() and (
            fault := table_fault(open_source(run.folder / name), table, 0 if exact else 1)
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
