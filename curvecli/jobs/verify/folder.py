"""`verify`: checks a folder, of whichever kind it is."""

import os
from pathlib import Path

from curvecli.errors import CheckError
from curvecli.jobs.verify.archive import verify_archive, verify_day
from curvecli.jobs.verify.audit import Audit
from curvecli.jobs.verify.run import verify_run
from curvecli.messages.message import Message
from curvecli.store.archive import hidden_days, is_archive
from curvecli.store.consistent_reads import read_consistently
from curvecli.store.manifest import REPORT, kind_of, listed_files, run_folder
from curvecli.store.seal import open_sealed


def verify(given: str | os.PathLike[str]) -> tuple[list[str], list[Message]]:
    """What was checked, and the warnings. Raises a `CheckError` that lists every fault."""
    folder = run_folder(given)
    if kind_of(folder) == folder.stem:
        folder = folder.parent
    # An archive's only day may be hidden at the first look, and back at the second.
    if is_archive(folder) or hidden_days(folder) or is_archive(folder):
        return verify_archive(folder)
    return read_consistently(folder, lambda: _verify_folder(folder))


def _verify_folder(folder: Path) -> tuple[list[str], list[Message]]:
    """A valuation does not keep its vector, so it is checked by its hashes, as a result is."""
    is_ours = listed_files(folder / REPORT) is not None
    kind = open_sealed(folder).kind if is_ours else None
    if kind == "close":
        return verify_day(folder)
    results = Audit()
    results.check_results(folder, with_report=kind == "value")
    checked, messages = list[str](), list[Message]()
    if kind != "value" and ((folder / REPORT).exists() or not (results.checked or results.faults)):
        try:
            checked, messages = verify_run(open_sealed(folder))
        except CheckError as error:
            raise CheckError([*error.causes, *results.faults], error.hint) from error
    if results.faults:
        raise CheckError(results.faults)
    return checked + results.checked, messages + results.messages
