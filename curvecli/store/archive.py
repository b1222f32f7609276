"""Opening an archive. It has a folder for each day, with a run folder for each curve."""

import datetime as dt
import re
from collections.abc import Iterator
from dataclasses import dataclass, replace
from functools import cached_property
from pathlib import Path
from typing import Any

from curvecli.calibration.sourced_curve import SourcedCurve
from curvecli.errors import CurveError, InputError
from curvecli.market_data.provenance import InputFile, StatedValue
from curvecli.messages.language import Text
from curvecli.messages.message import Message
from curvecli.messages.text import listed, quoted
from curvecli.methodology.job_file import BREAKEVEN
from curvecli.store.manifest import MALFORMED, REPORT, kind_of, restored_messages
from curvecli.store.run import SavedRun, open_run
from curvecli.store.seal import SealedFolder, hash_faults, open_sealed
from curvecli.store.write_day import WORKBOOK

SUPERSEDED = "superseded"
REPLACED = ".curvecli-replaced-"
"""The prefix of a day's folder between the two renames that replace it."""

_CURVE_NAME = re.compile(r"[\w-]+")


@dataclass(frozen=True)
class SavedCurve:
    """What a day's report says of one curve."""

    name: str
    status: str
    digest: str | None
    """The digest of the manifest in its folder, or None if it has no folder."""
    sources: tuple[str, ...]
    """For breakeven inflation, the names of its two curves."""
    inputs: tuple[InputFile, ...]
    messages: tuple[Message, ...]
    causes: tuple[str, ...]

    @classmethod
    def of(cls, entry: dict[str, Any]) -> "SavedCurve":
        """Reads the curve's entry in the day's report."""
        if not all(map(_CURVE_NAME.fullmatch, [entry["name"], *entry["from"]])):
            raise ValueError("a curve's name is no folder's")
        return cls(
            name=entry["name"],
            status=entry["status"],
            digest=entry["digest"],
            sources=tuple(entry["from"]),
            inputs=tuple(InputFile(**file) for file in entry["inputs"]),
            messages=restored_messages(entry),
            causes=tuple(entry["causes"]),
        )


@dataclass(frozen=True)
class SavedDay(SealedFolder):
    """One day of an archive, or a version that it superseded."""

    date: dt.date
    entries: dict[str, SavedCurve]
    udi: StatedValue | None
    messages: tuple[Message, ...]
    """The warnings and notes that concern no single curve."""

    @cached_property
    def names(self) -> list[str]:
        """The curves that have a run folder."""
        return [name for name, one in self.entries.items() if one.digest and name != BREAKEVEN]

    def run(self, name: str) -> SavedRun:
        """One curve's run, which must be the one that the day published."""
        if name not in self.names:
            causes = self.entries[name].causes if name in self.entries else ()
            none = Text("{folder} has no curve named {name}", folder=self.folder, name=quoted(name))
            raise InputError([none, *causes], Text("It has {names}", names=listed(self.names, 12)))
        run = open_run(self.folder / name)
        if run.report["digest"] != self.entries[name].digest:
            raise InputError(
                Text("{folder}: it is not the run that `close` published there", folder=run.folder),
                Text("Close that day again, with --force"),
            )
        return run

    def curve(self, name: str) -> SourcedCurve:
        """One curve, under the name that the day gives it."""
        curve = replace(self.run(name).curve, name=name)
        return curve.built_with(self.entries[name].messages, self.messages)

    def faults(self) -> list[str]:
        """Each way in which the day and its curves differ from those that were published."""
        return super().faults() + [
            f"{name}/{fault}"
            for name, entry in self.entries.items()
            if entry.digest
            for fault in self._curve_faults(entry)
        ]

    def _curve_faults(self, entry: SavedCurve) -> Iterator[str]:
        manifest = manifest_of(entry.name)
        try:
            opened = open_sealed(self.folder / entry.name, manifest=manifest)
        except CurveError:
            yield Text("{manifest} is missing or damaged", manifest=manifest)
            return
        if opened.is_edited or opened.report["digest"] != entry.digest:
            yield Text("{manifest} is not the one that the day published", manifest=manifest)
        yield from hash_faults(opened.folder, opened.hashes)


def manifest_of(name: str) -> str:
    """The manifest in a curve's folder, which is that of `build -o` or of `breakeven -o`."""
    return f"{BREAKEVEN}.json" if name == BREAKEVEN else REPORT


def open_day(folder: Path) -> SavedDay:
    """Opens a day, to build on. An edited report is refused."""
    return saved_day(open_sealed(folder, "close"))


def saved_day(opened: SealedFolder) -> SavedDay:
    """The day that an opened folder holds."""
    opened.require_kind("close")
    folder, report = opened.folder, opened.report
    try:
        udi = report["udi"]
        return SavedDay(
            folder=folder,
            report=report,
            date=dt.date.fromisoformat(report["date"]),
            entries={entry["name"]: SavedCurve.of(entry) for entry in report["curves"]},
            udi=StatedValue(float(udi), report["udi_from"] or "") if udi else None,
            messages=restored_messages(report),
        )
    except MALFORMED as error:
        raise InputError(Text("{folder}: it is damaged", folder=folder / REPORT)) from error


def archived_days(archive: Path) -> dict[dt.date, Path]:
    """Each day's folder, in order. Another command's run counts only if it overwrote a day."""
    days = {folder_date(path): path for path in archive.glob("????-??-??") if path.is_dir()}
    return {
        date: days[date]
        for date in sorted(filter(None, days))
        if kind_of(days[date] / REPORT) in ("close", None)
        or any(kind_of(report) == "build" for report in days[date].glob(f"*/{REPORT}"))
    }


def _holds_day(folder: Path) -> bool:
    """A day whose report is lost is known by its workbook, which no other command writes."""
    return kind_of(folder / REPORT) == "close" or (folder / WORKBOOK).exists()


def hidden_days(archive: Path) -> list[Path]:
    """The days that are between their two renames, or that a killed run left there."""
    days = (archive / path.name.removeprefix(REPLACED) for path in archive.glob(f"{REPLACED}*"))
    return [day for day in days if not day.exists()]


def folder_date(folder: Path) -> dt.date | None:
    """The date that a folder is named for."""
    try:
        return dt.date.fromisoformat(folder.name) if folder.name.count("-") == 2 else None
    except ValueError:
        return None


def is_archive(folder: Path) -> bool:
    """Whether a folder holds a day that `close` wrote, whatever else has been put in it."""
    return any(folder_date(path) and _holds_day(path) for path in folder.glob("????-??-??"))


def day_of(archive: Path, date: dt.date | None, option: str) -> SavedDay:
    """One day of an archive. `option` is how the user gives its date."""
    folder = archive / str(date)
    if kind_of(folder / REPORT) != "close" and date not in (days := archived_days(archive)):
        first, last = min(days), max(days)
        absent = Text("it has no day {date}", date=date)
        cause = absent if date else Text("it is an archive of many days")
        raise InputError(
            Text(
                "{archive}: {cause}; it runs from {first} to {last}",
                archive=archive,
                cause=cause,
                first=first,
                last=last,
            ),
            Text(
                "Choose one of its days, as in {option}{last}, or first add yours"
                " with `curvecli close`",
                option=option,
                last=last,
            ),
        )
    day = open_day(folder)
    if day.date != date:
        raise InputError(
            Text("{folder} holds the curves of {date}", folder=day.folder, date=day.date)
        )
    return day
