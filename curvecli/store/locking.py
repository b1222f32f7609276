"""One folder for several runs and accounts: its lock, and the permissions of what is put in it."""

import errno
import os
import stat
import sys
import time
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from pathlib import Path

from curvecli.errors import FileError
from curvecli.messages.language import Text
from curvecli.messages.library_errors import recognised

LOCK = ".curvecli.lock"
WAIT_SECONDS = 60

_POLL_SECONDS = 0.05


def is_shared(folder: Path) -> bool:
    """Whether other accounts can write to it. One like `/tmp` is not theirs to share."""
    if sys.platform == "win32":
        return False
    mode = folder.stat().st_mode
    return bool(mode & (stat.S_IWGRP | stat.S_IWOTH)) and not mode & stat.S_ISVTX


def share(path: Path, folder: Path) -> None:
    """Lets the accounts that can write to `folder` use a file or a subfolder made in it.

    In a folder that is not shared, that is left to the umask.
    """
    if sys.platform == "win32" or not is_shared(folder):
        return
    about, own = folder.stat(), path.stat()
    granted = about.st_mode & (0o2077 if stat.S_ISDIR(own.st_mode) else 0o066)
    # Both fail on what another account made, which that account has already shared.
    with suppress(OSError):
        os.chown(path, -1, about.st_gid)
    with suppress(OSError):
        path.chmod(stat.S_IMODE(own.st_mode) | granted)


def make_subfolder(path: Path) -> None:
    """Makes a folder that is as shared as the one that it is in."""
    path.mkdir(exist_ok=True)
    share(path, path.parent)


@contextmanager
def held(folder: Path) -> Iterator[None]:
    """Holds the folder. The lock is the operating system's, so it dies with its process."""
    path = folder / LOCK
    try:
        descriptor = os.open(path, os.O_RDWR | os.O_CREAT, 0o666)
    except PermissionError:
        if not path.exists():
            raise
        # Another account made it. A local disk locks a file that is only open for reading.
        descriptor = os.open(path, os.O_RDONLY)
    try:
        share(path, folder)
        deadline = time.monotonic() + WAIT_SECONDS
        while not _try_lock(descriptor, folder):
            if time.monotonic() > deadline:
                raise FileError(
                    Text(
                        "another run has held {folder} for {wait_seconds} seconds",
                        folder=folder,
                        wait_seconds=WAIT_SECONDS,
                    ),
                    Text("Run again when it ends"),
                )
            time.sleep(_POLL_SECONDS)
        yield
    finally:
        os.close(descriptor)


def is_held(folder: Path) -> bool:
    """Whether a run that is alive holds the folder. It writes nothing, and does not wait."""
    with suppress(OSError, FileError), (folder / LOCK).open("rb") as file:
        return not _try_lock(file.fileno(), folder)
    return False


def _try_lock(descriptor: int, folder: Path) -> bool:
    try:
        if sys.platform == "win32":
            import msvcrt

            msvcrt.locking(descriptor, msvcrt.LK_NBLCK, 1)
        else:
            import fcntl

            fcntl.flock(descriptor, fcntl.LOCK_EX | fcntl.LOCK_NB)
    except OSError as error:
        if error.errno in (errno.EAGAIN, errno.EACCES):
            return False
        if error.errno == errno.EBADF:
            raise FileError(
                Text(
                    "cannot lock {folder}: {lock} belongs to another account",
                    folder=folder,
                    lock=LOCK,
                ),
                Text("Delete that file while no run is using the folder"),
            ) from error
        raise FileError(
            Text(
                "cannot lock {folder}: its file system does not support locks ({cause})",
                folder=folder,
                cause=recognised(error.strerror),
            ),
            Text("Publish to a local disk and copy the folder, or mount this one with locking"),
        ) from error
    return True
