"""Rows whose cash flows are not known: their price, their currency and their term."""

import datetime as dt
import io

import pandas as pd
import pytest

import curvecli
from tests.portfolios import codes, flat_bonos, holding, on

TODAY, DOLLAR, UDI = dt.date(2026, 3, 18), 17.3973, 8.7
COLUMNS = ["TV", "Emisora", "Serie", "PrecioSucio", "PrecioLimpio", "InteresesDevengados", "DiasPorVencer", "Sobretasa", "Duracion", "Rendimiento", "TASA CUPON", "FechaInicioCupon", "FechaFinCupon"]  # fmt: skip
INDEXES = ["TR,TIIE,28,7.3012,7.3012,0,0,0,0,0,0,,"]


@pytest.fixture(scope="module")
def valued():
    curve = flat_bonos(TODAY, settings={"bootstrap.variable": "log-discount"})

    def run(*rows, others=(), **options):
        text = "\n".join([*rows, *others])
        prices = pd.read_csv(io.StringIO(text), names=COLUMNS, dtype=str).assign(Fecha=str(TODAY))
        held = holding(["_".join(row.split(",")[:3]) for row in rows], 1)
        return curvecli.value(held, curves=curve, prices=prices, html=False, **options)

    return run


def bond(name, face=100, gone=10, period=182, duration=3, spread=0.5, rate=9.5, days=3000):
    """A 9% bond at par, whose duration no bullet bond of its term has."""
    start = TODAY - dt.timedelta(gone)
    accrued, end = face * 9 * gone / 36000, start + dt.timedelta(period)
    prices = f"{face + accrued:.6f},{face},{accrued:.6f}"
    return f"{name},{prices},{days},{spread},{duration},{rate},9,{start},{end}"


def years(result):
    return (1e4 * result.positions.dv01 / result.positions.value).tolist()


def test_a_fixed_bond_moves_as_a_zero_of_the_vendors_duration(valued):
    result = valued(bond("97,HOME,20"))
    assert years(result) == pytest.approx([3], rel=5e-4)
    assert result.spread_dv01 == pytest.approx(result.value * 3e-4) and not result.warnings


@pytest.mark.parametrize(("gone", "period", "left"), [(10, 28, 18), (27, 28, 1), (3, 31, 28)])
def test_a_floater_runs_to_the_end_of_its_coupon(valued, gone, period, left):
    row = bond("97,HOME,20", gone=gone, period=period, spread=1.5, rate=8.8012)
    result = valued(row, others=INDEXES)
    assert years(result) == pytest.approx([left / 360], rel=0.05) and not result.warnings


@pytest.mark.parametrize(
    ("period", "rate", "floats"), [(28, 7.9, True), (28, 9.5, False), (91, 7.9, False)]
)
def test_monthly_paper_near_an_index_is_taken_to_float_with_a_warning(valued, period, rate, floats):
    result = valued(bond("97,HOME,20", period=period, rate=rate), others=INDEXES)
    assert codes(result.warnings) == ["assumed-floater"] * floats
    assert years(result) == pytest.approx([18 / 360 if floats else 3], rel=0.05)


@pytest.mark.parametrize(
    ("duration", "coupon", "expected"),
    [(1.6667, 0, 1.6667), (0, 0, 1.6667), (0, 5, 0), (1.2, 0, 1.2)],
)
def test_a_zero_with_no_round_face_has_the_duration_of_its_simple_yield(
    valued, duration, coupon, expected
):
    """720 days at 10% is a duration of 2 / 1.2."""
    result = valued(f"97,CAF,1,71.3,71.3,0,720,0,{duration},10,{coupon},,")
    assert 1e4 * result.spread_dv01 / 71.3 == pytest.approx(expected, abs=1e-3)
    assert ("no-duration" in codes(result.notes)) == (expected == 0)
    if expected > 1.5:
        # A simple rate over two years moves 1.14 times as far as a half-yearly one at 9%.
        assert years(result) == pytest.approx([expected * 1.14], rel=1e-3)


