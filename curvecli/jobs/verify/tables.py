"""How a published table differs from the one that is built again."""

import re
from codecs import BOM_UTF8
from typing import Any

import numpy as np

from curvecli.conventions.rounding import last_place_units
from curvecli.errors import InputError
from curvecli.messages.language import Text
from curvecli.methodology.schema import Methodology
from curvecli.readers.files.cells import text
from curvecli.readers.files.csv_text import split_lines
from curvecli.readers.files.sheets import read_sheets
from curvecli.readers.files.source import Source
from curvecli.reports.node_table import OutputOptions
from curvecli.reports.table_formats import csv_bytes, inert
from curvecli.table import Column, Table


def digit_tolerance(methodology: Methodology, output: OutputOptions) -> int:
    """In units of the last decimal. A solver's may differ between machines, and a line's not."""
    return 0 if methodology.has_straight_lines and set(output.columns) <= {"rate", "source"} else 1


def table_fault(source: Source, table: Table, tolerance: int) -> str | None:
    """Where a file first differs from a table by more than `tolerance` units of the last decimal.

    A workbook's bytes depend on the library that wrote it, so values are compared, not bytes.
    """
    if source.name.endswith(".csv") and source.data.removeprefix(BOM_UTF8) == csv_bytes(table):
        return None
    try:
        sheet = next(read_sheets(source, None, "utf-8", lambda row: 0))
        header, *rows = (row for row in sheet.rows if any(map(text, row)))
    except (InputError, StopIteration, ValueError):
        return Text("it cannot be read")
    if header != [column.name for column in table] or any(len(row) != len(header) for row in rows):
        return Text("its columns are not the rebuilt ones")
    if len(rows) != len(table[0].values):
        return Text(
            "it has {count:,} rows, and the rebuilt table {rebuilt:,}",
            count=len(rows),
            rebuilt=len(table[0].values),
        )
    for index, column in enumerate(table):
        cells = [text(row[index]) for row in rows]
        if (wrong := _differences(cells, column, tolerance)).any():
            row = int(wrong.argmax())
            wanted = Column("", column.values[row : row + 1], column.decimals)
            rebuilt = csv_bytes([wanted]).decode().strip()
            cell = Text('row {row}, column "{name}"', row=row + 2, name=column.name)
            return Text(
                "{cell} has {cells}, and the rebuilt table {rebuilt}",
                cell=cell,
                cells=cells[row][:40],
                rebuilt=rebuilt,
            )
    return None


def _differences(cells: list[str], column: Column, tolerance: int) -> Any:
    if column.decimals is None:
        names = column.values.astype(str)
        return np.array(
            [not _is_written_as(name, cell) for cell, name in zip(cells, names, strict=True)]
        )
    found = last_place_units(np.array([_number(cell) for cell in cells]), column.decimals)
    wanted = last_place_units(column.values, column.decimals)
    return ~(np.abs(found - wanted) <= tolerance) & ~(np.isnan(found) & np.isnan(wanted))


def _is_written_as(name: str, cell: str) -> bool:
    """Release 0.1 wrote a replacement character for each line break or tab."""
    if cell == name:
        return True
    forms = (name, inert(name))
    lines = ("\n".join(split_lines(form)) for form in forms)
    return cell in (*forms, *lines, *(re.sub("[\t\n\r]", "\ufffd", form) for form in forms))


def _number(cell: str) -> float:
    try:
        return float(cell or "nan")
    except ValueError:
        return 1e15
