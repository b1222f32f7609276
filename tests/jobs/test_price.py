import io

import numpy as np
import pandas as pd
import pytest

import curvecli
from tests.samples import ARGENTINA, plain

FIXED = "--type fixed --settle"


@pytest.mark.parametrize(
    ("options", "column", "printed"),
    [
        # Monroy (2005).
        ("--type cete --days 50 --yield 9.5", "dirty", "9.86977382"),
        ("--type cete --days 25 --yield 9", "dirty", "9.9378882"),
        ("--type bono --days 546 --coupon 10.25 --yield 10.20", "dirty", "100.0686361"),
        ("--type bono --days 536 --coupon 10.25 --yield 10.30", "dirty", "100.2105374"),
        ("--type bono --days 536 --coupon 10.25 --yield 10.30", "accrued", "0.284722"),
        (
            "--type floater --days 49 --coupon 8 --reference 7.95 --yield 7.97",
            "dirty",
            "100.1553970",
        ),
        ("--type floater --days 49 --coupon 8 --reference 7.95 --spread 2", "dirty", "100.1553970"),
        # Street convention, computed apart from this project.
        (f"{FIXED} 2021-01-01 --maturity 2031-01-01 --coupon 5 --yield 1", "clean", "137.9748"),
        (f"{FIXED} 2021-01-01 --maturity 2031-01-01 --coupon 5 --yield 1", "accrued", "0.00000000"),
        (
            f"{FIXED} 2024-08-29 --maturity 2031-06-30 --coupon 4.25 --yield 4",
            "accrued",
            "0.692935",
        ),
        (
            f"{FIXED} 2020-12-30 --maturity 2021-01-17 --coupon 7.25 --yield 7.95",
            "clean",
            "99.953226",
        ),
        (
            f"{FIXED} 2015-09-21 --maturity 2015-10-15 --coupon 4.625 --day-count 30/360 --clean 105.124",
            "yield",
            "-67.42858",
        ),
        (
            f"{FIXED} 2018-04-25 --maturity 2031-08-15 --coupon 9 --day-count 30/360 --clean 58.4",
            "yield",
            "16.960811",
        ),
    ],
)
def test_reference_cases_match_to_their_last_digit(cli, options, column, printed):
    value = cli("price", *options.split()).column(column)[0]
    # Half a unit of the reference's last digit, and of ours.
    assert value == pytest.approx(
        float(printed), rel=0, abs=0.5 / 10 ** len(printed.split(".")[1]) + 5e-9
    )


@pytest.mark.parametrize("solver", ["newton", "secant", "bisection"])
def test_each_textbook_solver_finds_monroys_yield_and_shows_its_steps(cli, solver):
    outcome = cli(
        "price",
        "--type",
        "bono",
        "--days",
        536,
        "--coupon",
        10.25,
        "--dirty",
        100.2105374,
        "--solver",
        solver,
        "--trace",
    )
    assert outcome.column("yield")[0] == pytest.approx(10.30, abs=1e-7)
    steps = pd.read_csv(io.StringIO(outcome.err))
    assert abs(steps.error.iloc[0]) > 1 > 1e-9 > abs(steps.error.iloc[-1])
    assert (len(steps) > 20) == (solver == "bisection")


def test_a_holiday_coupon_is_paid_the_day_before(cli):
    # 2027-03-25 is Maundy Thursday.
    bono = [
        "--type",
        "bono",
        "--settle",
        "2027-01-04",
        "--maturity",
        "2027-09-23",
        "--coupon",
        9,
        "--yield",
        8,
    ]
    flows = cli("price", *bono, "--flows")
    assert [row["date"] for row in flows.rows] == ["2027-03-24", "2027-09-23"]
    assert flows.column("amount") == pytest.approx([9 * 181 / 360, 100 + 9 * 183 / 360])
    assert flows.column("present_value").sum() == pytest.approx(
        cli("price", *bono).column("dirty")[0]
    )
    closed = cli("price", *bono, "--flows", "--set", "conventions.holidays=[2027-03-24]")
    assert closed.rows[0]["date"] == "2027-03-23"


def test_a_table_keeps_its_order_and_counts_unknown_types(cli, write):
    text = "instrument,type,days,coupon,yield,dirty\nB,M,536,10.25,10.3,\nX,1B,,,,x\nA,BI,50,,,9.86977382\n"
    outcome = cli("price", write(text))
    assert [row["instrument"] for row in outcome.rows] == ["B", "A"]
    assert outcome.column("yield") == pytest.approx([10.3, 9.5], abs=1e-6)
    assert "1 skipped of other types: 1B (1)" in outcome.err


def test_explicit_flows_price_an_amortising_bond(cli, write):
    flows = write(
        "instrument,date,amount\nA,2020-01-01,9\nA,2022-01-01,60\nA,2023-01-01,55\n", "flows.csv"
    )
    quotes = write("date,instrument,dirty\n2021-01-01,A,100\n")
    assert cli("price", quotes, "--instruments", flows).column("yield") == pytest.approx([10])
    assert cli("price", "--instruments", flows, "--settle", "2021-01-01", "--yield", 10).column(
        "dirty"
    ) == pytest.approx([100])


def test_a_files_own_price_is_checked(cli, write):
    outcome = cli("price", write("type,days,coupon,yield,dirty\nM,536,10.25,10.3,100.31\n"))
    assert outcome.warnings == ["price-mismatch"]


