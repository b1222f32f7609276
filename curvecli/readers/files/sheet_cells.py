"""A workbook's own cells with their places, for what calamine does not tell.

Rows and columns count from zero.
"""

import io
import posixpath
import zipfile
from collections.abc import Iterator
from functools import lru_cache
from typing import Any
from xml.etree import ElementTree
from xml.etree.ElementTree import Element

ODS_CONTENT = "content.xml"
XLSX_BOOK = "xl/workbook.xml"


class Parts:
    """The files inside a zipped workbook, by their names in any case."""

    def __init__(self, data: bytes) -> None:
        self._archive = zipfile.ZipFile(io.BytesIO(data))
        self._names = {name.lower().replace("\\", "/"): name for name in self._archive.namelist()}

    def __contains__(self, name: str) -> bool:
        return name.lower() in self._names

    def read(self, name: str) -> bytes:
        """The file's content, or nothing if it is absent."""
        return self._archive.read(self._names[name.lower()]) if name in self else b""

    def xlsx_sheet(self, name: str) -> bytes:
        """The XML of the sheet of that name."""
        sheets = ElementTree.fromstring(self.read(XLSX_BOOK)).iterfind(".//{*}sheet")
        link = next(attribute(sheet, "id") for sheet in sheets if sheet.get("name") == name)
        links = ElementTree.fromstring(self.read("xl/_rels/workbook.xml.rels"))
        target = next(one.attrib["Target"] for one in links if one.get("Id") == link)
        return self.read(posixpath.normpath(posixpath.join("/xl", target)).lstrip("/"))


def attribute(element: Element, name: str) -> str:
    """An attribute in any namespace."""
    return next((value for key, value in element.items() if key.rpartition("}")[2] == name), "")


@lru_cache(maxsize=1024)
def column_number(letters: str) -> int:
    """The column that has those letters."""
    return sum((ord(letter) - 64) * 26**index for index, letter in enumerate(letters[::-1])) - 1


def cell_name(row: int, column: int) -> str:
    """The cell as a spreadsheet names it.

    >>> cell_name(0, 25), cell_name(1, 16383)
    ('Z1', 'XFD2')
    """
    letters = ""
    while column >= 0:
        column, letters = column // 26 - 1, chr(65 + column % 26) + letters
    return f"{letters}{row + 1}"


def is_laid_out_as_excel(xml: bytes) -> bool:
    """Whether each cell starts with its place, as most writers have it. A search then finds it."""
    return xml.count(b"<c ") == xml.count(b'<c r="') > 0 and b"<c>" not in xml


def xlsx_cells(xml: bytes) -> Iterator[tuple[int, int, Element]]:
    """The format lets a row or a cell leave out its position, which then follows the last."""
    row = -1
    for _, element in ElementTree.iterparse(io.BytesIO(xml)):
        if element.tag.rpartition("}")[2] != "row":
            continue
        row, column = int(element.get("r", row + 2)) - 1, -1
        for cell in element.iterfind("{*}c"):
            letters = cell.get("r", "").rstrip("0123456789")
            column = column_number(letters.upper()) if letters else column + 1
            yield row, column, cell
        element.clear()


def ods_cells(table: Element) -> Iterator[tuple[range, range, Element]]:
    """Each cell, with the rows and the columns over which it is repeated."""
    rows = range(0)
    for row in table.iterfind(".//{*}table-row"):
        rows, columns = _following(rows, attribute(row, "number-rows-repeated")), range(0)
        for cell in row:
            columns = _following(columns, attribute(cell, "number-columns-repeated"))
            yield rows, columns, cell


def _following(last: range, repeats: str) -> range:
    return range(last.stop, last.stop + max(int(repeats or 1), 1))


def open_xls(data: bytes, formatting_info: bool) -> Any:
    """The book, whose sheets are read when they are asked for, without padding their rows."""
    import xlrd

    return xlrd.open_workbook(
        file_contents=data,
        formatting_info=formatting_info,
        on_demand=True,
        ragged_rows=True,
        ignore_workbook_corruption=True,
        logfile=io.StringIO(),
    )
