"""A table of named columns, as CSV, a workbook, Parquet or a DataFrame, with the same numbers."""

import codecs
import io
import re
from collections.abc import Sequence
from dataclasses import replace
from functools import lru_cache
from itertools import chain
from typing import TYPE_CHECKING, Any

import numpy as np
from numpy.typing import NDArray

from curvecli.messages.text import harmless, printable
from curvecli.reports.digits import (
    Characters,
    Lead,
    cell_texts,
    joined_rows,
    label_characters,
    lead_of,
    number_characters,
    taken,
    text_characters,
)
from curvecli.table import Column, Table

if TYPE_CHECKING:
    import pandas as pd


_WIDEST_TEXT = 54
_ROWS_AT_ONCE = 100_000
_SHIFT = re.compile(r"[+-][0-9.]+bp")

_last_days: list[tuple[NDArray[Any], Lead | None]] = []


def inert(text: str) -> str:
    """The text in a form that no spreadsheet takes for a formula.

    A signed number of basis points, which names a scenario, cannot be one.

    >>> inert("=1+1"), inert("M_BONOS_091224"), inert("+100bp"), inert("+100bp+A1")
    ("'=1+1", 'M_BONOS_091224', '+100bp', "'+100bp+A1")
    """
    is_risky = text.lstrip().startswith(("=", "+", "-", "@")) and not _SHIFT.fullmatch(text)
    return harmless(f"'{text}" if is_risky else text)


def csv_bytes(table: Table, header: bool = True, bom: bool = False) -> bytes:
    """UTF-8 with LF line ends, on any system. Excel needs `bom` to show accents properly."""
    head = b",".join(_field(column.name) for column in table) + b"\n" if header else b""
    rows: list[bytes | bytearray] = [codecs.BOM_UTF8 if bom else b"", head]
    for part in _in_parts(table):
        lead = _days_lead(part[0])
        columns = [_characters(column) for column in (part[1:] if lead else part)]
        commas = [b","] * (len(table) - 1)
        rows.append(joined_rows(columns, [*commas, b"\n"] if lead else [b"", *commas, b"\n"], lead))
    return b"".join(rows)


def aligned(table: Table, rows: Sequence[int], width: int = 80) -> list[str]:
    """Some rows under their header, in columns for a person to read.

    Columns that do not fit the width go in another block below, which repeats the first column.
    """
    first, *others = (_padded(replace(one, values=one.values[list(rows)])) for one in table)
    blocks = [[first]]
    for column in others:
        used = sum(len(one[0]) + 2 for one in blocks[-1])
        if used + len(column[0]) > width and len(blocks[-1]) > 1:
            blocks.append([first])
        blocks[-1].append(column)
    lines = (["", *map("  ".join, zip(*block, strict=True))] for block in blocks)
    return [line.rstrip() for line in chain.from_iterable(lines)][1:]


def _padded(column: Column) -> list[str]:
    """The heading and the cells, all of one width. Long text is cut, and a number never is."""
    if column.decimals is None and column.values.dtype.kind != "M":
        texts = (printable(str(value or "")) for value in column.values.tolist())
        cells = [
            one if len(one) <= _WIDEST_TEXT else f"{one[: _WIDEST_TEXT - 1]}…" for one in texts
        ]
    else:
        cells = cell_texts(_characters(column))
    if column.decimals is not None:
        cells = [re.sub(r"^-?\d{4,}", lambda whole: f"{int(whole[0]):,}", cell) for cell in cells]
    cells.insert(0, printable(column.name))
    width = max(map(len, cells))
    return [cell.ljust(width) if column.decimals is None else cell.rjust(width) for cell in cells]


def table_bytes(table: Table, format: str, title: str, bom: bool = False) -> bytes:
    """The table as a file of that format."""
    if format == "xlsx":
        from curvecli.reports.workbook import Block, Sheet, workbook_bytes

        return workbook_bytes([Sheet(title, [Block(table)])])
    return _parquet(table) if format == "parquet" else csv_bytes(table, bom=bom)


def data_frame(table: Table) -> "pd.DataFrame":
    """The table for Python."""
    import pandas as pd

    return pd.DataFrame({column.name: column.shown() for column in table})


def _characters(column: Column) -> Characters:
    if column.decimals is not None:
        return number_characters(column.values.astype(np.float64, copy=False), column.decimals)
    if column.values.dtype.kind == "M":
        dates, rows = np.unique(column.values, return_inverse=True)
        texts = np.where(np.isnat(dates), b"", dates.astype("S10")).tolist()
        return taken(text_characters(texts), rows)
    return label_characters(column.values.tolist(), _field)


def _in_parts(table: Table) -> list[Table]:
    """Some rows at a time, so that the characters of a long table take little memory."""
    if (count := len(table[0].values)) <= _ROWS_AT_ONCE:
        return [table] if count else []
    return [
        [replace(one, values=one.values[start : start + _ROWS_AT_ONCE]) for one in table]
        for start in range(0, count, _ROWS_AT_ONCE)
    ]


def _days_lead(column: Column) -> Lead | None:
    """A history's tables all start with the same column of days, which is thus formatted once."""
    if column.decimals != 0:
        return None
    for days, lead in _last_days:
        if np.array_equal(days, column.values):
            return lead
    lead = lead_of(_characters(column))
    _last_days[:] = [(column.values.copy(), lead)]
    return lead


@lru_cache(maxsize=64)
def _field(text: str) -> bytes:
    """Semicolons and tabs are quoted too, since Excel may split a line at them."""
    text = inert(text)
    if re.search('[,";\t\n\r]', text):
        text = '"' + text.replace('"', '""') + '"'
    return text.encode(errors="replace")


def _parquet(table: Table) -> bytes:
    import pyarrow as pa
    import pyarrow.parquet as pq

    buffer = io.BytesIO()
    pq.write_table(pa.table({column.name: column.shown() for column in table}), buffer)
    return buffer.getvalue()
