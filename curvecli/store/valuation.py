"""A valuation's folder: the book that a later P&L starts from, and the versions that it keeps."""

import json
import shutil
from dataclasses import dataclass
from itertools import count
from pathlib import Path
from typing import Any

from curvecli.errors import InputError
from curvecli.market_data.provenance import InputFile
from curvecli.messages.language import Text
from curvecli.portfolio.previous import PreviousValuation
from curvecli.readers.files.source import open_source
from curvecli.store.archive import SUPERSEDED
from curvecli.store.atomic import STAGING, locked, write_synced
from curvecli.store.book import restored_book
from curvecli.store.locking import make_subfolder
from curvecli.store.manifest import MALFORMED, REPORT, listed_files
from curvecli.store.seal import broken_seal, hash_faults, open_sealed

BOOK = "book.json"
PREVIOUS_BOOK = "previous_book.json"
"""The book that a valuation replaced in its own folder, and from which its P&L runs."""


@dataclass(frozen=True)
class SavedValuation:
    """A folder that `value -o` wrote."""

    folder: Path
    report: dict[str, Any]
    file: InputFile
    """Its report, as an input of a later valuation."""

    def snapshot(self, name: str = BOOK) -> PreviousValuation:
        """One of its books. One that was edited is refused."""
        if any(hash_faults(self.folder, {name: self.report["files"].get(name, "")})):
            raise broken_seal(self.folder, "value")
        try:
            return restored_book(json.loads((self.folder / name).read_bytes()), self.report)
        except MALFORMED as error:
            raise InputError(Text("{folder}: it is damaged", folder=self.folder / name)) from error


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
