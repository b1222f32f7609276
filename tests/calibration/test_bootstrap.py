import datetime as dt

import numpy as np
import pandas as pd
import pytest

import curvecli
from curvecli.curves.interpolation import SCHEMES
from tests.samples import QUOTES, TIIE, plain

ALL_COLUMNS = "rate,zero,discount,forward,par"
DAY = dt.date(2026, 3, 2)


def made_up_bonds(rng, level):
    days = (
        np.array([28, 91, 364, 700, 1100, 1800, 2600, 3700, 7300, 10800])
        + 7 * rng.integers(0, 4, 10)
        + 3
    )
    rates = level + np.log1p(days / 700) / 3 + rng.normal(0, 0.02, 10)
    types = np.where(days < 400, "BI", "M")
    coupons = np.where(days < 400, 0, max(level, 0) + rng.uniform(0.5, 3, 10))
    return pd.DataFrame(
        {
            "date": DAY,
            "type": types,
            "days": days,
            "coupon": coupons.round(2),
            "yield": rates.round(4),
        }
    )


@pytest.mark.parametrize("level", [-1.5, 7, 15])
@pytest.mark.parametrize("variable", ["simple-zero", "continuous-zero", "log-discount"])
@pytest.mark.parametrize("scheme", [name for name in SCHEMES if name != "exponential"])
def test_the_published_discount_factors_reprice_every_bond(scheme, variable, level):
    bonds = made_up_bonds(np.random.default_rng(5), level)
    settings = {"bootstrap": {"scheme": scheme, "variable": variable}}
    nodes = curvecli.build(
        bonds, "bonos-zero", funding=level, columns="discount", settings=settings
    ).nodes
    priced = curvecli.price(bonds)
    values = priced.flows.amount * nodes.set_index("days").discount[priced.flows.days].to_numpy()
    # The flows are printed to eight decimals, so each carries half a unit of rounding.
    allowed = 1e-8 + 5e-9 * priced.flows.groupby("instrument", sort=False).size().to_numpy()
    assert np.all(
        abs(
            values.groupby(priced.flows.instrument, sort=False).sum().to_numpy()
            - priced.prices.dirty
        )
        <= allowed
    )


@pytest.mark.parametrize("shift", [0, -6])
@pytest.mark.parametrize("name", ["bonos-zero", "udibonos-zero", "tiie-28", "ftiie"])
def test_every_bootstrap_gives_back_its_quotes(name, shift):
    quotes = pd.read_csv(TIIE).assign(Tasa=lambda table: table.Tasa + shift)
    if name.endswith("zero"):
        quotes["coupon"] = 5
    assert curvecli.build(quotes, name, date="2012-01-23").report["metrics"]["max"] < 1e-9


def test_prices_give_the_curve_that_their_yields_give():
    bonds = made_up_bonds(np.random.default_rng(6), 8)
    by_price = bonds.drop(columns="yield").assign(clean=curvecli.price(bonds).prices.clean)
    one, other = (
        curvecli.build(table, "bonos-zero", columns="discount").nodes for table in (bonds, by_price)
    )
    assert abs(one.discount - other.discount).max() < 1e-8


@pytest.mark.parametrize(
    ("quotes", "name"),
    [
        (QUOTES, "bonos-m"),
        (QUOTES, "bonos-zero"),
        (QUOTES, "cetes"),
        (TIIE, "tiie-28"),
        (None, "bonos-m"),
        (None, "bonos-zero"),
    ],
)
def test_the_columns_agree_with_one_another(quotes, name):
    quotes = quotes or made_up_bonds(np.random.default_rng(7), 7)
    settings = {"select.types": [] if name == "tiie-28" else ["M"], "output.decimals": 10}
    nodes = curvecli.build(quotes, name, funding=7.7, columns=ALL_COLUMNS, settings=settings).nodes
    days, discount = nodes.days.to_numpy(), nodes.discount.to_numpy()
    period = 28 if name == "tiie-28" else 182
    coupons = discount[period - 1 :: period]
    assert 1 / (1 + nodes.zero.to_numpy() / 100 * days / 360) == pytest.approx(discount, abs=1e-11)
    assert nodes.forward[:-1].to_numpy() == pytest.approx(
        36000 * (discount[:-1] / discount[1:] - 1), abs=1e-6
    )
    assert nodes.par[period - 1 :: period].to_numpy() == pytest.approx(
        36000 / period * (1 - coupons) / coupons.cumsum()
    )


