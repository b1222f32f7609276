"""Every date in some files, into a folder that keeps the dates it has."""

import datetime as dt
from collections.abc import Callable, Iterator, Sequence
from contextlib import nullcontext
from dataclasses import dataclass, replace
from functools import partial
from pathlib import Path

import numpy as np

from curvecli.conventions.arrays import Flags
from curvecli.errors import InputError
from curvecli.inputs.source import Readable, open_source
from curvecli.market import Markets
from curvecli.notices import Findings, Notice
from curvecli.runs.checks.changes import check_against
from curvecli.runs.construct import complete_yields, without_failures
from curvecli.runs.history.chunks import (
    Chunk,
    anchor,
    build_chunk,
    causes,
    dates_at_once,
    node_file,
)
from curvecli.runs.history.folder import HistoryFolder, Recipe
from curvecli.runs.history.ledger import Ledger, Span, merged
from curvecli.runs.history.reading import (
    FileResult,
    Gathered,
    expand,
    gather,
    read_file,
    unchanged,
)
from curvecli.runs.history.summary import Outcome, history_files
from curvecli.runs.history.workers import in_order
from curvecli.runs.interpolating import no_funding
from curvecli.runs.one_date import Companions, read_companions
from curvecli.runs.publish import locked

Progress = Callable[[str, int, int], None]
"""Told the stage, and how much of it is done out of how much."""

_FILES_AT_ONCE = 20


@dataclass(frozen=True)
class Job:
    """What a batch is asked to do."""

    quotes: Sequence[Readable]
    recipe: Recipe
    funding: "float | Readable | None" = None
    instruments: "Readable | None" = None
    span: Span = (None, None)
    output: Path | None = None
    strict: bool = False
    force: bool = False
    jobs: int = 1


def run_batch(job: Job, progress: Progress = lambda stage, done, total: None) -> Outcome:
    """Builds the dates that are new or changed. One that fails does not stop the others."""
    companions = read_companions(job.funding, job.instruments, job.recipe.methodology)
    read = _read(job, companions, progress)
    with locked(job.output) if job.output else nullcontext():
        folder = HistoryFolder(job.output, job.recipe, job.force) if job.output else None
        known = merged([folder.saved, folder.journal]) if folder else Ledger()
        findings = read.findings
        fresh = without_failures(read.markets, findings)
        stale = ~unchanged(fresh, (folder.journal if folder and job.force else known).markets)
        known = known.without({*fresh.dates[stale].tolist(), *causes(findings)})
        again = _to_build_again(known, fresh, stale, folder, job)
        kept, wanted = (
            known.keep(~again),
            Markets.joined([fresh.keep(stale), known.markets.keep(again)])[0],
        )
        for date in set(known.markets.dates[again].tolist()) - set(fresh.dates.tolist()):
            findings.notices[date] += _from_reading(known.notices.get(date, []))

        gaps_expected = any(file.wide for file in read.files)
        if job.strict:
            _refuse_bad_days(kept, wanted, job, gaps_expected, findings)
            wanted = without_failures(wanted, findings)
        if folder:
            folder.begin([node_file(date, job.recipe.form) for date in wanted.dates.tolist()])
        built = merged(
            [
                Ledger(failures=causes(findings)),
                *_build(wanted, kept, findings, folder, job, progress),
            ]
        )
        ledger = merged([kept, built])
        if (
            not np.isin(read.markets.dates, ledger.markets.dates).any()
            and not job.strict
            and len(built.failures) != 1
        ):
            _give_up(built, read, folder)

        days = Findings()
        _check_days(ledger.with_yields, job, gaps_expected, days)
        outcome = Outcome(
            job.recipe,
            ledger,
            built,
            read,
            companions.inputs,
            days,
            folder.report if folder else {},
        )
        if folder:
            progress("writing", 0, 1)
            outcome.noticed += folder.finish(ledger, *history_files(outcome))
    return outcome


def _read(job: Job, companions: Companions, progress: Progress) -> Gathered:
    methodology = job.recipe.methodology
    given = [
        open_source(one) if isinstance(one, str) and one == "-" else one
        for one in expand(job.quotes, [job.funding, job.instruments])
    ]
    groups = [
        given[start : start + _FILES_AT_ONCE] for start in range(0, len(given), _FILES_AT_ONCE)
    ]
    files: list[FileResult] = []
    for group in in_order(
        partial(_read_group, job=replace(job, quotes=()), companions=companions),
        groups,
        min(job.jobs, len(groups)),
    ):
        files += group
        progress("reading", len(files), len(given))
    read = gather(files, job.span)
    markets, rule = read.markets, methodology.first_node
    if not len(markets) and not read.findings.failures:
        raise InputError(
            [*read.unread, "the files hold no date" + " from --from to --to" * any(job.span)]
        )
    needed = rule.rule == "funding" and rule.required and not methodology.fit
    if needed and not companions.funding and (markets.quotes.days[markets.bounds[:-1]] > 1).any():
        raise no_funding(methodology)
    return read


