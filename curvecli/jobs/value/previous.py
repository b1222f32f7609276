"""The earlier valuation that `--previous` names, and whether its curves still stand."""

import datetime as dt
from collections.abc import Sequence
from contextlib import suppress
from functools import partial
from pathlib import Path

from curvecli.calibration.sourced_curve import SourcedCurve
from curvecli.errors import CurveError, InputError
from curvecli.jobs.load import load_curve
from curvecli.jobs.value.curves import same_discounts
from curvecli.jobs.value.job import ValueJob
from curvecli.market_data.provenance import InputFile
from curvecli.messages.language import Text
from curvecli.messages.message import Message
from curvecli.messages.text import listed
from curvecli.risk.portfolio.snapshot import Snapshot, with_peso_prices
from curvecli.store.manifest import REPORT
from curvecli.store.steady import read_steadily
from curvecli.store.valuation import PREVIOUS_BOOK, finish_publishing, open_valuation


def previous_snapshot(
    job: ValueJob,
    date: dt.date,
    archives: Sequence[Path],
    inputs: list[InputFile],
    messages: list[Message],
) -> Snapshot | None:
    """The valuation that P&L starts from, if any. `archives` are those of today's curves."""
    if job.previous is None:
        return None
    finish_publishing(job.previous)
    before, file = read_steadily(
        job.previous, partial(_opened, job.previous, date, job.replaces_previous)
    )
    if before is None or file is None:
        messages.append(Message("first-run.pnl", name=job.previous))
        return None
    if before.date > date:
        raise InputError(
            Text(
                "{previous} is a valuation of {date}, which is after {other_date}",
                previous=job.previous,
                date=before.date,
                other_date=date,
            )
        )
    if before.date == date:
        messages.append(Message("date-not-advanced.pnl", name=job.previous))
    else:
        messages += _curve_warnings(before, archives)
    before, corrections = with_peso_prices(before)
    inputs.append(file)
    messages += corrections
    return before


def _opened(
    folder: Path, date: dt.date, is_output: bool
) -> tuple[Snapshot | None, InputFile | None]:
    """A run that replaces its own date's valuation starts from where that one did."""
    if is_output and not (folder / REPORT).exists():
        return None, None
    saved = open_valuation(folder)
    if is_output and saved.report["date"] == str(date):
        if PREVIOUS_BOOK in saved.report["files"]:
            return saved.snapshot(PREVIOUS_BOOK), saved.file
        if not saved.report["pnl"]:
            return None, None
    return saved.snapshot(), saved.file


def _curve_warnings(before: Snapshot, archives: Sequence[Path]) -> list[Message]:
    """For the earlier curves that have been corrected since, or that stand with their warnings."""
    corrected, messages = [], []
    for name, curve in before.curves.items():
        if not (current := _as_it_stands(curve, archives)):
            continue
        if same_discounts(curve, current):
            messages += [one.said_of(str(before.date)) for one in current.unaccepted]
        else:
            corrected.append(name)
    if corrected:
        messages.append(Message("superseded-curves", names=listed(corrected), date=before.date))
    return messages


def _as_it_stands(curve: SourcedCurve, archives: Sequence[Path]) -> SourcedCurve | None:
    """The curve of the same date that its folder holds now.

    That folder may have moved, or be relative to another place, so today's archives are tried too.
    """
    folders = [Path(curve.location), *(one / str(curve.date) / curve.name for one in archives)]
    for folder in filter(Path.is_dir, folders):
        with suppress(CurveError):
            return load_curve(folder, curve.date, "--date ")
    return None
