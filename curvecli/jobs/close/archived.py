"""What an archive already has: the day that is being closed, and the days around it."""

import datetime as dt
from contextlib import suppress
from dataclasses import dataclass, field, replace
from pathlib import Path

from curvecli.calibration.sourced_curve import SourcedCurve
from curvecli.errors import CurveError, FileError, InputError
from curvecli.messages.language import Text
from curvecli.messages.text import shortened
from curvecli.store.archive import SUPERSEDED, SavedDay, archived_days, is_archive, open_day
from curvecli.store.manifest import REPORT, listed_files
from curvecli.store.run import SavedRun

_NEIGHBOURS = 10
"""How many days, on each side of a day, are searched for a copy of its quotes."""


@dataclass
class ArchivedDays:
    """The archive as one close finds it. It is empty when the close has no archive."""

    published: SavedDay | None = None
    """The day that is being closed, if it is already published and is undamaged."""
    superseded: tuple[str | None, ...] = ()
    """The digests of that day's versions so far, which a new one would supersede."""
    days_before: list[Path] = field(default_factory=list)
    """The folders of the days before it, the latest first."""
    neighbours: list[Path] = field(default_factory=list)
    """The folders of the days on both sides of it, the nearest first."""
    _runs: dict[str, SavedRun | None] = field(default_factory=dict)

    @classmethod
    def of(cls, archive: Path, date: dt.date, force: bool) -> "ArchivedDays":
        """Refuses to build on a day that is not as it was published, unless forced."""
        if listed_files(archive / REPORT) is not None and not is_archive(archive):
            raise FileError(
                Text("{archive} holds a run or a single day, and is no archive", archive=archive),
                Text("Give the folder that holds the days, or a new one"),
            )
        archived = archived_days(archive)
        before = [day for day in reversed(archived) if day < date]
        near = [*before[:_NEIGHBOURS], *[day for day in archived if day > date][:_NEIGHBOURS]]
        around = cls(
            days_before=[archived[day] for day in before],
            neighbours=[archived[day] for day in sorted(near, key=lambda day: abs(day - date))],
        )
        folder = archive / str(date)
        if not folder.exists() or not any(folder.iterdir()):
            return around
        try:
            day = open_day(folder)
            misplaced: list[str] = [Text("it holds the curves of {date}", date=day.date)]
            faults = day.faults() if day.date == date else misplaced
        except InputError:
            faults = [Text("it has no whole {report} of `close`", report=REPORT)]
        if not faults:
            versions = _versions(folder, day.report["superseded"], day.report["digest"])
            return replace(around, published=day, superseded=versions)
        if not force:
            raise FileError(
                [Text("{folder} is not as `close` left it", folder=folder), *shortened(faults, 5)],
                Text(
                    "Restore it, or add --force to build it again and keep it in {superseded}",
                    superseded=SUPERSEDED,
                ),
            )
        known = []
        with suppress(CurveError):
            known = open_day(folder).report["superseded"]
        return replace(around, superseded=_versions(folder, known, None))

    def previous_run(self, name: str) -> SavedRun | None:
        """A curve's run on the latest earlier day that has it. Raises if that cannot be opened."""
        if name not in self._runs:
            holders = (open_day(day) for day in self.days_before if (day / name).is_dir())
            day = next((day for day in holders if name in day.names), None)
            self._runs[name] = day.run(name) if day else None
        return self._runs[name]

    def previous_curves(self, *names: str) -> tuple[SourcedCurve, ...]:
        """The previous curves of these names, or none unless all are of the same day."""
        with suppress(CurveError):
            runs = {name: run for name in names if (run := self.previous_run(name))}
            if len(runs) == len(names) and len({run.curve.date for run in runs.values()}) == 1:
                return tuple(replace(run.curve, name=name) for name, run in runs.items())
        return ()


def _versions(folder: Path, known: list[str | None], own: str | None) -> tuple[str | None, ...]:
    """The folder's own version takes a number past every one that is there, listed or not."""
    numbers = [path.name for path in (folder / SUPERSEDED).glob("*") if path.name.isdecimal()]
    highest = max((int(number) for number in numbers if len(number) < 5), default=0)
    return (*known, *[None] * (highest - len(known)), own)
