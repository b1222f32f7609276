"""Macro series, read and joined to the dates of a history."""

import numpy as np

from curvecli.analytics.history import Macro
from curvecli.conventions.arrays import ONE_DAY, Dates, Floats, days_between
from curvecli.errors import InputError
from curvecli.messages.language import Text
from curvecli.messages.message import Message
from curvecli.messages.text import listed, plain, quoted
from curvecli.methodology.schema import Input
from curvecli.readers.files.source import Readable, open_source
from curvecli.readers.tables.dates import month_start, parse_dates
from curvecli.readers.tables.raw_table import RawTable
from curvecli.readers.tables.series import Series, read_series

_STALE_SPACINGS = 3
_PERIOD_MONTHS = {"Mensual": 1, "Trimestral": 3, "Anual": 12}


def read_macro(given: Readable, wanted: str | None, dates: Dates, settings: Input) -> Macro:
    """Every series in the file, or those that `wanted` names, with commas between."""
    source = open_source(given)
    table = read_series(source, settings.sheet, "input.sheet")
    by_name = {plain(heading): heading for heading in table.headings}
    names = (
        [by_name.get(plain(name), name) for name in wanted.split(",")] if wanted else table.headings
    )
    if unknown := [quoted(name) for name in names if name not in table.headings]:
        raise InputError(
            Text(
                "{name}: no series is named {unknown}; it has {headings}",
                name=table.table.name,
                unknown=listed(unknown),
                headings=listed(table.headings, 12),
            )
        )
    messages = list(table.table.messages)
    _date_periods_by_their_ends(table.table, messages)
    chosen = (table.series(name, settings.date_order, lambda _: 0) for name in names)
    columns = [_as_of(series, dates, table.table.name, messages) for series in chosen]
    return Macro(names, np.column_stack(columns), messages, source.as_input("macro"))


def _date_periods_by_their_ends(table: RawTable, messages: list[Message]) -> None:
    """A month's figure is not known before the month ends, though SIE dates it on the first."""
    titles = " ".join(title for _, _, title in table.titles if title.startswith("Periodicidad"))
    months = next((count for word, count in _PERIOD_MONTHS.items() if word in titles), 0)
    cells, moved = table.cells["date"], False
    for index, cell in enumerate(cells):
        start = month_start(cell)
        if start is None and months:
            start = parse_dates([cell], "dmy").readings["dmy"][0].item()
        if start is not None and start.day == 1:
            following = np.datetime64(start, "M") + np.timedelta64(months or 1, "M")
            cells[index] = str(following - ONE_DAY)
            moved = True
    if moved:
        messages.append(Message("period-ends"))


def _as_of(series: Series, dates: Dates, file: str, messages: list[Message]) -> Floats:
    if series.faults:
        raise InputError(
            [line for lines in series.faults.values() for line in lines],
            Text("Fix the cells, or choose columns with --series"),
        )
    order = np.argsort(series.dates, kind="stable")
    known, values = series.dates[order], series.values[order]
    if (clash := (known[1:] == known[:-1]) & (values[1:] != values[:-1])).any():
        raise InputError(
            Text(
                "{file}: {heading} has two values for {known}",
                file=file,
                heading=quoted(series.heading),
                known=known[1:][clash][0],
            )
        )
    latest = np.searchsorted(known, dates, side="right") - 1
    if len(np.unique(values[latest[latest >= 0]])) < 2:
        raise InputError(
            Text(
                "{file}: {heading} does not vary from {first} to {last}",
                file=file,
                heading=quoted(series.heading),
                first=dates[0],
                last=dates[-1],
            ),
            Text("Choose columns with --series"),
        )
    spacing = max(np.median(days_between(known[:-1], known[1:])), 3)
    ages = days_between(known[latest], dates) * (latest >= 0)
    if ages.max() > _STALE_SPACINGS * spacing:
        oldest = ages.argmax()
        last, until = known[latest[oldest]], dates[oldest]
        messages.append(Message("stale-series", name=series.heading, last=last, until=until))
    return np.where(latest >= 0, values[latest], np.nan)
