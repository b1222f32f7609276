"""From the rows of a file to positions, with every bad cell named at once."""

import datetime as dt
import re
from collections.abc import Mapping
from dataclasses import dataclass

import numpy as np

from curvecli.conventions.arrays import Flags, Floats, Ints, Texts
from curvecli.instruments.swap import SwapConventions
from curvecli.messages.language import Text
from curvecli.messages.message import Message
from curvecli.messages.text import listed, quoted
from curvecli.methodology.schema import Input
from curvecli.portfolio.positions import Positions
from curvecli.portfolio.products.bonds import HOLDINGS, Holdings
from curvecli.portfolio.products.swaps import SWAPS
from curvecli.readers.files.cells import is_error, text
from curvecli.readers.files.source import Source
from curvecli.readers.positions.dates import (
    RowDates,
    row_dates,
    rows_of_the_day,
    sure_dates,
    unheld_warnings,
)
from curvecli.readers.positions.lost_data_checks import (
    check_split_amounts,
    ditto_warnings,
    total_warnings,
)
from curvecli.readers.positions.sides import exclusion_reasons, signed_quantities
from curvecli.readers.positions.swap_terms import read_swap_terms
from curvecli.readers.positions.table import OTHER, PositionTable, position_tables
from curvecli.readers.tables.columns import Columns
from curvecli.readers.tables.numbers import parse_numbers
from curvecli.readers.tables.raw_table import RawTable

_SWAP_FIELDS = (
    "index",
    "start",
    "tenor",
    "maturity",
    "rate",
    "notional",
    "pay",
    "margin",
    "period_days",
)
_LARGEST = 1e15


@dataclass(frozen=True, eq=False)
class PositionsFile:
    """One file's positions."""

    positions: Positions
    skipped: list[int]
    """The rows of titles and totals."""
    messages: list[Message]
    blocks: Ints
    """For each position, the number of the header that it stands under."""
    date: dt.date | None
    """The day that the file says its positions are of."""


def read_positions(
    source: Source, settings: Input, today: dt.date, conventions: Mapping[str, SwapConventions]
) -> PositionsFile:
    """Reads bonds, swaps or both, from every sheet that has any.

    A file of several dates gives those of `today`. `conventions` are those of each index's swaps.
    """
    tables, messages = position_tables(source, settings.encoding), list[Message]()
    parts, dates, starts = [], [], []
    for table in tables:
        columns = Columns(table)
        dates.append(row_dates(columns, today, settings))
        parts.append(_positions(table, columns, conventions, settings, messages))
        starts.append(np.isin(np.arange(len(table)), [0, *table.blocks]))
        messages += unheld_warnings(table, today, settings)
        # A spreadsheet writes a quotation mark as four, and never as a stray one.
        messages += ditto_warnings(table) if not table.sheet and b'""""' not in source.data else []
    if len(sheets := dict.fromkeys(table.sheet for table in tables)) > 1:
        messages.append(Message("many-sheets", name=source.name, sheets=listed(list(sheets))))
    positions, heading = Positions.joined(parts), max(one.heading for one in dates)
    column = RowDates(heading, np.concatenate([one.dates for one in dates]))
    kept, date = rows_of_the_day(positions, column, today, messages)
    return PositionsFile(
        positions=positions if kept.all() else positions.take(kept),
        skipped=[number for table in tables for _, number, _ in table.titles],
        messages=messages,
        blocks=np.cumsum(np.concatenate(starts), dtype=np.int64)[kept],
        date=date,
    )


