"""The seal of a folder: making it, and opening any folder that has one.

A run, a history, a day of an archive, a valuation and a result each have a JSON manifest. Its seal
has two parts: `files`, the SHA-256 of each other file, and `digest`, the SHA-256 of the manifest's
own content. The seal shows an edit by hand or by accident. It is no signature, since anyone can
compute it.
"""

import hashlib
import json
from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any, Literal

from curvecli.errors import FileError, InputError
from curvecli.messages.language import Text
from curvecli.readers.files.source import open_source
from curvecli.store.manifest import FORMAT_VERSION, MALFORMED, REPORT, STATE_FILE, files_in

Kind = Literal["build", "batch", "close", "value"]
"""The command that wrote a run, a history, a day of an archive or a valuation."""

_UNSEALED_KEYS = ("version", "digest")


@dataclass(frozen=True)
class SealedFolder:
    """A folder and the content of its manifest."""

    folder: Path
    report: dict[str, Any]
    manifest: str = field(default=REPORT, kw_only=True)

    @property
    def kind(self) -> str | None:
        """The command that wrote the folder."""
        return self.report.get("kind")

    @property
    def hashes(self) -> dict[str, str]:
        """The hash of each file that the manifest lists, by its name."""
        return files_in(self.report) or {}

    @property
    def is_edited(self) -> bool:
        """Whether the manifest differs from the one that was sealed."""
        return self.report.get("digest") != _digest(self.report)

    def lists(self, name: str, data: bytes) -> bool:
        """Whether these are the bytes that were sealed under this file name."""
        return self.hashes.get(name) == sha256(data)

    def faults(self) -> list[str]:
        """Each way in which the manifest and its files differ from those that were sealed."""
        edited = Text("{report} has been edited since its run wrote it", report=self.manifest)
        return [*([edited] if self.is_edited else []), *hash_faults(self.folder, self.hashes)]

    def require_kind(self, kind: Kind) -> None:
        """Refuses a folder that another command wrote."""
        if self.kind != kind:
            raise _other_kind(self.folder, kind, self.kind)

    def require_intact(self, kind: Kind) -> None:
        """Refuses an edited manifest too. Where a run is wanted, an edit is reported first."""
        if kind in (self.kind, "build") and self.is_edited:
            raise broken_seal(self.folder, kind)
        self.require_kind(kind)


def open_sealed(folder: Path, kind: Kind | None = None, manifest: str = REPORT) -> SealedFolder:
    """Opens a sealed folder of any format version up to this release's.

    With a `kind`, it refuses a folder of another kind, and a manifest that was edited. Without
    one it refuses neither, so that the caller can ask for the folder's `kind` or its `faults`.
    """
    opened = SealedFolder(folder, _read_manifest(folder, manifest), manifest=manifest)
    if kind:
        opened.require_intact(kind)
    return opened


def sealed(record: Mapping[str, Any], hashes: Mapping[str, str]) -> bytes:
    """A manifest's bytes, with the hashes of the other files and a digest of itself."""
    report = {**record, "files": dict(hashes)}
    report["digest"] = _digest(report)
    text = json.dumps(report, indent=2, ensure_ascii=False, allow_nan=False)
    return text.encode(errors="replace") + b"\n"


def sha256(data: bytes) -> str:
    """The hash that manifests use, in hexadecimal."""
    return hashlib.sha256(data).hexdigest()


def _digest(report: Mapping[str, Any]) -> str:
    content = {key: value for key, value in report.items() if key not in _UNSEALED_KEYS}
    return sha256(json.dumps(content, sort_keys=True).encode())


def hash_faults(folder: Path, hashes: Mapping[str, str]) -> Iterator[str]:
    """A line for each of these files that is missing or has changed."""
    for name, expected in hashes.items():
        if not (folder / name).is_file():
            yield Text("{name} is missing", name=name)
        elif sha256(open_source(folder / name).data) != expected:
            yield Text("{name} has changed: its hash is not the one in the report", name=name)


def _read_manifest(folder: Path, manifest: str) -> dict[str, Any]:
    path = folder / manifest
    if not folder.is_dir():
        raise FileError(Text("cannot read {folder}: no such folder", folder=folder))
    if not path.exists():
        cause = Text(
            "{folder} is not a run folder: it has no {manifest}", folder=folder, manifest=manifest
        )
        raise InputError(cause, Text("`curvecli build -o DIR` writes one"))
    try:
        report: dict[str, Any] = json.loads(open_source(path).data)
        newer = report["format_version"] > FORMAT_VERSION
    except (*MALFORMED, RecursionError) as error:
        cause = Text("{path}: it is damaged, or is not a report of curvecli", path=path)
        raise InputError(cause) from error
    if newer:
        raise InputError(
            Text(
                "{path}: its format version is {version}, and this release reads up to {newest}",
                path=path,
                version=report["format_version"],
                newest=FORMAT_VERSION,
            ),
            Text("Upgrade curvecli"),
        )
    return report


def broken_seal(folder: Path, kind: Kind) -> InputError:
    """The error for a folder that was edited, with the way to write it again."""
    if kind == "batch":
        return InputError(
            Text(
                "{folder}: {report} or {state_file} is damaged, or has been edited",
                folder=folder,
                report=REPORT,
                state_file=STATE_FILE,
            ),
            Text("Run `curvecli batch` on all its files with --force to build it afresh"),
        )
    edited, hint = {
        "build": (folder / REPORT, Text("Build the curve again")),
        "close": (folder / REPORT, Text("Close that day again, with --force")),
        "value": (folder, Text("Value that day again")),
    }[kind]
    cause = Text("{folder}: it has been edited since its run wrote it", folder=edited)
    return InputError(cause, hint)


def _other_kind(folder: Path, wanted: Kind, found: str | None) -> InputError:
    if (wanted, found) == ("build", "close"):
        return InputError(
            Text("{folder} holds all of a day's curves", folder=folder),
            Text("Choose one of its folders, as in {folder}", folder=folder / "bonos-zero"),
        )
    cause, hint = {
        "build": (
            Text("{folder} does not hold the curve of one date", folder=folder),
            Text("`curvecli build -o DIR` writes one"),
        ),
        "batch": (
            Text("{folder} holds one date, not a history", folder=folder),
            Text("`curvecli batch QUOTES -o DIR` writes one"),
        ),
        "close": (Text("{folder} does not hold a day that `close` wrote", folder=folder), ""),
        "value": (
            Text("{folder} does not hold a valuation", folder=folder),
            Text("`curvecli value -o DIR` writes one"),
        ),
    }[wanted]
    return InputError(cause, hint)
