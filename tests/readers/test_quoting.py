"""Cells of several lines, and quotation marks that are only text."""

import csv
import io
from itertools import combinations, product

import pytest
from hypothesis import given
from hypothesis import strategies as st

from curvecli.readers.files.csv_text import split_lines, split_rows

SEPARATORS = [",", ";", "\t", "|", " "]
ROWS = [["name", "days", "rate"], *([f"B{n}", str(400 * n), f"7.{n}"] for n in range(1, 6))]


def read(text, separator=","):
    return [row for row in split_rows(split_lines(text), separator) if any(row)]


def typed(rows, separator=","):
    return "".join(separator.join(row) + "\n" for row in rows)


def saved(rows, separator=",", **options):
    text = io.StringIO()
    csv.writer(text, delimiter=separator, **options).writerows(rows)
    return text.getvalue()


def with_notes(column, notes):
    return [[*row[:column], notes.get(at, "x"), *row[column:]] for at, row in enumerate(ROWS)]


@pytest.mark.parametrize(("separator", "column"), list(product(SEPARATORS, range(4))))
def test_dittos_on_any_rows_of_a_column_leave_every_row(separator, column):
    for count in range(1, 5):
        for marked in combinations(range(6), count):
            rows = with_notes(column, dict.fromkeys(marked, '"'))
            assert read(typed(rows, separator), separator) == rows


@pytest.mark.parametrize("separator", SEPARATORS)
def test_dittos_in_any_cells_of_two_rows_leave_every_cell(separator):
    choices = [one for count in (1, 2, 3) for one in combinations(range(4), count)]
    for upper, lower in product(choices, repeat=2):
        rows = with_notes(3, {})
        for at, columns in ((2, upper), (4, lower)):
            rows[at] = ['"' if index in columns else cell for index, cell in enumerate(rows[at])]
        assert read(typed(rows, separator), separator) == rows


@pytest.mark.parametrize("column", range(4))
@pytest.mark.parametrize("notes", [('"open', 'shut"'), ('"', '5"'), ('"open', '"')])
def test_stray_marks_beside_words_leave_every_row(column, notes):
    rows = with_notes(column, {1: notes[0], 4: notes[1]})
    assert read(typed(rows)) == rows


@pytest.mark.parametrize(
    ("text", "rows"),
    [
        ('A,",1\nB,x,2\nC,",3,more', [["A", '"', "1"], ["B", "x", "2"], ["C", '"', "3", "more"]]),
        ('A,",1\nC,",3,more', [["A", '"', "1"], ["C", '"', "3", "more"]]),
        ('A,1,"\nB,2,x\nC,3,5",y', [["A", "1", '"'], ["B", "2", "x"], ["C", "3", '5"', "y"]]),
        ('A,","1,000"\nB,","2,000"', [["A", '"', "1,000"], ["B", '"', "2,000"]]),
        ('"A, a",1,"\nB,2,\n"C, c",3,"', [["A, a", "1", '"'], ["B", "2", ""], ["C, c", "3", '"']]),
        ('A,1,"\nB,2,"x\ny"\nC,3,"', [["A", "1", '"'], ["B", "2", "x\ny"], ["C", "3", '"']]),
        ('A,",n1\nB,","x\ny"', [["A", '"', "n1"], ["B", '"', "x\ny"]]),
        ('A,"x\ny","\nB,z,"', [["A", "x\ny", '"'], ["B", "z", '"']]),
    ],
)
def test_dittos_mix_with_quoted_cells_and_ragged_rows(text, rows):
    assert read("a,b,c\n" + text)[1:] == rows


@pytest.mark.parametrize(("separator", "column"), list(product(SEPARATORS, range(4))))
@pytest.mark.parametrize(
    "note",
    [
        "two\nlines",
        "blank\n\nline\n",
        "\nbetween\n",
        "a\ttab\nand",
        'a "word"\nand "another"',
        "a,b,c,d\ne,f,g,h",
        "first\nB9,900,7.9,x\nlast",
        "a,b,c,d,e,f,g,h,i,j,k\nand more",
    ],
)
def test_a_real_cell_of_several_lines_is_one_cell(separator, column, note):
    note = note.replace(",", separator).replace("\t", " " if separator == " " else "\t")
    rows = with_notes(column, {0: "head\ning", 2: note, 3: note})
    assert read(saved(rows, separator), separator) == rows


@given(st.lists(st.text('ab ,"\n', max_size=8), min_size=6, max_size=6), st.integers(0, 3))
def test_what_csv_writes_with_every_field_quoted_is_read_back(notes, column):
    rows = with_notes(column, dict(enumerate(f"n{note}n" for note in notes)))
    assert read(saved(rows, quoting=csv.QUOTE_ALL)) == rows


def test_quotes_with_dittos_and_a_heading_of_two_lines_give_the_same_curve(cli, write):
    options = ["--funding", 7, "--grid", "400:2000:400"]
    rows = with_notes(3, {0: "notes", 2: '"', 4: '"'})
    rows[0][2] = '"Tasa de\r\nrendimiento"'
    assert cli("build", write(typed(rows)), *options).column("rate").tolist() == [
        7.1,
        7.2,
        7.3,
        7.4,
        7.5,
    ]
