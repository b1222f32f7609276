"""Checking a day of an archive with every version that it superseded, or all of its days."""

import datetime as dt
from collections.abc import Iterator
from dataclasses import dataclass, field
from functools import partial
from pathlib import Path

from curvecli.calibration.closed_day import DayCurve
from curvecli.errors import CheckError, CurveError
from curvecli.jobs.steps.breakeven import breakeven
from curvecli.jobs.verify.audit import Audit, in_folder
from curvecli.jobs.verify.run import verify_run
from curvecli.jobs.verify.tables import table_fault
from curvecli.messages.language import Text
from curvecli.messages.message import Message, without_repeats
from curvecli.methodology.job_file import BREAKEVEN
from curvecli.readers.files.source import Source, open_source
from curvecli.reports.day_tables import long_tables
from curvecli.store.archive import (
    SUPERSEDED,
    SavedDay,
    archived_days,
    folder_date,
    hidden_days,
    saved_day,
)
from curvecli.store.consistent_reads import read_consistently
from curvecli.store.manifest import REPORT, listed_files
from curvecli.store.seal import open_sealed
from curvecli.store.write_day import LONG_CSV


@dataclass
class _DayAudit(Audit):
    """The findings in one day, or in all the days of an archive."""

    versions: int = 0
    digests: set[str] = field(default_factory=set)
    """The digest of every run that was seen."""
    references: list[tuple[Path, dt.date, str]] = field(default_factory=list)
    """Each run, with the date and the digest of the one that it was checked against."""

    @classmethod
    def of_day(cls, folder: Path) -> "_DayAudit":
        """Checks a day, its earlier versions, and the results in its folder."""
        audit = cls()
        audit._check_day(folder)
        audit.check_results(folder)
        return audit

    def add(self, other: "_DayAudit") -> None:
        """Adds the findings of another day."""
        self.faults += other.faults
        self.messages += other.messages
        self.versions += other.versions
        self.digests |= other.digests
        self.references += other.references

    def _check_day(self, folder: Path) -> None:
        if not (day := self._check_version(folder)):
            return
        if (named := folder_date(folder.resolve())) and named != day.date:
            self.faults.append(
                Text("{folder}: it holds the curves of {date}", folder=folder, date=day.date)
            )
        if folder.resolve().parent.name == SUPERSEDED:
            return
        for number, digest in enumerate(day.report["superseded"], 1):
            kept = folder / SUPERSEDED / str(number)
            if not kept.is_dir():
                self.faults.append(Text("{name} is missing", name=kept))
            elif digest is None:
                self.messages.append(Message("damaged-version", name=kept))
            elif (version := self._check_version(kept)) and version.report.get("digest") != digest:
                self.faults.append(
                    Text("{kept}: it is not the version that was superseded", kept=kept)
                )

    def _check_version(self, folder: Path) -> SavedDay | None:
        try:
            day = saved_day(open_sealed(folder))
        except CurveError as error:
            self.faults += error.causes
            return None
        self.versions += 1
        self.digests |= {entry.digest for entry in day.entries.values() if entry.digest}
        if faults := day.faults():
            self.faults += in_folder(folder, faults)
            return day
        try:
            for name in day.names:
                self.messages += verify_run(open_sealed(folder / name))[1]
                if previous := day.run(name).report["previous"]:
                    date = dt.date.fromisoformat(previous["date"])
                    self.references.append((folder / name, date, previous["digest"]))
            self.faults += in_folder(folder, _table_faults(day))
        except CurveError as error:
            self.faults += error.causes
        return day

    def outcome(self, checked: list[str], hint: str = "") -> tuple[list[str], list[Message]]:
        """Raises a `CheckError` that lists every fault, if there is any."""
        if self.faults:
            raise CheckError(self.faults, hint)
        return checked + self.checked, without_repeats(self.messages)


def verify_day(folder: Path) -> tuple[list[str], list[Message]]:
    """Checks one day. Returns what was checked, and the warnings."""
    audit = _DayAudit.of_day(folder)
    checked = [Text("each curve's run"), LONG_CSV, REPORT]
    if audit.versions > 1:
        checked.append(Text("superseded versions ({versions:,})", versions=audit.versions - 1))
    return audit.outcome(checked)


def verify_archive(archive: Path) -> tuple[list[str], list[Message]]:
    """Checks every day, and that the run which each was compared with is still there."""
    audit = _DayAudit()
    days, interrupted = read_consistently(
        archive, lambda: (archived_days(archive), hidden_days(archive))
    )
    for folder in days.values():
        audit.add(read_consistently(folder, partial(_DayAudit.of_day, folder)))
    audit.check_results(archive, with_report=listed_files(archive / REPORT) is not None)
    audit.faults += [
        Text("{archive}: a run was killed as it replaced it", archive=day) for day in interrupted
    ]
    missing = {
        date: run.parent for run, date, digest in audit.references if digest not in audit.digests
    }
    audit.messages += [Message("missing-day", name=day, date=date) for date, day in missing.items()]
    checked: list[str] = [
        Text("days ({count:,})", count=len(days)),
        Text("superseded versions ({versions:,})", versions=audit.versions - len(days)),
    ]
    hint = Text("The next `close` puts that day back") if interrupted else ""
    return audit.outcome(checked, hint)


def _table_faults(day: SavedDay) -> Iterator[str]:
    """How the day's own tables differ from those that its runs give."""
    curves = [
        DayCurve(name, "published", tuple(map(day.curve, entry.sources or [name])))
        for name, entry in day.entries.items()
        if entry.digest
    ]
    header, *rows = open_source(day.folder / LONG_CSV).data.splitlines(keepends=True)
    for one, table in zip(curves, long_tables(day.date, curves), strict=True):
        own, rows = rows[: len(one.days)], rows[len(one.days) :]
        if fault := table_fault(Source(LONG_CSV, b"".join([header, *own])), table, 1):
            yield Text(
                "{long_csv} does not match {name}: among its rows, {fault}",
                long_csv=LONG_CSV,
                name=one.name,
                fault=fault,
            )
        if one.is_breakeven:
            name = f"{BREAKEVEN}/{BREAKEVEN}.csv"
            table = breakeven(one.curves[0], one.curves[1], None).table
            if fault := table_fault(open_source(day.folder / name), table, 1):
                yield Text("{name} does not match its two curves: {fault}", name=name, fault=fault)
    if rows:
        yield Text("{long_csv} has {count:,} rows of no curve", long_csv=LONG_CSV, count=len(rows))
