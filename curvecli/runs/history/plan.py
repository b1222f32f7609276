"""Which of a history's dates a run keeps, and which it builds."""

import datetime as dt
from dataclasses import dataclass

import numpy as np

from curvecli.conventions.arrays import Dates, Flags
from curvecli.errors import listed
from curvecli.market import Markets
from curvecli.notices import Findings
from curvecli.runs.history.chunks import anchor, causes, node_file
from curvecli.runs.history.folder import HistoryFolder
from curvecli.runs.history.ledger import Ledger, Span, merged, within
from curvecli.runs.history.reading import unchanged

_FROM_READING = ("blank-quote", "matured", "short-row", "unreadable-cell", "no-type", "text-row")
"""The notices that building a date again, from its stored quotes, would not raise again."""


@dataclass(frozen=True)
class Plan:
    """The dates that stand as they are, and the markets to build."""

    kept: Ledger
    wanted: Markets


def plan(
    offered: Markets,
    folder: HistoryFolder | None,
    strict: bool,
    prune: Span | None,
    findings: Findings,
) -> Plan:
    """`offered` are the sound dates in this run's files. Within `prune`, no others are kept."""
    if folder is None:
        return Plan(Ledger(), offered)
    known, displaced = merged([folder.saved, folder.journal]), folder.displaced
    new = ~unchanged(offered, (folder.journal if folder.force else known).markets)
    gone = {*offered.dates[new].tolist(), *causes(findings)}
    if prune:
        held = np.array([*known.dates, *known.failures, *displaced.dates], "datetime64[D]")
        pruned = sorted(
            set(held[within(held, prune)].tolist()) - set(offered.dates.tolist()) - gone
        )
        gone |= set(pruned)
        if pruned:
            findings.tell_all("pruned", dates=listed(pruned))
    known = known.without(gone)
    displaced = displaced.without({*gone, *known.dates})
    if len(displaced.markets) and not folder.same_selection:
        findings.tell_all("dropped-dates", dates=listed(displaced.dates))
        displaced = Ledger()

    again = _to_build_again(known, offered.dates, offered.dates[new], folder, strict)
    stored = [known.keep(again), displaced]
    for ledger in stored:
        for date in set(ledger.notices) - set(offered.dates.tolist()):
            findings.notices[date] += [n for n in ledger.notices[date] if n.code in _FROM_READING]
    wanted = Markets.joined([offered.keep(new), *(ledger.markets for ledger in stored)])[0]
    return Plan(known.keep(~again), wanted)


def _to_build_again(
    known: Ledger, offered: Dates, new: Dates, folder: HistoryFolder, strict: bool
) -> Flags:
    """Known dates whose table is gone or changed, or whose stable fit leans on a changed date."""
    again = np.zeros(len(known.markets), dtype=bool)
    if not len(again):
        return again
    in_files = np.isin(known.markets.dates, offered)
    for place, (date, hash_) in enumerate(zip(known.dates, known.by_date["nodes"], strict=True)):
        name, closely = node_file(date, folder.recipe.form), folder.killed or bool(in_files[place])
        warned = (
            strict and in_files[place] and any(n.is_warning for n in known.notices.get(date, ()))
        )
        again[place] = warned or (hash_ and not folder.holds(name, hash_, closely))
    if "after" in known.by_date:
        anchors = [anchor(known.parameters_at(place - 1)) for place in range(len(again))]
        again |= known.by_date["after"] != np.array(anchors, object)
        again |= known.markets.dates > np.append(new, np.datetime64(dt.date.max))[0]
        again = np.logical_or.accumulate(again)
    return again