def _read_group(files: list[Readable], job: Job, companions: Companions) -> list[FileResult]:
    return [read_file(file, job.recipe.methodology, companions, job.span) for file in files]


def _to_build_again(
    known: Ledger, fresh: Markets, stale: Flags, folder: HistoryFolder | None, job: Job
) -> Flags:
    """Known dates whose table is gone or changed, or whose stable fit leans on a changed date."""
    again = np.zeros(len(known.markets), dtype=bool)
    if folder is None or not len(again):
        return again
    offered = np.isin(known.markets.dates, fresh.dates)
    for place, (date, hash_) in enumerate(zip(known.dates, known.by_date["nodes"], strict=True)):
        closely = folder.killed or bool(offered[place])
        again[place] = hash_ and not folder.holds(node_file(date, job.recipe.form), hash_, closely)
        again[place] |= (
            job.strict and offered[place] and any(n.is_warning for n in known.notices.get(date, ()))
        )
    if "after" in known.by_date:
        again |= [
            anchor(known.parameters_at(place - 1)) != after
            for place, after in enumerate(known.by_date["after"])
        ]
        again |= known.markets.dates > np.append(fresh.dates[stale], np.datetime64(dt.date.max))[0]
        again = np.logical_or.accumulate(again)
    return again


def _from_reading(notices: list[Notice]) -> list[Notice]:
    """Those that building the date again would not raise again."""
    return [notice for notice in notices if notice.code in ("blank-quote", "matured", "short-row")]


def _check_days(markets: Markets, job: Job, gaps_expected: bool, findings: Findings) -> None:
    """Each date against the one before it."""
    checks = job.recipe.methodology.checks
    if gaps_expected:
        checks = checks.model_copy(update={"max_missing": None})
    if len(markets) > 1:
        check_against(
            markets.between(0, len(markets) - 1), markets.between(1, len(markets)), checks, findings
        )


def _refuse_bad_days(
    kept: Ledger, wanted: Markets, job: Job, gaps_expected: bool, findings: Findings
) -> None:
    """Under `--strict`, fails the dates that a file's warning or the day before speaks against."""
    days = Findings()
    markets = Markets.joined(
        [kept.with_yields, complete_yields(wanted, job.recipe.methodology, Findings())]
    )[0]
    _check_days(markets, job, gaps_expected, days)
    for date in wanted.dates.tolist():
        if warned := [n for n in findings.general + days.notices.get(date, []) if n.is_warning]:
            findings.fail(
                date, InputError([f"[{notice.code}] {notice.message}" for notice in warned])
            )


def _build(
    markets: Markets,
    kept: Ledger,
    findings: Findings,
    folder: HistoryFolder | None,
    job: Job,
    progress: Progress,
) -> list[Ledger]:
    methodology = job.recipe.methodology
    stable = bool(methodology.fit and methodology.fit.stable)
    size = dates_at_once(methodology, bool(folder) and methodology.grid.days != ())
    starts, ledgers = range(0, len(markets), size), [kept]

    def chunks() -> Iterator[Chunk]:
        for start in starts:
            part = markets.between(start, start + size)
            notices = {
                date: findings.notices[date]
                for date in part.dates.tolist()
                if date in findings.notices
            }
            latest = next((one for one in reversed(ledgers) if len(one.markets)), kept)
            before = latest.parameters_at(len(latest.markets) - 1) if stable else None
            yield Chunk(
                part,
                notices,
                methodology,
                job.recipe.form,
                job.strict,
                folder.staging if folder else None,
                before,
            )

    for done, ledger in enumerate(
        in_order(build_chunk, chunks(), 1 if stable else min(job.jobs, len(starts))), 1
    ):
        ledgers.append(ledger)
        if folder and len(ledger.markets):
            folder.commit(replace(ledger, failures={}))
        progress("building", min(done * size, len(markets)), len(markets))
    return ledgers[1:]


def _give_up(built: Ledger, read: Gathered, folder: HistoryFolder | None) -> None:
    """When every date fails the fault is the command's, and must not cost the folder its curves."""
    if folder:
        folder.abandon()
    hint = next((error.hint for error in read.findings.failures.values()), "")
    failures = [f"{date}: {cause}" for date, cause in list(built.failures.items())[:5]]
    raise InputError(
        [f"all {len(built.failures):,} dates failed, so nothing was changed", *failures], hint
    )