@pytest.mark.parametrize(
    ("options", "status", "cause"),
    [
        (
            "--type bono --days 536 --coupon 10 --clean -5",
            3,
            "M_536d has a price that no yield gives",
        ),
        ("--type bono --days 536 --coupon 10 --yield -300", 3, "gives no price"),
        ("--type bono --days 0 --coupon 10 --yield 5", 3, "M_0d has matured"),
        ("--type bono --days 536 --yield 5", 3, "no coupon"),
        ("--type bonde --days 536 --coupon 7 --yield 7", 3, "--reference"),
        ("--type udibono --days 536 --coupon 4 --dirty 880", 3, "--udi"),
        ("--type fixed --days 536 --coupon 4 --yield 4", 3, "settlement date"),
        ("--type bono --days 536 --coupon 10 --yield nan", 2, "--yield"),
        ("--type bond --days 536", 2, "--type"),
    ],
)
def test_what_cannot_be_priced_is_named(cli, options, status, cause):
    assert cli("price", *options.split()).refused(status, cause)


def test_over_a_flat_curve_a_spread_adds_to_the_yield(cli, write, tmp_path):
    cli("build", write(plain((1, 8), (10920, 8))), "-o", tmp_path / "flat", "--no-html")
    bono = ["price", "--type", "bono", "--days", 3000, "--coupon", 6, "--curve", tmp_path / "flat"]
    priced = cli(*bono, "--spread", 125)
    assert priced.column("yield") == pytest.approx([9.25])
    assert cli(*bono, "--clean", priced.column("clean")[0]).column("spread") == pytest.approx([125])
    assert cli(*bono, "--type", "udibono").refused(3, "nominal curve")
    floater = cli(
        "price",
        "--type",
        "floater",
        "--days",
        2800,
        "--coupon",
        7.867,
        "--curve",
        tmp_path / "flat",
    )
    assert floater.column("dirty") == pytest.approx([100], abs=1e-3)


def test_all_137_rows_of_a_vector_match_the_vendor(public):
    path = public / "vector_20260722.csv"
    vendor, ours = pd.read_csv(path), curvecli.price(path, udi=8.794963).prices
    bonos = vendor["TIPO VALOR"] == "M"
    assert (len(ours), bonos.sum()) == (137, 18)
    assert abs(ours.dirty - vendor["PRECIO SUCIO"]).max() < 1e-6
    assert abs(ours.accrued - vendor["INTERESES ACUMULADOS"]).max() < 1e-6
    assert abs(ours.modified_duration - vendor["DURACION"])[bonos].max() < 1e-6
    assert abs(ours.convexity - vendor["CONVEXIDAD"])[bonos].max() < 1e-6
    solved = curvecli.price(path, udi=8.794963, from_="price").prices
    # Half a unit of the sixth decimal of price, as a yield.
    allowed = 5.1e-7 / (ours.dirty * ours.modified_duration) * 100 + 1e-8
    assert np.all(abs(solved["yield"] - vendor["TASA DE RENDIMIENTO"]) <= allowed)


def test_a_settlement_date_outranks_the_files_own(cli, write):
    bono = cli(
        "price",
        "--type",
        "bono",
        "--settle",
        "2026-07-24",
        "--maturity",
        "2031-05-29",
        "--coupon",
        7.75,
        "--yield",
        8.55,
    )
    row = "M,2031-05-29,7.75,8.55,2026-07-22"
    by_option = cli(
        "price", write(f"type,maturity,coupon,yield,date\n{row}\n"), "--settle", "2026-07-24"
    )
    by_column = cli("price", write(f"type,maturity,coupon,yield,date,settle\n{row},2026-07-24\n"))
    assert by_option.column("dirty") == by_column.column("dirty") == bono.column("dirty")


def test_a_spread_column_is_in_basis_points(cli, write, tmp_path):
    floater = cli("price", write("type,days,coupon,yield,spread\nfloater,49,8,7.97,2\n"))
    assert floater.column("dirty")[0] == pytest.approx(100.1553970, abs=1e-7)
    cli(
        "build",
        write(plain((1, 8), (900, 8))),
        "--set",
        "last_node.rule=none",
        "--grid",
        "1:900",
        "-o",
        tmp_path / "flat",
        "--no-html",
    )
    corporate = cli(
        "price", write("type,days,coupon,spread\nbono,3000,9,150\n"), "--curve", tmp_path / "flat"
    )
    assert (corporate.column("yield")[0], corporate.warnings) == (
        pytest.approx(9.5),
        ["extrapolated"],
    )


def test_a_tiny_coupon_with_no_price_to_judge_it_is_asked_about(cli, write):
    assert cli("price", write("type,days,coupon,yield\nM,1800,0.125,8.6\n")).refused(
        3, "input.coupon_units"
    )


def test_a_wide_table_of_prices_is_not_read_as_yields(cli):
    table = [
        "price",
        ARGENTINA / "prices.csv",
        "--instruments",
        ARGENTINA / "bonds.csv",
        "--date",
        "2017-05-15",
    ]
    assert cli(*table).refused(3, "conventions.price")
    assert cli(*table, "--set", "conventions.price=dirty").column("dirty")[:2].tolist() == [
        106.66,
        110.01,
    ]


def test_accrued_interest_shows_that_euro_bonds_pay_yearly(public):
    path = public / "euro_govbonds_20080130.csv"
    result = curvecli.price(path)
    assert result.prices.clean.to_numpy() == pytest.approx(pd.read_csv(path).PRICE.to_numpy())
    assert 3 < result.prices["yield"].median() < 4.5
    assert "frequency" in [note.code for note in result.notes]