@pytest.mark.parametrize(
    ("name", "face", "finding", "has_risk"),
    [
        ("97,HOME,20", 100, None, True),
        ("D8,BANK,20", 1000, None, True),
        ("97,HOME,20", 63.7, "assumed-pesos", True),
        ("97,HOME,20", 100 * DOLLAR, "foreign-paper", False),
        ("D8,BANK,20", 63.7, "foreign-paper", False),
        ("97,HOME,20", 100 * UDI, "no-curve", None),
    ],
)
def test_the_face_that_accrued_interest_implies_gives_the_currency(
    valued, name, face, finding, has_risk
):
    dollars = [bond(f"91,ACME,{year}D", 1000 * DOLLAR) for year in (21, 22)]
    result = valued(bond(name, face), others=[*dollars, bond("91,ACME,23D", 333)], udi=UDI)
    telling = {"assumed-pesos", "foreign-paper", "no-curve"}
    assert telling & {*codes(result.warnings), *codes(result.notes)} == {finding} - {None}
    dv01 = result.positions.dv01.item()
    assert pd.isna(dv01) if has_risk is None else (dv01 > 0) == has_risk


def test_one_series_in_dollars_shows_no_exchange_rate(valued):
    result = valued(bond("97,HOME,20", 100 * DOLLAR), others=[bond("91,ACME,21D", 1000 * DOLLAR)])
    assert "assumed-pesos" in codes(result.notes)


@pytest.mark.parametrize(
    ("row", "price"),
    [
        ("97,HOME,20,,60,0.15,3000,0,3,9,9,,", 60.15),
        ("1,SHARE,A,,41.5,,,0,0,0,0,,", 41.5),
        ("97,HOME,20,,60,,3000,0,3,9,9,,", None),
        ("97,HOME,20,,60,,3000,0,3,9,0,,", None),
        ("M,BONOS,300314,,100,,1457,0,,7.75,7.75,,", 100 + 7.75 * 181 / 360),
    ],
)
def test_a_clean_price_needs_its_accrued_interest_unless_there_can_be_none(valued, row, price):
    result = valued(row)
    (own,) = result.positions.itertuples()
    assert own.method == "missing" if price is None else own.price == pytest.approx(price, abs=1e-6)
    assert result.complete == (price is not None)
    assert "prices-from-yields" not in codes(result.notes)


def test_a_yield_alone_gives_a_price_and_a_note(valued):
    result = valued("BI,CETES,260916,,,,182,0,,7.2,0,,")
    assert result.value == pytest.approx(10 / (1 + 0.072 * 182 / 360), abs=1e-4)
    assert "prices-from-yields" in codes(result.notes)


def test_a_price_that_no_spread_gives_has_no_rate_risk_and_a_warning(valued):
    result = valued(bond("97,HOME,20"), bond("97,ODD,20", rate=-400))
    assert result.positions.dv01.isna().tolist() == [False, True]
    assert "no-spread" in codes(result.warnings) and not result.complete


@pytest.mark.parametrize(
    ("row", "named"),
    [
        ({"Instrumento": "CC_CBIC_1", "TASA CUPON": 5}, True),
        ({"Instrumento": "CC_CBIC_1", "Duracion": 0.5}, True),
        ({"Instrumento": "CC_CBIC_1", "Duracion": 0.5, "Moneda": "USD"}, False),
        ({"Instrumento": "CC_CBIC_1", "Duracion": 0.5, "DiasPorVencer": 0}, False),
        ({"Instrumento": "1R_FUND_1"}, False),
    ],
)
def test_only_live_peso_bonds_are_named_for_a_missing_column(row, named):
    usual = {"Fecha": str(TODAY), "PrecioSucio": 99, "DiasPorVencer": 200, "Duracion": 0}
    prices = pd.DataFrame([usual | row, usual | {"Instrumento": "1_SHARE_A"}])
    prices[["TV", "Emisora", "Serie"]] = prices.Instrumento.str.split("_", expand=True)
    result = curvecli.value(holding(prices.Instrumento), prices=prices, html=False)
    found = [one.values["names"] for one in result.warnings if one.code == "missing-column"]
    assert found == [row["Instrumento"]] * named


def test_a_stated_udi_that_the_prices_deny_is_warned_of(archive):
    held = holding(["S_UDIBONO_351122"])
    for udi, warned in ((8.707849, False), (8.71, True), (8.70, True)):
        assert ("other-udi" in codes(on(archive, 18, held, udi=udi).warnings)) == warned
