"""Every date in some files, into a folder that keeps the dates it has."""

import datetime as dt
import os
from collections.abc import Callable, Sequence
from contextlib import ExitStack
from dataclasses import asdict, dataclass, field, replace
from pathlib import Path

import numpy as np

from curvecli.errors import CheckError, CurveError, InputError, listed
from curvecli.inputs.reference_rates import ReferenceRates
from curvecli.inputs.source import Readable, open_source
from curvecli.notices import Notice
from curvecli.notices.policy import Policy
from curvecli.runs.history.building import HistoryBuilder
from curvecli.runs.history.chunks import cause_of, node_file
from curvecli.runs.history.folder import HistoryFolder
from curvecli.runs.history.ledger import Span
from curvecli.runs.history.plan import Plan, plan
from curvecli.runs.history.reading import FileReader, FileResult, Gathered, expand, gather
from curvecli.runs.history.recipe import Recipe
from curvecli.runs.history.state import State
from curvecli.runs.history.summary import Outcome, history_files
from curvecli.runs.history.workers import in_order
from curvecli.runs.interpolating import no_funding
from curvecli.runs.node_tables import Form
from curvecli.runs.one_date import Companions, read_companions, require_date
from curvecli.runs.options import Choice, curve_date
from curvecli.runs.publish import listed_files, locked
from curvecli.runs.record import REPORT

Progress = Callable[[str, int, int], None]
"""Told the stage, and how much of it is done out of how much."""

_FILES_AT_ONCE = 20


@dataclass(frozen=True)
class Job:
    """What a batch is asked to do."""

    quotes: Sequence[Readable]
    choice: Choice
    form: Form
    funding: "float | Readable | None" = None
    instruments: "Readable | None" = None
    span: Span = (None, None)
    expect_date: dt.date | str | None = None
    output: Path | None = None
    policy: Policy = field(default_factory=Policy)
    force: bool = False
    jobs: int = 1
    prune: bool = False
    notices: Sequence[Notice] = ()
    """What the caller has already found of the options."""


def run_batch(job: Job, progress: Progress = lambda stage, done, total: None) -> Outcome:
    """Builds the dates that are new or changed. One that fails does not stop the others."""
    recipe = Recipe(job.choice.methodology, job.form)
    expected = curve_date(job.expect_date, recipe.methodology, "--expect-date")
    general = job.policy.marked([*job.notices, *job.choice.unused(job.form, history=True)])
    job.policy.enforce(general)

    with ExitStack() as stack:

        def open_folder(path: Path) -> HistoryFolder:
            stack.enter_context(locked(path))
            return HistoryFolder(path, recipe, job.choice.former, job.force)

        # What a folder holds bears on how files are read; a new one is made only once they are.
        folder = open_folder(job.output) if job.output and job.output.exists() else None
        recipe = folder.recipe if folder else recipe
        read = _read(job, recipe, folder.state if folder else State(), progress)
        missing = _missing_date(expected, read)
        _refuse_if_nothing_is_read(read, job, missing)
        if job.output and not folder:
            folder = open_folder(job.output)

        todo = plan(read, recipe, folder, job.span if job.prune else None)
        builder = _build(todo, read, recipe, folder, job, progress)
        state = builder.final_state()
        if corrected := sorted(todo.corrected & builder.built):
            general.append(Notice("corrected.rebuilt", dates=listed(corrected)))
        general += job.policy.marked(todo.notices)
        if folder:
            general += job.policy.marked(folder.set_aside(state, todo.pruned))
        outcome = Outcome(
            recipe,
            state,
            folder.saved if folder else State(),
            builder.built,
            read,
            builder.judge.blocked,
            _inputs(read, job, folder),
            _options(job, expected),
            general,
            missing,
        )
        if folder:
            progress("writing", 0, 1)
            outcome.general += folder.finish(state, *history_files(outcome))
    raised = [*(notice for _, notice in outcome.notices), *general]
    outcome.general += job.policy.unneeded(raised) if not outcome.own_failures else []
    return outcome


def _read(job: Job, recipe: Recipe, state: State, progress: Progress) -> Gathered:
    methodology = recipe.methodology
    names = [REPORT, *(listed_files(job.output / REPORT) or ())] if job.output else []
    apart = [job.instruments, *(job.output / name for name in names if job.output)]
    companions, own_funding = _companions(job, recipe, state, expand(job.quotes, apart))
    given = [
        open_source(one) if isinstance(one, str) and one == "-" else one
        for one in expand(job.quotes, apart if own_funding else [*apart, job.funding])
    ]
    reader = FileReader(methodology, companions, job.span, job.policy, own_funding)
    groups = [given[at : at + _FILES_AT_ONCE] for at in range(0, len(given), _FILES_AT_ONCE)]
    files: list[FileResult] = []
    for group in in_order(reader.read_all, groups, min(job.jobs, len(groups))):
        files += group
        progress("reading", len(files), len(given))
    read = gather(files, job.span, job.policy)

    markets, rule = read.markets, methodology.first_node
    needed = rule.rule == "funding" and rule.required and not methodology.fit
    if needed and job.funding is None and (markets.quotes.days[markets.bounds[:-1]] > 1).any():
        raise no_funding(methodology)
    return read


