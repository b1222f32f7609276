"""`report.json`: all that is needed to rebuild a run and to audit it."""

import hashlib
import json
from collections.abc import Mapping
from dataclasses import asdict
from typing import Any

import numpy as np

from curvecli.curves.metrics import error_metrics
from curvecli.curves.shape import shape_of, standouts
from curvecli.market import Quotes
from curvecli.methodology.schema import Methodology
from curvecli.notices import Notice
from curvecli.runs.built import Built, Market
from curvecli.runs.one_date import Run
from curvecli.runs.what_if import leave_one_out
from curvecli.version import __version__

FORMAT_VERSION = 1
REPORT = "report.json"

_UNSEALED = ("version", "digest")


def run_record(run: Run) -> dict[str, Any]:
    """The report of one date, but for its files' hashes."""
    market, methodology, form = run.market, run.methodology, run.form
    left_out = leave_one_out(market, methodology)
    return {
        **record_head("build"),
        "date": market.date and market.date.isoformat(),
        "methodology": methodology.as_mapping(),
        "rate_convention": rate_convention(methodology),
        "output": form.record(),
        "inputs": [asdict(file) for file in run.loaded.inputs],
        "reading": asdict(run.loaded.reading),
        "previous": run.previous
        and {"date": run.previous.report.get("date"), "digest": run.previous.report.get("digest")},
        "funding": market.funding,
        "quotes": run.loaded.markets.quotes.records(),
        **results_record(run.built, market, methodology),
        "leave_one_out": [
            {"instrument": name, "error": tidy(error)}
            for name, error in zip(market.quotes.instrument, left_out, strict=True)
        ],
        **notices_record(run.notices),
    }


def record_head(kind: str) -> dict[str, Any]:
    """What every manifest starts with."""
    return {"format_version": FORMAT_VERSION, "version": __version__, "kind": kind}


def results_record(built: Built, market: Market, methodology: Methodology) -> dict[str, Any]:
    """What follows from the quotes, which `verify` computes again."""
    quotes, checks = market.quotes, methodology.checks
    days, rows = np.unique(quotes.days, return_index=True)
    rates = quotes.rate[rows]
    return {
        "base_nodes": [
            {
                "days": int(node.days) if node.days % 1 == 0 else node.days,
                "rate": tidy(100 * node.rate),
                "source": node.source,
            }
            for node in built.curve.nodes
        ],
        "parameters": built.parameters,
        "metrics": fit_metrics(built),
        **_yield_errors(built, methodology),
        "shape": curve_shape(quotes, methodology),
        "standouts": [
            {
                "instrument": quotes.instrument[rows[index]],
                "days": tidy(days[index]),
                "standing": standing,
                "gap_bp": tidy(100 * gap),
            }
            for index, standing, gap in standouts(days, rates, checks.standout_bp / 100)
        ],
    }


def _yield_errors(built: Built, methodology: Methodology) -> dict[str, Any]:
    if not methodology.fits_prices or built.rate_errors is None:
        return {}
    return {"yield_errors": [tidy(error) for error in built.rate_errors]}


def fit_metrics(built: Built) -> dict[str, float | None]:
    """MAE, MAPE, RMSE, RMSPE and the largest error."""
    metrics = error_metrics(built.quoted, built.quoted - built.model, np.zeros(1, np.int64))
    return {name: tidy(values[0]) for name, values in metrics.items()}


def curve_shape(quotes: Quotes, methodology: Methodology) -> str:
    """The shape of the quotes. The funding rate is left out: it is of another market."""
    return shape_of(quotes.rate, methodology.checks.flat_bp / 100)


def notices_record(notices: list[Notice]) -> dict[str, Any]:
    """The warnings and the notes, each with its code."""
    return {
        key: [{"code": n.code, "message": n.message} for n in notices if n.is_warning == warning]
        for key, warning in (("warnings", True), ("notes", False))
    }


def rate_convention(methodology: Methodology) -> str:
    """Names the convention of the `rate` column."""
    kind, conventions = methodology.rate_kind, methodology.conventions
    period = (
        f", compounded every {conventions.compounding_days} days"
        if kind in ("yield", "par")
        else ""
    )
    return f"{kind}, {conventions.day_count}{period}"


def tidy(value: float | None) -> float | None:
    """A number without its binary noise, or None for one that is missing."""
    return None if value is None or not np.isfinite(value) else round(float(value), 12) + 0.0


def sealed(record: Mapping[str, Any], hashes: Mapping[str, str]) -> bytes:
    """The report's bytes, with the hashes of the other files and a digest of itself."""
    report = {**record, "files": dict(hashes)}
    report["digest"] = digest(report)
    return (
        json.dumps(report, indent=2, ensure_ascii=False, allow_nan=False).encode(errors="replace")
        + b"\n"
    )


def digest(report: Mapping[str, Any]) -> str:
    """Shows an edit by hand or by accident. It is no signature: anyone can compute it."""
    content = {key: value for key, value in report.items() if key not in _UNSEALED}
    return sha256(json.dumps(content, sort_keys=True).encode())


def sha256(data: bytes) -> str:
    """The hash that reports use."""
    return hashlib.sha256(data).hexdigest()
