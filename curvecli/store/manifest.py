"""What a folder's JSON manifest says: its format version, its kind, its verdict and its files."""

import json
import os
import re
from collections.abc import Iterable, Mapping, Sequence
from contextlib import suppress
from pathlib import Path
from typing import Any

import numpy as np

from curvecli.errors import UsageError
from curvecli.messages.language import Text
from curvecli.messages.message import Day, Message, restored
from curvecli.methodology.paths import at_home
from curvecli.version import __version__

FORMAT_VERSION = 2
REPORT = "report.json"
STATE_FILE = "history.json"

MALFORMED = (LookupError, TypeError, ValueError, AttributeError, OverflowError)
"""What reading stored JSON raises when it does not have the expected shape."""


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
        warnings = [(one["code"], one["message"]) for one in record.get("warnings", ())]
        pairs = [(restored((code, True, text, text)), reasons.get(code)) for code, text in warnings]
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


_FILE_NAME = re.compile(r"[a-z][a-z_-]*\.(csv|xlsx|parquet|html|json)")


def files_in(report: Any) -> dict[str, str] | None:
    """The hash of each file that a manifest lists, or None if the manifest is not one of ours."""
    with suppress(*MALFORMED):
        if "format_version" in report:
            return {
                name: one for name, one in report["files"].items() if _FILE_NAME.fullmatch(name)
            }
    return None


def listed_files(manifest: Path) -> dict[str, str] | None:
    """`files_in` for a manifest on disk. It is also None if the file cannot be read."""
    try:
        return files_in(json.loads(manifest.read_bytes()))
    except (OSError, ValueError, RecursionError):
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


def run_folder(given: str | os.PathLike[str]) -> Path:
    """The folder, also when its report is named instead."""
    if not isinstance(given, str | os.PathLike):
        raise UsageError(
            Text("expected the path of a run folder, not a {name}", name=type(given).__name__)
        )
    path = Path(at_home(given))
    return path.parent if path.name == REPORT else path
