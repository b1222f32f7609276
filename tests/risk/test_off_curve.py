"""Bonds and swaps off a curve, against closed forms and QuantLib."""

import datetime as dt
import io
import math

import pandas as pd
import pytest
import QuantLib as ql

import curvecli
from tests.samples import TIIE_2026, plain

TODAY = dt.date(2026, 3, 10)
QUOTES = [line.split(",") for line in TIIE_2026.split()[1:]]


def ql_date(date):
    return ql.Date(date.day, date.month, date.year)


@pytest.fixture
def build(cli, write, tmp_path):
    def run(quotes, *options):
        folder = tmp_path / f"run{len(list(tmp_path.iterdir()))}"
        options = [*options, "--date", TODAY, "--no-html", "-o", folder]
        assert cli("build", write(quotes), *options).status == 0
        return folder

    return run


@pytest.fixture
def sloped(build):
    """Continuous zero rates from 6% at day 1, rising a point every 500 days."""
    quotes = plain((1, 6), (2001, 10))
    return build(quotes, "-m", "cetes", "--set", "conventions.quote=continuous-zero")


def discount(days):
    return math.exp(-(0.06 + (days - 1) / 50_000) * days / 360)


def test_a_bonde_is_worth_its_face_and_what_it_has_earned(cli, sloped):
    # Its forwards and its discount factors cancel, on any curve. 20 days of its period are gone.
    bonde = cli("price", "--type", "bonde", "--days", 1016, "--coupon", 7.2, "--curve", sloped)
    assert bonde.column("dirty") == pytest.approx([100 * (1 + 0.072 * 20 / 360)], abs=1e-7)


def test_a_term_floater_is_worth_its_next_coupon_and_its_face(cli, sloped):
    floater = cli("price", "--type", "floater", "--days", 1016, "--coupon", 7.2, "--curve", sloped)
    expected = 100 * (1 + 0.072 * 28 / 360) * discount(8)
    assert floater.column("dirty") == pytest.approx([expected], abs=1e-7)


@pytest.mark.parametrize("lag", [0, 2, 30])
def test_a_price_is_carried_forward_to_its_settlement(cli, sloped, lag):
    settle = ["--settle", TODAY + dt.timedelta(lag), "--curve", sloped]
    cete = cli("price", "--type", "cete", "--days", 700, *settle)
    assert cete.column("dirty") == pytest.approx(
        [10 * discount(700 + lag) / discount(lag)], abs=1e-8
    )


def test_a_spread_is_added_to_each_zero_rate_as_the_bond_compounds(cli, sloped):
    bono = ["price", "--type", "bono", "--days", 546, "--coupon", 9, "--curve", sloped]
    period = 182 / 360
    value = sum(
        (100 * (n == 3) + 9 * period) / (discount(182 * n) ** (-1 / n) + 0.012 * period) ** n
        for n in (1, 2, 3)
    )
    assert cli(*bono, "--spread", 120).column("dirty") == pytest.approx([value], abs=1e-8)
    assert cli(*bono, "--dirty", value).column("spread") == pytest.approx([120], abs=1e-6)


@pytest.mark.parametrize("name", ["tiie-28", "bonos-zero"])
@pytest.mark.parametrize("rule", ["flat", "flat-forward"])
def test_a_bootstrap_holds_its_last_zero_rate_or_its_last_forward(cli, write, name, rule):
    quotes = write(plain((364, 7), (1820, 8), (3640, 8.5)))
    options = [
        "-m",
        name,
        "--set",
        f"last_node.rule={rule}",
        "--set",
        "conventions.settlement_days=0",
    ]
    table = cli("build", quotes, *options, "--columns", "discount", "--grid", "3639,3640,7280")
    before, last, beyond = table.column("discount")
    held = 1 / (1 + 2 * (1 / last - 1)) if rule == "flat" else last * (last / before) ** 3640
    assert beyond == pytest.approx(held, rel=1e-7)


def quantlib_swap(tenor, rate, curve):
    calendar, day_count = ql.Mexico(), ql.Actual360()
    start = calendar.advance(ql_date(TODAY), 1, ql.Days)
    end = start + 28 * int(tenor.split("x")[0])
    rules = ql.Following, ql.Following, ql.DateGeneration.Forward, False
    dates = list(ql.Schedule(start, end, ql.Period(4, ql.Weeks), calendar, *rules))
    fixed = ql.FixedRateLeg(ql.Schedule(dates), day_count, [1.0], [rate / 100])
    floating = curve.discount(dates[0]) - curve.discount(dates[-1])
    return floating - ql.CashFlows.npv(fixed, ql.YieldTermStructureHandle(curve), False), end


@pytest.mark.parametrize("by_maturity", [False, True])
def test_quantlib_values_each_quoted_swap_at_zero_on_our_curve(cli, write, by_maturity):
    ql.Settings.instance().evaluationDate = ql_date(TODAY)
    spot = TODAY + dt.timedelta(1)
    ends = [spot + dt.timedelta(28 * int(tenor.split("x")[0])) for tenor, _ in QUOTES]
    dated = "maturity,rate\n" + "".join(
        f"{end},{rate}\n" for end, (_, rate) in zip(ends, QUOTES, strict=True)
    )
    options = ["-m", "tiie-28", "--date", TODAY, "--columns", "discount", "--grid", "1:3700"]
    factors = cli("build", write(dated if by_maturity else TIIE_2026), *options).column("discount")
    dates = [ql_date(TODAY) + day for day in range(3701)]
    curve = ql.DiscountCurve(dates, [1, *factors], ql.Actual360())
    values = [quantlib_swap(tenor, float(rate), curve)[0] for tenor, rate in QUOTES]
    assert values == pytest.approx([0] * len(QUOTES), abs=1e-10)


def test_dv01_moves_the_funding_rate_with_the_quotes(cli, build):
    run = build(plain((91, 7), (182, 7)), "-m", "cetes", "--funding", 7)
    fra = cli(
        "swap", "--curve", run, "--fra", "--start", 1, "--tenor", 28, "--rate", 7, "--notional", 1e9
    )

    def value(rate):
        return 1e9 * (1 / (1 + rate / 360) - (1 + 0.07 * 28 / 360) / (1 + rate * 29 / 360))

    assert fra.column("dv01") == pytest.approx([(value(0.0699) - value(0.0701)) / 2], abs=1e-3)


@pytest.mark.parametrize("name", ["tiie-28", "ftiie"])
def test_a_running_period_pays_its_fixing_or_compounds_on_from_it(cli, build, name):
    run = build(TIIE_2026, "-m", name)
    swap = ["swap", "--curve", run, "--start", "2026-02-26", "--tenor", "3x1", "--flows"]
    flows = cli(*swap, "--fixing", 9)
    ends = pd.read_csv(io.BytesIO(flows.data)).end
    factors, days = curvecli.load(run).discount(ends), pd.to_datetime(ends).diff().dt.days[1:]
    compounded = ((1 + 0.09 * 12 / 360) / factors[0] - 1) * 36000 / 28
    assert flows.column("floating_rate")[0] == pytest.approx(compounded if name == "ftiie" else 9)
    later = (factors[:-1] / factors[1:] - 1) * 36000 / days.to_numpy()
    assert flows.column("floating_rate")[1:] == pytest.approx(later, abs=1e-7)
