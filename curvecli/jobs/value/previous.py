"""The earlier valuation that `--previous` names, and whether its curves still stand."""

import datetime as dt
from collections.abc import Sequence
from contextlib import suppress
from dataclasses import replace
from functools import partial
from pathlib import Path

import numpy as np

from curvecli.calibration.sourced_curve import SourcedCurve
from curvecli.errors import CurveError, InputError
from curvecli.jobs.steps.load import load_curve
from curvecli.jobs.value.curves import same_discounts
from curvecli.jobs.value.job import ValueJob
from curvecli.market_data.provenance import InputFile
from curvecli.messages.language import Text
from curvecli.messages.message import Message
from curvecli.messages.text import listed
from curvecli.portfolio.previous import PreviousValuation
from curvecli.securities.format_2_corrections import with_peso_prices
from curvecli.store.consistent_reads import read_consistently
from curvecli.store.manifest import REPORT
from curvecli.store.valuation import PREVIOUS_BOOK, finish_publishing, open_valuation


def previous_valuation(
    job: ValueJob,
    date: dt.date,
    archives: Sequence[Path],
    inputs: list[InputFile],
    messages: list[Message],
) -> PreviousValuation | None:
    """The valuation that P&L starts from, if any. `archives` are those of today's curves."""
    if job.previous is None:
        return None
    finish_publishing(job.previous)
    before, file = read_consistently(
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
    inputs.append(file)
    return _corrected(before, messages)


def _corrected(before: PreviousValuation, messages: list[Message]) -> PreviousValuation:
    """Without the prices that an earlier release overstated."""
    securities, excess = with_peso_prices(before.market.securities)
    if names := securities.quotes.instrument[excess != 1].tolist():
        messages.append(Message("corrected-value", names=listed(names)))
    value = before.value / np.append(excess, 1)[securities.rows_of(before.positions.instrument)]
    return replace(before, value=value, market=replace(before.market, securities=securities))


def _opened(
    folder: Path, date: dt.date, is_output: bool
) -> tuple[PreviousValuation | None, InputFile | None]:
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


def _curve_warnings(before: PreviousValuation, archives: Sequence[Path]) -> list[Message]:
    """For the earlier curves that have been corrected since, or that stand with their warnings."""
    corrected, messages = [], []
    for name, curve in before.market.curves.items():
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
