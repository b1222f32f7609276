"""Tables as a formatted workbook, in which numbers are numbers and text is never a formula."""

import datetime as dt
import io
import re
import textwrap
from collections.abc import Sequence
from dataclasses import dataclass
from html import escape
from typing import Any

import numpy as np

from curvecli.messages.text import harmless, printable
from curvecli.reports.digits import Characters, joined_rows, label_characters, number_characters
from curvecli.table import Column, Table

_EXCEL_EPOCH = np.datetime64("1899-12-30")
_WIDEST = 70
_TALLEST = 409
_LONGEST_TEXT = 32_000
_ROWS_AT_A_TIME = 20_000
_LIKE_AN_ESCAPE = re.compile("_(?=x[0-9A-Fa-f]{4}[_\r])")
_UNDERSCORE = "\x80"
"""Stands for an underscore that must be written `_x005F_`, or else `_x0041_` would be read as `A`.

No text holds this character. xlsxwriter's own escaping misses the second of `_x0041_x0042_`.
"""
_HEADING = {
    "bold": True,
    "font_color": "#FFFFFF",
    "bg_color": "#17589C",
    "valign": "vcenter",
    "text_wrap": True,
}


@dataclass(frozen=True)
class Block:
    """A table in a sheet, under a title and a line that explains it."""

    table: Table
    title: str = ""
    note: str = ""
    signed: bool = False
    """Whether its numbers with decimals are changes, which show their sign."""
    total: bool = False
    """Whether its last row is a total."""
    chart: bool = False
    """Whether its last column is drawn as bars, by the labels in its first."""


@dataclass(frozen=True)
class Sheet:
    """Blocks, one under another. A lone block keeps its headings in view, and can be filtered."""

    name: str
    blocks: Sequence[Block]
    title: str = ""
    lines: Sequence[str] = ()


def workbook_bytes(sheets: Sequence[Sheet]) -> bytes:
    """An `.xlsx` file. The same sheets give the same bytes."""
    import xlsxwriter

    buffer, rest = io.BytesIO(), {}
    with xlsxwriter.Workbook(buffer, {"in_memory": True}) as book:
        book.set_properties({"created": dt.datetime(2000, 1, 1)})
        for number, sheet in enumerate(sheets, 1):
            if table := _SheetWriter(book, sheet).write():
                rest[f"xl/worksheets/sheet{number}.xml"] = table
    return _with_rows(buffer, rest)


