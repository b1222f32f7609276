"""The past of the curves that a portfolio uses: the folders of `--history`, joined by date."""

import datetime as dt
from collections import defaultdict
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from itertools import islice
from pathlib import Path

import numpy as np

from curvecli.calibration.checks.curve import past_quotes_warnings
from curvecli.conventions.calendars import Calendar
from curvecli.curves.curve import Curve
from curvecli.errors import InputError
from curvecli.jobs.value.curves import same_discounts
from curvecli.jobs.value.history_folders import HistoryFolder, PastCurve, open_folders
from curvecli.market_data.provenance import InputFile
from curvecli.messages.language import Text
from curvecli.messages.message import Message
from curvecli.messages.text import listed
from curvecli.methodology.curve_kind import CurveKind
from curvecli.methodology.loading import differing_keys
from curvecli.methodology.schema import Methodology
from curvecli.portfolio.position_values import PositionValues

_OLDEST_END = 5
"""The business days by which a history may end before the valuation."""
_SHORTEST_JUDGED = 91
_NO_BEARING = (
    "name", "description", "select.exclude", "grid", "output", "checks", "input",
)  # fmt: skip
"""The settings whose change is not one of method. Leaving out a bad quote is routine."""


@dataclass
class MarketHistory:
    """The dates on which every curve that a portfolio uses is known.

    It checks each curve as it is read, so its messages are whole only once all have been.
    """

    valued: PositionValues
    folders: list[HistoryFolder]
    names: dict[str, str]
    """For each of today's curves, the one that stands for it in the past."""
    dates: list[dt.date]
    inputs: list[InputFile]
    found: list[Message]
    _latest: dict[str, PastCurve] = field(default_factory=dict)
    _faults: dict[tuple[str, str], set[dt.date]] = field(default_factory=lambda: defaultdict(set))

    def curve(self, name: str, date: dt.date) -> Curve:
        """The past of one of today's curves. Dates must be asked for in order."""
        past = self.names[name]
        holders = (one for one in self.folders if date in one.dates and past in one.names(date))
        latest, *others = (one.curve(past, date) for one in holders)
        curve, methodology, warned = latest
        if not all(same_discounts(curve, other.curve) for other in others):
            self._faults["history-overlap", past].add(date)
        today, reach = self.valued.market.curves[name], self.valued.reach(name)
        if warned:
            self._faults["warned-history", past].add(date)
        before = self._latest.get(name, latest)
        if (warned or before.warned) and _jumps(before.curve, curve, reach, today.methodology):
            self._faults["doubtful-move", past].add(date)
        if past_quotes_warnings(curve, reach, today.methodology):
            self._faults["extrapolated.history", past].add(date)
        if keys := _changed_settings(before.methodology, methodology):
            self.found.append(Message("history-settings", name=past, date=date, keys=listed(keys)))
        self._latest[name] = latest
        return curve

    @property
    def messages(self) -> list[Message]:
        """What makes the history's moves doubtful."""
        return self.found + [
            Message(key, name=name, dates=listed(sorted(dates), 3))
            for (key, name), dates in self._faults.items()
        ]


def market_history(
    valued: PositionValues, paths: Sequence[Path], window: int | None
) -> MarketHistory:
    """Each curve's own history or, failing that, one of the same kind."""
    market, inputs, messages = valued.market, list[InputFile](), list[Message]()
    folders, most = open_folders(list(paths), market.date, inputs, messages), window and window + 1
    offered = {folder: _curves_in(folder, most) for folder in folders}
    names = _past_names(valued, {n: one for own in offered.values() for n, one in own.items()})

    dates = sorted(islice(_latest_dates(folders, set(names.values())), most))
    if len(dates) < 2:
        raise InputError(
            Text(
                "the history has no two days up to {date} with all of {series}",
                date=market.date,
                series=listed(list(names)),
            )
        )
    messages += [
        Message("other-history", name=name, other=past)
        for name, past in names.items()
        if past != name
    ]
    is_full = len(dates) == most
    if window and not is_full:
        messages.append(Message("short-history.window", days=len(dates) - 1, window=window))
    if names:
        calendar = market.curves[next(iter(names))].methodology.conventions.business_days
        messages += _date_warnings(dates, market.date, calendar)
    used = {market.curves[name].methodology.kind for name in names}
    for folder, own in offered.items():
        alike = [name for name, methodology in own.items() if methodology.kind in used]
        further = [
            date for date in folder.dates.difference(dates) if date > dates[0] or not is_full
        ]
        if alike and further and own.keys().isdisjoint(names.values()):
            messages.append(Message("ignored-option.history", folder=folder.folder, name=alike[0]))
    return MarketHistory(valued, folders, names, dates, inputs, messages)


def _curves_in(folder: HistoryFolder, most: int | None) -> dict[str, Methodology]:
    """The curves of that many of its latest dates, each with its latest settings."""
    found: dict[str, Methodology] = {}
    for date in sorted(folder.dates, reverse=True)[:most]:
        for name in folder.names(date):
            if name not in found:
                found[name] = folder.curve(name, date).methodology
    return found


def _past_names(valued: PositionValues, offered: Mapping[str, Methodology]) -> dict[str, str]:
    """A currency's curve stands for an index that only floaters use, which barely move with it."""
    names = {}
    strict = {
        one.name for group in valued.groups if group.needs_own_history for one in group.curves
    }
    for name in valued.curve_names:
        kind = valued.market.curves[name].methodology.kind
        kinds = [kind] if name in strict else [kind, CurveKind(kind.currency)]
        ranks = {
            other: (one.kind != kind, other != name, not one.role)
            for other, one in offered.items()
            if one.kind in kinds
        }
        if not ranks:
            raise InputError(
                Text(
                    "the history has no curve to stand for {name}; it has {every}",
                    name=name,
                    every=listed(list(offered), 12),
                ),
                Text("Add that curve's history with another --history"),
            )
        names[name] = min(ranks, key=ranks.__getitem__)
    return names


def _latest_dates(folders: Sequence[HistoryFolder], needed: set[str]) -> Iterator[dt.date]:
    """The dates that have all those curves, the latest first."""
    for date in sorted({date for folder in folders for date in folder.dates}, reverse=True):
        if needed <= {name for one in folders if date in one.dates for name in one.names(date)}:
            yield date


def _date_warnings(dates: list[dt.date], today: dt.date, calendar: Calendar) -> list[Message]:
    days = np.array(dates, "datetime64[D]")
    gaps = days[1:][days[1:] > calendar.advance(days[:-1], 1)].tolist()
    messages = [Message("history-gaps", dates=listed(gaps))] if gaps else []
    if calendar.advance(days[-1:], _OLDEST_END)[0] < np.datetime64(today):
        messages.append(Message("stale-history", last=dates[-1], date=today))
    return messages


def _jumps(before: Curve, after: Curve, reach: int, methodology: Methodology) -> bool:
    """Whether a zero rate from three months up to `reach` days moves past `checks.max_move_bp`."""
    days = np.arange(min(_SHORTEST_JUDGED, reach), reach + 1.0, 7)
    with np.errstate(all="ignore"):
        moves_bp = (after.log_discount(days) - before.log_discount(days)) / days * 360e4
    return bool((np.abs(moves_bp) > (methodology.checks.max_move_bp or np.inf)).any())


def _changed_settings(before: Methodology, after: Methodology) -> list[str]:
    if before is after or before == after:
        return []
    ignored = tuple(f"{key}." for key in _NO_BEARING)
    keys = differing_keys(before.as_mapping(), after.as_mapping())
    return [key for key in keys if not f"{key.removeprefix('discount.')}.".startswith(ignored)]
