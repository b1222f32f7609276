"""A portfolio's value and risk, against vendors' figures, QuantLib and closed forms."""

import math

import numpy as np
import pandas as pd
import pytest

import curvecli
from tests.days import FIXINGS, HOLDINGS, TRADES, vector
from tests.portfolios import holding, on
from tests.samples import ROOT

ORACLE = ROOT / "tests/risk/swaps-2025"


def read_vector(*paths):
    rows = pd.concat(pd.read_csv(path, dtype={"TIPO VALOR": str, "SERIE": str}) for path in paths)
    return rows.set_index(rows["TIPO VALOR"] + "_" + rows.EMISORA + "_" + rows.SERIE)


@pytest.fixture
def july(public):
    """Every priced row of two real vectors, long and short."""
    files = [public / "vector_20260722.csv", public / "vector_corp_20260722.csv"]
    rows = read_vector(*files)
    rows = rows[(rows["PRECIO SUCIO"] > 0) & ~rows.index.duplicated()].copy()
    rows["held"] = np.random.default_rng(1).integers(-200_000, 900_000, len(rows))
    curves = curvecli.close(files[0], funding=6.5).curves
    result = curvecli.value(
        holding(rows.index, rows.held.values), curves=curves, prices=files, shift=100
    )
    rows = rows.join(result.positions.set_index("position"))
    return rows.join(result.scenarios.set_index("position").change), result, files


def test_value_is_quantity_times_the_vendors_price_to_the_centavo(july):
    rows, result, _ = july
    expected = rows.held * rows["PRECIO SUCIO"]
    assert len(rows) > 1100 and result.complete
    assert (abs(rows.value - expected) < 0.005).all()
    assert result.value == pytest.approx(math.fsum(expected), abs=0.005)


def test_a_pillar_bono_has_the_vendors_duration_on_its_own_quote(july):
    rows, result, _ = july
    ladder = result.ladder
    pillars = rows[rows.index.isin(ladder.quote) & (rows["TIPO VALOR"] == "M")]
    assert len(pillars) >= 14
    for name, row in pillars.iterrows():
        own = ladder[ladder.position == name].set_index("quote").dv01
        assert row.dv01 == pytest.approx(row.value * row.DURACION * 1e-4, rel=1e-3)
        assert own[name] == pytest.approx(row.dv01, rel=1e-4)


def test_a_shift_reprices_a_pillar_bono_as_price_does(july):
    rows, result, _ = july
    bonos = rows[rows.index.isin(result.ladder.quote) & (rows["TIPO VALOR"] == "M")]
    terms = bonos[["FECHA", "TIPO VALOR", "EMISORA", "SERIE", "FECHA VCTO", "TASA CUPON"]]
    moved = terms.assign(**{"TASA DE RENDIMIENTO": bonos["TASA DE RENDIMIENTO"] + 1})
    dirty = curvecli.price(moved.reset_index(drop=True)).prices.dirty.values
    assert (bonos.value + bonos.change).values / bonos.held.values == pytest.approx(dirty, abs=2e-6)


def test_a_shift_costs_a_bpa_no_more_than_one_coupon_period(public):
    files = [public / f"valmer_{name}_20261105.csv" for name in ("vector", "bpa")]
    names = curvecli.price(files[1]).prices.instrument
    curves = curvecli.close(files[0]).curves
    result = curvecli.value(holding(names), curves=curves, prices=files, shift=100)
    period = names.str[:2].map({"IM": 28, "IQ": 91, "IS": 182})
    loss = -result.scenarios.change / result.positions.value
    assert len(names) == 41 and (loss > 0).all() and (loss < 0.01 * period / 360).all()


def test_a_shift_barely_moves_a_floater_of_any_method(july):
    """A floater loses about the days to its next reset. Its yield is a short rate plus a spread."""
    rows = july[0]
    period = (pd.to_datetime(rows["FECHA VCTO"]) - pd.Timestamp("2026-07-22")).dt.days / rows[
        "CUPONES X COBRAR"
    ]
    over_tiie = (rows["TASA DE RENDIMIENTO"] - rows.SOBRETASA).between(6, 7.2)
    monthly = period.between(20, 32) & (rows["CUPONES X COBRAR"] > 12) & over_tiie
    loss = abs(rows.change / rows.value)
    assert {"cash-flows", "duration"} <= set(rows.method[monthly])
    assert loss[rows["TIPO VALOR"].isin(["LD", "LF"])].max() < 0.001
    assert loss[monthly & (rows.curve == "bonos-zero")].max() < 0.002


