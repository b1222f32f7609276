"""The one rule for a date's verdict.

Dates are judged in order, each against the latest earlier date that passed. A date fails if it
cannot be read or built, or if it was given under `--strict` and has a warning that was not
accepted. The rule never asks what was published before, so a resumed run and a fresh one agree.
"""

import datetime as dt

import numpy as np

from curvecli.errors import InputError
from curvecli.market import Markets
from curvecli.methodology.schema import Checks
from curvecli.notices import Findings, Notice, once_each, warning_lines
from curvecli.runs.checks.changes import check_against
from curvecli.runs.history.chunks import cause_of
from curvecli.runs.history.ledger import Ledger
from curvecli.runs.history.state import Entry


class Judge:
    """Writes verdicts into `entries`, and remembers the last date that passed."""

    def __init__(self, entries: dict[dt.date, Entry], checks: Checks) -> None:
        self.entries, self.checks = entries, checks
        self.last = Markets.none()
        self.parameters: dict[str, float] = {}
        """Of the last date that passed, for `fit.stable`."""
        self.reached: dt.date | None = None
        """The last date that the latest call of `judge` gave a verdict."""
        self.blocked: dict[dt.date, list[Notice]] = {}
        """The warnings for which each date failed."""

    def fail(self, date: dt.date, cause: str) -> None:
        """Fails a date that has no curve to judge."""
        entry = self.entries[date]
        self.entries[date] = entry._replace(checked_against=None, changes=(), failure=cause)

    def judge(self, ledger: Ledger) -> Ledger:
        """Judges the next dates, and returns those that pass.

        A stable fit rests on the date before it, so judging stops at one that rests on another.
        """
        markets = Markets.joined([self.last, ledger.with_yields])[0]
        offset, passed = len(self.last), np.zeros(len(ledger), dtype=bool)
        usual, last = self._changes(markets, 0, 1, len(markets) - 1), offset - 1
        dates, starts = markets.dates.tolist(), ledger.by_date.get("start")
        self.reached = None
        for place, date in enumerate(ledger.dates):
            if starts is not None and starts[place] != self.parameters:
                break
            self.reached, own = date, offset + place
            found = usual if last == own - 1 else self._changes(markets, last, own, last >= 0)
            against = dates[last] if last >= 0 else None
            changes = found.notices.get(date, [])
            if self._passes(date, against, changes, ledger.notices.get(date, [])):
                passed[place], last = True, own
                if starts is not None:
                    self.parameters = ledger.parameters_at(place)
        if last >= 0:
            self.last = markets.between(last, last + 1)
        return ledger.keep(passed)

    def _changes(self, markets: Markets, before: int, after: int, count: int) -> Findings:
        """Checks `count` dates from the place `after` against as many from `before`."""
        findings = Findings()
        if count > 0:
            sides = (markets.between(start, start + count) for start in (before, after))
            check_against(next(sides), next(sides), self.checks, findings)
        return findings

    def _passes(
        self, date: dt.date, against: dt.date | None, changes: list[Notice], built: list[Notice]
    ) -> bool:
        entry = self.entries[date]
        if changes and entry.origin.wide:
            changes = [notice for notice in changes if notice.code != "missing-bond"]
        notices = [*entry.origin.notices, *entry.read, *built, *changes]
        if blocking := entry.policy.blocking(once_each(notices)) if entry.policy.strict else []:
            self.blocked[date] = blocking
        self.entries[date] = Entry(
            entry.origin,
            entry.read,
            policy=entry.policy.narrowed_to(notices),
            checked_against=against,
            changes=tuple(changes),
            failure=cause_of(InputError(warning_lines(blocking))) if blocking else "",
        )
        return not blocking
