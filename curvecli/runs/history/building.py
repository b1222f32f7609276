"""Builds the curves that a plan lacks, has each date judged, and publishes those that pass."""

import datetime as dt
from collections.abc import Callable, Iterator
from dataclasses import replace

import numpy as np

from curvecli.errors import CurveError
from curvecli.market import Markets
from curvecli.notices import Findings
from curvecli.runs.history.chunks import (
    Chunk,
    ChunkResult,
    build_chunk,
    cause_of,
    dates_at_once,
    node_file,
    stage_table,
)
from curvecli.runs.history.folder import HistoryFolder
from curvecli.runs.history.judge import Judge
from curvecli.runs.history.ledger import Ledger, among, merged
from curvecli.runs.history.plan import Plan
from curvecli.runs.history.recipe import Recipe
from curvecli.runs.history.saved import rebuilt
from curvecli.runs.history.state import State, shelved
from curvecli.runs.history.workers import in_order


class HistoryBuilder:
    """One pass through a plan's dates, in order."""

    def __init__(self, plan: Plan, recipe: Recipe, folder: HistoryFolder | None) -> None:
        self.plan, self.recipe, self.folder = plan, recipe, folder
        self.judge = Judge(dict(plan.entries), recipe.methodology.checks)
        self.built: set[dt.date] = set()
        """The dates that passed with a curve that the folder did not have."""
        self.errors: dict[dt.date, CurveError] = {}
        self._passed: list[Ledger] = []
        self._staging = folder.staging if folder else None
        writes_nodes = bool(folder) and recipe.methodology.grid.days != ()
        self._size = dates_at_once(recipe.methodology, writes_nodes)
        standing = plan.standing
        self._standing = dict(zip(standing.dates, _fingerprints(standing), strict=True))

    def run(self, jobs: int, progress: Callable[[int, int], None]) -> None:
        """Gives every date its verdict."""
        for date, entry in self.plan.entries.items():
            if entry.unreadable:
                self.judge.fail(date, entry.unreadable)
        fit = self.recipe.methodology.fit
        for done, total in self._in_turn() if fit and fit.stable else self._at_once(jobs):
            progress(done, total)

    def _at_once(self, jobs: int) -> Iterator[tuple[int, int]]:
        """No curve depends on another, so chunks are built side by side and judged in order."""
        reusable = self.plan.reusable
        wanted = self.plan.markets.keep(~among(self.plan.markets, set(reusable.dates)))
        starts = range(0, len(wanted), self._size)
        chunks = (self._chunk(wanted, start, start + self._size) for start in starts)
        results = in_order(build_chunk, chunks, min(jobs, len(starts)))
        for start, result in zip(starts, results, strict=True):
            end = min(start + self._size, len(wanted))
            earlier = reusable.markets.dates < wanted.dates[end - 1]
            self._settle(result, reusable.keep(earlier))
            reusable = reusable.keep(~earlier)
            yield end, len(wanted)
        self._settle(ChunkResult(Ledger(), {}), reusable)

    def _in_turn(self) -> Iterator[tuple[int, int]]:
        """A stable fit starts from the last date that passed, so each waits for a verdict."""
        markets, reusable, start = self.plan.markets, self.plan.reusable, 0
        while start < len(markets):
            ready = among(markets, set(reusable.dates))[start:]
            end = start + int(np.append(ready != ready[0], True).argmax())
            if ready[0]:
                run = reusable.within((markets.date(start), markets.date(end - 1)))
                self._settle(ChunkResult(Ledger(), {}), run)
                if self.judge.reached != run.dates[-1]:
                    reusable = Ledger()
            else:
                end = min(end, start + self._size)
                chunk = replace(self._chunk(markets, start, end), before=self.judge.parameters)
                result = build_chunk(chunk)
                self._settle(result, Ledger())
                run = result.ledger
            unjudged = [date for date in run.dates if date > (self.judge.reached or dt.date.min)]
            start = (
                int(np.searchsorted(markets.dates, np.datetime64(unjudged[0]))) if unjudged else end
            )
            yield start, len(markets)

    def _chunk(self, markets: Markets, start: int, end: int) -> Chunk:
        return Chunk(markets.between(start, end), self.recipe, self._staging)

    def _settle(self, result: ChunkResult, reused: Ledger) -> None:
        for date, error in result.errors.items():
            self.judge.fail(date, cause_of(error))
        self.errors |= result.errors
        passed = self.judge.judge(merged([reused, result.ledger]))
        self._passed.append(passed)
        new = passed.without(set(reused.dates))
        changed = [
            date
            for date, fingerprint in zip(new.dates, _fingerprints(new), strict=True)
            if self._standing.get(date) != fingerprint or date in self.plan.corrected
        ]
        self.built.update(changed)
        if self.folder and len(new):
            entries = {date: self.judge.entries[date] for date in new.dates}
            names = [node_file(date, self.recipe.form) for date in changed]
            state = State(entries, shelves=((self.recipe, new),))
            self.folder.commit(state, names if new.column("nodes")[0] else [])

    def final_state(self) -> State:
        """The dates that passed, and for each that failed, whatever was published for it."""
        earlier, entries = self.plan.earlier, self.judge.entries
        failed = {date for date, entry in entries.items() if entry.failure}
        for date in failed & earlier.published:
            entries[date] = entries[date]._replace(published=earlier.entries[date].as_published)
        kept = [
            (recipe, self._repaired(recipe, one.only(failed))) for recipe, one in earlier.shelves
        ]
        kept_state = State(shelves=tuple(kept))
        return State(
            entries,
            self.plan.markets.keep(among(self.plan.markets, failed)),
            shelved(
                [
                    (self.recipe, merged([kept_state.ledger(self.recipe), *self._passed])),
                    *kept_state.other_shelves(self.recipe),
                ]
            ),
        )

    def _repaired(self, recipe: Recipe, kept: Ledger) -> Ledger:
        """Writes again, from their own quotes and recipe, the kept tables that have been lost."""
        hashes = kept.column("nodes").copy()
        for place, date in enumerate(kept.dates):
            if self.folder and date not in self.plan.intact:
                built = rebuilt(kept, recipe.methodology, place, place + 1, Findings()).built(0)
                hashes[place] = stage_table(built, date, recipe, self.folder.staging)
                self.folder.install([node_file(date, recipe.form)])
        return replace(kept, by_date=kept.by_date | {"nodes": hashes})


def _fingerprints(ledger: Ledger) -> list[object]:
    """For each date, what tells two curves of the same quotes and recipe apart."""
    starts = ledger.by_date.get("start", [None] * len(ledger))
    return list(zip(ledger.column("nodes"), starts, strict=True))
