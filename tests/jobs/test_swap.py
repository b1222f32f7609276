import math

import pytest

from tests.samples import QUOTES, TIIE, plain


@pytest.fixture
def curve(cli, write, tmp_path):
    def build(quotes, *options):
        folder = tmp_path / f"run{len(list(tmp_path.iterdir()))}"
        source = write(quotes) if isinstance(quotes, str) else quotes
        assert cli("build", source, *options, "-o", folder, "--no-html").status == 0
        return folder

    return build


CONTINUOUS = ("-m", "cetes", "--set", "conventions.quote=continuous-zero")


def test_escamillas_example_2_8_1_is_worth_minus_4_267_million(cli, curve):
    run = curve(plain((90, 10), (270, 10.5), (450, 11)), *CONTINUOUS)
    swap = [
        "swap",
        "--curve",
        run,
        "--days",
        450,
        "--period-days",
        180,
        "--rate",
        8,
        "--fixing",
        10.2,
        "--notional",
        100,
    ]
    assert round(cli(*swap, "--pay", "floating").column("value")[0], 3) == -4.267
    assert cli(*swap, "--flows").column("present_value") == pytest.approx(
        [1.073, 1.407, 1.787], abs=1e-3
    )


@pytest.mark.parametrize("name", ["tiie-28", "ftiie"])
def test_a_swap_struck_at_its_quote_is_worth_zero(cli, curve, name):
    run = curve(TIIE, "-m", name, "--date", "2012-01-20")
    for tenor, rate in (line.split(",") for line in TIIE.read_text().split()[1:]):
        valued = cli("swap", "--curve", run, "--tenor", tenor, "--rate", rate)
        assert (valued.column("value")[0], valued.column("par_rate")[0]) == (0, float(rate))


def test_dv01_of_a_par_swap_is_a_basis_point_on_its_annuity(cli, curve):
    swap = ["swap", "--curve", curve(TIIE, "-m", "tiie-28"), "--tenor", "65x1", "--pay", "floating"]
    annuity = cli(*swap, "--flows").column("discount").sum() * 28 / 360
    assert cli(*swap).column("dv01")[0] == pytest.approx(100 * annuity, rel=1e-5)


def test_an_fra_pays_the_forward_rate(cli, curve):
    run = curve(plain((90, 6), (180, 7)), "-m", "cetes")
    fra = cli("swap", "--curve", run, "--fra", "--start", 90, "--tenor", 90, "--rate", 7)
    forward = (1.035 / 1.015 - 1) * 4
    assert fra.column("par_rate")[0] == pytest.approx(100 * forward)
    assert fra.column("value")[0] == pytest.approx(1e6 * (forward - 0.07) / 4 / 1.035)


def test_a_running_swap_needs_its_fixing(cli, curve):
    run = curve(
        plain((1, 8), (900, 8)),
        *CONTINUOUS,
        "--date",
        "2024-06-14",
        "--set",
        "conventions.floating=overnight",
    )
    swap = ["swap", "--curve", run, "--start", "2024-05-07", "--tenor", "3x1", "--flows"]
    assert cli(*swap).refused(3, "10 days ago", "--fixing")
    compounded = (1 + 0.09 * 10 / 360) * math.exp(0.08 * 18 / 360) - 1
    assert cli(*swap, "--fixing", 9).column("floating_rate")[0] == pytest.approx(
        compounded * 36000 / 28
    )
    assert cli("swap", "--curve", run, "--maturity", "2024-06-14").refused(3, "matured")


def test_breakeven_is_the_ratio_of_annual_growths(cli, curve):
    nominal = curve(plain((1, 8), (900, 8)), *CONTINUOUS, "--date", "2024-06-14")
    real = curve(plain((1, 3), (700, 3)), *CONTINUOUS, "--set", "conventions.real=true")
    inflation = cli("breakeven", nominal, real).column("breakeven")
    assert inflation == pytest.approx([100 * math.expm1(0.05 * 365 / 360)] * 700, abs=1e-6)
    assert cli("breakeven", real, nominal).refused(3, "nominal run first")
    later = curve(plain((90, 3), (700, 3)), "-m", "udibonos", "--date", "2024-06-17")
    assert cli("breakeven", nominal, later).refused(3, "different dates")


@pytest.mark.parametrize(
    ("rate", "source", "target", "expected"),
    [
        (7.7, 1, 182, 7.8509797),  # Herrera (2009).
        (10.75, "continuous", 180, 200 * math.expm1(0.1075 / 2)),  # Escamilla (2012), example 2.11.
        (6.48182, "discount:7", 7, 6.48182 / (1 - 0.0648182 * 7 / 360)),
        (-0.5, 360, "continuous", 100 * math.log(0.995)),
    ],
)
def test_rates_convert_and_convert_back(cli, rate, source, target, expected):
    there = cli("rate", rate, "--from", source, "--to", target).column("rate")[0]
    assert there == pytest.approx(expected, abs=1e-7)
    assert cli("rate", there, "--from", target, "--to", source).column("rate")[0] == pytest.approx(
        rate
    )


