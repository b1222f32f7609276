"""`verify`: checks a folder, of whichever kind it is."""

import os

from curvecli.jobs.verify.archive import verify_archive, verify_day
from curvecli.jobs.verify.run import verify_run
from curvecli.messages.message import Message
from curvecli.store.archive import is_archive
from curvecli.store.manifest import REPORT, listed_files, read_report, run_folder
from curvecli.store.publish_day import REPLACED


def verify(given: str | os.PathLike[str]) -> tuple[list[str], list[Message]]:
    """What was checked, and the warnings. Raises a `CheckError` that lists every fault."""
    folder = run_folder(given)
    if is_archive(folder) or any(folder.glob(f"{REPLACED}*")):
        return verify_archive(folder)
    if listed_files(folder / REPORT) and read_report(folder).get("kind") == "close":
        return verify_day(folder)
    return verify_run(folder)
