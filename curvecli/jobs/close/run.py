"""One close from start to finish."""

import datetime as dt
from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from dataclasses import dataclass, replace
from pathlib import Path

from curvecli.calibration.closed_day import ClosedDay
from curvecli.errors import CheckError, CurveError, InputError, prefixed
from curvecli.errors.policy import accept_hint
from curvecli.jobs.close.archived import ArchivedDays
from curvecli.jobs.close.assembly import DayAssembler, StoredFailureError, funding_of
from curvecli.jobs.close.curves import CurveBuilder, Located, build_all, locate, without_stand_in
from curvecli.jobs.close.files import AbsentError, CurveFiles, DayFiles, day_date
from curvecli.jobs.close.job import CloseJob
from curvecli.jobs.close.writing import day_files
from curvecli.jobs.steps.workers import end_if_worker
from curvecli.market_data.provenance import Reading
from curvecli.messages.language import Text
from curvecli.messages.message import Message, warning_lines, without_repeats
from curvecli.messages.text import listed
from curvecli.store.atomic import locked
from curvecli.store.manifest import REPORT
from curvecli.store.publish_day import publish_day, recover
from curvecli.store.write_day import LONG_CSV, PAGE, WORKBOOK
from curvecli.store.write_run import Run


@dataclass(frozen=True)
class Closed:
    """What a close found, and what it did."""

    day: ClosedDay
    readings: Mapping[str, Reading]
    """How each file was read for the first curve that it gave."""
    failures: Mapping[str, CurveError]
    """This run's failures by curve. A failure of the whole day has an empty name."""
    withheld: bool
    """Whether a failure kept everything from being published."""
    folder: Path | None = None
    written: tuple[str, ...] = ()

    def errors(self) -> list[CurveError]:
        """Each failure once, after the names of the curves that it stopped."""
        unread = {str(error): error for error in self.day.unread}
        stopped: dict[str, list[str]] = {text: [] for text in unread}
        for name, error in self.failures.items():
            stopped.setdefault(str(error), []).extend(filter(None, [name]))
        errors = unread | {str(error): error for error in self.failures.values()}
        return [_after_names(", ".join(names), errors[text]) for text, names in stopped.items()]


def _after_names(names: str, error: CurveError) -> CheckError:
    named = [prefixed(names, cause) for cause in error.causes]
    return CheckError(named if names else error.causes, error.hint)


def close_day(job: CloseJob) -> Closed:
    """Builds and publishes the day. It raises only if no curve or no date is found."""
    end_if_worker()
    files = DayFiles(job)
    located = locate(job, files)
    found = [one for one in located.values() if isinstance(one, CurveFiles)]
    if not found:
        raise _nothing_to_build(files, located)
    date = day_date(found, job)
    with _locked_archive(job, date) as archived:
        published = archived.published
        located = without_stand_in(job, located, published.names if published else [])
        assembler = DayAssembler(job, date, archived)
        results = build_all(
            CurveBuilder(job, files, date, archived), located, assembler.apply_strict
        )
        closed = _assemble(assembler, results, files, located)
        if job.archive is None or closed.withheld:
            return closed
        return _publish(closed, results, job, archived, job.archive / str(date))


@contextmanager
def _locked_archive(job: CloseJob, date: dt.date) -> Iterator[ArchivedDays]:
    """The lock covers the checks too, so that each run is compared with what is really there."""
    if job.archive is None:
        yield ArchivedDays()
        return
    with locked(job.archive):
        recover(job.archive)
        yield ArchivedDays.of(job.archive, date, job.force)


def _nothing_to_build(files: DayFiles, located: Located) -> CurveError:
    failed = [one for one in located.values() if not isinstance(one, CurveFiles | AbsentError)]
    if errors := [*files.unread.values(), *failed]:
        causes = dict.fromkeys(cause for error in errors for cause in error.causes)
        return type(errors[0])(list(causes), errors[0].hint)
    lines = []
    for file in files.read:
        types = Text("its types are {types}", types=listed(sorted(file.types), 12))
        cause = types if file.types else Text("its rows have no type")
        lines.append(Text("{name}: no curve can be built from it: ", name=file.source.name) + cause)
    hint = Text("Name its curve in a job file; `curvecli close --init` prints one")
    return InputError(lines, hint)


def _assemble(
    assembler: DayAssembler,
    results: Mapping[str, Run | CurveError],
    files: DayFiles,
    located: Located,
) -> Closed:
    job, published = assembler.job, assembler.archived.published
    curves = assembler.curves(results)
    udi, messages = assembler.udi(curves)
    messages += [
        *job.messages,
        *without_repeats(assembler.misdated),
        *assembler.inconsistencies(curves),
    ]
    inputs = [*job.inputs, *(file for one in curves for file in one.inputs)]
    used = {file.sha256 for file in inputs}
    located_in = {
        f.source for one in located.values() if isinstance(one, CurveFiles) for f in one.dates
    }
    some_failed = any(not isinstance(one, CurveFiles | AbsentError) for one in located.values())
    for file in files.read:
        inputs.append(own := file.source.as_input("quotes"))
        if own.sha256 not in used and file.source not in located_in and not some_failed:
            code = "other-paper" if file.types else "unused-file"
            messages.append(Message(code, name=file.source.name))
    messages += [note for one in curves if len(one.curves) == 1 for note in one.curves[0].messages]
    messages = job.policy.marked(messages)

    failures = {
        one.name: one.error
        for one in curves
        if one.error and one.status == "failed" and not isinstance(one.error, StoredFailureError)
    }
    was_published = (
        [name for name, one in published.entries.items() if one.digest] if published else []
    )
    withheld = any(name in was_published for name in failures) or not any(
        one.curves for one in curves
    )
    if blocking := job.policy.blocking(messages):
        failures[""], withheld = CurveError(warning_lines(blocking), accept_hint(blocking)), True
    first_of_each = {file.sha256: file for file in reversed(inputs)}
    day = ClosedDay(
        date=assembler.date,
        curves=curves,
        messages=messages,
        unread=list(files.unread.values()),
        inputs=[file for file in dict.fromkeys(inputs) if first_of_each[file.sha256] == file],
        funding=funding_of(curves),
        udi=udi,
        superseded=assembler.archived.superseded,
    )
    if not failures:
        day = replace(day, messages=[*messages, *job.policy.unneeded(day.all_messages)])
    runs = [run for run in results.values() if isinstance(run, Run)]
    readings = {run.read.inputs[0].name: run.read.reading for run in reversed(runs)}
    return Closed(
        day, readings=dict(reversed(readings.items())), failures=failures, withheld=withheld
    )


def _publish(
    closed: Closed,
    results: Mapping[str, Run | CurveError],
    job: CloseJob,
    archived: ArchivedDays,
    folder: Path,
) -> Closed:
    """A new version is written only if it has a new curve, a corrected one, or another UDI."""
    day, published = closed.day, archived.published
    new = [one.name for one in day.curves if one.status in ("published", "corrected")]
    udi = day.udi and day.udi.value
    if published and not new and udi == (published.udi and published.udi.value):
        return replace(closed, folder=folder)
    runs = {name: run for name in new if isinstance(run := results.get(name), Run)}
    files = day_files(day, runs, job, published)
    # A damaged day keeps nothing of ours in place, since none of it can be trusted.
    ours = [one.name for one in day.curves if one.status not in ("unchanged", "kept")]
    publish_day(folder, files, [*ours, LONG_CSV, WORKBOOK, PAGE, REPORT], len(day.superseded))
    written = dict.fromkeys(name.partition("/")[0] for name in files)
    return replace(closed, folder=folder, written=tuple(written))
