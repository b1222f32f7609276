"""`report.json`: all that is needed to rebuild a run and to audit it."""

import hashlib
import json
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import asdict
from typing import Any

import numpy as np

from curvecli.curves.metrics import error_metrics
from curvecli.curves.shape import shape_of, standouts
from curvecli.market import InputFile, Quotes
from curvecli.methodology.schema import Methodology
from curvecli.notices import Day, Notice
from curvecli.runs.built import Built, Market
from curvecli.runs.one_date import Run
from curvecli.runs.what_if import leave_one_out
from curvecli.version import __version__

FORMAT_VERSION = 2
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
        "previous": run.previous and run.previous.reference | {"sha256": run.previous.file.sha256},
        "funding": market.funding,
        "quotes": run.loaded.markets.quotes.records(),
        **results_record(run.built, market, methodology),
        "leave_one_out": [
            {"instrument": name, "error": tidy(error)}
            for name, error in zip(market.quotes.instrument, left_out, strict=True)
        ],
        "options": run.options,
        **notices_record(run.notices, market.date),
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


def provenance(
    inputs: Iterable[InputFile], curves: Iterable[Mapping[str, Any]], options: Mapping[str, Any]
) -> dict[str, Any]:
    """What a result came from: its files, its curves with their dates, and the options used."""
    return {
        "inputs": [asdict(file) for file in inputs],
        "curves": list(curves),
        "options": dict(options),
    }


def notices_record(
    notices: Sequence[Notice], date: Day = None, failed: bool = False
) -> dict[str, Any]:
    """The warnings and the notes, each with its code; what was accepted; and the verdict."""
    listed = {
        key: [{"code": n.code, "message": n.message} for n in notices if n.is_warning == warning]
        for key, warning in (("warnings", True), ("notes", False))
    }
    accepted = accepted_record((date, notice) for notice in notices)
    return {**listed, "accepted": accepted, "verdict": verdict(notices, failed)}


def accepted_record(notices: Iterable[tuple[Day, Notice]]) -> list[dict[str, Any]]:
    """Each accepted code and reason, with the dates that they cover."""
    covered: dict[tuple[str, str], set[Day]] = {}
    for date, notice in notices:
        if notice.accepted:
            covered.setdefault((notice.code, notice.accepted), set()).add(date)
    return [
        {"code": code, "reason": reason, "dates": sorted(str(date) for date in dates if date)}
        for (code, reason), dates in covered.items()
    ]


def verdict(notices: Iterable[Notice], failed: bool) -> str:
    """`failed`, `warned`, `accepted` if every warning was, or `passed` if there was none."""
    warnings = [notice for notice in notices if notice.is_warning]
    if failed or not warnings:
        return "failed" if failed else "passed"
    return "accepted" if all(notice.accepted for notice in warnings) else "warned"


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
