"""The files of one date's run folder."""

from dataclasses import replace
from pathlib import Path
from typing import Any

import numpy as np

from curvecli.conventions.arrays import Floats
from curvecli.errors import InputError
from curvecli.methodology.loading import to_yaml
from curvecli.notices import Notice
from curvecli.outputs.tables import csv_bytes, table_bytes
from curvecli.runs.node_tables import node_values
from curvecli.runs.one_date import Run
from curvecli.runs.publish import publish
from curvecli.runs.record import run_record
from curvecli.runs.what_if import build_each, shifted


def publish_run(run: Run, folder: Path, force: bool = False) -> tuple[list[str], list[Notice]]:
    """Writes the run. Returns the files' names, and what it noticed in the folder."""
    record, files = run_record(run), {}
    if len(run.grid):
        files[f"nodes.{run.form.format}"] = table_bytes(run.nodes, run.form.format, "nodes")
    files["fit.csv"] = csv_bytes(run.fit)
    if run.form.html:
        files["report.html"] = _page(run, record)
    return [*files, "report.json"], publish(folder, files, record, force=force)


def page_days(run: Run) -> Floats:
    """Every day that the curve covers, whichever of them the grid lists."""
    end = run.built.curve.nodes[-1].days
    end = max(min(end, run.methodology.last_node.days or end), run.grid.max(initial=1))
    days = np.arange(1.0, np.ceil(end) + 1)
    # A spline's discount factor may reach zero beyond the grid, and its curve ends there.
    return days[: np.append(np.isfinite(run.built.curve.rate(days)), False).argmin()]


def _page(run: Run, record: dict[str, Any]) -> bytes:
    from curvecli.outputs.curve_page import CurvePage, curve_page

    days, built, methodology = page_days(run), run.built, run.methodology
    series = {"rate": node_values(built, "rate", days, methodology)}
    try:
        derived = {
            name: node_values(built, name, days, methodology)
            for name in ("zero", "forward", "discount")
        }
        series |= derived if all(np.isfinite(values).all() for values in derived.values()) else {}
    except InputError:
        pass
    if (previous := _previous_rates(run, days)) is not None:
        series["previous"] = previous
    notes = [note for note in built.notes if note not in run.notices]
    page = CurvePage(
        record=record,
        methodology=methodology,
        methodology_yaml=to_yaml(methodology),
        nodes=built.curve.nodes,
        quotes=run.market.quotes,
        quoted=built.quoted,
        model=built.model,
        days=days,
        series=series,
        notices=run.notices,
        zero_notes=notes,
    )
    return curve_page(page, run.form.lang)


def _previous_rates(run: Run, days: Floats) -> Floats | None:
    """The earlier run's curve, else the one through the file's own previous quotes."""
    if run.previous and run.previous.methodology.rate_kind == run.methodology.rate_kind:
        return 100 * run.previous.built.curve.rate(days)
    quotes = run.market.quotes.take(~np.isnan(run.market.quotes.previous))
    if len(quotes) < 2:
        return None
    yesterday = shifted(replace(run.market, quotes=quotes), quotes.previous - quotes.rate)
    if (built := build_each([yesterday], run.methodology)[0]) is None:
        return None
    rates = 100 * built.curve.rate(days)
    # The file does not give the day before's funding rate, so its curve starts at the first bond.
    return np.where(days >= quotes.days[0], rates, np.nan)
