"""A user's text reaches each kind of output as it was given."""

import csv
import io
import re
import zipfile

import numpy as np
import pytest
from python_calamine import CalamineWorkbook

from curvecli.messages.text import quoted
from curvecli.reports.table_formats import aligned, csv_bytes
from curvecli.reports.workbook import Block, Sheet, workbook_bytes
from curvecli.table import Column
from tests.days import vector

TEXTS = ["a_x0041_b", "_x0041_x0042_", "_x005F_", "_x000a_", "a\nb", "a\tb", "a\r\nb", "_x0041\rb"]


def column(*texts, name="note"):
    return Column(name, np.array(texts, object))


def cells(book, sheet=0):
    book = CalamineWorkbook.from_filelike(io.BytesIO(book))
    return book.get_sheet_by_index(sheet).to_python()


@pytest.mark.parametrize("text", TEXTS)
@pytest.mark.parametrize("total", [False, True], ids=["whole arrays", "cell by cell"])
def test_a_workbook_has_the_text_in_its_heading_and_in_every_row(text, total):
    block = Block([column(text, text, text, name=text)], total=total)
    assert cells(workbook_bytes([Sheet("one", [block])])) == [[text]] * 4


def test_a_column_with_a_line_break_wraps_so_that_the_break_shows():
    def wrapping_styles(*texts):
        book = workbook_bytes([Sheet("one", [Block([column(*texts)])])])
        return len(re.findall(b"wrapText", zipfile.ZipFile(io.BytesIO(book)).read("xl/styles.xml")))

    assert wrapping_styles("a", "b\nc") == wrapping_styles("a", "b c") + 1


@pytest.mark.parametrize("text", TEXTS)
def test_a_csv_has_the_text_in_its_heading_and_its_cell(text):
    written = csv_bytes([column(text, name=text)]).decode()
    assert list(csv.reader(io.StringIO(written, newline=""))) == [[text]] * 2


def test_a_break_or_a_tab_hides_no_formula_and_other_controls_are_replaced():
    written = csv_bytes([column("\n=1+1", "\t@A1", "\r-1", "\x1b[0m\x00\x80")]).decode()
    assert written == 'note\n"\'\n=1+1"\n"\'\t@A1"\n"\'\r-1"\n\ufffd[0m\ufffd\ufffd\n'
    book = workbook_bytes([Sheet("one", [Block([column("\x1b\x80", "\x1b\x80")])])])
    assert cells(book)[1:] == [["\ufffd\ufffd"]] * 2


def test_a_person_is_shown_a_space(cli, write):
    assert aligned([column("a\r\nb\tc", name="d\ne")], [0]) == ["d e", "a b c"]
    assert quoted("a\nb") == '"a b"'
    assert cli("build", write('days,rate\n1,7\n9,"x\ny"\n'), "-m", "cetes").refused(3, '"x y"')


def test_carried_cells_go_from_a_csv_to_the_valuations_files(cli, write, archive, tmp_path):
    notes = ["a_x0041_b", "two\nlines", "a\ttab", "a_x0041_b"]
    rows = "".join(f'M_BONOS_300314,{n},"{note}"\n' for n, note in enumerate(notes, 1))
    positions, out = write(f'instrument,quantity,"my\nnote"\n{rows}'), tmp_path / "out"
    options = ["--curves", archive, "--prices", vector(18), "-o", out, "--no-html"]
    assert cli("value", positions, *options).status == 0
    with (out / "positions.csv").open(encoding="utf-8-sig", newline="") as file:
        assert [row["my\nnote"] for row in csv.DictReader(file)] == notes
    book = CalamineWorkbook.from_path(out / "portfolio.xlsx")
    sheets = (book.get_sheet_by_name(name).to_python() for name in book.sheet_names)
    columns = [one for rows in sheets for one in zip(*rows, strict=True)]
    assert ("my\nnote", *notes) in [one[-5:] for one in columns]
    assert cli("verify", out).status == 0