class _SheetWriter:
    """Lays out one sheet."""

    def __init__(self, book: Any, sheet: Sheet) -> None:
        self.book, self.sheet, self.page = book, sheet, book.add_worksheet(sheet.name)
        self.row = 0

    def write(self) -> Table | None:
        """Returns a lone block's table, of which it has written only the first row."""
        sheet, page, first = self.sheet, self.page, self.sheet.blocks[0]
        page.fit_to_pages(1, 0)
        page.set_footer("&L&A&R&P / &N")
        self._set_widths()
        if sheet.title:
            page.hide_gridlines(2)
            self._line(sheet.title, bold=True, font_size=15)
            for line in sheet.lines:
                self._line(line, font_color="#56616E")
            self.row += 1
        if len(sheet.blocks) > 1 or first.total or first.chart:
            for block in sheet.blocks:
                self._block(block, len(block.table[0].values))
            return None
        count = len(first.table[0].values)
        header = self._block(first, min(count, 1))
        page.freeze_panes(header + 1, 0)
        page.repeat_rows(header)
        page.autofilter(header, 0, header + count, len(first.table) - 1)
        return first.table if count > 1 else None

    def _set_widths(self) -> None:
        widths: dict[int, int] = {}
        for block in self.sheet.blocks:
            for index, column in enumerate(block.table):
                widths[index] = max(widths.get(index, 0), _width(column))
        for index, width in widths.items():
            self.page.set_column(index, index, width)
        if sum(widths.values()) > 150:
            self.page.set_landscape()

    def _line(self, text: str, **style: Any) -> None:
        if text:
            self.page.write_string(self.row, 0, _text(printable(text)), self.book.add_format(style))
            self.row += 1

    def _block(self, block: Block, count: int) -> int:
        """Writes a block with that many of its rows, and returns the row of its headings."""
        self._line(block.title, bold=True, font_size=12)
        self._line(block.note, font_color="#56616E")
        header, page = self.row, self.page
        for index, column in enumerate(block.table):
            style, cells = _style(column, block.signed), _cells(column, count)
            heading = self.book.add_format(
                _HEADING | {"align": style["align"], "indent": style.get("indent", 0)}
            )
            page.write_string(header, index, _text(column.name), heading)
            wraps = {"text_wrap": True, "valign": "top"} if _wraps(column) else {}
            plain = self.book.add_format(style | {"valign": "top"} | wraps)
            total = self.book.add_format(style | {"bold": True, "top": 1})
            for row, cell in enumerate(cells, 1):
                shown = total if block.total and row == count else plain
                if isinstance(cell, str) and cell:
                    page.write_string(header + row, index, cell, shown)
                elif isinstance(cell, str) or not np.isfinite(cell):
                    page.write_blank(header + row, index, None, shown)
                else:
                    page.write_number(header + row, index, cell, shown)
        self._fit_heights(block, header, count)
        self.row += count + 2
        if block.chart and count > block.total:
            self._chart(block, header, count - block.total)
        return header

    def _fit_heights(self, block: Block, header: int, count: int) -> None:
        """Makes room for text that wraps, which not every spreadsheet does when it opens a file."""
        long = [_cells(column, count) for column in block.table if _wraps(column)]
        for row, cells in enumerate(zip(*long, strict=True), header + 1):
            lines = max(_line_count(str(cell)) for cell in cells)
            if lines > 1:
                self.page.set_row(row, min(15 * lines, _TALLEST))

    def _chart(self, block: Block, header: int, count: int) -> None:
        chart, name, last = (
            self.book.add_chart({"type": "column"}),
            self.sheet.name,
            len(block.table) - 1,
        )
        chart.add_series(
            {
                "categories": [name, header + 1, 0, header + count, 0],
                "values": [name, header + 1, last, header + count, last],
                "fill": {"color": "#17589C"},
                "gap": 50,
            }
        )
        chart.set_title({"none": True})
        chart.set_legend({"none": True})
        chart.set_x_axis({"label_position": "low"})
        grid = {"visible": True, "line": {"color": "#E4E8EC"}}
        chart.set_y_axis({"num_format": "#,##0", "major_gridlines": grid})
        chart.set_size({"width": 720, "height": 300})
        self.page.insert_chart(self.row, 0, chart)
        self.row += 17


def _text(text: str) -> str:
    """Without the characters that XML cannot hold, and with what looks like an escape marked."""
    text = re.sub("[\ud800-\udfff\ufffe\uffff]", "\ufffd", harmless(text[:_LONGEST_TEXT]))
    return _LIKE_AN_ESCAPE.sub(_UNDERSCORE, text)


def _is_text(column: Column) -> bool:
    return column.decimals is None and column.values.dtype.kind != "M"


def _numbers(column: Column) -> Any:
    """Dates are numbers too: the days since Excel's epoch."""
    if column.values.dtype.kind == "M":
        return (column.values - _EXCEL_EPOCH) / np.timedelta64(1, "D")
    return column.values.astype(np.float64)


def _cells(column: Column, count: int) -> list[Any]:
    first = Column(column.name, column.values[:count], column.decimals)
    if _is_text(column):
        return ["" if value is None else _text(str(value)) for value in first.values.tolist()]
    return list(_numbers(first) if column.decimals is None else first.shown().tolist())


