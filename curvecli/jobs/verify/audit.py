"""What `verify` has found so far, and its check of results that only their seal can prove."""

from collections.abc import Iterable
from dataclasses import dataclass, field
from pathlib import Path

from curvecli.errors import CurveError, prefixed
from curvecli.messages.message import Message
from curvecli.store.manifest import REPORT, kind_of, listed_files
from curvecli.store.seal import open_sealed


@dataclass
class Audit:
    """The findings in a folder."""

    checked: list[str] = field(default_factory=list)
    """The names of the files that were checked by their seal alone."""
    faults: list[str] = field(default_factory=list)
    messages: list[Message] = field(default_factory=list)

    def check_results(self, folder: Path, with_report: bool = False) -> None:
        """Checks the seal of each result in the folder and, if asked, that of `report.json`."""
        manifests = [path.name for path in sorted(folder.glob("*.json")) if _is_result(path)]
        for manifest in [REPORT, *manifests] if with_report else manifests:
            try:
                opened = open_sealed(folder, manifest=manifest)
            except CurveError as error:
                self.faults += error.causes
                continue
            self.faults += in_folder(folder, opened.faults())
            self.checked += [*opened.hashes, manifest]
            of_result = Message("hashes-only.result", kind=opened.kind)
            self.messages.append(Message("hashes-only") if opened.kind == "value" else of_result)


def in_folder(folder: Path, faults: Iterable[str]) -> list[str]:
    """Each fault, after the name of its folder."""
    return [prefixed(folder, fault) for fault in faults]


def _is_result(path: Path) -> bool:
    """A result's manifest is named for its kind and its table. A user's copy of one is not."""
    return kind_of(path) == path.stem or f"{path.stem}.csv" in (listed_files(path) or {})
