"""Checking results that cannot be computed again from their folder, by their hashes."""

from dataclasses import dataclass, field
from pathlib import Path

from curvecli.errors import CurveError
from curvecli.messages.language import Text
from curvecli.messages.message import Message
from curvecli.store.manifest import REPORT, kind_of, listed_files
from curvecli.store.seal import open_sealed


@dataclass
class HashCheck:
    """What the manifests of a folder have shown."""

    checked: list[str] = field(default_factory=list)
    faults: list[str] = field(default_factory=list)
    messages: list[Message] = field(default_factory=list)


def check_results(folder: Path, with_report: bool = False) -> HashCheck:
    """Each result in the folder and, if asked, what its `report.json` lists."""
    found = HashCheck()
    manifests = [path for path in sorted(folder.glob("*.json")) if _is_result(path)]
    for path in [folder / REPORT] * with_report + manifests:
        try:
            opened = open_sealed(folder, manifest=path.name)
        except CurveError as error:
            found.faults += error.causes
            continue
        faults, kind = opened.faults(), opened.kind
        found.faults += [Text("{folder}: {fault}", folder=folder, fault=one) for one in faults]
        found.checked += [*opened.hashes, path.name]
        found.messages.append(
            Message("hashes-only") if kind == "value" else Message("hashes-only.result", kind=kind)
        )
    return found


def _is_result(path: Path) -> bool:
    """A result's manifest is named for its kind and its table. A user's copy of one is not."""
    return kind_of(path) == path.stem or f"{path.stem}.csv" in (listed_files(path) or {})
