"""The folders of `--history`, each as curves by date. Only the dates asked for are read."""

import datetime as dt
from dataclasses import dataclass, field
from functools import partial
from pathlib import Path
from typing import TYPE_CHECKING, NamedTuple, Protocol

from curvecli.curves.curve import Curve
from curvecli.market_data.provenance import InputFile
from curvecli.messages.message import Message
from curvecli.methodology.schema import Methodology
from curvecli.readers.files.source import open_source
from curvecli.store.archive import archived_days, is_archive, open_day
from curvecli.store.consistent_reads import read_consistently
from curvecli.store.manifest import REPORT

if TYPE_CHECKING:
    from curvecli.store.history.saved import SavedHistory


class PastCurve(NamedTuple):
    """A curve of a past date, and the settings that built it."""

    curve: Curve
    methodology: Methodology
    warned: bool = False
    """Whether an archive published it with warnings that nobody accepted."""


class HistoryFolder(Protocol):
    """An archive, or a folder that `batch` wrote."""

    @property
    def folder(self) -> Path:
        """Where it is."""

    @property
    def dates(self) -> frozenset[dt.date]:
        """The dates that have any curve, up to the valuation's."""

    def names(self, date: dt.date) -> list[str]:
        """The curves of one of those dates."""

    def curve(self, name: str, date: dt.date) -> PastCurve:
        """The curve of that name on one of those dates."""


@dataclass(eq=False)
class _Archive:
    folder: Path
    dates: frozenset[dt.date]
    _names: dict[dt.date, list[str]] = field(default_factory=dict)

    def names(self, date: dt.date) -> list[str]:
        if date not in self._names:
            day = self.folder / str(date)
            self._names[date] = read_consistently(day, lambda: open_day(day).names)
        return self._names[date]

    def curve(self, name: str, date: dt.date) -> PastCurve:
        day = self.folder / str(date)
        curve = read_consistently(day, lambda: open_day(day).curve(name))
        return PastCurve(curve, curve.methodology, bool(curve.unaccepted))


@dataclass(eq=False)
class _Batch:
    folder: Path
    dates: frozenset[dt.date]
    history: "SavedHistory"

    def names(self, date: dt.date) -> list[str]:
        return [self.history.methodology.name]

    def curve(self, name: str, date: dt.date) -> PastCurve:
        config, _ = self.history.state.holding(date)
        return PastCurve(self.history.plain_curve(date), config.methodology)


def open_folders(
    folders: list[Path], last: dt.date, inputs: list[InputFile], messages: list[Message]
) -> list[HistoryFolder]:
    """Archives come first, since what they hold was published on its day."""
    archives, batches = list[HistoryFolder](), list[HistoryFolder]()
    for folder in {one.resolve(): one for one in folders}.values():
        if found := read_consistently(folder, partial(_archive_in, folder, last)):
            archives.append(found[0])
            inputs += found[1]
        else:
            from curvecli.store.history.saved import open_history

            history = open_history(folder)
            dates = frozenset(date for date in history.state.published if date <= last)
            batches.append(_Batch(folder, dates, history))
            inputs.append(history.file)
            messages += history.corrections
    return archives + batches


def _archive_in(folder: Path, last: dt.date) -> tuple[_Archive, list[InputFile]] | None:
    """The archive, if the folder is one, and the report of its latest day."""
    if not is_archive(folder):
        return None
    dates = sorted(date for date in archived_days(folder) if date <= last)
    reports = [open_source(folder / str(date) / REPORT).as_input("history") for date in dates[-1:]]
    return _Archive(folder, frozenset(dates)), reports
