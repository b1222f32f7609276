"""The one rule for a date's verdict.

Dates are judged in order, each against the latest earlier date that passed. A date fails if it
cannot be read or built, or if it was given under `--strict` and has a warning that was not
accepted. The rule never asks what was published before, so a resumed run and a fresh one agree.
"""

import datetime as dt

import numpy as np

from curvecli.calibration.checks.changes import check_against
from curvecli.calibration.history import CurveHistory
from curvecli.errors import InputError, cause_of
from curvecli.errors.findings import Findings
from curvecli.market_data.market_data import MarketData
from curvecli.messages.message import Message, warning_lines, without_repeats
from curvecli.methodology.schema import Methodology
from curvecli.store.history.state import DateStatus


class DateChecker:
    """Writes verdicts into `statuses`, and remembers the last date that passed."""

    def __init__(self, statuses: dict[dt.date, DateStatus], methodology: Methodology) -> None:
        self.statuses, self.methodology = statuses, methodology
        self.last = MarketData.none()
        self.parameters: dict[str, float] = {}
        """Of the last date that passed, for `fit.stable`."""
        self.reached: dt.date | None = None
        """The last date that the latest call of `check` gave a verdict."""
        self.blocked: dict[dt.date, list[Message]] = {}
        """The warnings for which each date failed."""

    def fail(self, date: dt.date, cause: str) -> None:
        """Fails a date that has no curve to judge."""
        status = self.statuses[date]
        self.statuses[date] = status._replace(checked_against=None, changes=(), failure=cause)

    def check(self, curves: CurveHistory) -> CurveHistory:
        """Judges the next dates, and returns those that pass.

        A stable fit rests on the date before it, so judging stops at one that rests on another.
        """
        markets = MarketData.joined([self.last, curves.with_yields])[0]
        offset, passed = len(self.last), np.zeros(len(curves), dtype=bool)
        usual, last = self._changes(markets, 0, 1, len(markets) - 1), offset - 1
        dates, starts = markets.dates.tolist(), curves.by_date.get("start")
        self.reached = None
        for index, date in enumerate(curves.dates):
            if starts is not None and starts[index] != self.parameters:
                break
            self.reached, own = date, offset + index
            found = usual if last == own - 1 else self._changes(markets, last, own, last >= 0)
            against = dates[last] if last >= 0 else None
            changes = found.messages.get(date, [])
            if self._passes(date, against, changes, curves.messages.get(date, [])):
                passed[index], last = True, own
                if starts is not None:
                    self.parameters = curves.parameters_at(index)
        if last >= 0:
            self.last = markets.at(last)
        return curves.keep(passed)

    def _changes(self, markets: MarketData, before: int, after: int, count: int) -> Findings:
        """Checks `count` dates from the index `after` against as many from `before`."""
        findings = Findings()
        if count > 0:
            sides = (markets.between(start, start + count) for start in (before, after))
            check_against(next(sides), next(sides), self.methodology, findings)
        return findings

    def _passes(
        self, date: dt.date, against: dt.date | None, changes: list[Message], built: list[Message]
    ) -> bool:
        status = self.statuses[date]
        if changes and status.origin.wide:
            changes = [message for message in changes if message.code != "missing-bond"]
        messages = [*status.origin.messages, *status.read, *built, *changes]
        blocking = status.policy.blocking(without_repeats(messages)) if status.policy.strict else []
        if blocking:
            self.blocked[date] = blocking
        self.statuses[date] = DateStatus(
            status.origin,
            status.read,
            policy=status.policy.narrowed_to(messages),
            checked_against=against,
            changes=tuple(changes),
            failure=cause_of(InputError(warning_lines(blocking))) if blocking else "",
        )
        return not blocking
