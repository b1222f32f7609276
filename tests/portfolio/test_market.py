"""A market that moves, curves that say what they are of, and measures that know no product."""

from dataclasses import dataclass, replace

import numpy as np
import pandas as pd
import pytest

import curvecli
from curvecli.conventions.arrays import Texts
from curvecli.jobs.steps.breakeven import breakeven
from curvecli.methodology.curve_kind import CurveKind
from curvecli.methodology.loading import load_methodology
from curvecli.methodology.scenario_file import Scenario
from curvecli.portfolio.factors import ExchangeRate, Prices, Spreads, ZeroCurve
from curvecli.portfolio.groups import PositionGroup
from curvecli.portfolio.measures.ladder import ladder_of
from curvecli.portfolio.measures.scenarios import scenario_changes
from curvecli.portfolio.position_values import PositionValues
from curvecli.portfolio.positions import ProductTerms
from curvecli.portfolio.product import Product
from curvecli.portfolio.valuation import value_positions
from tests.days import HOLDINGS, TRADES, swaps, vector
from tests.portfolios import codes, holding, on, with_rows

SWAP = {"index": "FTIIE", "start": "2026-03-20", "tenor": "65x1", "rate": 7.6, "pay": "fixed"}
SWAPS = pd.DataFrame([SWAP | {"notional": 1e8}])


@pytest.fixture
def valued(archive):
    return on(archive, 18, [HOLDINGS, TRADES])._risk.valued


def changes(valued, moves):
    found = np.zeros(len(valued.positions))
    for group in valued.groups:
        found[group.rows] = group.changes(valued.market, moves)[0]
    return found


def test_every_group_gives_its_positions_values(valued):
    assert sum(len(group.rows) for group in valued.groups) == len(valued.positions)
    for group in valued.groups:
        assert group.values(valued.market) == pytest.approx(valued.value[group.rows], rel=1e-10)


def test_the_udi_moves_paper_in_udis_in_proportion_and_nothing_else(valued):
    moved = changes(valued, {ExchangeRate("UDI"): np.log([[1.01]])})
    real = valued.curves == "udibonos-zero"
    assert real.any() and moved == pytest.approx(0.01 * valued.value * real, abs=1e-5)


def test_prices_move_only_what_no_curve_explains(valued):
    fall = np.full((1, len(valued.market.securities.price)), np.log(0.9))
    plain = valued.methods == "price-only"
    assert plain.any()
    assert changes(valued, {Prices(): fall}) == pytest.approx(-0.1 * valued.value * plain)


def test_one_securitys_spread_moves_it_as_its_yield_would(valued):
    """A Cete's yield is the curve's simple rate plus its spread."""
    name, securities = "BI_CETES_260910", valued.market.securities
    moved = changes(valued, {Spreads(): 0.01 * (securities.quotes.instrument == name)[None]})
    own = valued.positions.instrument == name
    expected = (
        10 / (10 / valued.price + 0.01 * 176 / 360) * valued.positions.quantity - valued.value
    )
    assert own.any() and moved == pytest.approx(np.where(own, expected, 0), abs=1e-4)


def test_a_new_product_gets_every_measure_from_its_group(archive, monkeypatch):
    """One payment in 176 days has the risk of the Cete of that term."""

    @dataclass(frozen=True)
    class Payments(ProductTerms):
        currency: Texts

    def value(positions, market):
        curve = ZeroCurve(market.curves.name_for(CurveKind("MXN")))
        group = PositionGroup(
            rows=np.arange(1),
            instrument=np.arange(1),
            quantity=positions.quantity,
            factors=(curve,),
            prices=lambda market: market.discounts(curve, 176).discount(np.array([176])),
            size=1,
            last_day=176,
        )
        own = PositionValues.unknown(positions, market)
        own.value, own.has_risk[:], own.groups = group.values(market), True, [group]
        return own

    cete = on(archive, 18, holding(["BI_CETES_260910"]), shift=100)
    before = cete._risk.valued
    positions = replace(
        before.positions,
        product=np.array(["payment"], object),
        quantity=np.array([1e7]),
        terms={"payment": Payments.blank(1)},
    )
    product = Product(name="payment", terms=Payments, value=value, revalue=None)
    monkeypatch.setattr("curvecli.portfolio.valuation.PRODUCTS", [product])
    valued = value_positions(positions, before.market)
    assert ladder_of(valued).dv01 == pytest.approx([cete.dv01], rel=1e-4)
    shifted = scenario_changes(valued, [Scenario.parallel(100)])[0]
    assert shifted[0] == pytest.approx(cete.scenarios.change.values, rel=1e-4)


