"""A valuation's folder: the book that a later P&L starts from, and the versions that it keeps."""

import datetime as dt
import json
import shutil
from dataclasses import asdict, dataclass, fields, replace
from itertools import count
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
from curvecli.risk.portfolio.snapshot import Snapshot
from curvecli.store.archive import SUPERSEDED
from curvecli.store.atomic import STAGING, locked, write_synced
from curvecli.store.locking import make_subfolder
from curvecli.store.manifest import MALFORMED, REPORT, listed_files
from curvecli.store.seal import broken_seal, hash_faults, open_sealed
from curvecli.validation import validated

BOOK = "book.json"
PREVIOUS_BOOK = "previous_book.json"
"""The book that a valuation replaced in its own folder, and from which its P&L runs."""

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
            name: {
                "curve": plain(curve),
                "methodology": curve.methodology.as_mapping(),
                "folder": curve.location,
            }
            for name, curve in snapshot.curves.items()
        },
        "udi": snapshot.udi,
    }
    return json.dumps(book, separators=(",", ":"), allow_nan=False).encode() + b"\n"


@dataclass(frozen=True)
class SavedValuation:
    """A folder that `value -o` wrote."""

    folder: Path
    report: dict[str, Any]
    file: InputFile
    """Its report, as an input of a later valuation."""

    def snapshot(self, name: str = BOOK) -> Snapshot:
        """One of its books. One that was edited is refused."""
        if any(hash_faults(self.folder, {name: self.report["files"].get(name, "")})):
            raise broken_seal(self.folder, "value")
        try:
            return self._restored(json.loads((self.folder / name).read_bytes()))
        except MALFORMED as error:
            raise InputError(Text("{folder}: it is damaged", folder=self.folder / name)) from error

    def _restored(self, book: dict[str, Any]) -> Snapshot:
        """Release 0.1.0 kept the UDI and the curves' folders only in the report."""
        columns = {
            name: np.array(cells, _TYPES.get(name, object))
            for name, cells in book["positions"].items()
        }
        folders = {one["name"]: one["folder"] for one in self.report["curves"]}
        curves = {
            name: SourcedCurve.of(
                replace(validated(Curve, one["curve"]), name=name),
                validated(Methodology, one["methodology"]),
                None,
                one.get("folder") or folders[name],
            )
            for name, one in book["curves"].items()
        }
        return Snapshot(
            date=dt.date.fromisoformat(book["date"]),
            positions=Positions(**{name: columns[name] for name in COLUMNS}, others={}),
            quotes=Quotes.from_records(book["securities"]),
            curves=curves,
            udi=book.get("udi", self.report["udi"]),
            **{name: columns[name] for name in _BY_POSITION},
        )


def finish_publishing(folder: Path) -> None:
    """Puts in place the files of a run that was killed among its last renames."""
    if any((folder / STAGING).glob("*.ready")):
        with locked(folder):
            pass


def open_valuation(folder: Path) -> SavedValuation:
    """An earlier valuation. One whose report was edited is refused."""
    report = open_sealed(folder, "value").report
    return SavedValuation(folder, report, open_source(folder / REPORT).as_input("previous"))


def keep_complete(folder: Path) -> Path | None:
    """Copies a complete valuation to `superseded`, and says where. The caller holds the lock."""
    names = listed_files(folder / REPORT)
    report = json.loads((folder / REPORT).read_bytes()) if names else {}
    if not names or report.get("kind") != "value" or report.get("complete") is not True:
        return None
    make_subfolder(folder / SUPERSEDED)
    copy = folder / SUPERSEDED / STAGING
    shutil.rmtree(copy, ignore_errors=True)
    make_subfolder(copy)
    for name in [*names, REPORT]:
        if (folder / name).is_file():
            write_synced(copy / name, (folder / name).read_bytes())
    numbered = (folder / SUPERSEDED / str(number) for number in count(1))
    return copy.rename(next(path for path in numbered if not path.exists()))
