"""Macro series, joined to a history as of each date."""

from dataclasses import dataclass

import numpy as np

from curvecli.conventions.arrays import Dates, Floats, days_between
from curvecli.errors import InputError, listed, quoted
from curvecli.inputs.cells import plain
from curvecli.inputs.series import Series, read_series
from curvecli.inputs.source import Readable, open_source
from curvecli.methodology.schema import Input
from curvecli.notices import Notice

_STALE_SPACINGS = 3


@dataclass(frozen=True)
class Macro:
    """For each date, the latest value dated then or before; NaN before a series starts."""

    names: list[str]
    values: Floats
    notices: list[Notice]


def read_macro(given: Readable, wanted: str | None, dates: Dates, settings: Input) -> Macro:
    """Every series in the file, or those that `wanted` names, with commas between."""
    table = read_series(open_source(given), settings.sheet, "input.sheet")
    by_name = {plain(heading): heading for heading in table.headings}
    names = (
        [by_name.get(plain(name), name) for name in wanted.split(",")] if wanted else table.headings
    )
    if unknown := [quoted(name) for name in names if name not in table.headings]:
        raise InputError(
            f"{table.table.name}: no series is named {listed(unknown)};"
            f" it has {listed(table.headings, 12)}"
        )
    notices = list(table.table.notices)
    columns = [
        _as_of(
            table.series(name, settings.date_order, lambda _: 0), dates, table.table.name, notices
        )
        for name in names
    ]
    return Macro(names, np.column_stack(columns), notices)


def _as_of(series: Series, dates: Dates, file: str, notices: list[Notice]) -> Floats:
    if series.faults:
        raise InputError(
            [line for lines in series.faults.values() for line in lines],
            "Mend the cells, or choose columns with --series",
        )
    order = np.argsort(series.dates, kind="stable")
    known, values = series.dates[order], series.values[order]
    if (clash := (known[1:] == known[:-1]) & (values[1:] != values[:-1])).any():
        raise InputError(
            f"{file}: {quoted(series.heading)} has two values for {known[1:][clash][0]}"
        )
    latest = np.searchsorted(known, dates, side="right") - 1
    if len(np.unique(values[latest[latest >= 0]])) < 2:
        raise InputError(
            f"{file}: {quoted(series.heading)} does not vary from {dates[0]} to {dates[-1]}",
            "Choose columns with --series",
        )
    spacing = max(np.median(days_between(known[:-1], known[1:])), 3)
    if days_between(known[-1:], dates[-1:])[0] > _STALE_SPACINGS * spacing:
        notices.append(Notice("stale-series", name=series.heading, last=known[-1]))
    return np.where(latest >= 0, values[latest], np.nan)