def _companions(
    job: Job, recipe: Recipe, state: State, files: list[Readable]
) -> tuple[Companions, bool]:
    """The files that go with the quotes, and whether each vector gives its own funding rate.

    It does where `--funding` names one of the vectors, or the same folder or pattern.
    """
    funding = Path(job.funding) if isinstance(job.funding, str | os.PathLike) else None
    if funding and not funding.is_file() and funding in _paths(job.quotes):
        return read_companions(None, job.instruments, recipe.methodology), True
    companions = read_companions(job.funding, job.instruments, recipe.methodology)
    is_vector = isinstance(companions.funding.file, ReferenceRates)
    if is_vector and funding and funding.resolve() in [one.resolve() for one in _paths(files)]:
        return replace(companions, inputs=companions.inputs[1:]), True
    if companions.funding.file:
        # A rolling download loses old dates, whose curves must not fail for it.
        stored = {
            date: rate
            for markets in [*(one.markets for _, one in state.shelves), state.failed_quotes]
            for date, rate in zip(markets.dates.tolist(), markets.funding.tolist(), strict=True)
            if not np.isnan(rate)
        }
        companions = replace(companions, funding=replace(companions.funding, stored=stored))
    return companions, False


def _paths(given: Sequence[Readable]) -> list[Path]:
    return [Path(one) for one in given if isinstance(one, str | os.PathLike)]


def _missing_date(expected: dt.date | None, read: Gathered) -> CheckError | None:
    try:
        if expected:
            name = read.files[0].name if len(read.files) == 1 else "the files"
            require_date(expected, list(read.entries), name)
    except CheckError as error:
        return error
    return None


def _refuse_if_nothing_is_read(read: Gathered, job: Job, missing: CheckError | None) -> None:
    """One bad date is a day's bad luck. Many, and no good one, are a mistake in the command."""
    if not read.entries:
        cause = "the files hold no date" + " from --from to --to" * any(job.span)
        raise missing or InputError([*read.unread, cause])
    faults = [error for error in read.errors.values() if not isinstance(error, CheckError)]
    if len(faults) == len(read.entries) > 1:
        raise _all_failed(read.errors)


def _build(
    todo: Plan,
    read: Gathered,
    recipe: Recipe,
    folder: HistoryFolder | None,
    job: Job,
    progress: Progress,
) -> HistoryBuilder:
    if folder:
        # A run that brings no good date does not move the folder's other dates to new settings.
        others = folder.state.published - read.entries.keys() - todo.pruned
        moved = recipe.differences(folder.recorded) or others - todo.earlier.published
        if others and moved and not len(read.markets):
            raise _all_failed(read.errors)
        writes = recipe.methodology.grid.days != ()
        folder.begin([node_file(date, recipe.form) for date in todo.entries if writes])
    builder = HistoryBuilder(todo, recipe, folder)
    builder.run(job.jobs, lambda done, total: progress("building", done, total))
    errors = read.errors | builder.errors
    hopeless = len(read.entries) > 1 and errors.keys() >= read.entries.keys()
    if hopeless and not job.policy.strict and (not folder or folder.abandon()):
        raise _all_failed({date: errors[date] for date in read.entries})
    return builder


def _all_failed(errors: dict[dt.date, CurveError]) -> InputError:
    lines = [f"{date}: {cause_of(error)}" for date, error in sorted(errors.items())[:5]]
    hint = errors[min(errors)].hint
    return InputError(["no date could be built, so nothing was changed", *lines], hint)


def _inputs(read: Gathered, job: Job, folder: HistoryFolder | None) -> list[dict[str, str]]:
    """The quotes come first, and then the files that go with them."""
    own = [file for result in read.files for file in result.origin.files]
    own = [*sorted(own, key=lambda file: file.role != "quotes"), *job.choice.files]
    earlier = folder.report.get("inputs", ()) if folder else ()
    files = [*earlier, *map(asdict, dict.fromkeys(own))]
    return list({(file["name"], file["sha256"]): file for file in files}.values())


def _options(job: Job, expected: dt.date | None) -> dict[str, object]:
    dates = {"from": job.span[0], "to": job.span[1], "expect_date": expected}
    return {key: date and str(date) for key, date in dates.items()} | {
        "strict": job.policy.strict,
        "prune": job.prune,
    }
