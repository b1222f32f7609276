"""The files of one date's run folder, with the report from which it is opened and verified."""

from dataclasses import asdict, dataclass
from pathlib import Path
from typing import Any

import numpy as np
from pydantic_core import to_jsonable_python

from curvecli.calibration.result import Calibration, parameters_at
from curvecli.calibration.shape import standouts
from curvecli.calibration.sourced_curve import SourcedCurve
from curvecli.conventions.arrays import Floats
from curvecli.market_data.market_data import MarketData
from curvecli.market_data.provenance import MarketInput
from curvecli.messages.message import Message
from curvecli.reports.node_table import (
    OutputOptions,
    calibration_fit_table,
    discount_table,
    rate_convention,
)
from curvecli.reports.table_formats import csv_bytes, table_bytes
from curvecli.store.manifest import (
    REPORT,
    json_number,
    messages_record,
    record_head,
    saved_messages,
)
from curvecli.table import Table


@dataclass(frozen=True, eq=False)
class Run:
    """One date's curve, and everything that its report records."""

    read: MarketInput
    calibration: Calibration
    output: OutputOptions
    grid: Floats
    """The terms of the node table, in days."""
    nodes: Table
    messages: list[Message]
    previous: SourcedCurve | None
    options: dict[str, Any]
    """The options that neither the methodology nor `output` holds."""


def publish_run(run: Run, folder: Path, force: bool = False) -> tuple[list[str], list[Message]]:
    """Writes the run. Returns the files' names, and what it noticed in the folder."""
    from curvecli.store.atomic import publish

    files, record = run_files(run)
    return [*files, REPORT], publish(folder, files, record, force=force)


def run_files(run: Run) -> tuple[dict[str, bytes], dict[str, Any]]:
    """The run's files by name, and the record that its report holds."""
    record, files, output = run_record(run), {}, run.output
    bom = run.calibration.methodology.output.bom
    if len(run.grid):
        files[f"nodes.{output.format}"] = table_bytes(run.nodes, output.format, "nodes", bom)
    if table := discount_table(run.calibration, run.grid, output):
        files[f"discount_nodes.{output.format}"] = table_bytes(table, output.format, "nodes", bom)
    files["fit.csv"] = csv_bytes(calibration_fit_table(run.calibration), bom=bom)
    if output.html:
        from curvecli.reports.html.curve_page import curve_page

        page = run.calibration, run.grid, run.previous, record, run.messages, output.report_lang
        files["report.html"] = curve_page(*page)
    return files, record


def run_record(run: Run) -> dict[str, Any]:
    """The report of one date, without its seal."""
    from curvecli.calibration.diagnostics import leave_one_out

    market, methodology = run.calibration.markets, run.calibration.methodology
    date, previous = market.date() and str(market.date()), run.previous
    left_out = zip(market.quotes.instrument, leave_one_out(market, methodology), strict=True)
    return {
        **record_head("build"),
        "date": date,
        "methodology": methodology.as_mapping(),
        "rate_convention": rate_convention(methodology),
        "output": run.output.record(),
        "inputs": [asdict(file) for file in run.read.inputs],
        "reading": asdict(run.read.reading),
        "previous": previous
        and previous.file
        and previous.reference | {"sha256": previous.file.sha256},
        "funding": market.funding_rate(),
        "quotes": run.read.markets.quotes.records(),
        **results_record(run.calibration),
        "leave_one_out": [{"instrument": name, "error": json_number(e)} for name, e in left_out],
        "options": run.options,
        **messages_record(run.messages, market.date()),
        "messages": saved_messages(run.messages),
        "related": _related_record(run.read.markets),
        "curve": to_jsonable_python(asdict(run.calibration.curve)),
    }


def _related_record(market: MarketData) -> dict[str, Any]:
    """By role, the other quotes that the curve was built from."""
    return {
        role: {"quotes": one.quotes.records(), "related": _related_record(one)}
        for role, one in market.related.items()
    }


def results_record(calibration: Calibration) -> dict[str, Any]:
    """What follows from the quotes, which `verify` computes again."""
    quotes, methodology = calibration.markets.quotes, calibration.methodology
    days, rows = np.unique(quotes.days, return_index=True)
    notable = standouts(days, quotes.rate[rows], methodology.checks.standout_bp / 100)
    record: dict[str, Any] = {
        "base_nodes": [
            {
                "days": int(node.days) if node.days % 1 == 0 else node.days,
                "rate": json_number(100 * node.rate),
                "source": node.source,
            }
            for node in calibration.curve.nodes
        ],
        "parameters": parameters_at(calibration.parameters),
        "metrics": {name: json_number(one[0]) for name, one in calibration.metrics.items()},
        "shape": calibration.shape,
        "standouts": [
            {
                "instrument": quotes.instrument[rows[index]],
                "days": json_number(days[index]),
                "standing": standing,
                "gap_bp": json_number(100 * gap),
            }
            for index, standing, gap in notable
        ],
    }
    if methodology.error_unit == "price":
        record["yield_errors"] = [json_number(error) for error in calibration.rate_errors]
    return record
