"""Line breaks, far tables and workers, where they meet the commands' own code."""

import subprocess
import sys

import numpy as np
import pytest

from curvecli.cli import console
from curvecli.jobs.verify.tables import table_fault
from curvecli.readers.files.source import Source
from curvecli.table import Column
from tests.days import vector
from tests.readers.test_stray_cells import quotes, xlsx


def test_a_close_in_a_script_without_a_guard_is_told_so(write, tmp_path):
    script = f"""
import multiprocessing, curvecli.cli.close, curvecli.cli.app
multiprocessing.set_start_method("spawn", True)
curvecli.cli.close.usable_cores = lambda: 2
curvecli.cli.app.main(["close", {str(vector(12))!r}, "-o", "out"])
"""
    arguments = [sys.executable, write(script, "script.py")]
    done = subprocess.run(arguments, cwd=tmp_path, capture_output=True, text=True)
    assert (done.returncode, "has no __main__ guard" in done.stderr) == (2, True), done.stderr


def test_a_tenor_of_two_lines_heads_a_column_of_a_wide_history(cli, write):
    wide = write('Date,3 Mo,"1\nYr",2 Yr\n2024-01-16,5.4,4.7,4.2\n')
    assert cli("build", wide, "-m", "cetes", "--funding", 5, "--grid", 365).rate(365) == "4.700000"


def test_a_row_far_down_is_named_by_its_own_number(cli, write, archive):
    book = write(xlsx(quotes(top=9000) | {(9002, 1): "7.x"}), "book.xlsx")
    assert cli("build", book, "--funding", 7).refused(3, "row 9003")
    cells = {(9000, 0): "instrument", (9000, 1): "quantity", (9001, 0): "M_BONOS_300314"}
    book = write(xlsx(cells | {(9001, 1): "1x"}), "book.xlsx")
    assert cli("value", book, "--curves", archive, "--prices", vector(18)).refused(3, "row 9002")


@pytest.mark.parametrize(("cell", "sound"), [("a\ufffdb", True), ("a b", False)])
def test_a_table_that_release_0_1_wrote_for_a_name_with_a_tab_verifies(cell, sound):
    table = [Column("days", np.array([1]), 0), Column("source", np.array(["a\tb"], object))]
    source = Source("nodes.csv", f"days,source\n1,{cell}\n".encode())
    assert (table_fault(source, table, 0) is None) == sound


def test_a_short_table_at_a_terminal_shows_a_line_break_as_a_space(cli, write, monkeypatch):
    monkeypatch.setattr(console, "at_terminal", lambda: True)
    names = write('name,days,rate\n"a\nb",400,7\nc,800,7.1\n')
    assert (
        "400,a b\n" in cli("build", names, "--funding", 7, "--grid", 400, "--columns", "source").out
    )
