import json
import math

import pytest

from tests.samples import QUOTES, plain


def test_a_run_has_no_gap_from_the_printed_table(cli, tmp_path):
    cli(
        "build",
        QUOTES,
        "--funding",
        7.7,
        "-o",
        tmp_path,
        "--no-html",
        "--lang",
        "es",
        "--format",
        "xlsx",
    )
    gaps = cli("diff", tmp_path, QUOTES.with_name("anexo3.csv"), "--tolerance", 0).column("gap_bp")
    assert (len(gaps), abs(gaps).max()) == (10920, 0)


def test_gaps_level_slope_and_curvature_are_b_less_a(cli, write, tmp_path):
    a = write(plain((91, 7), (1820, 8), (3640, 9)), "a.csv")
    b = write(plain((3640, 9.04), (1820, 7.91), (91, 7.02), (5000, 1)), "b.csv")
    assert cli("diff", a, b, "--tolerance", 9).column("gap_bp").tolist() == [2, -9, 4]
    assert cli("diff", a, b, "--tolerance", 8.9, "-o", tmp_path / "d").refused(4, "day 1,820")
    summary = json.loads((tmp_path / "d" / "diff.json").read_bytes())
    expected = {"largest_bp": -9, "mean_bp": -1, "level_bp": -1, "slope_bp": 2, "curvature_bp": -24}
    assert {key: summary[key] for key in expected} == pytest.approx(expected)
    assert (tmp_path / "d" / "diff.html").read_text().count("<svg") == 2


def test_vendor_nodes_compare_as_continuous_rates(cli, write, tmp_path):
    own = write(plain((360, 8), (720, 8)))
    cli(
        "build",
        own,
        "-m",
        "cetes",
        "--set",
        "conventions.quote=continuous-zero",
        "-o",
        tmp_path / "a",
        "--no-html",
    )
    vendor = write(
        "".join(f"*F,Made up,250101,{360 * n},{100 * math.expm1(0.08 * n) / n}\n" for n in (1, 2)),
        "v.csv",
    )
    assert cli("diff", tmp_path / "a", vendor).warnings == ["few-in-common", "other-convention"]
    assert cli("diff", tmp_path / "a", vendor, "--as", "continuous").column("gap_bp").tolist() == [
        0,
        0,
    ]


def test_terms_that_a_table_lacks_are_not_made_up(cli, write):
    a, b = write(plain((28, 7), (91, 7)), "a.csv"), write(plain((182, 7)), "b.csv")
    assert cli("diff", a, b).refused(3, "no term in common")
    assert cli("diff", a, a, "--grid", "28:91").refused(3, "no node at day 29")
