"""The curves that `--curves` gives a portfolio, and their past in `--history`."""

import datetime as dt
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field
from itertools import pairwise
from pathlib import Path

import numpy as np

from curvecli.calibration.sourced_curve import SourcedCurve
from curvecli.curves.curve import Curve
from curvecli.errors import InputError
from curvecli.jobs.load import CurveSource, load_curve
from curvecli.market_data.provenance import InputFile
from curvecli.messages.language import Text
from curvecli.messages.message import Day, Message
from curvecli.messages.text import listed
from curvecli.readers.files.source import open_source
from curvecli.record import record
from curvecli.reports.day import Stated
from curvecli.risk.portfolio.valuation import Valued
from curvecli.store.archive import SavedDay, archived_days, day_of, is_archive, open_day
from curvecli.store.manifest import REPORT, listed_files, read_report, run_folder


@dataclass
class GivenCurves:
    """Curves by name."""

    curves: dict[str, SourcedCurve] = field(default_factory=dict)
    of_days: set[str] = field(default_factory=set)
    """Those that came with a whole day, and were not chosen one by one."""
    udi: Stated | None = None

    def add(self, curve: SourcedCurve) -> None:
        """A name must tell which curve it is."""
        other = self.curves.setdefault(curve.name, curve)
        if other is not curve and (other.digest is None or other.digest != curve.digest):
            raise InputError(
                Text(
                    "two curves are named {name}: {location} and {other_location}",
                    name=curve.name,
                    location=other.location,
                    other_location=curve.location,
                ),
                Text("Give only one of them"),
            )


def given_curves(sources: Sequence[CurveSource], date: Day) -> GivenCurves:
    """`date` chooses the day of an archive or of a history."""
    given = GivenCurves()
    for source in sources:
        if day := _day_in(source, date):
            for name in day.names:
                given.add(day.curve(name))
            given.of_days |= set(day.names)
            given.udi = given.udi or (day.udi and Stated(day.udi.value, str(day.folder)))
        else:
            given.add(load_curve(source, None, "--date ", date))
    return given


def _day_in(source: CurveSource, date: Day) -> SavedDay | None:
    if isinstance(source, Curve) or not (folder := run_folder(source)).is_dir():
        return None
    if is_archive(folder):
        return day_of(folder, date, "--date ")
    is_day = listed_files(folder / REPORT) and read_report(folder).get("kind") == "close"
    return open_day(folder) if is_day else None


@record
class _Series:
    """One curve through time."""

    name: str
    market: str
    exact: bool
    dates: frozenset[dt.date]
    curve: Callable[[dt.date], Curve]


@record
class Past:
    """The dates on which every curve that a portfolio uses is known."""

    dates: list[dt.date]
    series: Mapping[str, _Series]
    inputs: list[InputFile]
    messages: list[Message]

    def curve(self, name: str, date: dt.date) -> Curve:
        """What stood for one of today's curves."""
        return self.series[name].curve(date)


def past_of(valued: Valued, folders: Sequence[Path], window: int | None) -> Past:
    """Each curve's own history or, failing that, one of the same market."""
    market, inputs, messages = valued.market, list[InputFile](), list[Message]()
    every = [one for folder in folders for one in _series_in(folder, market.date, inputs, messages)]
    series: dict[str, _Series] = {}
    for group in valued.groups:
        for use in group.uses:
            if found := series.get(use.name) or _best(use.name, market.curves[use.name], every):
                series[use.name] = found
    for group in valued.groups:
        if (name := group.discounting.name) not in series:
            raise InputError(
                Text(
                    "the history has no curve to stand for {name}; it has {every}",
                    name=name,
                    every=listed([one.name for one in every], 12),
                ),
                Text("Add that curve's history with another --history"),
            )
        series.setdefault(group.projection.name, series[name])
    messages += [
        Message("other-history", name=name, other=one.name)
        for name, one in series.items()
        if one.name != name
    ]
    known = [one.dates for one in series.values() or every]
    dates = (
        sorted(date for date in frozenset.intersection(*known) if date <= market.date)
        if known
        else []
    )
    dates = dates[-window - 1 :] if window else dates
    if len(dates) < 2:
        raise InputError(
            Text(
                "the history has no two days up to {date} with all of {series}",
                date=market.date,
                series=listed(list(series)),
            )
        )
    if window and len(dates) <= window:
        messages.append(Message("short-history.window", days=len(dates) - 1, window=window))
    if series:
        calendar = market.curves[next(iter(series))].methodology.conventions.business_days
        following = calendar.advance(np.array([*dates, market.date], "datetime64[D]"), 1).tolist()
        gaps = [
            later
            for (_, later), due in zip(pairwise(dates), following, strict=False)
            if later > due
        ]
        messages += [Message("history-gaps", dates=listed(gaps))] if gaps else []
    return Past(dates, series, inputs, messages)


def _best(name: str, curve: SourcedCurve, every: list[_Series]) -> _Series | None:
    alike = [one for one in every if one.market == curve.methodology.market]
    return min(alike, key=lambda one: (one.name != name, not one.exact), default=None)


def _series_in(
    folder: Path, last: dt.date, inputs: list[InputFile], messages: list[Message]
) -> list[_Series]:
    if not is_archive(folder):
        from curvecli.store.history.saved import open_history

        history = open_history(folder)
        inputs.append(history.file)
        messages += history.corrections
        own = history.methodology
        return [
            _Series(
                own.name,
                own.market,
                bool(own.role),
                frozenset(history.state.published),
                history.plain_curve,
            )
        ]
    days = {date: open_day(path) for date, path in archived_days(folder).items() if date <= last}
    if days:
        inputs.append(open_source(days[max(days)].folder / REPORT).as_input("history"))
    latest = {name: day for day in days.values() for name in day.names}
    series = []
    for name, day in latest.items():
        own, dates = (
            day.run(name).methodology,
            frozenset(date for date, one in days.items() if name in one.names),
        )
        series.append(_Series(name, own.market, bool(own.role), dates, _curve_by_date(days, name)))
    return series


def _curve_by_date(days: Mapping[dt.date, SavedDay], name: str) -> Callable[[dt.date], Curve]:
    return lambda date: days[date].curve(name)
