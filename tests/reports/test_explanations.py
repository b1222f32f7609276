"""Reports say what their figures are, and what follows from them."""

import re

import numpy as np
import pytest

from curvecli.reports.html.compare_page import _usual_range
from curvecli.reports.html.history_page import _columns_of_dates
from tests.days import vector
from tests.samples import TIIE


def rows_of(page, table):
    return [row.split("\t") for row in page.inner_text(table).strip().splitlines()]


def test_a_zero_curve_is_drawn_beside_its_quotes_and_its_simple_rate_is_explained(
    cli, tmp_path, open_page
):
    for day in (17, 18):
        options = "-m", "bonos-zero", "--previous", tmp_path / "run", "-o", tmp_path / "run"
        cli("build", vector(day), *options)
    page = open_page(tmp_path / "run/report.html")
    heading, *rows = rows_of(page, "#key-terms")
    assert heading[2:5] == [
        "Simple rate, as published, %",
        "Compounded every 182 days, %",
        "Change since 2026-03-17, bp",
    ]
    assert ["91", "3M"] in [row[:2] for row in rows]
    simple, compounded = (float(cell) / 100 for cell in rows[-1][2:4])
    growth = (1 + compounded * 182 / 360) ** (10920 / 182)
    assert simple > 0.3 and 1 + simple * 10920 / 360 == pytest.approx(growth, rel=1e-4)
    labels = page.locator("#curve text").all_text_contents()
    ticks = [float(label) for label in labels if re.fullmatch(r"\d+\.\d+", label)]
    assert 6 < min(ticks) < max(ticks) < 12 and "Previous: 2026-03-17" in labels
    assert "interest on interest" in page.inner_text("#simple")
    page.fill("#term", "10920")
    assert 0 < float(page.evaluate("document.getElementById('marker').style.bottom")[:-1]) < 100


def test_compare_names_the_method_that_its_table_shows_to_be_best(cli, tmp_path, open_page):
    table = cli("compare", TIIE, "-m", "tiie-par").rows
    cli("compare", TIIE, "-m", "tiie-par", "-o", tmp_path)
    conclusion = open_page(tmp_path / "compare.html").inner_text("#conclusion")
    for measure, words in [
        ("leave_one_out_bp", "between quotes"),
        ("stable_max_move_bp", "sensitive"),
    ]:
        best = min(table, key=lambda row: float(row[measure]))
        (line,) = (line for line in conclusion.splitlines() if words in line)
        assert best["method"] in line and f"{float(best[measure]):.2f} bp" in line


def test_one_wild_line_does_not_set_the_scale():
    lines = {0: np.array([4, 9.0]), 1: np.array([4.2, 9.5]), 2: np.array([-80, 300.0])}
    low, high, wild = _usual_range(lines)
    assert wild == [2] and 3 < low < 4 and 9.5 < high < 11


def test_the_heat_map_leaves_missing_and_failed_dates_blank_but_not_weekends():
    dates = np.array(
        ["2026-03-05", "2026-03-06", "2026-03-09", "2026-03-11", "2026-03-13"], "M8[D]"
    )
    edges = dates[0].astype(int) + np.arange(10.0)
    shown = _columns_of_dates(dates, np.array(["2026-03-12"], "M8[D]"), edges)
    assert shown.tolist() == [0, 1, 1, 1, 2, -1, 3, -1, 4]


def test_a_history_counts_failures_apart_and_dates_its_inputs(cli, write, tmp_path, open_page):
    rows = "".join(f"2026-03-{day},182,7.{day}\n2026-03-{day},728,7.5\n" for day in (10, 11))
    files = (
        write(f"date,days,yield\n{rows}", "a.csv"),
        write("date,days,yield\n2026-03-12,182,x\n", "b.csv"),
    )
    cli("batch", *files, "-m", "cetes", "-o", tmp_path / "h")
    page = open_page(tmp_path / "h/report.html")
    assert page.inner_text(".verdict") == "Dates that failed: 1"
    assert "a.csv (2026-03-10 – 2026-03-11)" in page.inner_text("#reading")
