"""The JSON manifest of a result: its format version, its verdict, and the hashes of its files."""

import hashlib
import json
import os
import re
from collections.abc import Iterable, Iterator, Mapping, Sequence
from pathlib import Path
from typing import Any

import numpy as np

from curvecli.errors import FileError, InputError, UsageError
from curvecli.messages.language import Text
from curvecli.messages.message import Day, Message, restored
from curvecli.methodology.paths import at_home
from curvecli.readers.files.source import open_source
from curvecli.version import __version__

FORMAT_VERSION = 2
REPORT = "report.json"

_UNSEALED = ("version", "digest")


def record_head(kind: str) -> dict[str, Any]:
    """What every manifest starts with."""
    return {"format_version": FORMAT_VERSION, "version": __version__, "kind": kind}


def messages_record(
    messages: Sequence[Message], date: Day = None, failed: bool = False
) -> dict[str, Any]:
    """The warnings and the notes, each with its code; what was accepted; and the verdict."""
    listed = {
        key: [{"code": n.code, "message": n.message} for n in messages if n.is_warning == warning]
        for key, warning in (("warnings", True), ("notes", False))
    }
    accepted = accepted_record((date, one.code, one.accepted) for one in messages)
    return {**listed, "accepted": accepted, "verdict": verdict(messages, failed)}


def saved_messages(messages: Iterable[Message]) -> list[list[Any]]:
    """Each message as data, which any language can word, and why it was accepted if it was."""
    return [[message.saved(), message.accepted] for message in messages]


def restored_messages(record: Mapping[str, Any]) -> tuple[Message, ...]:
    """The `messages` of a report. An earlier release's report gives its warnings, in English."""
    if "messages" in record:
        pairs = [(restored(saved), reason) for saved, reason in record["messages"]]
    else:
        reasons = {one["code"]: one["reason"] for one in record.get("accepted", ())}
        pairs = [
            (
                restored((one["code"], True, one["message"], one["message"])),
                reasons.get(one["code"]),
            )
            for one in record.get("warnings", ())
        ]
    return tuple(one.accepted_for(reason) if reason else one for one, reason in pairs)


def accepted_record(accepted: Iterable[tuple[Day, str, str | None]]) -> list[dict[str, Any]]:
    """Each code that has a reason, with the dates for which it was accepted."""
    covered: dict[tuple[str, str], set[Day]] = {}
    for date, code, reason in accepted:
        if reason:
            covered.setdefault((code, reason), set()).add(date)
    return [
        {"code": code, "reason": reason, "dates": sorted(str(date) for date in dates if date)}
        for (code, reason), dates in covered.items()
    ]


def verdict(messages: Iterable[Message], failed: bool) -> str:
    """`failed`, `warned`, `accepted` if every warning was, or `passed` if there was none."""
    warnings = [message for message in messages if message.is_warning]
    if failed or not warnings:
        return "failed" if failed else "passed"
    return "accepted" if all(message.accepted for message in warnings) else "warned"


def json_number(value: float | None) -> float | None:
    """A number without its binary noise, or None for one that is missing."""
    return None if value is None or not np.isfinite(value) else round(float(value), 12) + 0.0


def sealed(record: Mapping[str, Any], hashes: Mapping[str, str]) -> bytes:
    """The report's bytes, with the hashes of the other files and a digest of itself."""
    report = {**record, "files": dict(hashes)}
    report["digest"] = digest(report)
    text = json.dumps(report, indent=2, ensure_ascii=False, allow_nan=False)
    return text.encode(errors="replace") + b"\n"


def digest(report: Mapping[str, Any]) -> str:
    """Shows an edit by hand or by accident. It is no signature: anyone can compute it."""
    content = {key: value for key, value in report.items() if key not in _UNSEALED}
    return sha256(json.dumps(content, sort_keys=True).encode())


def sha256(data: bytes) -> str:
    """The hash that reports use."""
    return hashlib.sha256(data).hexdigest()


_FILE_NAME = re.compile(r"[a-z][a-z_-]*\.(csv|xlsx|parquet|html|json)")


def listed_files(manifest: Path) -> dict[str, str] | None:
    """The files and hashes in a manifest, or None if it is absent or not one of ours."""
    try:
        report = json.loads(manifest.read_bytes())
        ours = "format_version" in report
        files = {
            name: hash_ for name, hash_ in report["files"].items() if _FILE_NAME.fullmatch(name)
        }
        return files if ours else None
    except (OSError, ValueError, LookupError, TypeError, AttributeError, RecursionError):
        return None


_KIND = re.compile(rb'"format_version":[^{}]*?"kind":\s*"([\w-]+)"')


def kind_of(manifest: Path) -> str | None:
    """The command that wrote a manifest, from its first lines alone; None if they do not say."""
    try:
        with manifest.open("rb") as file:
            found = _KIND.search(file.read(256))
    except OSError:
        return None
    return found[1].decode() if found else None


MALFORMED = (LookupError, TypeError, ValueError, AttributeError, OverflowError)


def read_report(folder: Path, manifest: str = REPORT) -> dict[str, Any]:
    """The report of a run folder, of any format version up to this release's."""
    path = folder / manifest
    if folder.is_dir() and not path.exists():
        raise InputError(
            Text(
                "{folder} is not a run folder: it has no {manifest}",
                folder=folder,
                manifest=manifest,
            ),
            Text("`curvecli build -o DIR` writes one"),
        )
    if not folder.is_dir():
        raise FileError(Text("cannot read {folder}: no such folder", folder=folder))
    try:
        report: dict[str, Any] = json.loads(open_source(path).data)
        newer = report["format_version"] > FORMAT_VERSION
    except (*MALFORMED, RecursionError) as error:
        raise InputError(
            Text("{path}: it is damaged, or is not a report of curvecli", path=path)
        ) from error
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


def run_folder(given: str | os.PathLike[str]) -> Path:
    """The folder, also when its report is named instead."""
    if not isinstance(given, str | os.PathLike):
        raise UsageError(
            Text("expected the path of a run folder, not a {name}", name=type(given).__name__)
        )
    path = Path(at_home(given))
    return path.parent if path.name == REPORT else path


def hash_faults(folder: Path, hashes: Mapping[str, str]) -> Iterator[str]:
    """The listed files that are missing or changed."""
    for name, expected in hashes.items():
        if not (folder / name).is_file():
            yield Text("{name} is missing", name=name)
        elif sha256(open_source(folder / name).data) != expected:
            yield Text("{name} has changed: its hash is not the one in the report", name=name)
