"""What `value -o` keeps so that a later run can give the P&L since."""

import datetime as dt
import json
from dataclasses import asdict, fields, replace
from pathlib import Path
from typing import Any

import numpy as np
from pydantic_core import to_jsonable_python

from curvecli.calibration.sourced_curve import SourcedCurve
from curvecli.curves.curve import Curve
from curvecli.errors import InputError
from curvecli.market_data.positions import COLUMNS, Positions
from curvecli.market_data.provenance import InputFile
from curvecli.market_data.quotes import Quotes
from curvecli.messages.language import Text
from curvecli.methodology.schema import Methodology
from curvecli.readers.files.source import open_source
from curvecli.risk.portfolio.pnl import Snapshot
from curvecli.store.manifest import MALFORMED, REPORT, digest, hash_faults, read_report
from curvecli.validation import validated

BOOK = "book.json"

_TYPES: dict[str, Any] = {
    **dict.fromkeys(("quantity", "row", "rate", "margin_bp", "value", "spread"), np.float64),
    **dict.fromkeys(("start", "maturity"), "datetime64[D]"),
    "pays_fixed": bool,
    "security": np.int64,
}
_BY_POSITION = ("methods", "value", "spread", "security")


def book_bytes(snapshot: Snapshot) -> bytes:
    """A list a column, with null for what is missing."""

    def column(values: Any) -> list[Any]:
        own = values.astype(str) if values.dtype.kind == "M" else values
        return [None if cell != cell else cell for cell in own.tolist()]

    def plain(curve: SourcedCurve) -> Any:
        own = {one.name: getattr(curve, one.name) for one in fields(Curve)}
        return to_jsonable_python(asdict(Curve(**own)))

    columns = {name: getattr(snapshot.positions, name) for name in COLUMNS}
    columns |= {name: getattr(snapshot, name) for name in _BY_POSITION}
    book = {
        "date": str(snapshot.date),
        "positions": {name: column(values) for name, values in columns.items()},
        "securities": snapshot.quotes.records(),
        "curves": {
            name: {"curve": plain(curve), "methodology": curve.methodology.as_mapping()}
            for name, curve in snapshot.curves.items()
        },
    }
    return json.dumps(book, separators=(",", ":"), allow_nan=False).encode() + b"\n"


def open_snapshot(folder: Path) -> tuple[Snapshot, InputFile]:
    """An earlier valuation, and its report as an input. One that was edited is refused."""
    report = read_report(folder)
    if report.get("kind") != "value":
        raise InputError(
            Text("{folder} does not hold a valuation", folder=folder),
            Text("`curvecli value -o DIR` writes one"),
        )
    edited = report.get("digest") != digest(report)
    if edited or any(hash_faults(folder, {BOOK: report["files"].get(BOOK, "")})):
        raise InputError(
            Text("{folder}: it has been edited since its run wrote it", folder=folder),
            Text("Value that day again"),
        )
    try:
        book = json.loads((folder / BOOK).read_bytes())
        columns = {
            name: np.array(cells, _TYPES.get(name, object))
            for name, cells in book["positions"].items()
        }
        curves = {
            name: SourcedCurve.of(
                replace(validated(Curve, one["curve"]), name=name),
                validated(Methodology, one["methodology"]),
                None,
                str(folder),
            )
            for name, one in book["curves"].items()
        }
        snapshot = Snapshot(
            dt.date.fromisoformat(book["date"]),
            Positions(**{name: columns[name] for name in COLUMNS}, others={}),
            quotes=Quotes.from_records(book["securities"]),
            curves=curves,
            **{name: columns[name] for name in _BY_POSITION},
        )
    except MALFORMED as error:
        raise InputError(Text("{folder}: it is damaged", folder=folder / BOOK)) from error
    return snapshot, open_source(folder / REPORT).as_input("previous")
