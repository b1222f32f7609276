"""One title of every priced row of each real vector."""

import numpy as np
import pandas as pd
import pytest

import curvecli
from tests.portfolios import codes, flat_bonos, holding

VECTORS = {
    "2026-07-22": ["vector_20260722", "vector_corp_20260722"],
    "2026-11-05": [f"valmer_{name}_20261105" for name in ("vector", "bpa", "bank")],
    "2026-11-11": ["valmer_vector_20261111"],
    "2026-11-12": ["valmer_vector_20261112", "valmer_supranational_20261112"],
}
VALMER = {"TV": "type", "PrecioSucio": "dirty", "DiasPorVencer": "days", "Sobretasa": "sobretasa", "Duracion": "duration", "Rendimiento": "rate", "TasaCuponVigente": "coupon", "Moneda": "currency"}  # fmt: skip
ANALITICO = {"TIPO VALOR": "type", "PRECIO SUCIO": "dirty", "SOBRETASA": "sobretasa", "DURACION": "duration", "TASA DE RENDIMIENTO": "rate", "TASA CUPON": "coupon"}  # fmt: skip
NO_SECURITIES = ["TR", "SW", "MCC", "MCV", "*CSP", "OA"]
FLOATING_DAYS = {"LD": 28, "LF": 28, "LG": 28, "IM": 28, "IQ": 91, "IS": 182, "XR": 28}


def vendor_rows(path):
    rows = pd.read_csv(path, dtype={"TV": str, "TIPO VALOR": str, "SERIE": str})
    if "TV" in rows:
        return rows.set_index("Instrumento")[list(VALMER)].rename(columns=VALMER)
    rows.index = rows["TIPO VALOR"] + "_" + rows.EMISORA + "_" + rows.SERIE
    days = (pd.to_datetime(rows["FECHA VCTO"]) - pd.to_datetime(rows.FECHA.astype(str))).dt.days
    dollars = rows.SERIE.str.fullmatch(r"\d+DV?") | (rows.EMISORA == "FGBM")
    return (
        rows[list(ANALITICO)]
        .rename(columns=ANALITICO)
        .assign(days=days, currency=np.where(dollars, "USD", "MPS"))
    )


@pytest.fixture(params=VECTORS)
def valued(request, public):
    files = [public / f"{name}.csv" for name in VECTORS[request.param]]
    rows = pd.concat(map(vendor_rows, files)).query("type not in @NO_SECURITIES")
    rows = rows[~rows.index.duplicated()]
    curves = curvecli.close(files[0], funding=6.5 if "07-22" in request.param else None).curves
    result = curvecli.value(holding(rows.index, 1), curves=curves, prices=files)
    rows = rows.join(result.positions.set_index("position"))
    return rows.assign(years=1e4 * rows.dv01 / rows.price.where(rows.price > 0.1)), result


def test_each_row_is_worth_the_vendors_price_in_pesos(valued):
    rows, result = valued
    assert len(rows) > 120 and result.complete
    assert rows.price.values == pytest.approx(rows.dirty.values, abs=1e-8)
    assert set(codes(result.warnings)) <= {"foreign-paper", "assumed-floater", "zero-price"}
    assert ("zero-price" in codes(result.warnings)) == (rows.dirty == 0).any()


def test_each_bondes_spread_is_its_sobretasa(valued):
    bondes = valued[0].query("type in ['LD', 'LF', 'LG'] and days > 90")
    assert len(bondes) >= 12 or valued[1].date.day == 5
    assert ((bondes.spread - 100 * bondes.sobretasa).abs() < 5).all()


def test_each_dv01_suits_its_term_and_its_kind(valued):
    """`years` is the DV01 as a duration. A quote is a bond's yield, so a zero's may pass its term."""
    rows, term = valued[0], valued[0].days / 360
    foreign = ~rows.currency.isin(["MPS", "MUD"])
    still = foreign | ~(rows.rate.abs() > 0) | (rows.duration == 0)
    zeros = ~still & (rows.coupon == 0) & (rows.index != "91_CONMEX_14U")
    floats = rows.type.isin(FLOATING_DAYS)
    # A floater's yield is quoted over a short rate, as is that of a fixed bond near its maturity.
    may_float = floats | ((rows.rate - rows.sobretasa).between(6, 7) & ~rows.type.isin(["M", "S"]))
    reset = rows.type.map(FLOATING_DAYS).fillna(182) / 360
    # What a floater's price has over par is a fixed amount, which has a duration of its own.
    of_spread = (rows.dirty / 100 - 1).abs().clip(0.02, 0.1) * rows.duration
    years = rows.years.fillna(1e4 * rows.dv01)

    def within(low, high):
        return (years >= low) & (years <= high)

    as_zero = within(0.85 * term - 0.01, 1.25 * term + 0.01)
    as_floater = within(-of_spread, reset + of_spread)
    as_fixed = within(0.88 * rows.duration - 0.01, 1.12 * rows.duration + 0.01)
    # These three pay all their interest at maturity, so their vendor's duration is a simple one.
    zeros |= rows.index.str.startswith("91_BTGPS_2") & (rows.days == 1174)
    coupons = ~still & ~zeros
    suits = (still & (years == 0)) | (zeros & as_zero)
    suits |= coupons & ((may_float & as_floater) | (~floats & as_fixed))
    assert suits.all(), rows[~suits].to_string()


