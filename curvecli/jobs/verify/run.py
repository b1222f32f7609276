"""Rebuilding a run from its own report, and checking every file against it."""

import math
from collections.abc import Iterator
from contextlib import suppress
from typing import Any

import numpy as np

from curvecli.calibration.format_1_corrections import revision_notes
from curvecli.curves.curve import Curve
from curvecli.errors import CheckError, InputError
from curvecli.jobs.verify.audit import in_folder
from curvecli.jobs.verify.history import history_faults
from curvecli.jobs.verify.tables import digit_tolerance, table_fault
from curvecli.messages.language import Text
from curvecli.messages.message import Message
from curvecli.methodology.grid import grid_of
from curvecli.readers.files.source import open_source
from curvecli.reports.node_table import calibration_fit_table, discount_table, node_table
from curvecli.store.atomic import PROGRESS, STAGING
from curvecli.store.history.saved import saved_history
from curvecli.store.manifest import REPORT, json_number
from curvecli.store.run import SavedRun, saved_run
from curvecli.store.seal import SealedFolder
from curvecli.store.write_run import results_record


def verify_run(opened: SealedFolder) -> tuple[list[str], list[Message]]:
    """Checks a run or a history. Returns the files checked, and this release's corrections.

    Raises a `CheckError` that lists every fault.
    """
    folder, faults = opened.folder, opened.faults()
    try:
        if opened.kind == "batch":
            history = saved_history(opened)
            faults += history_faults(history)
            messages = history.corrections + revision_notes(history.methodology)
        else:
            run = saved_run(opened)
            faults += _rebuild_faults(run)
            messages = list(run.curve.warnings) + revision_notes(run.methodology)
    except InputError as error:
        if not faults:
            raise
        faults += error.causes
    if faults:
        killed = (folder / STAGING).exists() or (folder / PROGRESS).exists()
        hint = Text("A run in this folder has not finished; run it again") if killed else ""
        raise CheckError(in_folder(folder, faults), hint)
    count = len(opened.report.get("node_files", ()))
    tables = [Text("{tables:,} node tables", tables=count)] if count else []
    return [*tables, *opened.hashes, REPORT], messages


def _rebuild_faults(run: SavedRun) -> Iterator[str]:
    calibration, methodology = run.recalibrated, run.methodology
    for key, rebuilt in results_record(calibration).items():
        if not _agrees(run.report.get(key), rebuilt):
            yield Text('"{key}" in {report} is not what its quotes give', key=key, report=REPORT)
    if not _agrees(_sampled(run.curve), _sampled(calibration.curve)):
        yield Text('"curve" in {report} is not what its quotes give', report=REPORT)
    tables = {"fit.csv": calibration_fit_table(calibration)}
    if len(grid := grid_of(calibration.curve, methodology)):
        nodes = node_table(calibration.curve, grid, methodology, run.output)
        tables[f"nodes.{run.output.format}"] = nodes
    if table := discount_table(calibration, grid, run.output):
        tables[f"discount_nodes.{run.output.format}"] = table
    tolerance = digit_tolerance(methodology, run.output)
    for name, table in tables.items():
        path = run.folder / name
        if name not in run.hashes:
            yield Text("{report} does not list {name}", report=REPORT, name=name)
        elif path.is_file() and (fault := table_fault(open_source(path), table, tolerance)):
            yield Text("{name} does not match the rebuilt curve: {fault}", name=name, fault=fault)


def _sampled(curve: Curve) -> list[Any]:
    """A curve's conventions and rates. Parameters are not compared: many give the same rates."""
    days = np.linspace(1, 2 * curve.nodes[-1].days, 400)
    values = [curve.rate(days)]
    with suppress(InputError):
        values += [curve.zero(days, "continuous"), curve.forward(days)]
    conventions: list[Any] = [curve.name, curve.date, curve.compounding, curve.period_days]
    conventions.append(_sampled(curve.discounted_on) if curve.discounted_on else None)
    return conventions + [json_number(value) for value in np.concatenate(values)]


def _agrees(saved: Any, rebuilt: Any) -> bool:
    if isinstance(rebuilt, dict):
        alike = isinstance(saved, dict)
        return alike and all(_agrees(saved[key], rebuilt.get(key)) for key in saved)
    if isinstance(rebuilt, list):
        alike = isinstance(saved, list) and len(saved) == len(rebuilt)
        return alike and all(map(_agrees, saved, rebuilt))
    if isinstance(rebuilt, float) and isinstance(saved, int | float):
        return math.isclose(saved, rebuilt, rel_tol=1e-5, abs_tol=1e-6)
    return bool(saved == rebuilt)