def _style(column: Column, signed: bool) -> dict[str, Any]:
    if _is_text(column):
        return {"align": "left", "indent": 1}
    if column.decimals is None:
        return {"align": "right", "num_format": "yyyy-mm-dd"}
    digits = f"#,##{0:.{column.decimals}f}"
    if signed and column.decimals:
        digits = f"+{digits};-{digits};{digits}"
    return {"align": "right", "num_format": digits}


def _width(column: Column) -> int:
    if _is_text(column):
        lines = "\n".join(map(str, set(column.values.tolist()))).splitlines()
        longest = max(map(len, lines), default=0)
    elif column.decimals is None:
        longest = len("yyyy-mm-dd")
    else:
        sizes = np.abs(_numbers(column))
        longest = len(f"{-sizes[np.isfinite(sizes)].max(initial=0):,.{column.decimals}f}")
    return min(max(longest + 3, min(len(column.name), 22) + 5), _WIDEST)


def _wraps(column: Column) -> bool:
    """A spreadsheet shows a line break only in a cell that wraps."""
    broken = _is_text(column) and any("\n" in str(one) for one in set(column.values.tolist()))
    return broken or _width(column) == _WIDEST


def _line_count(text: str) -> int:
    return sum(len(textwrap.wrap(line, _WIDEST - 3)) or 1 for line in text.splitlines())


def _with_rows(book: io.BytesIO, tables: dict[str, Table]) -> bytes:
    """The workbook with the rest of each table's rows.

    They are written as whole arrays, in the styles of the first row, because a call for each cell
    would take longer than all of a day's curves do.
    """
    import zipfile

    out = io.BytesIO()
    with zipfile.ZipFile(book) as source, zipfile.ZipFile(out, "w") as target:
        for entry in source.infolist():
            data = source.read(entry)
            if table := tables.get(entry.filename):
                data = _extended_sheet(data, table)
            data = data.replace(_UNDERSCORE.encode(), b"_x005F_")
            target.writestr(entry, data, zipfile.ZIP_DEFLATED, compresslevel=1)
    return out.getvalue()


def _extended_sheet(sheet: bytes, table: Table) -> bytes:
    head, end, tail = sheet.partition(b"</sheetData>")
    cells = re.findall(rb'<c r="([A-Z]+)(\d+)" s="(\d+)"', head[head.rindex(b"<row ") :])
    first, count = int(cells[0][1]), len(table[0].values)
    head = re.sub(rb'(<dimension ref="\w+:[A-Z]+)\d+', rb"\g<1>%d" % (first + count - 1), head)
    rows = []
    for start in range(1, count, _ROWS_AT_A_TIME):
        part = slice(start, min(start + _ROWS_AT_A_TIME, count))
        number = number_characters(np.arange(part.start, part.stop, dtype=np.float64) + first, 0)
        columns, between = [number], [b'<row r="', b'">']
        for column, (letter, _, style) in zip(table, cells, strict=True):
            opening, closing = (b"><v>", b"</v></c>")
            if _is_text(column):
                opening, closing = b' t="inlineStr"><is><t xml:space="preserve">', b"</t></is></c>"
            between[-1] += b'<c r="' + letter
            between += [b'" s="' + style + b'"' + opening, closing]
            columns += [number, _xml_characters(Column("", column.values[part], column.decimals))]
        between[-1] += b"</row>"
        rows.append(joined_rows(columns, between).replace(b"<v></v>", b""))
    return b"".join([head, *rows, end, tail])


def _xml_text(text: str) -> bytes:
    """A parser of XML would turn a bare carriage return into a line feed."""
    return escape(_text(text)).replace("\r", "_x000D_").encode()


def _xml_characters(column: Column) -> Characters:
    if _is_text(column):
        return label_characters(column.values.tolist(), _xml_text)
    numbers = _numbers(column)
    return number_characters(np.where(np.isfinite(numbers), numbers, np.nan), column.decimals or 0)
