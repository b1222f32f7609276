"""How a published file differs from its hash, or from the table built again."""

from collections.abc import Iterator, Mapping
from pathlib import Path
from typing import Any

import numpy as np

from curvecli.conventions.rounding import last_place_units
from curvecli.errors import InputError
from curvecli.inputs.cells import text
from curvecli.inputs.sheets import read_sheets
from curvecli.inputs.source import Source, open_source
from curvecli.methodology.schema import Methodology
from curvecli.outputs.tables import Column, Table, csv_bytes, inert
from curvecli.runs.node_tables import Form
from curvecli.runs.record import sha256


def slack_of(methodology: Methodology, form: Form) -> int:
    """A solver's last digit may differ between machines; a line between two quotes may not."""
    linear = methodology.interpolate and methodology.interpolate.scheme == "linear"
    return 0 if linear and set(form.columns) <= {"rate", "source"} else 1


def hash_faults(folder: Path, hashes: Mapping[str, str]) -> Iterator[str]:
    """The listed files that are missing or changed."""
    for name, expected in hashes.items():
        if not (folder / name).is_file():
            yield f"{name} is missing"
        elif sha256(open_source(folder / name).data) != expected:
            yield f"{name} has changed: its hash is not the one in the report"


def table_fault(source: Source, table: Table, slack: int) -> str | None:
    """Where a file first differs from a table by more than `slack` units of the last decimal.

    A workbook's bytes depend on the library that wrote it, so values are compared, not bytes.
    """
    if source.name.endswith(".csv") and source.data == csv_bytes(table):
        return None
    try:
        sheet = next(read_sheets(source, None, "utf-8", lambda row: 0))
        header, *rows = (row for row in sheet.rows if any(map(text, row)))
    except (InputError, StopIteration, ValueError):
        return "it cannot be read"
    if header != [column.name for column in table] or any(len(row) != len(header) for row in rows):
        return "its columns are not the rebuilt ones"
    if len(rows) != len(table[0].values):
        return f"it has {len(rows):,} rows, and the rebuilt table {len(table[0].values):,}"
    for place, column in enumerate(table):
        cells = [text(row[place]) for row in rows]
        if (wrong := _differences(cells, column, slack)).any():
            row = int(wrong.argmax())
            rebuilt = (
                csv_bytes([Column("", column.values[row : row + 1], column.decimals)])
                .decode()
                .strip()
            )
            cell = f'row {row + 2}, column "{column.name}"'
            return f"{cell} has {cells[row][:40]}, and the rebuilt table {rebuilt}"
    return None


def _differences(cells: list[str], column: Column, slack: int) -> Any:
    if column.decimals is None:
        names = column.values.astype(str)
        return np.array(
            [cell not in (name, inert(name)) for cell, name in zip(cells, names, strict=True)]
        )
    found = last_place_units(np.array([_number(cell) for cell in cells]), column.decimals)
    wanted = last_place_units(column.values, column.decimals)
    return ~(np.abs(found - wanted) <= slack) & ~(np.isnan(found) & np.isnan(wanted))


def _number(cell: str) -> float:
    try:
        return float(cell or "nan")
    except ValueError:
        return 1e15
