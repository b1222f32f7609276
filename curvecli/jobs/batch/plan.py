"""Compares a run's files with what a history holds, and finds which curves must be built."""

import datetime as dt
from dataclasses import dataclass, field

import numpy as np

from curvecli.calibration.history import CurveHistory
from curvecli.jobs.batch.reading import BatchInput
from curvecli.market_data.market_data import MarketData, Span, among, unchanged, within
from curvecli.messages.message import Message
from curvecli.messages.text import listed
from curvecli.store.history.config import (
    BatchConfig,
    changed_settings,
    could_change,
    reading_settings,
)
from curvecli.store.history.folder import HistoryFolder
from curvecli.store.history.state import DateStatus, State
from curvecli.store.manifest import FORMAT_VERSION


@dataclass(frozen=True, eq=False, kw_only=True)
class Plan:
    """Every date that the history will have, before any is built or checked."""

    earlier: State = field(default_factory=State)
    """What the folder held for those dates before this run."""
    statuses: dict[dt.date, DateStatus]
    markets: MarketData
    """The latest quotes of each date that can be read."""
    standing: CurveHistory = field(default_factory=CurveHistory)
    """The published curves that those quotes give by these settings, with their tables in place."""
    reusable: CurveHistory = field(default_factory=CurveHistory)
    """The standing curves that need not be built again."""
    intact: set[dt.date] = field(default_factory=set)
    """The dates whose published table is in place."""
    corrected: set[dt.date] = field(default_factory=set)
    """The dates whose published numbers this release would not give."""
    pruned: set[dt.date] = field(default_factory=set)
    messages: list[Message] = field(default_factory=list)


def plan(
    read: BatchInput, config: BatchConfig, folder: HistoryFolder | None, prune: Span | None
) -> Plan:
    """Plans a run. A stored date within `prune` is dropped if this run's files lack it."""
    if folder is None:
        return Plan(statuses=dict(sorted(read.statuses.items())), markets=read.markets)
    state, messages = folder.state, list(folder.messages)
    stored = np.array(
        [date for date in state.statuses if date not in read.statuses], "datetime64[D]"
    )
    pruned = set(stored[within(stored, prune)].tolist()) if prune else set()
    if pruned:
        messages.append(Message("pruned", dates=listed(sorted(pruned))))
    others = set(stored.tolist()) - pruned
    state = state.without(pruned | _misread(state, others, config, folder, messages))

    latest = state.latest_quotes
    markets = MarketData.joined([latest.keep(~among(latest, read.statuses)), read.markets])[0]
    statuses = dict(sorted((state.statuses | _offered_statuses(read, state)).items()))

    intact, curves = folder.intact(state, check_hash=read.statuses), state.curves(config)
    standing = curves.keep(unchanged(curves.markets, markets) & among(curves.markets, intact))
    offered = among(standing.markets, read.statuses)
    if folder.force:
        standing = standing.keep(~offered | among(standing.markets, folder.journalled))
        offered = among(standing.markets, read.statuses)
    # An earlier release made fewer checks, so a date that it built is checked when it comes again.
    reusable = standing.keep(~offered | (standing.column("format") == FORMAT_VERSION))
    corrected = {date for dates in state.corrected_dates.values() for date in dates}
    return Plan(
        earlier=state,
        statuses=statuses,
        markets=markets,
        standing=standing,
        reusable=reusable,
        intact=intact,
        corrected=corrected,
        pruned=pruned,
        messages=messages,
    )


def _offered_statuses(read: BatchInput, state: State) -> dict[dt.date, DateStatus]:
    """What was accepted for a date holds for as long as its quotes are the same."""
    statuses, markets = dict(read.statuses), read.markets
    versions = [(curves.markets, True) for _, curves in state.by_config]
    for known, published in [*versions, (state.failed_quotes, False)]:
        for date in markets.dates[unchanged(markets, known)].tolist():
            earlier = state.statuses[date].as_published if published else state.statuses[date]
            if earlier.policy.accepted:
                policy = statuses[date].policy.after(earlier.policy.accepted)
                statuses[date] = statuses[date]._replace(policy=policy)
    return statuses


def _misread(
    state: State,
    dates: set[dt.date],
    config: BatchConfig,
    folder: HistoryFolder,
    messages: list[Message],
) -> set[dt.date]:
    """The dates whose stored quotes may not be what their files would now give.

    Settings under `input` suit one file or another, so they may differ from date to date. They
    count against a date only in the run that changes them with `--force`.
    """
    now = reading_settings(config.methodology)
    changed_now = changed_settings(reading_settings(folder.recorded.methodology), now)
    latest, misread = state.latest_quotes, set()
    differences = {}
    for origin in {state.statuses[date].origin for date in dates}:
        keys = changed_settings(origin.settings, now)
        differences[origin] = [k for k in keys if k in changed_now or not k.startswith("input.")]
    otherwise: dict[dt.date, list[str]] = {}
    for index, date in enumerate(latest.dates.tolist()):
        status = state.statuses[date]
        if date not in dates or not (keys := differences[status.origin]):
            continue
        quotes = latest.quotes.take(latest.rows(index))
        blanks = any(message.code == "blank-quote" for message in status.read)
        keys = [
            key for key in keys if could_change(key, status.origin.settings, now, quotes, blanks)
        ]
        if any(folder.force or not key.startswith("input.") for key in keys):
            misread.add(date)
        elif keys:
            otherwise[date] = keys
    if otherwise:
        keys = sorted({key for keys in otherwise.values() for key in keys})
        messages.append(Message("other-reading", keys=listed(keys), dates=listed(list(otherwise))))
    return misread
