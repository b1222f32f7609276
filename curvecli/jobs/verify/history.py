"""Builds every date of a history again, and checks each of its tables against that."""

from collections.abc import Iterator
from itertools import pairwise
from pathlib import Path

import numpy as np

from curvecli.calibration.calibrate import dates_at_once
from curvecli.calibration.history import CurveHistory
from curvecli.errors import cause_of
from curvecli.errors.findings import Findings
from curvecli.jobs.verify.tables import digit_tolerance, table_fault
from curvecli.messages.language import Text
from curvecli.readers.files.source import open_source
from curvecli.store.history.config import BatchConfig
from curvecli.store.history.folder import NODE_FILE, NODES, node_file, node_files
from curvecli.store.history.saved import SavedHistory
from curvecli.store.history.tables import (
    curves_table,
    dated_table,
    history_fit_table,
    state_columns,
)
from curvecli.store.seal import hash_faults


def history_faults(history: SavedHistory) -> Iterator[str]:
    """Each way in which the folder is not what its stored quotes give."""
    folder, state, curves = history.folder, history.state, history.curves
    tables = node_files(state)
    yield from hash_faults(folder, {f"{NODES}/{name}": hash_ for name, hash_ in tables.items()})
    for path in sorted((folder / NODES).glob("*")):
        if NODE_FILE.fullmatch(path.name) and path.name not in tables:
            yield Text(
                "{nodes}/{name} is not one of this history's tables", nodes=NODES, name=path.name
            )
    summary = curves_table(state, curves)
    if history.report["format_version"] == 1:
        summary = summary[: -len(state_columns(state))]
    fit = history_fit_table(curves, history.methodology)
    for name, table in (("curves.csv", summary), ("fit.csv", fit)):
        path = folder / name
        if path.is_file() and (fault := table_fault(open_source(path), table, 1)):
            yield Text("{name} does not match the history: {fault}", name=name, fault=fault)
    for config, group in state.by_config:
        size = dates_at_once(config.methodology, False, len(group))
        for start, end in pairwise(_group_bounds(group, size)):
            yield from _rebuild_faults(folder, config, group, start, end)


def _group_bounds(curves: CurveHistory, size: int) -> list[int]:
    """The indices that split the dates into groups which can be recalibrated at once."""
    indices = {*range(0, len(curves), size), len(curves)}
    indices.update((np.flatnonzero(np.diff(curves.by_date["format"])) + 1).tolist())
    starts = enumerate(curves.by_date.get("start", ()))
    indices.update(index for index, start in starts if start != curves.parameters_at(index - 1))
    return sorted(indices)


def _rebuild_faults(
    folder: Path, config: BatchConfig, curves: CurveHistory, start: int, end: int
) -> Iterator[str]:
    methodology, output, findings = config.methodology, config.output, Findings()
    calibration = curves.recalibrated(methodology, start, end, findings)
    for date, error in findings.failures.items():
        yield Text("{date} cannot be built again: {cause}", date=date, cause=cause_of(error))
    if findings.failures:
        return
    wrong, tolerance = curves.disagrees_with(calibration), digit_tolerance(methodology, output)
    for index, date in enumerate(curves.dates[start:end]):
        if wrong[index]:
            yield Text("the fit of {date} is not what its quotes give", date=date)
        path = folder / NODES / node_file(date, output)
        if curves.by_date["nodes"][start + index] and path.is_file():
            table = dated_table(calibration.curve_at(index), calibration.methodology, output)
            if fault := table_fault(open_source(path), table, tolerance):
                yield Text(
                    "{nodes}/{name} does not match the rebuilt curve: {fault}",
                    nodes=NODES,
                    name=path.name,
                    fault=fault,
                )
