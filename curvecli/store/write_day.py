"""The files of one day of an archive, with the report that ties them together."""

from collections.abc import Mapping
from dataclasses import asdict
from typing import Any

from curvecli.calibration.closed_day import ClosedDay, DayCurve
from curvecli.reports.day_tables import long_tables
from curvecli.reports.table_formats import csv_bytes
from curvecli.store.manifest import json_number, messages_record, record_head, saved_messages
from curvecli.store.seal import sealed, sha256

LONG_CSV, WORKBOOK, PAGE = "curves.csv", "curves.xlsx", "report.html"


def long_csv(day: ClosedDay) -> bytes:
    """The bytes of `curves.csv`."""
    tables = long_tables(day.date, day.built)
    bom = any(one.curves[0].methodology.output.bom for one in day.built)
    return b"".join(
        csv_bytes(table, header=not index, bom=bom and not index)
        for index, table in enumerate(tables)
    )


def with_manifest(
    files: Mapping[str, bytes], record: Mapping[str, Any], manifest: str
) -> dict[str, bytes]:
    """A folder's files, and the manifest that holds their hashes."""
    return {**files, manifest: sealed(record, {name: sha256(data) for name, data in files.items()})}


def day_record(
    day: ClosedDay, digests: Mapping[str, str | None], options: Mapping[str, Any]
) -> dict[str, Any]:
    """The report of a day, without its seal. `digests` are those of its curves' manifests."""
    return {
        **record_head("close"),
        "date": str(day.date),
        "curves": [_curve_record(one, digests.get(one.name), day) for one in day.curves],
        "funding": day.funding and day.funding.value,
        "funding_from": (day.funding and day.funding.source) or None,
        "udi": day.udi and day.udi.value,
        "udi_from": (day.udi and day.udi.source) or None,
        "inputs": [asdict(file) for file in day.inputs],
        "unread": [cause for error in day.unread for cause in error.causes],
        "options": dict(options),
        "superseded": list(day.superseded),
        **messages_record(list(day.all_messages), day.date, day.failed),
        "messages": saved_messages(day.messages),
    }


def _curve_record(one: DayCurve, digest: str | None, day: ClosedDay) -> dict[str, Any]:
    size, days = one.largest_correction() if one.replaced else (None, None)
    summary = messages_record(one.messages, day.date, one.status == "failed")
    return {
        "name": one.name,
        "status": one.status,
        "verdict": None if one.status == "absent" else summary["verdict"],
        "warnings": summary["warnings"],
        "causes": one.error.causes if one.error else [],
        "digest": digest,
        "from": [curve.name for curve in one.curves] if one.is_breakeven else [],
        "previous": str(one.previous[0].date) if one.previous else None,
        "inputs": [asdict(file) for file in one.inputs],
        "changes": [asdict(change) for change in one.changes],
        "largest_change_bp": json_number(size),
        "largest_change_days": json_number(days),
        "messages": saved_messages(one.messages),
    }
