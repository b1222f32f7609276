"""Percent or decimals, column by column, in text files and in workbooks."""

import io
import re
import zipfile

import pytest
import xlsxwriter
import xlwt
from odf import opendocument, table
from odf.text import P

from tests.samples import plain

KINDS = ["xlsx", "xlsx without positions", "xls", "ods"]
CALC = "urn:org:documentfoundation:names:experimental:calc:xmlns:calcext:1.0"


def formatted(rows, kind):
    """A workbook in which `(value, format)` is a formatted number, and `#…` an error cell."""
    buffer = io.BytesIO()
    {"xls": _xls, "ods": _ods}.get(kind, _xlsx)(rows, buffer, 0 if "without" in kind else 2)
    if "without" not in kind:
        return buffer.getvalue()
    bare = io.BytesIO()
    with zipfile.ZipFile(buffer) as source, zipfile.ZipFile(bare, "w") as target:
        for name in source.namelist():
            target.writestr(name, re.sub(rb'(<c|<row) r="\w+"', rb"\1", source.read(name)))
    return bare.getvalue()


def _cells(rows, margin):
    return (
        (r + margin, c + margin, cell) for r, row in enumerate(rows) for c, cell in enumerate(row)
    )


def _xlsx(rows, buffer, margin):
    with xlsxwriter.Workbook(buffer) as book:
        book.add_worksheet("empty")
        sheet = book.add_worksheet("Año & más")
        for r, c, cell in _cells(rows, margin):
            if isinstance(cell, tuple):
                sheet.write(r, c, cell[0], book.add_format({"num_format": cell[1]}))
            elif str(cell).startswith("#"):
                sheet.write_formula(r, c, "=A1<B1", None, cell)
            else:
                sheet.write(r, c, cell)


def _xls(rows, buffer, margin):
    book = xlwt.Workbook()
    sheet = book.add_sheet("a")
    for r, c, cell in _cells(rows, margin):
        if isinstance(cell, tuple):
            sheet.write(r, c, cell[0], xlwt.easyxf(num_format_str=cell[1]))
        elif str(cell).startswith("#"):
            sheet.row(r).set_cell_error(c, {"#N/A": "#N/A!"}.get(cell, cell))
        else:
            sheet.write(r, c, cell)
    book.save(buffer)


def _ods(rows, buffer, margin):
    document, sheet = opendocument.OpenDocumentSpreadsheet(), table.Table(name="a")
    sheet.addElement(table.TableRow(numberrowsrepeated=margin))
    sheet.lastChild.addElement(table.TableCell())
    for cells in rows:
        sheet.addElement(row := table.TableRow())
        row.addElement(table.TableCell(numbercolumnsrepeated=margin))
        for cell in cells:
            value, shown = cell if isinstance(cell, tuple) else (cell, "")
            if isinstance(value, str):
                row.addElement(element := table.TableCell(valuetype="string"))
                element.addElement(P(text=value))
                if value.startswith("#"):
                    element.setAttrNS(CALC, "value-type", "error")
                    element.setAttribute("stringvalue", "")
            else:
                kind = "percentage" if shown.endswith("0%") else "float"
                row.addElement(table.TableCell(valuetype=kind, value=value))
    document.spreadsheet.addElement(sheet)
    document.write(buffer)


def percent(rate):
    return rate / 100, "0.00%"


@pytest.mark.parametrize("kind", KINDS)
@pytest.mark.parametrize(
    "cells",
    [
        [percent(26.1), percent(27.125), percent(28)],
        [percent(26.1), 27.125, percent(28)],
        [percent(26.1), 0.27125, (0.28, "0%")],
        [(26.1, '0.00"%"'), (27.125, r"0.00\%"), 28],
    ],
    ids=["all", "one in percent", "one a decimal", "a label"],
)
def test_a_cell_formatted_as_a_percentage_holds_a_decimal(cli, write, kind, cells):
    book = formatted([["days", "rate"], *zip((28, 91, 182), cells, strict=True)], kind)
    outcome = cli(
        "build",
        write(book),
        "-m",
        "nelson-siegel",
        "--set",
        "interpolate.scheme=linear",
        "--strict",
    )
    assert [outcome.rate(day) for day in (28, 91, 182)] == ["26.100000", "27.125000", "28.000000"]


BONDE = ["settle", "type", "days", "coupon", "sobretasa", "yield"]


@pytest.mark.parametrize("kind", KINDS)
@pytest.mark.parametrize("marked", range(8))
def test_each_column_of_a_workbook_has_its_own_units(cli, write, kind, marked):
    figures = [6.52, 0.27, 6.77]
    cells = [percent(one) if marked >> place & 1 else one for place, one in enumerate(figures)]
    book = formatted([BONDE, ["2026-07-22", "LF", 3522, *cells]], kind)
    text = ",".join(BONDE) + "\n2026-07-22,LF,3522,6.52,0.27,6.77\n"
    assert cli("price", write(book, "book"), "--strict").rows == cli("price", write(text)).rows


def test_a_real_bonde_with_only_its_spread_as_a_percentage_has_the_vendors_price(
    cli, write, public
):
    header, *rows = (
        line.split(",") for line in (public / "vector_20260722.csv").read_text().splitlines()
    )
    rows = [
        [*row[:4], percent(float(row[7])), row[9], float(row[10]), float(row[16])]
        for row in rows
        if row[1] == "LF"
    ]
    book = formatted([[*header[:4], header[7], header[9], header[10], header[16]], *rows], "xlsx")
    clean = {row["instrument"]: float(row["clean"]) for row in cli("price", write(book)).rows}
    assert round(clean["LF_BONDESF_360313"], 3) == 98.209