def test_a_floater_that_pays_monthly_on_a_known_index_is_never_taken_as_fixed(public):
    rows = vendor_rows(path := public / "vector_corp_20260722.csv")
    rows = rows[
        (rows.rate - rows.sobretasa).round(4).isin([6.5, 6.5159, 6.7559, 6.8543])
        & (rows.duration > 0)
    ]
    rows = rows[(rows.coupon > 0) & ~rows.index.duplicated()]
    result = curvecli.value(
        holding(rows.index), curves=flat_bonos("2026-07-22"), prices=path
    ).positions
    assert len(rows) > 380 and (1e4 * result.dv01 / result.value).abs().max() < 182 / 360


def valued_alone(public, name, quantity, file, curves=None, **options):
    prices = public / f"{file}.csv"
    curves = curves or curvecli.close(prices).curves
    return curvecli.value(holding([name], quantity), curves=curves, prices=prices, **options)


def test_the_longest_udibono_strip(public):
    result = valued_alone(public, "SP_UDIBONO_571011", 1000, "valmer_vector_20261105")
    assert (result.value, result.dv01) == pytest.approx((20_085.26, 61.77), abs=0.005)


def test_the_longest_bonde_does_not_move_with_the_bonos(public):
    scenarios = {"up": {"bonos-zero": 100}}
    result = valued_alone(
        public, "LF_BONDESF_360313", 100_000, "valmer_vector_20261112", scenarios=scenarios
    )
    assert (result.positions.spread.item(), result.dv01) == pytest.approx((27, -74), abs=1)
    assert result.scenarios.change.item() == 0


def test_a_supranational_zero(public):
    file, curve = "valmer_supranational_20261112", flat_bonos("2026-11-12")
    assert valued_alone(public, "JI_IADB786_460306", 1000, file, curve).dv01 == pytest.approx(
        24_528, abs=1
    )


def test_supranational_paper_with_no_column_of_currencies(public):
    rows = pd.read_csv(public / "valmer_supranational_20261112.csv", dtype=str)
    result = curvecli.value(
        holding(rows.Instrumento),
        curves=flat_bonos("2026-11-12"),
        prices=rows.drop(columns="Moneda"),
    )
    assert (result.positions.dv01 > 0).tolist() == (rows.Moneda == "MPS").tolist()
    assert codes(result.warnings) == ["foreign-paper"]


@pytest.mark.parametrize("day", [11, 12])
def test_bondes_have_the_vendors_price_under_either_convention(public, day):
    path = public / f"valmer_vector_202611{day}.csv"
    prices = curvecli.price(path).prices.set_index("instrument")
    bondes = vendor_rows(path).query("type in ['LF', 'LG']")
    assert prices.dirty[bondes.index].values == pytest.approx(
        bondes.dirty.values, abs=5.1e-7 if day == 12 else 5.1e-6
    )
    assert prices["yield"][bondes.index].values == pytest.approx(bondes.rate.values, abs=1e-8)


@pytest.mark.parametrize(
    ("file", "date"),
    [("vector_corp_20260722", "2026-07-22"), ("valmer_vector_20261112", "2026-11-12")],
)
def test_a_vector_that_lacks_a_column_gives_the_same_risk_or_a_warning(public, file, date):
    whole, names = (
        pd.read_csv(public / f"{file}.csv", dtype=str),
        vendor_rows(public / f"{file}.csv"),
    )
    held = holding(names.query("type not in @NO_SECURITIES and dirty > 0").index.unique(), 1000)
    options = {"curves": flat_bonos(date), "html": False}
    right = curvecli.value(held, prices=whole, **options).positions.dv01.fillna(0)
    wanted = "TASA|Tasa|DIAS|CUPONES|Cupon|DURACION$|Duracion|Rendimiento|Sobretasa|VCTO|DiasPor"
    for column in whole.filter(regex=wanted):
        try:
            result = curvecli.value(held, prices=whole.drop(columns=column), **options)
        except curvecli.InputError:
            continue
        same = np.allclose(result.positions.dv01.fillna(right), right, rtol=0.1, atol=0.5)
        assert same or "missing-column" in codes(result.warnings), column
