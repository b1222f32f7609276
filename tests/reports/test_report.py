import numpy as np
import pandas as pd
import pytest
from python_calamine import CalamineWorkbook

import curvecli
from tests.samples import ANEXO_III, QUOTES, TIIE, plain

HOSTILE = ["=1+1", "</script><script>document.title='x'</script>", "[bold]$x^$", "\x1b[31m@A;=B"]


def test_typing_a_term_shows_its_printed_rate_and_its_two_nodes(cli, tmp_path, open_page):
    cli("build", QUOTES, "--funding", 7.7, "-o", tmp_path, "--grid", "28,91")
    page, printed = open_page(tmp_path / "report.html"), ANEXO_III.decode().split()
    for day in (1, 2, 328, 5000, 10920, 3650):
        page.fill("#term", f"{day:,}")
        assert page.inner_text("#rate") == printed[day].split(",")[1] + "%"
    assert all(bond in page.inner_text("#behind") for bond in ("M_BONOS_171214", "M_BONOS_231207"))
    page.fill("#term", "10921")
    assert (page.inner_text("#rate"), page.is_visible("#marker")) == ("", False)


@pytest.mark.parametrize(
    ("lang", "shape", "peak", "previous"),
    [("en", "rising", "peak", "Previous"), ("es", "creciente", "pico", "Anterior")],
)
def test_the_page_reads_the_curve_as_the_paper_does(
    cli, tmp_path, open_page, lang, shape, peak, previous
):
    cli("build", QUOTES, "--funding", 7.7, "-o", tmp_path, "--lang", lang)
    page = open_page(tmp_path / "report.html")
    assert shape in page.inner_text("#shape")
    assert peak in page.inner_text("#standouts li:has-text('M_BONOS_270603')")
    assert all(
        step in page.inner_text("#ends")
        for step in ("7.8509797", "7.85097%", "8.13% + (8.13% − 8.13%)")
    )
    assert previous in page.text_content("#curve")
    page.set_viewport_size({"width": 380, "height": 700})
    assert page.evaluate("document.documentElement.scrollWidth") <= 380


@pytest.mark.parametrize(
    ("quotes", "name", "words"),
    [
        (plain((1, 7), (10920, 8)), "bonos-m", ["matures in one day", "has this term"]),
        (plain((400, 7), (10000, 8), (11840, 9)), "bonos-m", ["runs towards it", "8.500000%"]),
        (plain((400, 4), (900, 5)), "udibonos", ["is held: 4.00%", "is held: 5.00%"]),
        (plain((28, 7), (91, 7)), "cetes", ["as it is: 7.00%"]),
        (TIIE.read_text(), "tiie-28", ["last forward rate", 'id="zero-curve"']),
    ],
)
def test_each_end_rule_is_worked_out(cli, write, tmp_path, quotes, name, words):
    cli("build", write(quotes), "--funding", 7, "-m", name, "-o", tmp_path / "out")
    page = (tmp_path / "out" / "report.html").read_text("utf-8")
    assert [word for word in words if word not in page] == []


@pytest.fixture
def hostile(write):
    rows = (f'"{name}",{400 * n},{7 + n % 2},7\n' for n, name in enumerate(HOSTILE, 1))
    return [
        "build",
        write("name,days,yield,ayer\n" + "".join(rows)),
        "--funding",
        7,
        "--columns",
        "source",
    ]


def test_names_stay_text_in_csv_workbook_and_terminal(cli, tmp_path, hostile):
    outcome = cli(*hostile, "--grid", "400:1600:400")
    assert [row["source"] for row in outcome.rows] == ["'=1+1", *HOSTILE[1:3], "\ufffd[31m@A;=B"]
    assert (b'"\xef\xbf\xbd[31m@A;=B"' in outcome.data, "\x1b" in outcome.err) == (True, False)
    assert "[bold]" in outcome.err
    cli(*hostile, "--grid", 400, "--format", "xlsx", "-o", tmp_path / "out", "--no-html")
    assert CalamineWorkbook.from_path(tmp_path / "out" / "nodes.xlsx").get_sheet_by_index(
        0
    ).to_python()[1] == [400, "=1+1"]
    assert cli("verify", tmp_path / "out").status == 0


def test_names_stay_text_in_the_page(cli, tmp_path, hostile, open_page):
    cli(*hostile, "-o", tmp_path / "out")
    page = open_page(tmp_path / "out" / "report.html")
    page.fill("#term", "1000")
    assert HOSTILE[1] in page.inner_text("#behind")
    assert HOSTILE[1] in page.inner_text("#quotes")
    assert page.title() != "x"


def test_a_fit_shows_its_parameters_in_words_and_its_residuals(cli, tmp_path, open_page):
    cli("build", TIIE, "-m", "svensson", "-o", tmp_path)
    page = open_page(tmp_path / "report.html")
    assert all(word in page.inner_text("#parameters") for word in ("Level", "Slope", "Curvature"))
    assert all(word in page.inner_text("#errors") for word in ("MAE", "MAPE", "RMSE", "RMSPE"))
    assert page.is_visible("#residuals")


def test_unticking_a_method_hides_its_lines(cli, tmp_path, open_page):
    cli("compare", TIIE, "-m", "tiie-par", "-m", "tiie-28", "-o", tmp_path, "--lang", "es")
    page = open_page(tmp_path / "compare.html")
    page.uncheck("#methods input[value='0']")
    assert [page.locator(f".series-{row}:visible").count() for row in (0, 1)] == [0, 2]


def test_the_history_page_lists_failures_and_stays_light_at_9000_dates(tmp_path, open_page):
    walks = 6 + np.random.default_rng(0).normal(0, 0.01, (9000, 6)).cumsum(axis=0)
    table = pd.DataFrame(
        walks, pd.bdate_range("1990-01-01", periods=9000), ["3M", "1Y", "2Y", "5Y", "10Y", "30Y"]
    )
    table.iloc[5, :4] = np.nan
    curvecli.batch(table, "nelson-siegel", grid="none", output=tmp_path)
    page = open_page(tmp_path / "report.html")
    assert "1990-01-08" in page.inner_text("#failures")
    assert all(
        page.is_visible(f"#{chart}") for chart in ("heat", "key-terms", "parameters-0", "boxes")
    )
    assert (tmp_path / "report.html").stat().st_size < 1_200_000
