"""`verify`: checks a folder, of whichever kind it is."""

import os
from pathlib import Path

from curvecli.errors import CheckError
from curvecli.jobs.verify.archive import verify_archive, verify_day
from curvecli.jobs.verify.run import verify_run
from curvecli.messages.language import Text
from curvecli.messages.message import Message
from curvecli.store.archive import is_archive
from curvecli.store.manifest import (
    REPORT,
    digest,
    hash_faults,
    listed_files,
    read_report,
    run_folder,
)
from curvecli.store.publish_day import REPLACED


def verify(given: str | os.PathLike[str]) -> tuple[list[str], list[Message]]:
    """What was checked, and the warnings. Raises a `CheckError` that lists every fault."""
    folder = run_folder(given)
    if is_archive(folder) or any(folder.glob(f"{REPLACED}*")):
        return verify_archive(folder)
    kind = read_report(folder).get("kind") if listed_files(folder / REPORT) else None
    if kind == "value":
        return _verify_hashes(folder)
    return verify_day(folder) if kind == "close" else verify_run(folder)


def _verify_hashes(folder: Path) -> tuple[list[str], list[Message]]:
    """A valuation does not keep its vector, so it cannot be computed again from its folder."""
    report, hashes = read_report(folder), listed_files(folder / REPORT) or {}
    faults = list(hash_faults(folder, hashes))
    if report.get("digest") != digest(report):
        faults.insert(0, Text("{report} has been edited since its run wrote it", report=REPORT))
    if faults:
        raise CheckError(
            [Text("{folder}: {fault}", folder=folder, fault=fault) for fault in faults]
        )
    return [*hashes, REPORT], [Message("hashes-only")]
