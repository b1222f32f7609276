"""The folders of an archive that only `close` may write in."""

from contextlib import suppress
from pathlib import Path

from curvecli.errors import CurveError, FileError
from curvecli.errors.advice import argument
from curvecli.messages.language import Text
from curvecli.store.archive import (
    SUPERSEDED,
    folder_date,
    hidden_days,
    is_archive,
    manifest_of,
    open_day,
)
from curvecli.store.manifest import REPORT, kind_of


def refuse_reserved(folder: Path, manifest: str, force: bool) -> None:
    """Stops a command before it makes a folder, or a manifest, that would damage an archive."""
    path = folder.resolve()
    if manifest == REPORT and _is_archive(path):
        raise FileError(Text("{folder} is an archive of `close`", folder=folder), _elsewhere(path))
    for day in (path, *path.parents):
        if folder_date(day) and _is_archive(day.parent) and _is_in_the_way(path, day, manifest):
            cause = Text(
                "{folder}: the archive keeps that place for `close` of {date}",
                folder=folder,
                date=day.name,
            )
            raise FileError(cause, _elsewhere(day.parent))
    if not force and manifest in (REPORT, manifest_of(path.name)) and _is_curve_of_day(path):
        raise FileError(
            Text("{folder} belongs to a day that `close` published", folder=folder),
            Text(
                "Correct the day with `curvecli close`, or choose another folder. With --force,"
                " the day will no longer pass `verify`"
            ),
        )


def _is_archive(folder: Path) -> bool:
    return is_archive(folder) or bool(hidden_days(folder))


def _is_in_the_way(path: Path, day: Path, manifest: str) -> bool:
    """A closed day may hold a user's results. In a day not yet closed, they would stop `close`."""
    if kind_of(day / REPORT) != "close":
        return True
    return manifest == REPORT if path == day else path.is_relative_to(day / SUPERSEDED)


def _is_curve_of_day(folder: Path) -> bool:
    if kind_of(folder.parent / REPORT) == "close":
        with suppress(CurveError):
            return folder.name in open_day(folder.parent).entries
    return False


def _elsewhere(archive: Path) -> str:
    beside = archive.with_name(f"{archive.name}-results") if archive.name else archive / "results"
    return Text("Choose another folder, as in -o {folder}", folder=argument(beside))
