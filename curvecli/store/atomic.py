"""Publishing a set of files by atomic renames, so that nothing is torn, mixed or lost.

Every file is first written in full to a staging folder, with the manifest (`report.json`) last.
Only then are they renamed into place, the manifest last again. A staged manifest therefore marks
a complete set, and the next run finishes the renames of one that was killed.
"""

import json
import os
import re
import shutil
from collections.abc import Iterator, Mapping
from contextlib import contextmanager, suppress
from pathlib import Path
from typing import Any

from curvecli.errors import FileError
from curvecli.messages.language import Text
from curvecli.messages.library_errors import recognised
from curvecli.messages.message import Message
from curvecli.messages.text import listed
from curvecli.store.locking import held, make_subfolder, share
from curvecli.store.manifest import REPORT, listed_files
from curvecli.store.reserved import refuse_reserved
from curvecli.store.seal import sealed, sha256

STAGING = ".curvecli-staging"
PROGRESS = ".curvecli-progress"
"""Where a history keeps its journal, from its first node table until its report is in place."""


def publish(
    folder: Path,
    files: Mapping[str, bytes],
    record: Mapping[str, Any],
    manifest: str = REPORT,
    force: bool = False,
) -> list[Message]:
    """Replaces the folder's earlier set. Only `force` overwrites a file that no run wrote."""
    refuse_reserved(folder, manifest, force)
    with locked(folder):
        return replace_set(folder, files, record, manifest, force)


def replace_set(
    folder: Path, files: Mapping[str, bytes], record: Mapping[str, Any], manifest: str, force: bool
) -> list[Message]:
    """`publish`, for a caller that holds the lock."""
    staging = folder / STAGING
    if not force:
        refuse_foreign(folder, files, manifest, record["kind"])
    make_subfolder(staging)
    try:
        for name, data in files.items():
            write_synced(staging / name, data)
        hashes = {name: sha256(data) for name, data in files.items()}
        write_synced(staging / "manifest", sealed(record, hashes))
        (staging / "manifest").replace(staging / f"{manifest}.ready")
        return _install(folder, manifest)
    finally:
        _discard(staging)


@contextmanager
def locked(folder: Path) -> Iterator[None]:
    """Holds the folder, once any set that a killed run left complete is in place."""
    try:
        folder.mkdir(parents=True, exist_ok=True)
        with held(folder):
            for manifest in list((folder / STAGING).glob("*.ready")):
                _install(folder, manifest.stem)
            _discard(folder / STAGING)
            yield
    except OSError as error:
        cause = (
            Text("it is a file, not a folder")
            if folder.is_file()
            else recognised(error.strerror or error)
        )
        hint = (
            Text(
                "Check that this account can write to the folder and to its subfolders, and"
                " that none of its files is open in Excel"
            )
            if isinstance(error, PermissionError)
            else ""
        )
        raise FileError(
            Text("cannot write to {folder}: {cause}", folder=folder, cause=cause), hint
        ) from error


def write_synced(path: Path, data: bytes) -> None:
    """Returns once the disk has the bytes, so that a full disk shows here and not later."""
    with path.open("wb") as file:
        file.write(data)
        file.flush()
        os.fsync(file.fileno())
    share(path, path.parent)


def refuse_foreign(folder: Path, files: Mapping[str, bytes], manifest: str, kind: str) -> None:
    """Stops before a file of the user's own is overwritten, or a history by one date."""
    earlier = listed_files(folder / manifest)
    if earlier is None and _is_cut_short(folder / manifest, kind):
        # Its list is lost, so a file counts as that run's if it opens as this run's does.
        earlier = {name: "" for name, data in files.items() if _opens_like(folder / name, data)}
    elif (
        earlier is not None
        and (other := json.loads((folder / manifest).read_bytes()).get("kind")) != kind
    ):
        raise FileError(
            Text(
                "{folder} holds a run of `{other}`, which `{kind}` would replace",
                folder=folder,
                other=other,
                kind=kind,
            ),
            Text("Choose another folder, or add --force"),
        )
    unknown = earlier is None and os.path.lexists(folder / manifest)
    foreign = [manifest] if unknown and not _holds(folder / manifest, sha256(b"")) else []
    for name, data in files.items():
        path = folder / name
        if os.path.lexists(path) and name not in (earlier or {}) and not _holds(path, sha256(data)):
            foreign.append(name)
    if foreign:
        raise FileError(
            Text(
                "{folder} holds {foreign}, which no earlier run here wrote",
                folder=folder,
                foreign=listed(foreign),
            ),
            Text("Move it, choose another folder, or overwrite it with --force"),
        )


def _is_cut_short(path: Path, kind: str) -> bool:
    """Whether a manifest that cannot be read still starts with all that one of that kind does."""
    head = rb'\{\n  "format_version": \d+,\n  "version": "[^"]+",\n  "kind": "%b",' % kind.encode()
    return path.is_file() and re.match(head, path.read_bytes()) is not None


def _opens_like(path: Path, data: bytes) -> bool:
    """A table by its header and first term, and a report by its first lines."""
    opening = re.match(rb"[^\n]*\n[^,\n]*", data)
    return bool(opening and path.is_file() and path.read_bytes().startswith(opening[0]))


def _holds(path: Path, hash_: str) -> bool:
    return path.is_file() and sha256(path.read_bytes()) == hash_


def _install(folder: Path, manifest: str) -> list[Message]:
    """Renames a staged set into place, or on a failure puts the earlier one back."""
    staging, ready = folder / STAGING, folder / STAGING / f"{manifest}.ready"
    new = listed_files(ready) or {}
    earlier = listed_files(folder / manifest) or {}
    unlisted = {name: hash_ for name, hash_ in earlier.items() if name not in new}
    stale = [name for name, hash_ in unlisted.items() if _holds(folder / name, hash_)]
    edited = [name for name in unlisted if name not in stale and (folder / name).exists()]
    changed = []
    try:
        for name in [*(name for name in new if (staging / name).exists()), *stale]:
            _keep_copy(folder / name, staging / f"{name}.old")
            changed.append(name)
            if name in stale:
                (folder / name).unlink()
            else:
                (staging / name).replace(folder / name)
        sync_folder(folder)
        ready.replace(folder / manifest)
    except BaseException:
        if ready.exists():
            ready.unlink()
            _restore(folder, changed)
        raise
    sync_folder(folder)
    return [Message("stale-file", name=name) for name in edited]


def _keep_copy(path: Path, copy: Path) -> None:
    if path.exists() and not copy.exists():
        try:
            copy.hardlink_to(path)
        except OSError:
            shutil.copy2(path, copy)


def _restore(folder: Path, names: list[str]) -> None:
    for name in names:
        with suppress(OSError):
            if (copy := folder / STAGING / f"{name}.old").exists():
                copy.replace(folder / name)
            else:
                (folder / name).unlink()


def _discard(staging: Path) -> None:
    with suppress(OSError):
        for manifest in list(staging.glob("*.ready")):
            manifest.unlink()
    shutil.rmtree(staging, ignore_errors=True)


def sync_folder(folder: Path) -> None:
    """Orders the renames on disk. Windows and some network disks cannot, and need not."""
    with suppress(OSError):
        descriptor = os.open(folder, os.O_RDONLY)
        try:
            os.fsync(descriptor)
        finally:
            os.close(descriptor)
