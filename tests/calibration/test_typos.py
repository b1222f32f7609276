"""The checks that catch one wrong figure, and a curve that is used where it does not belong."""

import csv
import datetime as dt
import io

import pytest

import curvecli
from tests.samples import QUOTE_ROWS, QUOTES, VECTOR, bonos_on, plain, report_of

JULY = "vector_20260722.csv"


def with_typo(rows, place, column, by=0.4):
    rows = [dict(row) for row in rows]
    rows[place][column] = f"{float(rows[place][column]) + by:.6f}"
    text = io.StringIO()
    writer = csv.DictWriter(text, rows[0])
    writer.writeheader()
    writer.writerows(rows)
    return text.getvalue()


@pytest.mark.parametrize(
    ("code", "name"),
    [("M", "bonos-m"), ("S", "udibonos"), ("BI", "cetes"), ("M", "nelson-siegel-prices")],
)
def test_a_typo_in_any_yield_of_a_real_vector_is_laid_to_its_row(public, write, code, name):
    with (public / JULY).open(encoding="utf-8") as file:
        rows = [row for row in csv.DictReader(file) if row["TIPO VALOR"] == code]
    for place, row in enumerate(rows):
        typed = write(with_typo(rows, place, "TASA DE RENDIMIENTO"))
        warnings = curvecli.build(typed, name, funding=6.5, grid=[28]).warnings
        named = [
            one.message.split(" for ")[1].split(";")[0]
            for one in warnings
            if one.code == "price-mismatch"
        ]
        assert named == [f"{code}_{row['EMISORA']}_{row['SERIE']}"]


@pytest.fixture
def priced(cli):
    """The made-up vector, with the prices that its yields give when the UDI is 10.25."""
    prices = cli("price", VECTOR, "--udi", 10.25).rows
    with VECTOR.open(encoding="utf-8") as file:
        pairs = zip(csv.DictReader(file), prices, strict=True)
        return [row | {"PRECIO SUCIO": f"{float(price['dirty']):.6f}"} for row, price in pairs]


@pytest.mark.parametrize("command", ["build", "batch", "price"])
@pytest.mark.parametrize(
    ("place", "name"), [(1, "cetes"), (8, "bonos-m"), (8, "bonos-zero"), (15, "udibonos")]
)
def test_a_yield_that_its_price_denies_stops_a_strict_run(
    cli, write, priced, tmp_path, command, place, name
):
    options = [] if command == "price" else ["-m", name, "--funding", 7, "--no-html"]
    options += ["--strict", "--quiet", "-o", tmp_path / "out"]
    assert (
        cli(command, write(with_typo(priced, place, "TASA DE RENDIMIENTO", 0.004)), *options).err
        == ""
    )
    typed = write(with_typo(priced, place, "TASA DE RENDIMIENTO", 0.1))
    assert cli(command, typed, *options).refused(4, "price-mismatch", priced[place]["SERIE"])


def test_prices_on_another_face_or_by_unknown_terms_are_no_mismatch(cli, write):
    bills = "days,yield,dirty\n" + "".join(
        f"{d},7,{1000 / (1 + 0.07 * d / 360):.2f}\n" for d in (28, 91, 182)
    )
    assert cli("build", write(bills), "-m", "cetes").warnings == []
    annual = "date,maturity,coupon,yield,dirty\n" + "".join(
        f"2026-03-10,{year}-09-10,8,8,103.9\n" for year in range(2028, 2034)
    )
    assert cli("build", write(annual), "-m", "nelson-siegel").warnings == []


@pytest.mark.parametrize("by", [0.4, -0.3])
@pytest.mark.parametrize("place", range(1, len(QUOTE_ROWS)))
def test_any_one_quote_that_moves_alone_from_ayer_is_named(write, place, by):
    rows = [[key, days, float(before) + 0.02, before] for key, days, _, before, _ in QUOTE_ROWS[1:]]
    rows[place - 1][2] += by
    text = "Instrumento,Plazos,Hoy,Ayer\n" + "".join(
        f"{k},{d},{r:.2f},{b}\n" for k, d, r, b in rows
    )
    warnings = curvecli.build(write(text), funding=7.7, grid=[1]).warnings
    assert [one.message.split()[0] for one in warnings if one.code == "lone-move"] == [
        QUOTE_ROWS[place][0]
    ]


def test_a_lone_move_is_judged_against_the_previous_run_and_has_a_threshold(cli, write, tmp_path):
    cli("build", QUOTES, "--funding", 7.7, "-o", tmp_path / "a", "--no-html")
    typed = write(bonos_on(dt.date(2009, 2, 3), 0.01, {"141218": 0.4}))
    build = ["build", typed, "--funding", 7.7, "--previous", tmp_path / "a"]
    assert cli(*build, "--strict").refused(
        4, "[lone-move] M_BONOS_141218 moved +41 bp", "limit is 25 bp"
    )
    assert cli(*build, "--set", "checks.max_lone_move_share=0.8").warnings == []


