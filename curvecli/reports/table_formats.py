"""A table of named columns, as CSV, a workbook, Parquet or a DataFrame, with the same numbers."""

import io
import re
from collections.abc import Sequence
from dataclasses import replace
from functools import lru_cache
from typing import TYPE_CHECKING

import numpy as np

from curvecli.messages.text import printable
from curvecli.reports.digits import (
    Characters,
    joined_rows,
    label_characters,
    number_characters,
    text_characters,
)
from curvecli.reports.workbook import Block, Sheet, workbook_bytes
from curvecli.table import Column, Table

if TYPE_CHECKING:
    import pandas as pd


_ROWS_AT_ONCE = 100_000
_SHIFT = re.compile(r"[+-][0-9.]+bp")


def inert(text: str) -> str:
    """The text in a form that no spreadsheet takes for a formula.

    A signed number of basis points, which names a scenario, cannot be one.

    >>> inert("=1+1"), inert("M_BONOS_091224"), inert("+100bp"), inert("+100bp+A1")
    ("'=1+1", 'M_BONOS_091224', '+100bp', "'+100bp+A1")
    """
    is_risky = text.lstrip().startswith(("=", "+", "-", "@")) and not _SHIFT.fullmatch(text)
    return printable(f"'{text}" if is_risky else text)


def csv_bytes(table: Table, header: bool = True) -> bytes:
    """UTF-8 with LF line ends, on any system."""
    head = b",".join(_field(column.name) for column in table) + b"\n" if header else b""
    between, rows = [b"", *[b","] * (len(table) - 1), b"\n"], [head]
    for start in range(0, len(table[0].values), _ROWS_AT_ONCE):
        part = [replace(one, values=one.values[start : start + _ROWS_AT_ONCE]) for one in table]
        rows.append(joined_rows([_characters(column) for column in part], between))
    return b"".join(rows)


def aligned(table: Table, rows: Sequence[int]) -> list[str]:
    """Some rows under their header, in columns for a person to read."""
    columns = []
    for column in table:
        characters = _characters(replace(column, values=column.values[list(rows)]))
        cells = [column.name, *(row.tobytes().replace(b"\0", b"").decode() for row in characters)]
        width = max(map(len, cells))
        columns.append(
            [c.ljust(width) if column.decimals is None else c.rjust(width) for c in cells]
        )
    return ["  ".join(line).rstrip() for line in zip(*columns, strict=True)]


def table_bytes(table: Table, format: str, title: str) -> bytes:
    """The table as a file of that format."""
    if format == "xlsx":
        return workbook_bytes([Sheet(title, [Block(table)])])
    return _parquet(table) if format == "parquet" else csv_bytes(table)


def data_frame(table: Table) -> "pd.DataFrame":
    """The table for Python."""
    import pandas as pd

    return pd.DataFrame({column.name: column.shown() for column in table})


def _characters(column: Column) -> Characters:
    if column.decimals == 0:
        return _whole_characters(column.values.astype(np.float64, copy=False).tobytes())
    if column.decimals is not None:
        return number_characters(column.values.astype(np.float64, copy=False), column.decimals)
    if column.values.dtype.kind == "M":
        dates, rows = np.unique(column.values, return_inverse=True)
        return text_characters(np.where(np.isnat(dates), b"", dates.astype("S10")).tolist())[rows]
    return label_characters(column.values.tolist(), _field)


@lru_cache(maxsize=1)
def _whole_characters(values: bytes) -> Characters:
    """A history's tables all start with the same column of days."""
    return number_characters(np.frombuffer(values), 0)


def _field(text: str) -> bytes:
    """Semicolons are quoted too: in much of the world Excel splits a line at them."""
    text = inert(text)
    if re.search('[,";]', text):
        text = '"' + text.replace('"', '""') + '"'
    return text.encode(errors="replace")


def _parquet(table: Table) -> bytes:
    import pyarrow as pa
    import pyarrow.parquet as pq

    buffer = io.BytesIO()
    pq.write_table(pa.table({column.name: column.shown() for column in table}), buffer)
    return buffer.getvalue()
