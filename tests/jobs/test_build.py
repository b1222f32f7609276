import json
import math
import os
import subprocess
import sys
from fractions import Fraction

import pandas as pd
import pytest
from hypothesis import example, given
from hypothesis import strategies as st
from python_calamine import CalamineWorkbook

import curvecli
from tests.samples import ANEXO_III, COMMAND, FUNDING, QUOTES, plain


@pytest.mark.parametrize("funding", ["7.70", "7,70", "7.7%", FUNDING])
def test_all_10920_nodes_equal_herreras_anexo_iii(cli, funding):
    assert cli("build", QUOTES, "--funding", funding).data == ANEXO_III


def test_without_truncation_310_nodes_differ_from_anexo_iii(cli):
    ours = cli("build", QUOTES, "--funding", 7.7, "--set", "first_node.decimals=null").data
    assert sum(a != b for a, b in zip(ours.split(), ANEXO_III.split(), strict=True)) == 310


def exact_table(bonds, funding, term):
    """Herrera's method in rational arithmetic, for a funding term that divides 182."""
    nodes = dict(sorted(bonds.items()))
    second, longest = list(nodes)[-2:]
    if longest < 10920:
        nodes[10920] = 2 * nodes[longest] - nodes[second]
    if 1 not in nodes:
        rate = ((1 + funding / 100 * term / 360) ** (182 // term) - 1) * 36000 / 182
        nodes = {1: Fraction(math.trunc(rate * 10**5), 10**5), **nodes}
    lines = ["days,rate"]
    for left, right in zip(nodes, list(nodes)[1:], strict=False):
        low, high = (int(nodes[day] * 10**6) for day in (left, right))
        for day in range(left + (left > 1 or len(lines) > 1), min(right, 10920) + 1):
            scaled, span = low * (right - day) + high * (day - left), right - left
            units = (2 * abs(scaled) + span) // (2 * span)
            lines.append(
                f"{day},{'-' * (scaled < 0 and units > 0)}{units // 10**6}.{units % 10**6:06}"
            )
    return lines


terms = st.one_of(st.integers(1, 12_500), st.sampled_from([1, 2, 10_919, 10_920, 10_921]))
rates = st.one_of(
    st.integers(-100, 1500).map(lambda n: Fraction(n, 100)),
    st.integers(-(10**6), 15 * 10**6).map(lambda n: Fraction(n, 10**6)),
)


@given(
    st.dictionaries(terms, rates, min_size=2, max_size=25),
    st.integers(-90, 3000),
    st.sampled_from([1, 1, 2, 7]),
)
@example({2: Fraction("7.000001"), 4: Fraction("7.000002"), 6: Fraction("-7.000003")}, 770, 1)
def test_random_markets_match_exact_arithmetic(cli, bonds, funding_bp, term):
    text = plain(*((days, f"{float(rate):.6f}") for days, rate in bonds.items()))
    options = ["--set", f"first_node.term_days={term}", "--set", "input.units=percent"]
    ours = cli("build", "-", "--funding", funding_bp / 100, *options, stdin=text.encode())
    assert ours.out.split() == exact_table(bonds, Fraction(funding_bp, 100), term)


def test_a_one_day_bond_needs_no_funding_rate(cli, write):
    assert cli("build", write(plain((1, 6.4), (364, 7), (728, 7.1)))).rate(1) == "6.400000"


def test_a_three_day_funding_rate_follows_the_formula(cli):
    ours = cli("build", QUOTES, "--funding", 7.7, "--set", "first_node.term_days=3").rate(1)
    formula = ((1 + 0.077 * 3 / 360) ** (182 / 3) - 1) * 36000 / 182
    assert ours == f"{math.floor(formula * 1e5) / 1e5:.6f}"


def test_the_methodology_steers_the_market_numbers(cli, write):
    settings = [
        "conventions={compounding_days: 91, day_count: act/365}",
        "last_node.days=900",
        "grid.last=900",
    ]
    ours = cli(
        "build",
        write(plain((100, 7), (500, 7.5))),
        "--funding",
        7,
        *(f"--set={s}" for s in settings),
    )
    assert (
        ours.rate(1) == f"{math.floor(((1 + 0.07 / 365) ** 91 - 1) * 36500 / 91 * 1e5) / 1e5:.6f}"
    )
    assert ours.rows[-1] == {"days": "900", "rate": "8.000000"}


def test_udibonos_are_flat_at_both_ends_and_cetes_stop_at_the_last_bill(cli, write):
    file = write(plain((100, 4), (300, 5)))
    real = cli("build", file, "-m", "udibonos", "--funding", 7)
    assert (real.rate(1), real.rate(200), real.rate(10920)) == ("4.000000", "4.500000", "5.000000")
    assert cli("build", file, "-m", "cetes").rate(1) == "4.000000"
    bills = cli("build", file, "-m", "cetes", "--funding", 4.2)
    assert (bills.rate(1), bills.rows[-1]["days"]) == ("4.200000", "300")


@pytest.mark.parametrize(
    ("grid", "days"), [("28:84:28", [28, 56, 84]), ("182,28,91", [28, 91, 182]), ("5:7", [5, 6, 7])]
)
def test_a_grid_picks_rows_of_the_whole_table(cli, grid, days):
    printed = ANEXO_III.split()
    assert cli("build", QUOTES, "--funding", 7.7, "--grid", grid).data.split() == [
        printed[day] for day in [0, *days]
    ]


@pytest.mark.parametrize(
    "options",
    [("--grid", "0:5"), ("--grid", "9:3"), ("--grid", "a"), ("--columns", "yeild"), ("--format", "xlsx"),
     ("--lang", "fr"), ("--date", "01/02/2009"), ("--set", "decimals"), ("--funding", "7.7O"), ("-o", ""), ("--nope",)],
)  # fmt: skip
def test_wrong_usage_exits_2(cli, options):
    assert cli("build", QUOTES, "--funding", 7.7, *options).refused(2, options[0])


def test_spanish_headings_are_those_of_anexo_iii(cli):
    header, rows = cli("build", QUOTES, "--funding", 7.7, "--lang", "es").data.split(b"\n", 1)
    assert header.decode() == "Días al vencimiento / Nodo,Interpolación"
    assert rows == ANEXO_III.split(b"\n", 1)[1]


def test_source_names_the_bond_or_the_rule(cli):
    rows = cli(
        "build", QUOTES, "--funding", 7.7, "--columns", "rate,source", "--grid", "1,2,328,10920"
    ).rows
    assert [row["source"] for row in rows] == [
        "funding",
        "linear",
        "M7_BONOS_091224",
        "last-difference",
    ]


def test_a_run_folder_holds_the_four_files(cli, tmp_path):
    outcome = cli("build", QUOTES, "--funding", 7.7, "-o", tmp_path, "--quiet")
    assert (outcome.status, outcome.out, outcome.err) == (0, "", "")
    assert sorted(p.name for p in tmp_path.glob("[!.]*")) == [
        "fit.csv",
        "nodes.csv",
        "report.html",
        "report.json",
    ]
    assert (tmp_path / "nodes.csv").read_bytes() == ANEXO_III
    report = json.loads((tmp_path / "report.json").read_bytes())
    assert (report["date"], report["shape"], len(report["base_nodes"])) == (
        "2009-01-30",
        "rising",
        20,
    )
    assert {"days": 6698, "standing": "peak"}.items() <= report["standouts"][-2].items()
    by_hand = 8.03 - (7.96 + (8.00 - 7.96) * (6698 - 5788) / (7426 - 5788))
    assert report["leave_one_out"][14]["error"] == pytest.approx(by_hand)


def test_workbook_and_parquet_hold_the_numbers_of_the_csv(cli, tmp_path):
    printed = [[float(cell) for cell in line.split(b",")] for line in ANEXO_III.split()[1:]]
    cli("build", QUOTES, "--funding", 7.7, "-o", tmp_path, "--no-html", "--format", "xlsx")
    assert (
        CalamineWorkbook.from_path(tmp_path / "nodes.xlsx").get_sheet_by_index(0).to_python()[1:]
        == printed
    )
    cli("build", QUOTES, "--funding", 7.7, "-o", tmp_path, "--no-html", "--format", "parquet")
    assert pd.read_parquet(tmp_path / "nodes.parquet").to_numpy().tolist() == printed


def test_python_builds_from_a_path_or_a_data_frame():
    printed = pd.read_csv(QUOTES.with_name("anexo3.csv"))
    frame = pd.read_csv(QUOTES)
    for quotes in (QUOTES, frame, frame.set_index("Instrumento"), frame.iloc[::-1]):
        result = curvecli.build(quotes, funding=pd.read_csv(FUNDING))
        pd.testing.assert_frame_equal(result.nodes, printed, check_exact=True)
        assert (str(result.date), result.warnings, len(result.fit)) == ("2009-01-30", [], 18)
    with pytest.raises(curvecli.InputError, match="no funding rate"):
        curvecli.build(frame)


def test_the_plain_run_loads_no_heavy_library():
    arguments = [
        sys.executable,
        "-X",
        "importtime",
        *COMMAND[1:],
        "build",
        QUOTES,
        "--funding",
        FUNDING,
    ]
    done = subprocess.run(
        arguments, capture_output=True, env=os.environ | {"LC_ALL": "C", "TZ": "Asia/Tokyo"}
    )
    loaded = {
        line.split("|")[-1].strip().split(".")[0] for line in done.stderr.decode().splitlines()
    }
    assert done.stdout == ANEXO_III
    assert "numpy" in loaded
    assert not loaded & {
        "pandas",
        "scipy",
        "matplotlib",
        "pyarrow",
        "jinja2",
        "holidays",
    }
    assert b"curvecli.store.archive" not in done.stderr
    assert b"curvecli.store.run" not in done.stderr


def test_a_reader_that_stops_early_ends_the_run_quietly():
    arguments = [*COMMAND, "build", QUOTES, "--funding", "7.7", "--quiet"]
    with subprocess.Popen(arguments, stdout=subprocess.PIPE, stderr=subprocess.PIPE) as process:
        assert process.stdout.readline() == b"days,rate\n"
        process.stdout.close()
        assert (process.stderr.read(), process.wait()) == (b"", 0)


def test_a_terminal_gets_a_summary_and_a_chart(cli, monkeypatch):
    monkeypatch.setattr("curvecli.cli.console.at_terminal", lambda: True)
    shown = cli("build", QUOTES, "--funding", 7.7)
    assert shown.out == ""
    assert len(shown.err.splitlines()) < 45
    assert "7.850970" in shown.err
    assert any("\u2801" <= character <= "\u28ff" for character in shown.err)


@pytest.mark.parametrize(("name", "count"), [("bonos-m", 18), ("udibonos", 14), ("cetes", 37)])
def test_a_real_vector_gives_each_curve(cli, public, tmp_path, name, count):
    cli(
        "build",
        public / "vector_20260722.csv",
        "--funding",
        6.5,
        "-m",
        name,
        "-o",
        tmp_path,
        "--strict",
    )
    report = json.loads((tmp_path / "report.json").read_bytes())
    assert (report["date"], len(report["quotes"]), report["reading"]["rows"]) == (
        "2026-07-22",
        count,
        137,
    )


def test_valmers_vector_gives_its_17_bonos_and_no_strip(public):
    result = curvecli.build(public / "valmer_vector_20261105.csv", funding=6.51, strict=True)
    assert (str(result.date), len(result.fit), result.nodes.rate.iloc[-1]) == (
        "2026-11-05",
        17,
        9.75,
    )
    assert result.fit.instrument.str.startswith("M_").all()
