"""A workbook's percentages and error cells, which calamine gives as bare decimals and blanks."""

import io
import posixpath
import re
import zipfile
from collections.abc import Callable, Iterator
from dataclasses import dataclass, field
from typing import Any
from xml.etree import ElementTree

from curvecli.readers.files.cells import Cell, Row

_BUILT_IN_PERCENT = ("9", "10")
_LITERALS = re.compile(r'"[^"]*"|\\.|[_*].|\[[^\]]*\]')
_XLS_ERROR = re.compile(
    rb"\x05\x02\x08\x00.{7}\x01|\x06\x00.{8}\x02\x00.\x00\x00\x00\xff\xff", re.DOTALL
)
"""A BOOLERR record that holds an error, or a FORMULA record whose result is one."""


@dataclass
class Marks:
    """The marked cells of one sheet. Rows and columns count from zero."""

    by_row: dict[int, list[tuple[int, str | None]]] = field(default_factory=dict)
    """Each marked column with its error, or with None for a percentage."""

    def add(self, row: int, column: int, error: str | None = None) -> None:
        """Marks one cell."""
        self.by_row.setdefault(row, []).append((column, error))

    def apply(self, rows: Iterator[Row], first_column: int) -> Iterator[Row]:
        """The rows with each marked cell as the text that a CSV of the sheet would hold."""
        for number, row in enumerate(rows):
            for column, error in self.by_row.get(number, ()):
                if 0 <= (index := column - first_column) < len(row):
                    row[index] = error or _as_percentage(row[index])
            yield row


def _as_percentage(cell: Cell) -> Cell:
    is_number = isinstance(cell, int | float) and not isinstance(cell, bool)
    return f"{100 * cell:.12f}%" if is_number else cell  # type: ignore[operator]


def shows_percent(number_format: str) -> bool:
    r"""Whether a number format multiplies by 100. A quoted or escaped sign is only a label.

    >>> [shows_percent(code) for code in ("0.00%", '0.00"%"', r"0.00\%", "General")]
    [True, False, False, False]
    """
    return "%" in _LITERALS.sub("", number_format)


def marks_reader(data: bytes) -> Callable[[str], Marks] | None:
    """What gives the marks of a sheet by its name; None for `.xlsb`, whose formats are not read."""
    if not data.startswith(b"PK"):
        return lambda name: _xls_marks(data, name)
    archive = zipfile.ZipFile(io.BytesIO(data))
    members = {name.lower().replace("\\", "/"): name for name in archive.namelist()}

    def read(name: str) -> bytes:
        return archive.read(members[name.lower()]) if name.lower() in members else b""

    if "content.xml" in members:
        return lambda name: _ods_marks(read("content.xml"), name)
    return (lambda name: _xlsx_marks(read, name)) if "xl/workbook.xml" in members else None


def _attribute(element: ElementTree.Element, name: str) -> str:
    """An attribute in any namespace."""
    return next((value for key, value in element.items() if key.rpartition("}")[2] == name), "")


def _xlsx_marks(read: Callable[[str], bytes], name: str) -> Marks:
    sheets = ElementTree.fromstring(read("xl/workbook.xml")).iterfind(".//{*}sheet")
    link = next(_attribute(sheet, "id") for sheet in sheets if sheet.get("name") == name)
    links = ElementTree.fromstring(read("xl/_rels/workbook.xml.rels"))
    target = next(one.attrib["Target"] for one in links if one.get("Id") == link)
    xml = read(posixpath.normpath(posixpath.join("/xl", target)).lstrip("/"))

    styles, marks = _percent_styles(read("xl/styles.xml")), Marks()
    if not styles and b'="e"' not in xml and b"='e'" not in xml:
        return marks
    # Most writers lay a cell out as Excel does, and a search then skips the unmarked ones in C.
    usual = b"0" not in styles and xml.count(b"<c ") == xml.count(b'<c r="') > 0
    cells = _usual_cells if usual and b"<c>" not in xml else _any_cells
    for row, column, error in cells(xml, styles):
        marks.add(row, column, error)
    return marks


