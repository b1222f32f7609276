"""Refusing a sheet that a far cell makes huge, before calamine lays out its whole rectangle.

Only cells with a value count, as only they do for calamine. A cheap bound on the rectangle comes
first, so that an ordinary sheet is not read twice.
"""

import io
import re
import struct
from collections.abc import Iterable, Iterator
from itertools import pairwise
from typing import Any, TypeAlias
from xml.etree import ElementTree

from curvecli.errors import InputError
from curvecli.messages.language import Text
from curvecli.messages.text import quoted
from curvecli.readers.files.sheet_cells import (
    attribute,
    cell_name,
    column_number,
    is_laid_out_as_excel,
    ods_cells,
    open_xls,
    xlsx_cells,
)
from curvecli.readers.files.source import MOST_CELLS

Place: TypeAlias = tuple[int, int]
"""A row and a column, from zero."""

_FREE_CELLS = 1_000_000
_MOST_SPREAD = 10
"""Past `_FREE_CELLS`, how many times its rows and columns in use a sheet may span."""

_LAST_ROW, _LAST_COLUMN = 2**20, 2**14
_FILLED = re.compile(rb'<c r="([A-Z]+)(\d+)"[^>/]*>\s*(?:<f[^>]*>(?:[^<]*</f>)?\s*)?<(?:v|is)[ >]')
_XLS_DIMENSIONS = re.compile(rb"\x00\x02\x0e\x00(.{12})\x00\x00", re.DOTALL)


def check_xlsx(file: str, sheet: str, xml: bytes) -> None:
    """Checks one sheet, given as its XML."""
    filled = xml.count(b"</v>") + xml.count(b"</is>")
    if not is_laid_out_as_excel(xml):
        cells = (
            (row, column)
            for row, column, cell in xlsx_cells(xml)
            if cell.find("{*}v") is not None or cell.find("{*}is") is not None
        )
        _check(file, sheet, cells)
    elif _extent(xml) > _limit(filled):
        found = _FILLED.finditer(xml)
        _check(file, sheet, ((int(one[2]) - 1, column_number(one[1].decode())) for one in found))


def check_ods(file: str, xml: bytes) -> None:
    """Checks every sheet, since calamine reads them all as it opens the file."""
    if re.search(rb"""-repeated=["']\d{3}""", xml):
        for table in ElementTree.parse(io.BytesIO(xml)).iterfind(".//{*}table"):
            _check(file, attribute(table, "name"), _ods_places(table))


def check_xls(file: str, data: bytes) -> None:
    """Checks every sheet, if one declares more cells than a file of this size could fill."""
    import xlrd

    declared = (struct.unpack("<IIHH", found) for found in _XLS_DIMENSIONS.findall(data))
    if any(
        end <= 2**16 and right <= 2**8 and (end - top) * (right - left) > _limit(len(data) // 20)
        for top, end, left, right in declared
    ):
        for sheet in open_xls(data, formatting_info=False):
            places = (
                (row, column)
                for row in range(sheet.nrows)
                for column, kind in enumerate(sheet.row_types(row))
                if kind != xlrd.XL_CELL_EMPTY
            )
            _check(file, sheet.name, places)


def _limit(in_use: int) -> int:
    return min(max(_FREE_CELLS, _MOST_SPREAD * in_use), MOST_CELLS)


def _check(file: str, sheet: str, places: Iterable[Place]) -> None:
    by_row: dict[int, Place] = {}
    by_column: dict[int, Place] = {}
    for place in places:
        by_row.setdefault(place[0], place)
        by_column.setdefault(place[1], place)
        if len(by_row) * len(by_column) > MOST_CELLS:
            raise InputError(
                Text(
                    "{name}: a sheet spans more than the limit of {limit:,} cells",
                    name=file,
                    limit=MOST_CELLS,
                ),
                Text("Delete the stray cells far from the table, or save it as CSV"),
            )
    limit = _limit(len(by_row) * len(by_column))
    if _span(by_row) * _span(by_column) > limit:
        stray = _outlier(max(by_row, by_column, key=lambda lines: _span(lines) / len(lines)))
        beyond = _span(by_row) * _span(by_column) > MOST_CELLS
        raise InputError(
            Text(
                "{name}, sheet {sheet}: cell {cell} lies far from the rest, and makes the sheet"
                " span more than its limit of {limit:,} cells",
                name=file,
                sheet=quoted(sheet),
                cell=cell_name(*stray),
                limit=MOST_CELLS if beyond else limit,
            ),
            Text("Delete that cell and any other that is far from the table, or move it closer"),
        )


def _span(lines: dict[int, Place]) -> int:
    return max(lines) - min(lines) + 1 if lines else 0


def _outlier(lines: dict[int, Place]) -> Place:
    """The outermost cell on the side of the widest gap that has fewer rows, or fewer columns."""
    numbers = sorted(lines)
    gaps = [after - before for before, after in pairwise(numbers)]
    before = gaps.index(max(gaps)) + 1
    return lines[numbers[0] if before < len(numbers) - before else numbers[-1]]


def _ods_places(table: Any) -> Iterator[Place]:
    """Of a cell that is repeated, its first row and column, which reach as far as the rest."""
    for rows, columns, cell in ods_cells(table):
        if attribute(cell, "value-type"):
            yield from ((rows[0], column) for column in columns[:_LAST_COLUMN])
            yield from ((row, columns[0]) for row in rows[1:_LAST_ROW])
            yield rows[-1], columns[-1]


def _extent(xml: bytes) -> int:
    """No fewer cells than the sheet spans, with those that only have a format."""
    columns = {b"Z", *re.findall(rb'<c r="([A-Z]{2,})', xml)}
    last = re.findall(rb'<c r="[A-Z]+(\d+)', xml[xml.rfind(b"<c ") :])
    rows = max(map(int, [*last, *re.findall(rb'<row r="(\d+)"', xml)]), default=0)
    return rows * (max(column_number(letters.decode()) for letters in columns) + 1)