def test_yields_with_no_coupon_are_par_yields_and_that_is_said():
    result = curvecli.build(QUOTES, funding=7.7, columns=ALL_COLUMNS)
    assert abs(result.nodes.par - result.nodes.rate).max() < 1.1e-6
    assert result.nodes.zero[0] == pytest.approx(7.70, abs=1e-4)
    assert [note.code for note in result.notes] == ["par-yields"]


def test_par_swap_rates_give_the_reference_discount_factors():
    settings = {"conventions": {"quote": "par", "compounding_days": 28}}
    nodes = curvecli.build(
        TIIE, "cetes", settings=settings, columns="discount", grid=[1820, 3640, 5460]
    ).nodes
    assert nodes.discount.round(9).tolist() == [0.753891942, 0.513887629, 0.310706698]


def test_the_last_forward_is_held():
    forward = curvecli.build(TIIE, "tiie-28", columns="forward").nodes.forward
    assert np.ptp(forward[5460:]) <= 1e-6 < np.ptp(forward[5000:5460])


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        (
            "name,days,coupon,yield\nA,700,5,7\nB,700,9,7\n",
            "two pillars on day 700: A (row 2) at 7 and B (row 3)",
        ),
        ("name,days,dirty\nA,700,99\n", "A (row 2) has a price but no coupon"),
        (plain((7000, 3), (7400, 20)), "no zero curve reprices 7400d"),
    ],
)
def test_what_no_curve_can_hold_names_the_instrument(cli, write, text, cause):
    assert cli("build", write(text), "-m", "bonos-zero").refused(3, cause)


def test_quotes_of_no_stated_kind_have_no_discount_factors(cli):
    outcome = cli(
        "build", QUOTES, "--funding", 7.7, "--set", "conventions.quote=null", "--columns", "zero"
    )
    assert outcome.refused(3, "conventions.quote")


@pytest.mark.parametrize(
    ("name", "strip", "face"), [("bonos-zero", "MP", 10), ("udibonos-zero", "SP", 88.86305)]
)
def test_zero_curves_reproduce_valmers_strips(public, name, strip, face):
    path = public / "valmer_vector_20261105.csv"
    strips = pd.read_csv(path).query("TV == @strip and DiasPorVencer >= 756")
    days = strips.DiasPorVencer.astype(int).to_numpy()
    discount = curvecli.build(
        path, name, columns="discount", grid=days.tolist()
    ).nodes.discount.to_numpy()
    assert len(days) >= 2
    assert abs(np.log(discount * face / strips.PrecioSucio) * 360 / days).max() < 0.6e-4


def test_tiie_28_reproduces_valmers_curve(cli, public, tmp_path):
    swaps = public / "valmer_swaps_20250905.csv"
    assert cli("build", swaps, "-m", "ftiie", "--strict").status == 0
    assert (
        cli(
            "build", swaps, "-m", "tiie-28", "--date", "2025-09-05", "-o", tmp_path, "--strict"
        ).status
        == 0
    )
    vendor = public / "valmer_tiie28_zero_20250905.csv"
    gaps = cli("diff", tmp_path, vendor, "--as", "continuous", "--grid", "28:10920").column(
        "gap_bp"
    )
    assert abs(gaps).max() < 1.2


@pytest.mark.parametrize(("lag", "spot"), [(1, 3), (2, 4)])
def test_the_funding_rate_sets_day_one_though_the_quotes_settle_later(lag, spot):
    friday, days, rates = dt.date(2026, 3, 6), np.array([28, 91, 364]), np.array([7.1, 7.2, 7.4])
    cetes = pd.DataFrame({"date": friday, "type": "BI", "days": days, "yield": rates})
    settings = {"conventions.settlement_days": lag}
    curve = curvecli.build(cetes, "bonos-zero", funding=7, settings=settings).curve
    assert curve.zero(1, "simple") == pytest.approx(7, abs=1e-9)
    assert curve.forward(spot, days, "simple") == pytest.approx(rates, abs=1e-9)

    swaps = pd.DataFrame({"date": friday, "tenor": ["1x1", "3x1", "13x1"], "rate": rates})
    settings["first_node.rule"] = "funding"
    curve = curvecli.build(swaps, "tiie-28", funding=7, settings=settings).curve
    assert curve.zero(1, "simple") == pytest.approx(7, abs=1e-9)
    assert curve.forward(spot, spot + 28, "simple") == pytest.approx(rates[0], abs=1e-9)
