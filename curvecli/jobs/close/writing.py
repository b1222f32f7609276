"""The bytes of a day's folder: its new runs, its tables and its reports."""

import json
import operator
from collections.abc import Callable, Mapping
from dataclasses import replace
from functools import partial
from typing import Any

from curvecli.calibration.closed_day import ClosedDay, DayCurve
from curvecli.jobs.close.job import CloseJob
from curvecli.jobs.steps.breakeven import breakeven
from curvecli.jobs.steps.workers import in_order
from curvecli.market_data.provenance import InputFile
from curvecli.methodology.job_file import BREAKEVEN
from curvecli.reports.day_workbook import day_workbook
from curvecli.store.archive import SavedDay, manifest_of
from curvecli.store.manifest import REPORT
from curvecli.store.result import result_files
from curvecli.store.seal import sha256
from curvecli.store.write_day import LONG_CSV, PAGE, WORKBOOK, day_record, long_csv, with_manifest
from curvecli.store.write_run import Run, run_files


def day_files(
    day: ClosedDay, runs: Mapping[str, Run], job: CloseJob, published: SavedDay | None
) -> dict[str, bytes]:
    """Each file to write, by its path within the day. The report comes last."""
    tasks: dict[str, Callable[[], Any]] = {}
    if job.output.html:
        from curvecli.reports.html.day_page import day_page

        tasks[PAGE] = partial(
            day_page, day, day_record(day, {}, job.record), job.output.report_lang
        )
    tasks[WORKBOOK] = partial(day_workbook, day, job.output.report_lang)
    tasks |= {name: partial(run_files, run) for name, run in runs.items()}
    # Drawing the reports takes most of a close.
    processes = min(job.processes, len(tasks)) if job.output.html else 1
    done = dict(zip(tasks, in_order(operator.call, tasks.values(), processes), strict=True))

    folders = {name: with_manifest(done[name][0], done[name][1], REPORT) for name in runs}
    for one in day.curves:
        if one.is_breakeven and one.status in ("published", "corrected"):
            folders[BREAKEVEN] = _breakeven_files(one, folders)
    digests = {name: one.digest for name, one in published.entries.items()} if published else {}
    digests |= {name: _digest(files[manifest_of(name)]) for name, files in folders.items()}
    record = day_record(day, {one.name: digests[one.name] for one in day.built}, job.record)
    files = {LONG_CSV: long_csv(day)}
    files |= {name: done[name] for name in (WORKBOOK, PAGE) if name in done}
    nested = {f"{name}/{file}": data for name, own in folders.items() for file, data in own.items()}
    return nested | with_manifest(files, record, REPORT)


def _digest(manifest: bytes) -> str:
    return str(json.loads(manifest)["digest"])


def _breakeven_files(one: DayCurve, folders: Mapping[str, Mapping[str, bytes]]) -> dict[str, bytes]:
    """What `breakeven -o` writes of the two runs, once they are published."""
    curves = list(one.curves)
    for index, curve in enumerate(curves):
        if report := folders.get(curve.name, {}).get(REPORT):
            file = InputFile("curve", f"{curve.location}/{REPORT}", sha256(report))
            curves[index] = replace(curve, digest=_digest(report), file=file)
    result = replace(breakeven(curves[0], curves[1], None), messages=list(one.messages))
    return with_manifest(*result_files(result, {}), manifest_of(BREAKEVEN))
