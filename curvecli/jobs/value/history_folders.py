"""The folders of `--history`, each as curves by date. Only the dates asked for are read."""

import datetime as dt
from dataclasses import dataclass, field
from pathlib import Path
from typing import TYPE_CHECKING, NamedTuple, Protocol

from curvecli.curves.curve import Curve
from curvecli.market_data.provenance import InputFile
from curvecli.messages.message import Message
from curvecli.methodology.schema import Methodology
from curvecli.readers.files.source import open_source
from curvecli.store.archive import SavedDay, archived_days, is_archive, open_day
from curvecli.store.manifest import REPORT

if TYPE_CHECKING:
    from curvecli.store.history.saved import SavedHistory


class PastCurve(NamedTuple):
    """A curve of a past date, and the settings that built it."""

    curve: Curve
    methodology: Methodology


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
    _days: dict[dt.date, SavedDay] = field(default_factory=dict)

    def names(self, date: dt.date) -> list[str]:
        return self._day(date).names

    def curve(self, name: str, date: dt.date) -> PastCurve:
        curve = self._day(date).curve(name)
        return PastCurve(curve, curve.methodology)

    def _day(self, date: dt.date) -> SavedDay:
        if date not in self._days:
            self._days[date] = open_day(self.folder / str(date))
        return self._days[date]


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
        if is_archive(folder):
            dates = frozenset(date for date in archived_days(folder) if date <= last)
            archives.append(_Archive(folder, dates))
            if dates:
                inputs.append(open_source(folder / str(max(dates)) / REPORT).as_input("history"))
        else:
            from curvecli.store.history.saved import open_history

            history = open_history(folder)
            dates = frozenset(date for date in history.state.published if date <= last)
            batches.append(_Batch(folder, dates, history))
            inputs.append(history.file)
            messages += history.corrections
    return archives + batches
