"""Workbooks with cells far from their table."""

import io
import re
import zipfile

import pytest
import xlsxwriter
import xlwt
from odf import opendocument, table, text
from xlsxwriter.utility import xl_cell_to_rowcol

from curvecli.errors import InputError
from curvecli.readers.files.excel import workbook_sheets
from curvecli.readers.files.source import Source

FORMAT_ONLY = None


def quotes(count=2, top=0, left=0):
    rows = [("days", "rate"), *((400 * n, 7 + n / 100) for n in range(1, count + 1))]
    return {(top + r, left + c): cell for r, row in enumerate(rows) for c, cell in enumerate(row)}


def xlsx(cells):
    file = io.BytesIO()
    with xlsxwriter.Workbook(file) as book:
        sheet, bold = book.add_worksheet("Hoja"), book.add_format({"bold": True})
        for place, value in cells.items():
            sheet.write(*place, value, bold)
    return file.getvalue()


def prefixed(cells):
    """As writers other than Excel may have it, with a prefix on each tag."""
    file = io.BytesIO()
    with zipfile.ZipFile(io.BytesIO(xlsx(cells))) as source, zipfile.ZipFile(file, "w") as target:
        for name in source.namelist():
            data = source.read(name)
            if name.endswith("sheet1.xml"):
                data = re.sub(rb"<(/?)(?=\w)", rb"<\1x:", data).replace(b"xmlns=", b"xmlns:x=")
            target.writestr(name, data)
    return file.getvalue()


def xls(cells):
    file, book = io.BytesIO(), xlwt.Workbook()
    sheet = book.add_sheet("Hoja")
    for place, value in cells.items():
        sheet.write(*place, value)
    book.save(file)
    return file.getvalue()


def ods(cells):
    file, book = io.BytesIO(), opendocument.OpenDocumentSpreadsheet()
    book.spreadsheet.addElement(sheet := table.Table(name="Hoja"))
    top, left, row = -1, -1, None
    for (number, column), value in sorted(cells.items()):
        if number > top + 1:
            sheet.addElement(blank := table.TableRow(numberrowsrepeated=number - top - 1))
            blank.addElement(table.TableCell())
        if number > top:
            sheet.addElement(row := table.TableRow())
            top, left = number, -1
        if column > left + 1:
            row.addElement(table.TableCell(numbercolumnsrepeated=column - left - 1))
        if isinstance(value, str):
            cell = table.TableCell(valuetype="string")
            cell.addElement(text.P(text=value))
        else:
            cell = table.TableCell(**{"valuetype": "float", "value": value} if value else {})
        row.addElement(cell)
        left = column
    book.write(file)
    return file.getvalue()


@pytest.fixture
def build(cli, write):
    def run(data, *options):
        return cli("build", write(data, "book"), "--funding", 7, "--grid", "400,800", *options)

    return run


@pytest.mark.parametrize(
    ("make", "stray", "count"),
    [
        *((make, "AK1048576", 2) for make in (xlsx, prefixed, ods)),
        *((make, "A1048576", 2) for make in (xlsx, ods)),
        *((make, "XFD2", 70) for make in (xlsx, ods)),
        (xls, "IV65536", 2),
        (xls, "AK65536", 2),
    ],
)
@pytest.mark.parametrize("value", ["x", 1])
def test_a_far_cell_is_named_with_its_sheet_and_the_fix(build, make, stray, count, value):
    book = make(quotes(count) | {xl_cell_to_rowcol(stray): value})
    assert build(book).refused(3, f'sheet "Hoja": cell {stray} lies far', "Delete that cell")


def test_the_stray_cell_may_be_the_one_above(build):
    assert build(xlsx({(0, 0): "x"} | quotes(top=900_000))).refused(3, "cell A1 lies far")


@pytest.mark.parametrize(("make", "far"), [(xlsx, "XFD2"), (ods, "XFD2"), (xls, "A65536")])
def test_a_far_cell_that_costs_little_is_let_be(build, make, far):
    assert build(make(quotes() | {xl_cell_to_rowcol(far): "Fin"})).rate(800) == "7.020000"


@pytest.mark.parametrize(
    ("make", "far"),
    [(xlsx, "XFD1048576"), (prefixed, "XFD1048576"), (ods, "XFD1048576"), (xls, "IV65536")],
)
def test_a_far_cell_with_only_a_format_does_not_count(build, make, far):
    assert build(make(quotes() | {xl_cell_to_rowcol(far): FORMAT_ONLY})).rate(800) == "7.020000"


@pytest.mark.parametrize(("make", "top"), [(xlsx, 1_000_000), (ods, 1_000_000), (xls, 65_000)])
def test_a_table_that_starts_far_down_is_read(build, make, top):
    assert build(make(quotes(top=top, left=200))).rate(800) == "7.020000"


def test_a_percentage_far_down_keeps_its_format():
    file = io.BytesIO()
    with xlsxwriter.Workbook(file) as book:
        book.add_worksheet().write("C9000", 0.07, book.add_format({"num_format": "0%"}))
    ((_, _, rows, first_row),) = workbook_sheets(Source("book", file.getvalue()), None)
    assert (list(rows), first_row) == ([["7.000000000000%"]], 9000)


def test_a_history_in_which_each_bond_lives_briefly_is_not_taken_for_stray_cells():
    book = xlsx({(day, day): 7 for day in range(1100)})
    ((_, _, rows, _),) = workbook_sheets(Source("book", book), None)
    assert sum(row.count(7) for row in rows) == 1100


def test_rows_and_columns_in_use_have_a_limit_too():
    book = xlsx({(day, day): 7 for day in range(6400)})
    with pytest.raises(InputError, match="40,000,000 cells"):
        next(workbook_sheets(Source("book", book), None))


def test_a_stray_cell_on_a_sheet_that_is_not_read_does_no_harm(build):
    file = io.BytesIO()
    with xlsxwriter.Workbook(file) as book:
        sheet = book.add_worksheet("Hoja")
        for place, value in quotes().items():
            sheet.write(*place, value)
        other = book.add_worksheet("Otra")
        other.write("A1", 1)
        other.write("XFD1048576", 1)
    assert build(file.getvalue()).refused(3, '"Otra"')
    assert build(file.getvalue(), "--set", "input.sheet=Hoja").rate(800) == "7.020000"
