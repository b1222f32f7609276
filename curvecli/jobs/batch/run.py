"""Every date in some files, into a folder that keeps the dates it has."""

import datetime as dt
import os
from collections.abc import Callable, Sequence
from contextlib import ExitStack
from dataclasses import asdict, dataclass, replace
from pathlib import Path

import numpy as np

from curvecli.calibration.end_nodes import no_funding
from curvecli.errors import (
    CheckError,
    CurveError,
    DoubtfulRatesError,
    InputError,
    cause_of,
    prefixed,
)
from curvecli.jobs.batch.builder import HistoryBuilder
from curvecli.jobs.batch.outcome import BatchOutcome, history_files
from curvecli.jobs.batch.plan import Plan, plan
from curvecli.jobs.batch.reading import BatchInput, FileReader, FileResult, expand, gather
from curvecli.jobs.steps.inputs import AuxiliaryInputs, read_auxiliary, require_date
from curvecli.jobs.steps.options import (
    CurveJob,
    Options,
    as_span,
    curve_date,
    curve_job_fields,
    from_options,
)
from curvecli.jobs.steps.workers import end_if_worker, in_order
from curvecli.market_data.market_data import Span
from curvecli.messages.language import Text
from curvecli.messages.message import Message
from curvecli.messages.text import listed
from curvecli.methodology.paths import at_home
from curvecli.readers.files.source import Readable, open_source
from curvecli.readers.reference_rates import ReferenceRates
from curvecli.store.atomic import locked
from curvecli.store.history.config import BatchConfig
from curvecli.store.history.folder import HistoryFolder, node_file
from curvecli.store.history.state import State
from curvecli.store.manifest import REPORT, listed_files
from curvecli.store.reserved import refuse_reserved

Progress = Callable[[str, int, int], None]
"""Receives the stage, and how much of it is done out of how much."""

_FILES_AT_ONCE = 20


@dataclass(frozen=True, kw_only=True)
class BatchJob(CurveJob):
    """What a batch is asked to do."""

    quotes: Sequence[Readable]
    span: Span = (None, None)
    jobs: int = 1
    prune: bool = False

    @classmethod
    def of(cls, options: Options) -> "BatchJob":
        """The job that the options of `batch` ask for."""
        quotes = options["quotes"]
        return from_options(
            cls,
            options,
            **curve_job_fields(options),
            quotes=list(quotes) if isinstance(quotes, list | tuple) else [quotes],
            span=as_span(options["from_"], options["to"]),
        )


def run_batch(job: BatchJob, progress: Progress = lambda stage, done, total: None) -> BatchOutcome:
    """Builds the dates that are new or changed. One that fails does not stop the others."""
    end_if_worker()
    config = BatchConfig(job.choice.methodology, job.output)
    expected = curve_date(job.expect_date, config.methodology, "--expect-date")
    general = job.policy.marked([*job.messages, *job.choice.unused(job.output, history=True)])
    job.policy.enforce(general)
    if job.folder:
        refuse_reserved(job.folder, REPORT, job.force)

    with ExitStack() as stack:

        def open_folder(path: Path) -> HistoryFolder:
            stack.enter_context(locked(path))
            return HistoryFolder(path, config, former=job.choice.former, force=job.force)

        # What a folder holds bears on how files are read; a new one is made only once they are.
        folder = open_folder(job.folder) if job.folder and job.folder.exists() else None
        config = folder.config if folder else config
        read = _read(job, config, folder.state if folder else State(), progress)
        missing = _missing_date(expected, read)
        _refuse_if_nothing_is_read(read, job, missing)
        if job.folder and not folder:
            folder = open_folder(job.folder)

        todo = plan(read, config, folder, job.span if job.prune else None)
        builder = _build(todo, read, config, folder, job, progress)
        state = builder.final_state()
        if corrected := sorted(todo.corrected & builder.built):
            general.append(Message("corrected.rebuilt", dates=listed(corrected)))
        general += job.policy.marked(todo.messages)
        if folder:
            general += job.policy.marked(folder.set_aside(state, todo.pruned))
        outcome = BatchOutcome(
            config=config,
            state=state,
            before=folder.saved if folder else State(),
            built=builder.built,
            read=read,
            blocked=builder.checker.blocked,
            inputs=_inputs(read, job, folder),
            options=_options(job, expected),
            general=general,
            missing=missing,
            advice=_advice(builder.errors),
        )
        if folder:
            progress(Text("writing"), 0, 1)
            outcome.general += folder.finish(state, *history_files(outcome))
    raised = [*(message for _, message in outcome.messages), *general]
    outcome.general += job.policy.unneeded(raised) if not outcome.own_failures else []
    return outcome


def _read(job: BatchJob, config: BatchConfig, state: State, progress: Progress) -> BatchInput:
    methodology = config.methodology
    names = [REPORT, *(listed_files(job.folder / REPORT) or ())] if job.folder else []
    other_files = [job.instruments, *(job.folder / name for name in names if job.folder)]
    auxiliary, own_funding = _auxiliary(job, config, state, expand(job.quotes, other_files))
    given = [
        open_source(one) if isinstance(one, str) and one == "-" else one
        for one in expand(job.quotes, other_files if own_funding else [*other_files, job.funding])
    ]
    reader = FileReader(
        methodology, auxiliary, job.span, policy=job.policy, own_funding=own_funding
    )
    groups = [given[at : at + _FILES_AT_ONCE] for at in range(0, len(given), _FILES_AT_ONCE)]
    files: list[FileResult] = []
    for group in in_order(reader.read_all, groups, min(job.jobs, len(groups))):
        files += group
        progress(Text("reading"), len(files), len(given))
    read = gather(files, job.span, job.policy)

    markets, needed = read.markets, methodology.uses_funding and methodology.first_node.required
    if needed and job.funding is None and (markets.quotes.days[markets.bounds[:-1]] > 1).any():
        raise no_funding(methodology)
    return read


