"""Builds the curves that a plan lacks, has each date judged, and publishes those that pass."""

import datetime as dt
import time
from collections.abc import Callable, Iterator
from dataclasses import replace

import numpy as np

from curvecli.calibration.calibrate import dates_at_once
from curvecli.calibration.history import CurveHistory, merged
from curvecli.errors import CurveError, cause_of
from curvecli.jobs.batch.chunks import Chunk, ChunkResult, build_chunk
from curvecli.jobs.batch.plan import Plan
from curvecli.jobs.batch.verdicts import DateChecker
from curvecli.jobs.steps.workers import in_order
from curvecli.market_data.market_data import among
from curvecli.store.history.config import BatchConfig
from curvecli.store.history.folder import HistoryFolder, Stager, node_file
from curvecli.store.history.state import State, non_empty
from curvecli.store.history.tables import dated_table

_SECONDS_TO_LOSE = 5


class HistoryBuilder:
    """One pass through a plan's dates, in order."""

    def __init__(self, plan: Plan, config: BatchConfig, folder: HistoryFolder | None) -> None:
        self.plan, self.config, self.folder = plan, config, folder
        self.checker = DateChecker(dict(plan.statuses), config.methodology)
        self.built: set[dt.date] = set()
        """The dates that passed with a curve that the folder did not have."""
        self.errors: dict[dt.date, CurveError] = {}
        self._passed: list[CurveHistory] = []
        self._unjournalled: list[CurveHistory] = []
        self._journalled_at = time.monotonic()
        self._staging = folder.staging if folder else None
        writes_nodes = bool(folder) and config.methodology.grid.days != ()
        self._size = dates_at_once(config.methodology, writes_nodes, len(plan.markets))
        standing = plan.standing
        self._standing = dict(zip(standing.dates, _fingerprints(standing), strict=True))

    def run(self, jobs: int, progress: Callable[[int, int], None]) -> None:
        """Gives every date its verdict."""
        for date, status in self.plan.statuses.items():
            if status.unreadable:
                self.checker.fail(date, status.unreadable)
        in_turn = self.config.methodology.follows_previous_date
        for done, total in self._in_turn() if in_turn else self._at_once(jobs):
            progress(done, total)

    def _at_once(self, jobs: int) -> Iterator[tuple[int, int]]:
        """No curve depends on another, so chunks are built side by side and judged in order."""
        reusable = self.plan.reusable
        wanted = self.plan.markets.keep(~among(self.plan.markets, set(reusable.dates)))
        starts = range(0, len(wanted), self._size)
        parts = (wanted.between(start, start + self._size) for start in starts)
        chunks = (Chunk(part, self.config, self._staging) for part in parts)
        results = in_order(build_chunk, chunks, min(jobs, len(starts)))
        for start, result in zip(starts, results, strict=True):
            end = min(start + self._size, len(wanted))
            earlier = reusable.markets.dates < wanted.dates[end - 1]
            self._settle(result, reusable.keep(earlier))
            reusable = reusable.keep(~earlier)
            yield end, len(wanted)
        self._settle(ChunkResult(CurveHistory(), {}), reusable)

    def _in_turn(self) -> Iterator[tuple[int, int]]:
        """A stable fit starts from the last date that passed, so each waits for a verdict."""
        markets, reusable, start = self.plan.markets, self.plan.reusable, 0
        while start < len(markets):
            ready = among(markets, set(reusable.dates))[start:]
            end = start + int(np.append(ready != ready[0], True).argmax())
            if ready[0]:
                run = reusable.within((markets.date(start), markets.date(end - 1)))
                self._settle(ChunkResult(CurveHistory(), {}), run)
                if self.checker.reached != run.dates[-1]:
                    reusable = CurveHistory()
            else:
                end = min(end, start + self._size)
                part, before = markets.between(start, end), self.checker.parameters
                result = build_chunk(Chunk(part, self.config, self._staging, before))
                self._settle(result, CurveHistory())
                run = result.curves
            unjudged = [date for date in run.dates if date > (self.checker.reached or dt.date.min)]
            start = (
                int(np.searchsorted(markets.dates, np.datetime64(unjudged[0]))) if unjudged else end
            )
            yield start, len(markets)

    def _settle(self, result: ChunkResult, reused: CurveHistory) -> None:
        for date, error in result.errors.items():
            self.checker.fail(date, cause_of(error))
        self.errors |= result.errors
        passed = self.checker.check(merged([reused, result.curves]))
        self._passed.append(passed)
        new = passed.without(set(reused.dates))
        changed = [
            date
            for date, fingerprint in zip(new.dates, _fingerprints(new), strict=True)
            if self._standing.get(date) != fingerprint or date in self.plan.corrected
        ]
        self.built.update(changed)
        if self.folder and len(new):
            has_tables = bool(new.column("nodes")[0])
            self._unjournalled.append(new)
            # With no table to put in place, the journal only saves work after a kill.
            if has_tables or time.monotonic() - self._journalled_at > _SECONDS_TO_LOSE:
                self._journal(self.folder, changed if has_tables else [])

    def _journal(self, folder: HistoryFolder, changed: list[dt.date]) -> None:
        curves = merged(self._unjournalled)
        statuses = {date: self.checker.statuses[date] for date in curves.dates}
        names = [node_file(date, self.config.output) for date in changed]
        folder.commit(State(statuses, by_config=((self.config, curves),)), names)
        self._unjournalled, self._journalled_at = [], time.monotonic()

    def final_state(self) -> State:
        """The dates that passed, and for each that failed, whatever was published for it."""
        earlier, statuses = self.plan.earlier, self.checker.statuses
        failed = {date for date, status in statuses.items() if status.failure}
        for date in failed & earlier.published:
            statuses[date] = statuses[date]._replace(published=earlier.statuses[date].as_published)
        kept = [
            (config, self._repaired(config, one.only(failed))) for config, one in earlier.by_config
        ]
        kept_state = State(by_config=tuple(kept))
        own = merged([kept_state.curves(self.config), *self._passed])
        published = non_empty([(self.config, own), *kept_state.under_other_configs(self.config)])
        return State(statuses, self.plan.markets.keep(among(self.plan.markets, failed)), published)

    def _repaired(self, config: BatchConfig, kept: CurveHistory) -> CurveHistory:
        """Writes again, from their own quotes and settings, the kept tables that have been lost."""
        hashes = kept.column("nodes").copy()
        for index, date in enumerate(kept.dates):
            if self.folder and date not in self.plan.intact:
                calibration = kept.calibration(config.methodology, date)
                table = dated_table(calibration.curve, calibration.methodology, config.output)
                hashes[index] = Stager(self.folder.staging, config).stage(date, table)
                self.folder.install([node_file(date, config.output)])
        return replace(kept, by_date=kept.by_date | {"nodes": hashes})


def _fingerprints(curves: CurveHistory) -> list[object]:
    """For each date, what tells two curves of the same quotes and configuration apart."""
    starts = curves.by_date.get("start", [None] * len(curves))
    return list(zip(curves.column("nodes"), starts, strict=True))
