"""Publishing a day of an archive whole, with every version that it replaces kept inside it.

The new day is made in a hidden folder, and then takes the old one's place in one step. Where the
system has no such step it takes two renames, and the next run undoes the first if it stands alone.
"""

import errno
import os
import shutil
import sys
from collections.abc import Collection, Mapping
from pathlib import Path

from curvecli.store.archive import REPLACED, SUPERSEDED
from curvecli.store.atomic import sync_folder, write_synced
from curvecli.store.locking import make_subfolder, share

DAY_STAGING = ".curvecli-day"

_AT_FDCWD, _RENAME_EXCHANGE = -100, 2


def recover(archive: Path) -> None:
    """Clears up after a killed run. The caller holds the archive's lock."""
    for replaced in archive.glob(f"{REPLACED}????-??-??"):
        day = archive / replaced.name.removeprefix(REPLACED)
        if day.exists():
            shutil.rmtree(replaced)
        else:
            replaced.rename(day)
    if (archive / DAY_STAGING).exists():
        shutil.rmtree(archive / DAY_STAGING)


def publish_day(
    folder: Path, files: Mapping[str, bytes], outdated: Collection[str], version: int
) -> None:
    """Writes `files`, by their paths within the day. The caller holds the archive's lock.

    What the folder holds now becomes `superseded/VERSION`. All of it stays in the day as well, but
    for the `outdated` entries and those that `files` replaces.
    """
    staging = folder.parent / DAY_STAGING
    try:
        make_subfolder(staging)
        for name, data in files.items():
            if not (staging / name).parent.exists():
                make_subfolder((staging / name).parent)
            write_synced(staging / name, data)
        if version:
            _carry_over(folder, staging, outdated, version)
        for parent, _, _ in os.walk(staging):
            sync_folder(Path(parent))
        _put_in_place(staging, folder)
        sync_folder(folder.parent)
    finally:
        shutil.rmtree(staging, ignore_errors=True)


def _carry_over(folder: Path, staging: Path, outdated: Collection[str], version: int) -> None:
    kept = staging / SUPERSEDED / str(version)
    if (folder / SUPERSEDED).is_dir():
        _duplicate(folder / SUPERSEDED, staging / SUPERSEDED, link=True)
    make_subfolder(kept.parent)
    make_subfolder(kept)
    for entry in sorted(folder.iterdir()):
        if entry.name != SUPERSEDED or not entry.is_dir():
            _duplicate(entry, kept / entry.name, link=True)
            if entry.name not in outdated and not (staging / entry.name).exists():
                _duplicate(entry, staging / entry.name, link=False)


def _duplicate(source: Path, target: Path, link: bool) -> None:
    """A link is enough for what only moves. What stays twice is copied, so no edit reaches both."""
    if source.is_symlink():
        target.symlink_to(source.readlink())
    elif source.is_dir():
        make_subfolder(target)
        for entry in source.iterdir():
            _duplicate(entry, target / entry.name, link)
    elif not (link and _linked(source, target)):
        shutil.copyfile(source, target)
        with target.open("rb+") as file:
            os.fsync(file.fileno())
        shutil.copystat(source, target)
        share(target, target.parent)


def _linked(source: Path, target: Path) -> bool:
    try:
        target.hardlink_to(source)
    except OSError:
        return False
    return True


def _put_in_place(staging: Path, folder: Path) -> None:
    if not folder.exists():
        staging.rename(folder)
    elif not _exchanged(staging, folder):
        replaced = folder.rename(folder.with_name(REPLACED + folder.name))
        try:
            staging.rename(folder)
        except BaseException:
            if not folder.exists():
                replaced.rename(folder)
            raise
        shutil.rmtree(replaced, ignore_errors=True)


def _exchanged(one: Path, other: Path) -> bool:
    """Swaps two folders in one step, where the system and its file system can."""
    if sys.platform != "linux":
        return False
    import ctypes

    rename = getattr(ctypes.CDLL(None, use_errno=True), "renameat2", None)
    if rename is None:
        return False
    if rename(_AT_FDCWD, os.fsencode(one), _AT_FDCWD, os.fsencode(other), _RENAME_EXCHANGE) == 0:
        return True
    if (number := ctypes.get_errno()) in (errno.EINVAL, errno.ENOSYS, errno.ENOTSUP):
        return False
    raise OSError(number, os.strerror(number))