def test_stated_units_do_not_scale_a_percentage_twice(cli, write):
    book = formatted([["days", "rate"], [28, percent(7)], [91, percent(7.1)]], "xlsx")
    assert (
        cli("build", write(book), "-m", "cetes", "--set", "input.units=decimal").rate(28)
        == "7.000000"
    )


@pytest.mark.parametrize("kind", KINDS)
@pytest.mark.parametrize("error", ["#REF!", "#DIV/0!", "#NUM!"])
@pytest.mark.parametrize("column", [1, 2, 3])
def test_an_error_cell_is_an_unreadable_number(cli, write, kind, error, column):
    rows = [
        ["type", "days", "coupon", "yield"],
        ["M", 728, 8, 7.5],
        ["M", 1820, 8, 8.3],
        ["M", 3640, 8, 9],
    ]
    rows[3][column] = error
    assert cli("build", write(formatted(rows, kind)), "-m", "bonos-zero").refused(
        3, error, rows[0][column]
    )


@pytest.mark.parametrize("kind", KINDS)
def test_an_error_in_a_row_that_is_not_selected_or_a_gap_is_no_fault(cli, write, kind):
    rows = [
        ["type", "days", "yield"],
        ["BI", 28, 7],
        ["M", 728, "#REF!"],
        ["BI", 91, "#N/A"],
        ["BI", 182, 7.2],
    ]
    outcome = cli("build", write(formatted(rows, kind)), "-m", "cetes")
    assert (outcome.rate(182), outcome.warnings) == ("7.200000", ["blank-quote"])


LONG_ZEROS = "date,30,360,10800\n20230228,0.0771,0.0806,0.2973\n"


def test_peso_rates_under_one_may_be_decimals(cli, write):
    build = ["build", write(LONG_ZEROS), "-m", "cetes"]
    assert cli(*build).refused(3, "under 1", "input.units=decimal")
    assert cli(*build, "--funding", 11).rate(360) == "8.060000"
    assert cli(*build, "--set", "input.units=decimal").rate(360) == "8.060000"
    any_market = ["-m", "nelson-siegel", "--set", "interpolate.scheme=linear"]
    assert cli(*build[:2], *any_market).warnings == ["low-rates"]


def test_a_real_history_in_decimals_is_settled_by_its_funding_rates(cli, public):
    build = ["build", public / "mx_zero_history_2023.txt", "-m", "cetes", "--date", "2023-02-28"]
    assert cli(*build).refused(3, "decimals")
    assert cli(*build, "--funding", public / "mx_funding_history.txt").rate(360) == "8.063634"


def test_a_curve_near_zero_is_real_in_another_market(cli, write):
    japan = plain((365, 0.052), (730, 0.081), (1825, 0.214), (2555, 0.43), (3650, 0.735))
    outcome = cli("build", write(japan), "-m", "nelson-siegel", "--strict")
    assert float(outcome.rate(3650)) == pytest.approx(0.735, abs=0.02)


def test_one_date_in_decimals_fails_in_a_peso_history(cli, write, tmp_path):
    text = "date,28D,91D\n2026-03-09,7,7.1\n2026-03-10,0.0701,0.0712\n2026-03-11,7.02,7.11\n"
    outcome = cli("batch", write(text), "-m", "cetes", "-o", tmp_path / "out", "--no-html")
    assert outcome.refused(4, "2026-03-10", "decimals", "2 dates built")


@pytest.mark.parametrize(
    "rows",
    ["28,7.01%,0.07\n91,7.12%,0.071", "28,7.01,0.07\n91,7.12,0.071", "28,0.0701,7\n91,0.0712,7.1"],
)
def test_the_previous_rates_have_their_own_units(cli, write, rows):
    outcome = cli(
        "build", write(f"days,hoy,ayer\n{rows}\n"), "-m", "cetes", "--funding", 7, "--strict"
    )
    assert outcome.rate(28) == "7.010000"


def test_a_spread_that_may_be_a_decimal_is_asked_about(cli, write):
    def priced(spread, rate, *options, heading="sobretasa"):
        text = f"type,days,coupon,{heading},yield\nLF,3522,6.52,{spread},{rate}\n"
        return cli("price", write(text), *options)

    right = priced(0.27, 6.77).rows
    assert priced(0.0027, 6.77).refused(3, "input.spread_units")
    assert priced(0.0027, 6.77, "--set", "input.spread_units=decimal").rows == right
    assert priced(0.27, 0.0677).rows == priced(0.0027, 0.0677).rows == right
    assert (
        priced(27, 6.77, heading="spread").rows
        == priced("0.27%", 6.77, heading="spread").rows
        == right
    )


def test_a_column_of_rates_may_mix_decimal_marks(cli, write):
    outcome = cli(
        "build", write("days;rate\n28;30,75\n91;30.5\n182;30,125\n364;30.25\n"), "-m", "cetes"
    )
    assert [outcome.rate(day) for day in (28, 91, 182)] == ["30.750000", "30.500000", "30.125000"]
