"""Reading a folder that another run may be publishing in.

A reader takes no lock, since the folder may be read-only and a publisher must not wait for it. It
reads, and then asks whether anything was published meanwhile.
"""

import time
from collections.abc import Callable
from contextlib import suppress
from pathlib import Path
from typing import TypeVar

from curvecli.store.archive import REPLACED, hidden_days
from curvecli.store.atomic import PROGRESS, STAGING
from curvecli.store.locking import WAIT_SECONDS, is_held
from curvecli.store.manifest import REPORT

Read = TypeVar("Read")

_MOST_READS = 20
_GRACE_SECONDS = 1.0
"""How long to wait for a publisher whose lock does not show, as on some network disks."""
_POLL_SECONDS = 0.02


def read_consistently(folder: Path, read: Callable[[], Read]) -> Read:
    """What `read` returns or raises on one version of a folder, and never on a mix of two.

    The folder may be a run, a history, a day, a curve of a day, or an archive. `read` may run
    several times, so it must start afresh each time, and leave nothing to be read later. What a
    killed run left is read as it stands.
    """
    folder = folder.absolute()
    for _ in range(_MOST_READS - 1):
        version = _version(folder)
        try:
            result = read()
        except Exception:
            # A history's node tables run ahead of its report, which matters only if that failed.
            if _was_unchanged(folder, version, (STAGING, PROGRESS)):
                raise
        else:
            if _was_unchanged(folder, version, (STAGING,)):
                return result
    return read()


def _version(folder: Path) -> dict[Path, tuple[int, int, int]]:
    """Publishing ends by renaming a new manifest, or a new day, into place."""
    found = {}
    with suppress(OSError):
        for path in (*folder.glob("*.json"), *folder.glob(f"????-??-??/{REPORT}")):
            with suppress(OSError):
                about = path.stat()
                found[path] = about.st_ino, about.st_mtime_ns, about.st_size
    return found


def _was_unchanged(folder: Path, version: object, stagings: tuple[str, ...]) -> bool:
    """Waits for a publisher that is at work, since its end decides."""
    start, waited = time.monotonic(), False
    while holder := _unfinished(folder, stagings):
        if time.monotonic() - start > (WAIT_SECONDS if is_held(holder) else _GRACE_SECONDS):
            return _version(folder) == version
        time.sleep(_POLL_SECONDS)
        waited = True
    return not waited and _version(folder) == version


def _unfinished(folder: Path, stagings: tuple[str, ...]) -> Path | None:
    """The folder that a publisher locks, if its work on this one has begun and not ended."""
    with suppress(OSError):
        if any((folder / name).exists() for name in stagings) or hidden_days(folder):
            return folder
        for day in (folder, *folder.parents):
            if not day.exists() and (day.parent / f"{REPLACED}{day.name}").exists():
                return day.parent
    return None