@pytest.mark.parametrize(
    ("name", "settings", "kind"),
    [
        ("bonos-zero", {}, ("MXN", "")),
        ("udibonos-zero", {}, ("UDI", "")),
        ("ftiie", {}, ("MXN", "FTIIE")),
        ("tiie-28-ois", {}, ("MXN", "TIIE28")),
        ("ftiie", {"conventions.floating": "term"}, ("MXN", "TIIE28")),
        ("bonos-zero", {"currency": "mxv"}, ("UDI", "")),
        ("ftiie", {"currency": "usd"}, ("USD", "")),
        ("ftiie", {"currency": "USD", "index": "sofr"}, ("USD", "SOFR")),
        ("cetes", {"index": "FTIIE"}, ("MXN", "FTIIE")),
    ],
)
def test_a_methodology_states_or_implies_its_currency_and_its_index(name, settings, kind):
    assert load_methodology(name, settings.items()).kind == CurveKind(*kind)


def test_an_index_gives_its_conventions_unless_they_are_stated(write):
    text = "extends: tiie-28\nindex: FTIIE\n"
    own = load_methodology(write(text, "a.yaml")).conventions
    assert (own.floating, own.settlement_days, own.payment_lag_days) == ("overnight", 2, 2)
    stated = load_methodology(write(text + "conventions: {payment_lag_days: 0}", "b.yaml"))
    assert (stated.conventions.settlement_days, stated.conventions.payment_lag_days) == (2, 0)


@pytest.mark.parametrize(
    ("name", "settings", "words"),
    [
        ("ftiie", {"currency": "dollars"}, "three letters"),
        ("ftiie", {"index": "SOFR"}, "SOFR is no index of MXN"),
        ("ftiie", {"currency": "USD", "index": "FTIIE"}, "FTIIE is no index of USD"),
        ("ftiie", {"index": "FTIIE", "conventions.floating": "term"}, "not that of FTIIE"),
        ("udibonos", {"currency": "MXN"}, "for a curve in UDIs"),
        ("tiie-28-ois", {"currency": "USD"}, "currency of its curve"),
    ],
)
def test_a_currency_or_an_index_that_the_rest_denies_is_refused(name, settings, words):
    with pytest.raises(curvecli.InputError, match=words):
        load_methodology(name, settings.items())


def in_dollars(quotes, method):
    return curvecli.build(quotes, method, settings={"currency": "USD", "name": "usd"}).curve


@pytest.mark.parametrize(
    ("held", "quotes", "method"),
    [(SWAPS, swaps(18), "ftiie"), (holding(["M_BONOS_360821"]), vector(18), "bonos-zero")],
)
def test_a_curve_in_dollars_is_never_taken_for_a_peso_one(archive, held, quotes, method):
    dollars = in_dollars(quotes, method)
    assert "no-curve" in codes(on(archive, 18, held, curves=dollars).warnings)
    both = on(archive, 18, held, curves=[dollars, archive / "2026-03-18"])
    assert both.positions.curve.item() == method and not both.warnings
    with pytest.raises(curvecli.InputError, match="usd holds USD rates"):
        on(archive, 18, held.assign(curve="usd"), curves=dollars)


def test_no_other_command_takes_a_curve_in_dollars_for_pesos(archive):
    dollars = in_dollars(vector(18), "bonos-zero")
    with pytest.raises(curvecli.InputError, match="is not in USD"):
        curvecli.price(type="cete", days=91, curve=dollars)
    with pytest.raises(curvecli.InputError, match="in USD and in UDI"):
        breakeven(dollars, curvecli.load(archive / "2026-03-18/udibonos-zero"), None)
    running = {"start": "2026-02-19", "tenor": "13x1", "rate": 4}
    with pytest.raises(curvecli.InputError, match="USD"):
        curvecli.swap(
            in_dollars(swaps(18), "ftiie"), fixings=HOLDINGS.with_name("fixings.csv"), **running
        )