def _auxiliary(
    job: BatchJob, config: BatchConfig, state: State, files: list[Readable]
) -> tuple[AuxiliaryInputs, bool]:
    """The files that go with the quotes, and whether each vector gives its own funding rate.

    It does where `--funding` names one of the vectors, or the same folder or pattern.
    """
    funding = Path(at_home(job.funding)) if isinstance(job.funding, str | os.PathLike) else None
    if funding and not funding.is_file() and funding in _paths(job.quotes):
        return read_auxiliary(None, job.instruments, config.methodology), True
    auxiliary = read_auxiliary(job.funding, job.instruments, config.methodology)
    is_vector = isinstance(auxiliary.funding.file, ReferenceRates)
    if is_vector and funding and funding.resolve() in [one.resolve() for one in _paths(files)]:
        return replace(auxiliary, inputs=auxiliary.inputs[1:]), True
    if auxiliary.funding.file:
        # A rolling download loses old dates, whose curves must not fail for it.
        stored = {
            date: rate
            for markets in [*(one.markets for _, one in state.by_config), state.failed_quotes]
            for date, rate in zip(markets.dates.tolist(), markets.funding.tolist(), strict=True)
            if not np.isnan(rate)
        }
        auxiliary = replace(auxiliary, funding=replace(auxiliary.funding, stored=stored))
    return auxiliary, False


def _paths(given: Sequence[Readable]) -> list[Path]:
    return [Path(at_home(one)) for one in given if isinstance(one, str | os.PathLike)]


def _missing_date(expected: dt.date | None, read: BatchInput) -> CheckError | None:
    try:
        if expected:
            name = read.files[0].name if len(read.files) == 1 else Text("the files")
            require_date(expected, list(read.statuses), name)
    except CheckError as error:
        return error
    return None


def _refuse_if_nothing_is_read(read: BatchInput, job: BatchJob, missing: CheckError | None) -> None:
    """One bad date is a day's bad luck. Many, and no good one, are a mistake in the command."""
    if not read.statuses:
        cause = Text("the files hold no date") + (
            Text(" from --from to --to") if any(job.span) else ""
        )
        raise missing or InputError([*read.unread, cause])
    faults = [error for error in read.errors.values() if not isinstance(error, CheckError)]
    if len(faults) == len(read.statuses) > 1:
        raise _all_failed(read.errors)


def _build(
    todo: Plan,
    read: BatchInput,
    config: BatchConfig,
    folder: HistoryFolder | None,
    job: BatchJob,
    progress: Progress,
) -> HistoryBuilder:
    if folder:
        # A run that brings no good date does not move the folder's other dates to new settings.
        others = folder.state.published - read.statuses.keys() - todo.pruned
        moved = config.differences(folder.recorded) or others - todo.earlier.published
        if others and moved and not len(read.markets):
            raise _all_failed(read.errors)
        writes = config.methodology.grid.days != ()
        folder.begin([node_file(date, config.output) for date in todo.statuses if writes])
    builder = HistoryBuilder(todo, config, folder)
    builder.run(job.jobs, lambda done, total: progress(Text("building"), done, total))
    errors = read.errors | builder.errors
    hopeless = len(read.statuses) > 1 and errors.keys() >= read.statuses.keys()
    if hopeless and not job.policy.strict and (not folder or folder.abandon()):
        raise _all_failed({date: errors[date] for date in read.statuses})
    return builder


def _advice(errors: dict[dt.date, CurveError]) -> str:
    return next((one.hint for one in errors.values() if isinstance(one, DoubtfulRatesError)), "")


def _all_failed(errors: dict[dt.date, CurveError]) -> InputError:
    lines = [prefixed(date, cause_of(error)) for date, error in sorted(errors.items())[:5]]
    hint = _advice(errors) or errors[min(errors)].hint
    return InputError([Text("no date could be built, so nothing was changed"), *lines], hint)


def _inputs(read: BatchInput, job: BatchJob, folder: HistoryFolder | None) -> list[dict[str, str]]:
    """The quotes come first, and then the files that go with them."""
    own = [file for result in read.files for file in result.origin.files]
    own = [*sorted(own, key=lambda file: file.role != "quotes"), *job.choice.files]
    earlier = folder.report.get("inputs", ()) if folder else ()
    files = [*earlier, *map(asdict, dict.fromkeys(own))]
    return list({(file["name"], file["sha256"]): file for file in files}.values())


def _options(job: BatchJob, expected: dt.date | None) -> dict[str, object]:
    dates = {"from": job.span[0], "to": job.span[1], "expect_date": expected}
    flags = {"strict": job.policy.strict, "prune": job.prune}
    return {**{key: date and str(date) for key, date in dates.items()}, **flags}
