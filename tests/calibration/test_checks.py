import datetime as dt
import itertools
import json

import pytest

import curvecli
from tests.samples import QUOTE_ROWS, QUOTES, plain


def next_day(days=3, shift=0.01, changes=None, without=None):
    """The 2009 bonds some days later, without their previous quotes."""
    rows = [
        f"{key},{int(term) - days},{float(rate) + (changes or {}).get(key[-6:], shift):.2f}\n"
        for key, term, rate, *_ in QUOTE_ROWS[1:]
        if key[-6:] != without
    ]
    return "Instrumento,Plazos,Hoy\n" + "".join(rows)


@pytest.mark.parametrize(
    ("text", "funding", "code", "words", "loosened"),
    [
        (
            next_day(changes={"141218": 0.9}),
            7.7,
            "far-from-neighbours",
            "M_BONOS_141218",
            "max_neighbour_gap_bp=99",
        ),
        (
            next_day().replace(",2145,", ",2154,"),
            7.7,
            "days-mismatch",
            "M_BONOS_141218",
            "max_days_mismatch=9",
        ),
        (
            next_day(changes={"381118": 0.1}),
            7.7,
            "last-node-cliff",
            "+9.0 bp in the 39 days",
            "max_last_step_bp=9",
        ),
        (
            next_day() + "M_BONOS_090205,3,9.5\n",
            7.7,
            "maturity-cliff",
            "M_BONOS_090205",
            "max_maturity_cliff_bp=300",
        ),
        (plain((364, 7), (728, 7)), 7.7, "short-of-quotes", "day 728", "min_coverage=0.05"),
        (next_day(), 0.77, "funding-far", "-599 bp", "max_funding_gap_bp=null"),
        ("days,rate,ayer\n364,7,6.4\n7280,7,6.9\n", 7.7, "large-move", "+60 bp", "max_move_bp=60"),
        ("days,rate,ayer\n364,7,7\n7280,7,7\n", 7.7, "unchanged", "0 of 2", "min_changed=0"),
        (
            plain((360, 7), (7000, 7), (7100, 6.7), (10920, 6.7)),
            7,
            "negative-forward",
            "from day 7,000",
            "min_forward_bp=null",
        ),
    ],
)
def test_each_check_warns_stops_a_strict_run_and_has_a_threshold(
    cli, write, tmp_path, text, funding, code, words, loosened
):
    forwards = "checks.min_forward_bp=" + ("0" if code == "negative-forward" else "null")
    build = ["build", write(text), "--funding", funding, "--quiet", "--no-html", "--set", forwards]
    assert cli(*build, "--strict", "-o", tmp_path / "out").refused(4, code)
    assert not (tmp_path / "out").exists()
    outcome = cli(*build, "-o", tmp_path / "out")
    assert (outcome.status, outcome.warnings, words in outcome.err) == (0, [code], True), (
        outcome.err
    )
    report = json.loads((tmp_path / "out" / "report.json").read_bytes())
    assert [warning["code"] for warning in report["warnings"]] == [code]
    assert code not in cli(*build, "--set", f"checks.{loosened}").warnings


@pytest.mark.parametrize(
    ("text", "codes"),
    [
        (next_day(), []),
        (next_day(shift=0.51), ["large-move"]),
        (next_day(without="141218"), ["missing-bond"]),
        (next_day(shift=0), ["unchanged"]),
        (next_day(days=0), ["date-not-advanced"]),
        (next_day(days=328, without="091224"), []),
    ],
)
def test_a_day_is_checked_against_the_previous_run(cli, write, tmp_path, text, codes):
    cli("build", QUOTES, "--funding", 7.7, "-o", tmp_path / "out", "--no-html")
    today = cli(
        "build",
        write(text),
        "--funding",
        7.7,
        "--previous",
        tmp_path / "out",
        "-o",
        tmp_path / "out",
        "--no-html",
    )
    assert (today.status, today.warnings) == (0, codes)


def test_bonds_with_no_name_are_followed_by_their_maturity(cli, write, tmp_path):
    def build(day, quotes, *options):
        file = write(plain(*((days - day, rate) for days, rate in quotes)))
        return cli(
            "build", file, "-m", "udibonos", "--date", dt.date(2024, 1, day), "--no-html", *options
        )

    build(15, [(400, 4), (800, 4.1), (9200, 4.2)], "-o", tmp_path / "a")
    assert build(16, [(400, 4), (9200, 4.2)], "--previous", tmp_path / "a").warnings == [
        "unchanged",
        "missing-bond",
    ]


def test_a_date_that_every_key_denies_is_one_warning(cli):
    assert cli("build", QUOTES, "--funding", 7.7, "--date", "2009-02-02").warnings == [
        "days-mismatch"
    ]


@pytest.mark.parametrize(
    ("file", "name"),
    [
        *itertools.product(
            ["vector_20260722.csv", "valmer_vector_20261105.csv"],
            ["bonos-m", "udibonos", "cetes", "bonos-zero", "udibonos-zero"],
        ),
        *itertools.product(["valmer_swaps_20250905.csv"], ["tiie-28", "tiie-par", "ftiie"]),
        ("valmer_swaps_2026.csv", "ftiie"),
    ],
)
def test_real_files_raise_no_false_alarm(cli, public, file, name):
    outcome = cli("build", public / file, "-m", name, "--funding", 6.5, "--strict", "--quiet")
    assert (outcome.status, outcome.err) == (0, "")


@pytest.mark.parametrize("name", ["cetes", "bonos-m", "bonos-zero"])
def test_banxicos_consecutive_days_raise_no_false_alarm(public, name):
    history = curvecli.batch(public / "banxico_cf300_2025.csv", name, funding=7.4, strict=True)
    assert history.curves.status.tolist() == ["ok"] * 4


def test_no_treasury_moves_alone_past_the_limit_of_a_fit(public):
    assert curvecli.batch(public / "ust_par_2023.csv", "nelson-siegel").warnings == []


def test_undated_files_are_followed_by_how_their_terms_shorten(cli, write, tmp_path):
    cli("build", QUOTES, "--funding", 7.7, "-o", tmp_path / "a", "--no-html")
    stale = write(plain(*((int(days) - 3, rate) for _, days, rate, *_ in QUOTE_ROWS[2:])))
    assert cli("build", stale, "--funding", 7.7, "--previous", tmp_path / "a").warnings == [
        "unchanged",
        "missing-bond",
    ]
