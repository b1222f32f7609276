"""A workbook's percentages and error cells, which calamine gives as bare decimals and blanks."""

import re
from collections.abc import Iterable, Iterator
from dataclasses import dataclass, field
from itertools import product
from xml.etree import ElementTree

from curvecli.readers.files.cells import Cell, Row
from curvecli.readers.files.sheet_cells import (
    attribute,
    column_number,
    is_laid_out_as_excel,
    ods_cells,
    open_xls,
    xlsx_cells,
)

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

    def apply(self, rows: Iterable[Row], first_row: int, first_column: int) -> Iterator[Row]:
        """The rows with each marked cell as the text that a CSV of the sheet would hold."""
        for number, row in enumerate(rows, first_row):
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


def xlsx_marks(xml: bytes, styles_xml: bytes) -> Marks:
    """The marks of a sheet, given as its XML."""
    styles, marks = _percent_styles(styles_xml), Marks()
    if not styles and b'="e"' not in xml and b"='e'" not in xml:
        return marks
    cells = _usual_cells if b"0" not in styles and is_laid_out_as_excel(xml) else _any_cells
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


def _usual_cells(xml: bytes, styles: set[bytes]) -> Iterator[tuple[int, int, str | None]]:
    wanted = b"|".join([b't="e"', *(b's="%b"' % style for style in styles)])
    for found in re.finditer(b" (?:%b)" % wanted, xml):
        cell = _CELL.match(xml, xml.rfind(b"<", 0, found.start()))
        if cell and found.start() < cell.end(3):
            error = (cell[4] or b"#ERROR!").decode() if found[0].endswith(b'"e"') else None
            yield int(cell[2]) - 1, column_number(cell[1].decode()), error


_CELL = re.compile(rb'<c r="([A-Z]+)(\d+)"([^>]*)>(?:<f[^>]*>(?:[^<]*</f>)?)?(?:<v>([^<]*))?')


def _any_cells(xml: bytes, styles: set[bytes]) -> Iterator[tuple[int, int, str | None]]:
    for row, column, cell in xlsx_cells(xml):
        if cell.get("t") == "e":
            yield row, column, cell.findtext("{*}v") or "#ERROR!"
        elif cell.get("s", "0").encode() in styles:
            yield row, column, None


def ods_marks(xml: bytes, name: str) -> Marks:
    """The marks of the sheet of that name."""
    marks = Marks()
    if b'"percentage"' not in xml and b'"error"' not in xml:
        return marks
    tables = ElementTree.fromstring(xml).iterfind(".//{*}table")
    table = next(table for table in tables if attribute(table, "name") == name)
    for rows, columns, cell in ods_cells(table):
        kinds = {value for key, value in cell.items() if key.endswith("}value-type")}
        if kinds & {"percentage", "error"}:
            error = "".join(cell.itertext()).strip() or "#ERROR!" if "error" in kinds else None
            for row, column in product(rows, columns):
                marks.add(row, column, error)
    return marks


def xls_marks(data: bytes, name: str) -> Marks:
    """The marks of the sheet of that name."""
    import xlrd

    marks, book = Marks(), open_xls(data, formatting_info=True)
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