def _positions(
    table: PositionTable,
    columns: Columns,
    conventions: Mapping[str, SwapConventions],
    settings: Input,
    messages: list[Message],
) -> Positions:
    _check_last_row(table, columns)
    check_split_amounts(table, columns, messages)
    names = _instruments(table)
    excluded = exclusion_reasons(table, names, settings)
    of_swaps = "index" in table.cells and "notional" in table.cells
    is_swap = np.array(
        [
            of_swaps and (bool(index) or not name)
            for index, name in zip(table.texts("index"), names, strict=True)
        ]
    )
    excluded[is_swap & (excluded == "derivative")] = ""
    held = excluded == ""
    written = _amounts(columns, "quantity", held & ~is_swap)
    titles, of_sides = signed_quantities(columns, written, held & ~is_swap, settings, messages)
    notional = _amounts(columns, "notional", held & is_swap)
    quantity = np.where(is_swap, notional, titles)
    name_field = "instrument" if "instrument" in columns else "series"
    columns.fault_rows(held & ~is_swap & (names == ""), name_field, Text("no security is named"))
    is_swap &= held
    swaps, labels = read_swap_terms(columns, is_swap, quantity, conventions, settings, messages)
    holdings = Holdings(maturity=sure_dates(table, "maturity", settings.date_order)[~is_swap])
    for index in np.flatnonzero(~held).tolist():
        columns.faults.pop(index, None)
    columns.raise_faults()

    net = -notional
    net[is_swap] *= np.where(swaps.pays_fixed, -1, 1)
    counted = {
        "quantity": [written, titles, np.abs(written), titles * held],
        "notional": [notional, net, -net],
    }
    messages += total_warnings(table, counted)
    names[is_swap] = [name or label for name, label in zip(names[is_swap], labels, strict=True)]
    given = _texts(table, "position")
    if "position" in of_sides:
        given[~is_swap] = ""
    return Positions(
        position=np.where(given == "", names, given),
        instrument=names,
        quantity=quantity,
        curve=_texts(table, "curve"),
        product=np.where(is_swap, SWAPS.name, HOLDINGS.name).astype(object),
        excluded=excluded,
        place=np.full(len(table), table.name, object),
        row=np.array(table.rows, np.float64),
        others=_carried(table, of_swaps, of_sides),
        terms={HOLDINGS.name: holdings, SWAPS.name: swaps},
    )


def _check_last_row(table: RawTable, columns: Columns) -> None:
    for index, (has, should) in table.ragged.items():
        if has < should and index == len(table) - 1 and len(table.ragged) == 1:
            cause = Text(
                "the file is cut off: its last row has {has} of {should} fields",
                has=has,
                should=should,
            )
            columns.fault(index, None, cause)


def _texts(table: RawTable, field: str) -> Texts:
    return np.array(table.texts(field), dtype=object)


def _instruments(table: RawTable) -> Texts:
    """Each row's ticker: its own, or its type, issuer and series joined as vendors join them."""
    parts = zip(
        *(table.texts(field) for field in ("instrument", "type", "issuer", "series")), strict=True
    )
    return np.array(
        [
            own
            if own.count("_") == 2 or not series
            else f"{code.removesuffix('.0')}_{issuer}_{series}"
            for own, code, issuer, series in parts
        ],
        dtype=object,
    )


def _amounts(columns: Columns, field: str, rows: Flags) -> Floats:
    """`1,500` is fifteen hundred, as in Mexico. `1.500` is refused unless its column settles it."""
    cells, mark = columns.table.cells.get(field, [""] * len(rows)), columns.usual_mark or "."
    parsed = parse_numbers(cells, usual_mark=mark)
    torn = re.compile(rf"\(?[-−]?\$? ?[1-9]\d{{0,2}}\{mark}\d{{3}}\)?")
    doubted = np.array(
        [
            not parsed.mark and isinstance(cell, str) and bool(torn.fullmatch(cell.strip()))
            for cell in cells
        ]
    )
    for index in np.flatnonzero(
        rows & (doubted | parsed.percent | ~(np.abs(parsed.values) < _LARGEST))
    ).tolist():
        cell = text(cells[index])
        cause = (
            Text("cannot read {text} as a number", text=quoted(cell))
            if cell or is_error(cells[index])
            else Text("the {field} is blank", field=Text(field))
        )
        if doubted[index]:
            cause = Text(
                "{cell} could be thousands or decimals; write it without the separator",
                cell=quoted(cell),
            )
        columns.fault(index, field, cause)
    return parsed.values


def _carried(table: RawTable, of_swaps: bool, of_sides: list[str]) -> dict[str, Texts]:
    """All but what the table of positions already shows, and a swap's terms."""
    shown = ("position", "instrument", "quantity", "curve", *(_SWAP_FIELDS if of_swaps else ()))
    return {
        field.removeprefix(OTHER) if field.startswith(OTHER) else table.headings[field]: _texts(
            table, field
        )
        for field in table.cells
        if field not in shown or field in of_sides
    }