def test_of_two_curves_that_are_no_bootstraps_the_longer_is_used(archive):
    curves = [archive / "2026-03-18" / name for name in ("cetes", "bonos-m")]
    result = on(archive, 18, holding(["M_BONOS_360821"]), curves=curves)
    assert result.positions.curve.item() == "bonos-m"


def test_a_curve_that_a_position_names_must_exist_and_be_of_its_currency(archive):
    held = holding(["M_BONOS_360821", "S_UDIBONO_351122"])
    for names, words in (
        (["", "other"], "row 3: no curve is named"),
        (["ftiie"] * 2, "row 3: ftiie holds"),
    ):
        with pytest.raises(curvecli.InputError, match=words) as caught:
            on(archive, 18, held.assign(curve=names))
        assert "row 2" not in str(caught.value)


def test_a_scenario_that_moves_an_unused_curve_is_warned_of(archive):
    result = on(archive, 18, holding(["M_BONOS_360821"]), scenarios={"up": {"bonos-m": 50}})
    assert codes(result.warnings) == ["idle-curve"] and result.scenarios.change.item() == 0


def test_a_curve_with_no_quotes_gives_no_dv01_and_no_scenario(archive, tmp_path):
    days = np.arange(1, 400)
    ends = (pd.Timestamp("2026-03-18") + pd.to_timedelta(days, "D")).strftime("%y%m%d")
    nodes = pd.DataFrame({"type": "*C", "name": "Ceros", "end": ends, "days": days, "r": 7.0})
    nodes.to_csv(curve := tmp_path / "nodes.csv", index=False, header=False)
    result = on(archive, 18, holding(["BI_CETES_260910", "1_EJEMPLO_A"]), curves=curve, shift=100)
    assert result.positions.dv01.fillna(-1).tolist() == [-1, 0] and not result.complete
    assert result.scenarios.change.fillna(-1).tolist() == [-1, 0]


def test_a_bond_past_its_curves_quotes_is_warned_of(archive):
    short = curvecli.build(vector(18), "bonos-zero", settings={"select.max_days": 2000}).curve
    result = on(archive, 18, holding(["M_BONOS_360821"]), curves=short)
    assert "extrapolated" in codes(result.warnings)


def test_paper_in_udis_with_no_rate_risk_still_moves_with_the_udi(archive, write):
    prices = with_rows(write, 18, "97,LATE,07U,350,350,0,0,,0,0,0,0,0,0")
    valued = on(archive, 18, holding(["97_LATE_07U"], 10), prices=prices)._risk.valued
    assert valued.groups[0].values(valued.market) == pytest.approx([3500])
    assert changes(valued, {ExchangeRate("UDI"): np.log([[1.01]])}) == pytest.approx([35])


def test_subtotals_by_type_and_by_index_tell_swaps_from_bonds(archive):
    result = on(archive, 18, [holding(["M_BONOS_360821"], 1), SWAPS], by=["type", "index"])
    groups = result.subtotals.fillna("").groupby("by").group.agg(set).to_dict()
    assert groups == {"type": {"M", "FTIIE"}, "index": {"", "FTIIE"}}


def test_two_swaps_of_one_name_are_warned_of_and_two_lots_are_not(archive):
    swaps = pd.concat([SWAPS, SWAPS.assign(rate=7.7)])
    lots = holding(["M_BONOS_360821"] * 2, [1, 2]).assign(position="A")
    assert not on(archive, 18, [swaps, lots]).warnings
    assert codes(on(archive, 18, swaps.assign(position="A")).warnings) == ["repeated-position"]


def test_a_day_with_no_zero_curve_says_what_stands_in(write, tmp_path):
    job = write("curves: {bonos-m: {}}\n", "job.yaml")
    curvecli.close(vector(18), job=job, output=tmp_path / "archive", html=False)
    result = on(tmp_path / "archive", 18, holding(["M_BONOS_360821"]))
    assert "no-zero-curve" in codes(result.warnings + result.notes)


def test_two_curves_of_one_name_are_refused_and_one_given_twice_is_not(archive):
    folder, held = archive / "2026-03-18/bonos-zero", holding(["M_BONOS_360821"])
    assert on(archive, 18, held, curves=[folder, folder.parent]).complete
    other = curvecli.build(vector(18), "bonos-zero", settings={"select.min_days": 100}).curve
    with pytest.raises(curvecli.InputError, match="two curves are named"):
        on(archive, 18, held, curves=[folder, other])
