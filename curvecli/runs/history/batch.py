"""Every date in some files, into a folder that keeps the dates it has."""

import datetime as dt
from collections.abc import Callable, Iterator, Sequence
from contextlib import nullcontext
from dataclasses import dataclass, replace
from functools import partial
from pathlib import Path

import numpy as np

from curvecli.errors import CurveError, InputError
from curvecli.inputs.source import Readable, open_source
from curvecli.market import Markets
from curvecli.notices import Findings
from curvecli.runs.construct import without_failures
from curvecli.runs.history.chunks import (
    Chunk,
    build_chunk,
    causes,
    dates_at_once,
    node_file,
)
from curvecli.runs.history.days import check_days, refuse_bad_days
from curvecli.runs.history.folder import HistoryFolder, Recipe
from curvecli.runs.history.ledger import Ledger, Span, merged
from curvecli.runs.history.plan import plan
from curvecli.runs.history.reading import (
    FileResult,
    Gathered,
    expand,
    gather,
    read_file,
)
from curvecli.runs.history.saved import open_history
from curvecli.runs.history.summary import Outcome, history_files
from curvecli.runs.history.workers import in_order
from curvecli.runs.interpolating import no_funding
from curvecli.runs.one_date import Companions, read_companions
from curvecli.runs.publish import listed_files, locked
from curvecli.runs.record import REPORT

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
    prune: bool = False


def run_batch(job: Job, progress: Progress = lambda stage, done, total: None) -> Outcome:
    """Builds the dates that are new or changed. One that fails does not stop the others."""
    companions = read_companions(job.funding, job.instruments, job.recipe.methodology)
    if job.output and companions.funding.table:
        funding = replace(companions.funding, stored=_stored_funding(job.output))
        companions = replace(companions, funding=funding)
    read = _read(job, companions, progress)
    methodology, findings = job.recipe.methodology, read.findings
    checks = methodology.checks
    if any(file.wide for file in read.files):
        checks = checks.model_copy(update={"max_missing": None})

    with locked(job.output) if job.output else nullcontext():
        folder = HistoryFolder(job.output, job.recipe, job.force) if job.output else None
        offered = without_failures(read.markets, findings)
        # One bad date is a day's bad luck. Many, or none good to replace a history, are a mistake.
        lone = len(offered) + len(findings.failures) == 1 and not (
            folder and folder.displaced.dates
        )
        if not len(offered) and not lone:
            raise _all_failed(causes(findings), findings)
        todo = plan(offered, folder, job.strict, job.span if job.prune else None, findings)
        if job.strict:
            refuse_bad_days(todo, methodology, checks, findings)
        wanted = without_failures(todo.wanted, findings)
        if folder:
            folder.begin([node_file(date, job.recipe.form) for date in wanted.dates.tolist()])
        chunks = _build(wanted, todo.kept, findings, folder, job, progress)
        built = merged([Ledger(failures=causes(findings)), *chunks])
        ledger = merged([todo.kept, built])
        if not (
            lone or job.strict or built.dates or np.isin(offered.dates, ledger.markets.dates).any()
        ):
            if folder:
                folder.abandon()
            raise _all_failed(built.failures, findings)

        days, earlier = check_days(ledger.with_yields, checks), folder.report if folder else {}
        outcome = Outcome(job.recipe, ledger, built, read, companions.inputs, days, earlier)
        if folder:
            progress("writing", 0, 1)
            outcome.noticed += folder.finish(ledger, *history_files(outcome))
    return outcome


def _stored_funding(folder: Path) -> dict[dt.date, float]:
    """A rolling download loses old dates, whose curves must not fail for it."""
    try:
        markets = open_history(folder).ledger.markets
    except CurveError:
        return {}
    rates = zip(markets.dates.tolist(), markets.funding.tolist(), strict=True)
    return {date: rate for date, rate in rates if not np.isnan(rate)}


def _read(job: Job, companions: Companions, progress: Progress) -> Gathered:
    methodology = job.recipe.methodology
    names = [REPORT, *(listed_files(job.output / REPORT) or ())] if job.output else []
    own_files = [job.output / name for name in names if job.output]
    given = [
        open_source(one) if isinstance(one, str) and one == "-" else one
        for one in expand(job.quotes, [job.funding, job.instruments, *own_files])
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


def _all_failed(failures: dict[dt.date, str], findings: Findings) -> InputError:
    """When every date fails the fault is the command's, and must not cost the folder its curves."""
    hint = next((error.hint for error in findings.failures.values()), "")
    lines = [f"{date}: {cause}" for date, cause in list(failures.items())[:5]]
    return InputError(["no date could be built, so nothing was changed", *lines], hint)
