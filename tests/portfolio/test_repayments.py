"""What two vectors show of a bond that has paid, has changed its face, or is read in another way."""

import datetime as dt

import pandas as pd
import pytest

import curvecli
from tests.portfolios import codes, flat_bonos, holding

INDEX = 7.3012
"""TIIE 28, in percent."""
FIXED = {"type": "corporate", "maturity": "2030-03-19", "coupon": 10, "yield_": 9.5}
FLOATER = {"type": "tiie-floater", "maturity": "2029-03-20", "coupon": INDEX + 1, "margin": 100}
FLOATER |= {"yield_": INDEX + 1.5, "reference": INDEX}
PAYS = dt.date(2026, 3, 24)


def row(name, terms, date, share=1.0, price_share=None, spread=None):
    """The vendor's row, with that share of its face outstanding."""
    own = curvecli.price(settle=date, **terms).prices.iloc[0]
    period = dt.timedelta(28 if "margin" in terms else 182)
    start = PAYS if date >= PAYS else PAYS - period
    clean, accrued = own.clean * (price_share or share), own.accrued * share
    return {
        "Instrumento": name,
        "PrecioLimpio": round(clean, 6),
        "PrecioSucio": round(round(clean, 6) + round(accrued, 6), 6),
        "InteresesDevengados": round(accrued, 6),
        "DiasPorVencer": own.days,
        "Sobretasa": 1.5 * ("margin" in terms) if spread is None else spread,
        "Duracion": round(own.modified_duration, 6),
        "Rendimiento": terms["yield_"],
        "TASA CUPON": terms["coupon"],
        "FechaInicioCupon": str(start),
        "FechaFinCupon": str(start + period),
    }


@pytest.fixture
def pnl(tmp_path):
    def between(*days):
        for (date, rows), option in zip(days, ("output", "previous"), strict=True):
            index = {"Instrumento": "TR_TIIE_28", "PrecioSucio": INDEX, "PrecioLimpio": INDEX}
            prices = pd.DataFrame([*rows, index]).assign(Fecha=str(date))
            parts = prices.pop("Instrumento").str.split("_", expand=True)
            prices[["TV", "Emisora", "Serie"]] = parts
            held = holding([one["Instrumento"] for one in rows], 1)
            options = {"curves": flat_bonos(date), "prices": prices, option: tmp_path}
            result = curvecli.value(held, html=False, **options)
        return result

    return between


@pytest.mark.parametrize("terms", [FIXED, FLOATER])
@pytest.mark.parametrize("later", [0, 1, 20])
def test_principal_that_both_the_price_and_the_interest_show_is_a_payment(pnl, terms, later):
    eve, date = PAYS - dt.timedelta(1), PAYS + dt.timedelta(later)
    names = {"91_PART_1": 0.7, "91_WHOLE_1": 1}
    result = pnl(
        (eve, [row(name, terms, eve) for name in names]),
        (date, [row(name, terms, date, share) for name, share in names.items()]),
    )
    coupon = terms["coupon"] * (28 if terms is FLOATER else 182) / 360
    assert result.pnl.payments.values == pytest.approx([coupon + 30, coupon], abs=2e-3)
    (note,) = (one for one in result.notes if one.code == "partly-repaid")
    assert "PART" in note.message and "WHOLE" not in note.message
    assert "unknown-payments" not in codes(result.warnings)


@pytest.mark.parametrize(("share", "price_share"), [(0.7, 1), (0.7, 0.88), (0.7, 0.5), (1.3, 1.3)])
def test_a_face_that_grows_or_that_the_price_denies_is_no_payment(pnl, share, price_share):
    eve, date = PAYS - dt.timedelta(1), PAYS + dt.timedelta(20)
    result = pnl(
        (eve, [row("91_PART_1", FIXED, eve)]),
        (date, [row("91_PART_1", FIXED, date, share, price_share)]),
    )
    assert result.pnl.payments.item() == pytest.approx(10 * 182 / 360, abs=1e-4)
    assert "unknown-payments" in codes(result.warnings)


def test_a_bond_that_only_loses_its_model_has_paid_its_coupon_alone(pnl):
    eve, date = PAYS - dt.timedelta(1), PAYS + dt.timedelta(20)
    later = row("91_PART_1", FIXED, date, 1, 0.97)
    result = pnl((eve, [row("91_PART_1", FIXED, eve)]), (date, [later]))
    assert result.positions.method.item() == "duration" and not result.warnings
    (own,) = result.pnl.itertuples()
    assert (own.payments, own.carry, own.curves) == pytest.approx((10 * 182 / 360, 0, 0), abs=1e-4)
    assert own.spread == own.total


def test_a_change_in_a_floaters_implied_margin_is_no_carry(pnl):
    first, second = PAYS + dt.timedelta(1), PAYS + dt.timedelta(2)
    results = [
        pnl(
            (first, [row("91_FLT_1", FLOATER, first)]),
            (second, [row("91_FLT_1", FLOATER | {"margin": margin}, second)]),
        ).pnl.iloc[0]
        for margin in (100, 102)
    ]
    assert results[1].carry == pytest.approx(results[0].carry, abs=1e-4)
    assert results[1].spread - results[0].spread == pytest.approx(0.02 * 2.6, rel=0.05)