def test_ladders_of_swaps_are_quantlibs(public):
    curves = curvecli.close(public / "valmer_swaps_20250905.csv").curves
    result = curvecli.value(ORACLE / "swaps.csv", curves=curves, fixings=ORACLE / "fixings.csv")
    expected = pd.read_csv(ORACLE / "expected.csv").set_index(["position", "figure"]).amount
    figures = result.positions.set_index("position")[["value", "par_rate"]].stack()
    ours = pd.concat([figures, result.ladder.set_index(["position", "quote"]).dv01])
    assert set(ours.index) <= set(expected.index)
    assert (
        abs(ours.reindex(expected.index, fill_value=0) - expected) <= 1 + 1e-4 * abs(expected)
    ).all()


def test_a_book_of_swaps_is_valued_as_swap_values_each(archive):
    book = pd.read_csv(TRADES).drop(columns="Fondo")
    odd = {"position": "odd", "index": "TIIE28", "start": "2026-01-08", "maturity": "2028-02-15"}
    book = pd.concat([book, pd.DataFrame([odd | {"rate": 7.2, "notional": 1e7, "pay": "fixed"}])])
    result = on(archive, 18, book).positions
    for terms, row in zip(book.to_dict("records"), result.itertuples(), strict=True):
        terms = {
            name: value for name, value in terms.items() if pd.notna(value) and name != "position"
        }
        curve = (
            archive / "2026-03-18" / {"FTIIE": "ftiie", "TIIE28": "tiie-28-ois"}[terms.pop("index")]
        )
        alone = curvecli.swap(curve, fixings=FIXINGS, **terms)
        assert (row.value, row.dv01) == pytest.approx((alone.value, alone.dv01), abs=0.01)


@pytest.mark.parametrize(
    "quote", ["BI_CETES_260910", "M_BONOS_280831", "M_BONOS_360821", "S_UDIBONO_351122"]
)
def test_the_ladder_of_bonds_is_what_bumping_and_rebuilding_gives(archive, quote):
    rows = read_vector(vector(18))
    held = holding(
        [
            "91_MADEUP_24",
            "91_EJEMPLO_25-2",
            "LF_BONDESF_290201",
            "S_UDIBONO_401115",
            "M_BONOS_420814",
        ]
    )
    base = curvecli.value(held, curves=curvecli.close(vector(18)).curves, prices=vector(18))
    methodology, udi = ("udibonos-zero" if quote[0] == "S" else "bonos-zero"), 8.7

    def bumped(bp):
        """Cash flows are discounted by hand, on the rebuilt curve plus the spread."""
        moved = rows.drop(columns=["PRECIO LIMPIO", "PRECIO SUCIO", "DURACION", "CONVEXIDAD"])
        moved.loc[quote, "TASA DE RENDIMIENTO"] += bp / 100
        options = {"settings": {"input.udi": udi}} if quote[0] == "S" else {"funding": 7.0}
        return curvecli.build(
            moved.reset_index(drop=True), methodology=methodology, **options
        ).curve

    ladder = base.ladder[base.ladder.quote == quote].set_index("position").dv01
    up, down, fixed = (
        bumped(1),
        bumped(-1),
        base.positions.query("curve == @methodology and not instrument.str.startswith('LF')"),
    )
    assert len(fixed)
    for row in fixed.itertuples():
        terms = rows.loc[[row.instrument]].reset_index(drop=True)
        low, high = (
            curvecli.price(terms, curve=curve, spread=row.spread, all=True).prices.dirty.item()
            for curve in (up, down)
        )
        expected = row.value * (high - low) / (high + low)
        assert ladder.get(row.position, 0) == pytest.approx(expected, abs=1e-4 * row.dv01)


def test_the_ladder_adds_up_to_dv01_and_to_a_small_shift(archive):
    """A rung is a central difference, and moves ln D by up to 0.01, so it is off by 0.01²/6."""
    result = on(archive, 18, [HOLDINGS, TRADES], shift=[0.1, -0.1])
    dv01 = result.positions.set_index("position").dv01
    by_quote = result.ladder.groupby("position").dv01.sum().reindex(dv01.index, fill_value=0)
    change = result.scenarios.pivot(index="position", columns="scenario", values="change")
    assert by_quote.values == pytest.approx(dv01.values, abs=1e-3)
    central = (change["-0.1bp"] - change["+0.1bp"])[dv01.index] / 0.2
    assert central.values == pytest.approx(dv01.values, rel=0.01**2 / 6, abs=0.01)


def test_a_scenario_by_term_moves_each_quote_by_its_own_term(archive):
    """The Bono matures after the last term of the scenario, and the Cete before the first."""
    held, twist = (
        holding(["M_BONOS_420814", "BI_CETES_260423"]),
        {"bonos-zero": {91: -30, 3640: 50}},
    )
    change = on(archive, 18, held, scenarios={"twist": twist}, shift=[50, -30]).scenarios
    change = change.set_index(["scenario", "position"]).change
    assert change["twist", "M_BONOS_420814"] == pytest.approx(
        change["+50bp", "M_BONOS_420814"], abs=1
    )
    assert change["twist", "BI_CETES_260423"] == pytest.approx(
        change["-30bp", "BI_CETES_260423"], abs=1
    )