def _percent_styles(xml: bytes) -> set[bytes]:
    if not xml:
        return set()
    root = ElementTree.fromstring(xml)
    percent = dict.fromkeys(_BUILT_IN_PERCENT, True) | {
        one.attrib["numFmtId"]: shows_percent(one.get("formatCode", ""))
        for one in root.iterfind("{*}numFmts/{*}numFmt")
    }
    styles = enumerate(root.iterfind("{*}cellXfs/{*}xf"))
    return {b"%d" % index for index, style in styles if percent.get(style.get("numFmtId", ""))}


def _column_number(letters: str) -> int:
    return sum((ord(letter) - 64) * 26**index for index, letter in enumerate(letters[::-1])) - 1


def _usual_cells(xml: bytes, styles: set[bytes]) -> Iterator[tuple[int, int, str | None]]:
    wanted = b"|".join([b't="e"', *(b's="%b"' % style for style in styles)])
    for found in re.finditer(b" (?:%b)" % wanted, xml):
        cell = _CELL.match(xml, xml.rfind(b"<", 0, found.start()))
        if cell and found.start() < cell.end(3):
            error = (cell[4] or b"#ERROR!").decode() if found[0].endswith(b'"e"') else None
            yield int(cell[2]) - 1, _column_number(cell[1].decode()), error


_CELL = re.compile(rb'<c r="([A-Z]+)(\d+)"([^>]*)>(?:<f[^>]*>(?:[^<]*</f>)?)?(?:<v>([^<]*))?')


def _any_cells(xml: bytes, styles: set[bytes]) -> Iterator[tuple[int, int, str | None]]:
    """The format lets a row or a cell leave out its position, which then follows the last."""
    row = -1
    for _, element in ElementTree.iterparse(io.BytesIO(xml)):
        if element.tag.rpartition("}")[2] != "row":
            continue
        row, column = int(element.get("r", row + 2)) - 1, -1
        for cell in element.iterfind("{*}c"):
            letters = cell.get("r", "").rstrip("0123456789")
            column = _column_number(letters) if letters else column + 1
            if cell.get("t") == "e":
                yield row, column, cell.findtext("{*}v") or "#ERROR!"
            elif cell.get("s", "0").encode() in styles:
                yield row, column, None
        element.clear()


def _ods_marks(xml: bytes, name: str) -> Marks:
    marks, number = Marks(), 0
    if b'"percentage"' not in xml and b'"error"' not in xml:
        return marks
    tables = ElementTree.fromstring(xml).iterfind(".//{*}table")
    table = next(table for table in tables if _attribute(table, "name") == name)
    for row in table.iterfind(".//{*}table-row"):
        rows, column = int(_attribute(row, "number-rows-repeated") or 1), 0
        for cell in row:
            columns = int(_attribute(cell, "number-columns-repeated") or 1)
            kinds = {value for key, value in cell.items() if key.endswith("}value-type")}
            if kinds & {"percentage", "error"}:
                error = "".join(cell.itertext()).strip() or "#ERROR!" if "error" in kinds else None
                for index in range(rows * columns):
                    marks.add(number + index // columns, column + index % columns, error)
            column += columns
        number += rows
    return marks


def _xls_marks(data: bytes, name: str) -> Marks:
    import xlrd

    marks = Marks()
    book: Any = xlrd.open_workbook(
        file_contents=data,
        formatting_info=True,
        on_demand=True,
        ragged_rows=True,
        ignore_workbook_corruption=True,
        logfile=io.StringIO(),
    )
    styles = {
        index
        for index, style in enumerate(book.xf_list)
        if not style.is_style and shows_percent(book.format_map[style.format_key].format_str or "")
    }
    # xlrd reads a sheet many times slower than calamine does, so it is spared where it can be.
    if not styles and not _XLS_ERROR.search(book.mem):
        return marks
    sheet = book.sheet_by_name(name)
    for row in range(sheet.nrows):
        for column, kind in enumerate(sheet.row_types(row)):
            if kind == xlrd.XL_CELL_ERROR:
                code = sheet.cell_value(row, column)
                marks.add(row, column, xlrd.error_text_from_code.get(code, "#ERROR!"))
            elif kind == xlrd.XL_CELL_NUMBER and sheet.cell_xf_index(row, column) in styles:
                marks.add(row, column)
    return marks