def test_a_maturity_rolled_over_a_holiday_keeps_the_schedule(cli, curve):
    swap = [
        "swap",
        "--curve",
        curve(TIIE, "-m", "tiie-28", "--date", "2025-09-05"),
        "--start",
        "2025-08-08",
        "--fixing",
        9,
        "--flows",
    ]
    assert cli(*swap, "--maturity", "2026-12-28").rows == cli(*swap, "--tenor", "18x1").rows


def test_months_and_years_mean_the_same_periods_in_quotes_and_swaps(cli, curve):
    run = curve("tenor,rate\n3M,7.86\n1Y,7.48\n5Y,7.60\n", "-m", "tiie-28", "--date", "2025-09-05")
    pars = [
        cli("swap", "--curve", run, "--tenor", tenor).column("par_rate")[0]
        for tenor in ("3M", "3x1", "5Y", "65x1")
    ]
    assert pars == [7.86, 7.86, 7.6, 7.6]


def test_a_swap_with_a_fixing_and_no_start_is_taken_to_be_running(cli, curve):
    run = curve(TIIE, "-m", "tiie-28", "--date", "2012-01-23")
    outcome = cli(
        "swap", "--curve", run, "--days", 365, "--rate", 9, "--fixing", 4.79, "--notional", 1e8
    )
    assert outcome.warnings == ["assumed-start"]
    assert outcome.column("value") == pytest.approx([-4_414_833.76], abs=0.005)


def test_a_period_that_starts_today_was_fixed_yesterday(cli, tiie_2026):
    swap = [
        "swap",
        "--curve",
        tiie_2026,
        "--start",
        "2025-06-03",
        "--tenor",
        "26x1",
        "--rate",
        8.2,
        "--notional",
        1e8,
    ]
    assert cli(*swap).refused(3, "fixing of 2026-03-09", "--fixing")
    assert cli(*swap, "--fixing", 7.6).column("value") == pytest.approx([-996_087.27], abs=0.005)


def test_a_swap_quoted_by_its_rolled_maturity_is_worth_zero(cli, curve):
    run = curve(
        "maturity,rate\n2012-02-10,4.78\n2012-04-09,4.79\n2013-01-11,4.9\n",
        "-m",
        "tiie-28",
        "--date",
        "2012-01-12",
    )
    swap = cli(
        "swap", "--curve", run, "--maturity", "2012-04-09", "--rate", 4.79, "--notional", 1e8
    )
    assert swap.column("value") == pytest.approx([0], abs=1e-5)


def test_months_that_may_mean_periods_are_doubted_in_swaps_and_quotes(cli, write, tiie_2026):
    outcome = cli("swap", "--curve", tiie_2026, "--tenor", "130M", "--flows")
    assert (len(outcome.rows), outcome.warnings) == (140, ["months-or-periods"])
    assert "130x1" in outcome.err
    quotes = write("tenor,rate\n3M,7.3\n12M,7.4\n65M,7.9\n182M,8.3\n")
    assert cli("build", quotes, "-m", "tiie-28").warnings == ["months-or-periods"]


def test_182_months_are_195_periods_in_a_key_a_table_and_an_option(cli, curve):
    for name in ("182M", "Swap.182M.MXN.TIIE.28D/28D.MEX06"):
        run = curve(
            f"instrument,rate\n{name.replace('182M', '12W')},7.3\n{name},8.3\n", "-m", "tiie-28"
        )
        for tenor in ("182M", "195x1"):
            outcome = cli("swap", "--curve", run, "--tenor", tenor)
            assert (outcome.column("par_rate")[0], outcome.warnings) == (8.3, [])


def test_a_swap_on_a_curve_of_bonds_is_warned_of(cli, curve):
    run = curve(QUOTES, "--funding", 7.7)
    assert cli("swap", "--curve", run, "--tenor", "13x1").warnings == ["not-a-swap-curve"]


def test_a_margin_adds_to_the_par_rate_and_is_doubted_if_it_looks_like_percent(cli, tiie_2026):
    swap = ["swap", "--curve", tiie_2026, "--tenor", "65x1", "--margin"]
    assert cli(*swap, 35).column("par_rate") == pytest.approx([8.35])
    assert cli(*swap, 0.35).warnings == ["low-rates"]