@pytest.mark.parametrize(
    "moves", [[45] * 5, [48, 20, 5, 0, 0], [-30, -15, 0, 15, 45], [0, 20, 40, 20, 0]]
)
def test_a_shift_a_twist_or_a_bend_is_no_lone_move(cli, write, moves):
    rows = [f"{364 * (n + 1)},{7 + move / 100:.2f},7\n" for n, move in enumerate(moves)]
    assert cli("build", write("days,rate,ayer\n" + "".join(rows)), "-m", "cetes").warnings == []


NEIGHBOURS = "type,maturity,coupon,yield\nBI,2026-06-11,,7.1\nM,2029-03-01,8.5,{}\nM,2029-03-02,5.5,{}\nM,2034-11-23,7.75,8.8\n"


@pytest.mark.parametrize("last", [True, False])
@pytest.mark.parametrize(
    ("yields", "code"), [((8.0, 8.1), "forward-spike"), ((8.1, 8.0), "negative-forward")]
)
def test_two_close_bonds_that_disagree_are_both_named(cli, write, yields, code, last):
    text = NEIGHBOURS.format(*yields).removesuffix("M,2034-11-23,7.75,8.8\n" if last else "")
    outcome = cli("build", write(text), "-m", "bonos-zero", "--date", "2026-03-10", "--strict")
    assert outcome.refused(4)
    (line,) = [line for line in outcome.err.splitlines() if f"[{code}]" in line]
    assert ("1087d" in line or "2029-03-01" in line, "1088d" in line or "2029-03-02" in line) == (
        True,
        True,
    )


def test_the_forward_spike_has_a_threshold(cli, write):
    build = [
        "build",
        write(NEIGHBOURS.format(8.0, 8.1)),
        "-m",
        "bonos-zero",
        "--date",
        "2026-03-10",
    ]
    assert cli(*build).warnings == ["forward-spike"]
    assert cli(*build, "--set", "checks.max_forward_spike_bp=null").warnings == []


def test_a_steady_slope_is_no_typo(cli, write):
    steep = "tenor,rate\n1x1,110\n6x1,85\n13x1,62\n26x1,48\n65x1,40\n"
    build = ["-m", "tiie-28", "--date", "2026-03-10", "--columns", "discount", "--grid", 365]
    assert cli("build", write(steep), *build).column("discount") == pytest.approx(
        [0.564396798093], abs=1e-12
    )
    typed = cli("build", write(steep.replace(",40", ",400")), *build)
    assert (typed.refused(3, "400 lies"), typed.err.count("error:")) == (True, 1)


def test_rates_in_basis_points_are_doubted(cli, write):
    assert "high-rates" in cli("build", write(plain((28, 675), (91, 680))), "-m", "cetes").warnings


def test_pricing_far_past_the_last_quote_warns_though_the_grid_runs_there(cli, tiie_2026):
    assert report_of(tiie_2026)["warnings"] == []
    swaps = [
        cli("swap", "--curve", tiie_2026, "--tenor", tenor).warnings for tenor in ("156x1", "390x1")
    ]
    bond = ["price", "--curve", tiie_2026, "--type", "bono", "--coupon", 8, "--days"]
    assert swaps == [cli(*bond, days).warnings for days in (4368, 10920)] == [[], ["extrapolated"]]


@pytest.mark.parametrize(("settle", "warned"), [("2026-03-12", False), ("2026-03-13", True)])
def test_a_curve_serves_for_two_business_days(cli, tiie_2026, settle, warned):
    outcome = cli("price", "--curve", tiie_2026, "--type", "cete", "--days", 91, "--settle", settle)
    assert outcome.warnings == ["stale-curve"] * warned
    assert ("tiie-28 of 2026-03-10" in outcome.err, settle in outcome.err) == (True, warned)


def test_november_is_not_priced_off_july_in_silence(cli, public, tmp_path):
    cli("build", public / JULY, "-m", "bonos-zero", "-o", tmp_path, "--no-html")
    november = ["price", public / "valmer_vector_20261105.csv", "--set", "select.types=[M]"]
    assert cli(*november, "--curve", tmp_path, "--strict", "--quiet").refused(
        4, "2026-07-22", "2026-11-05"
    )


def test_a_udibono_in_its_last_weeks_is_left_out_or_said_to_be_in(cli, write):
    build = [
        "build",
        write("type,days,rate\nS,28,0.1\nS,756,2.99\nS,10220,4.84\n"),
        "-m",
        "udibonos",
        "--strict",
    ]
    assert cli(*build).rate(1) == "2.990000"
    assert cli(*build, "--set", "select.min_days=null").refused(
        4, "It is in the curve", "--set select.min_days=29"
    )
