"""What each security is taken to be: its unit, its currency, its index and its price."""

import io

import numpy as np
import pandas as pd
import pytest

import curvecli
from tests.days import HOLDINGS, vector
from tests.portfolios import CASES, codes, days_until, flat_bonos, holding, on, with_rows

UDI = 8.707849
"""That of the made-up 18th."""
STRIP, STRIP_DAYS = "SP_UDIBONO_571011", days_until("2057-10-11", 18)
IN_UDIS = 10 / (1 + 0.10 * STRIP_DAYS / 360)


def table(*rows, head="TV,Emisora,Serie,PrecioSucio,Rendimiento"):
    return pd.read_csv(io.StringIO("\n".join([head, *rows])), dtype=str).assign(Fecha="2026-03-18")


def one(archive, name, prices, quantity=1000, **options):
    result = on(archive, 18, holding([name], quantity), prices=prices, **options)
    return result.positions.iloc[0], result


@pytest.mark.parametrize("unit", [UDI, 1])
@pytest.mark.parametrize("rate", ["10", ""])
def test_a_long_strip_is_worth_its_price_in_pesos_in_either_unit(archive, unit, rate):
    row, result = one(archive, STRIP, table(f"SP,UDIBONO,571011,{IN_UDIS * unit:.8f},{rate}"))
    assert row.value == pytest.approx(1000 * IN_UDIS * UDI, abs=0.01) and not result.warnings
    assert row.dv01 / row.value * 1e4 == pytest.approx(STRIP_DAYS / 360, rel=0.15)
    assert ("prices-in-udis" in codes(result.notes)) == (unit == 1)


@pytest.mark.parametrize("unit", [UDI, 1])
def test_the_rest_of_the_file_gives_the_unit_of_a_price_that_could_be_in_either(archive, unit):
    """6 is a real rate of 1.6% in UDIs, and one of 8.3% in pesos."""
    strip, other = "SP,UDIBONO,571011,6,", f"S,UDIBONO,351122,{899.665521 / UDI * unit:.6f},4.246"
    prices = table(strip, other).assign(**{"TASA CUPON": ["0", "4.5"]})
    row, result = one(archive, STRIP, prices)
    assert row.price == pytest.approx(6 * UDI / unit) and not result.warnings
    alone, result = one(archive, STRIP, [table(strip), table(other).assign(**{"TASA CUPON": 4.5})])
    assert alone.price == 6 and codes(result.warnings) == ["assumed-unit"]


def test_accrued_interest_gives_the_unit_and_a_companys_bond_follows_its_file(archive):
    prices = table(
        f"S,UDIBONO,351122,{899.665521 / UDI:.6f},1.3,4.5,2035-11-22,,",
        "95,CASA,17U,27.7,0.14,4.13,2047-07-08,4.265,2.3",
        head="TV,Emisora,Serie,PrecioSucio,InteresesDevengados,TASA CUPON,FECHA VCTO,Rendimiento,Duracion",
    )
    result = on(archive, 18, holding(["S_UDIBONO_351122", "95_CASA_17U"], 1), prices=prices)
    assert result.positions.price.values == pytest.approx([899.665521, 27.7 * UDI], abs=1e-5)


def test_a_price_in_udis_has_no_value_without_the_udi():
    result = curvecli.value(holding([STRIP]), prices=table(f"SP,UDIBONO,571011,{IN_UDIS:.8f},10"))
    assert np.isnan(result.value) and "no-udi" in codes(result.warnings)


def test_price_refuses_a_strip_in_the_other_unit():
    for price, udi, words in ((IN_UDIS * UDI, None, "in pesos"), (IN_UDIS, UDI, "in UDIs already")):
        with pytest.raises(curvecli.InputError, match=words):
            curvecli.price(type="SP", days=STRIP_DAYS, dirty=price, udi=udi)
    found = curvecli.price(type="SP", days=STRIP_DAYS, dirty=IN_UDIS * UDI, udi=UDI)
    assert found.prices["yield"].item() == pytest.approx(10)


def test_a_long_strips_simple_yield_is_neither_odd_nor_a_sign_of_percent():
    assert not curvecli.price(type="MP", days=10_800, dirty=0.25).warnings
    rows = [f"MP,BONOS,{series},{10 / (1 + rate * days_until(date, 18) / 360):.6f},{rate}"
            for series, date, rate in (("530731", "2053-07-31", 0.53), ("550429", "2055-04-29", 0.59))]  # fmt: skip
    assert curvecli.price(table(*rows)).prices["yield"].tolist() == [53, 59]


def test_a_floater_is_projected_and_discounted_on_one_curve(archive):
    """Its spread is then its sobretasa, and rates move only the worth of that spread."""
    moves = {"bonos": {"bonos-zero": 100}, "index": {"ftiie": 100}}
    row, result = one(archive, "LF_BONDESF_290201", vector(18), 100_000, scenarios=moves)
    assert (row.curve, row.spread) == ("ftiie", pytest.approx(19, abs=0.5))
    assert row.spread_dv01 == pytest.approx(row.value * 2.638190e-4, rel=0.01)
    assert row.dv01 == pytest.approx(-0.0019 * row.spread_dv01 * 1051 / 720, rel=0.15)
    assert result.scenarios.change.tolist() == [0, pytest.approx(-100 * row.dv01, rel=0.05)]


@pytest.mark.parametrize("choice", ["cell", "no index"])
def test_a_floater_on_the_nominal_curve_has_the_same_spread(archive, choice):
    held = holding(["LF_BONDESF_290201"]).assign(curve="bonos-zero" * (choice == "cell"))
    options = {} if choice == "cell" else {"curves": archive / "2026-03-18/bonos-zero"}
    result = on(archive, 18, held, **options)
    (row,) = result.positions.itertuples()
    assert (row.curve, row.spread) == ("bonos-zero", pytest.approx(19, abs=0.5))
    assert ("no-index-curve" in codes(result.notes)) == (choice == "no index")


def zero(code, face, days=7054, rate=27.740327, duration=True, **more):
    price, figure = face / (1 + rate * days / 36000), days / 360 / (1 + rate * days / 36000)
    row = f"{code},ISSUER,1,{price:.8f},{rate},{days},0,{f'{figure:.6f}' * duration}"
    head = "TV,Emisora,Serie,PrecioSucio,Rendimiento,DiasPorVencer,TasaCuponVigente,Duracion"
    return table(row, head=head).assign(InteresesDevengados=0, **more)


@pytest.mark.parametrize("duration", [True, False])
@pytest.mark.parametrize(
    ("code", "face"), [("JI", 100_000), ("97", 100_000), ("91", 1000), ("91", 73.5)]
)
def test_a_zero_of_any_type_has_the_risk_of_the_same_payment_as_a_strip(code, face, duration):
    curve = flat_bonos("2026-03-18")
    strip, other = (
        curvecli.value(
            holding([f"{kind}_ISSUER_1"], 1e8 / size),
            curves=curve,
            prices=zero(kind, size, duration=duration),
        )
        for kind, size in (("MP", 10), (code, face))
    )
    assert other.dv01 == pytest.approx(strip.dv01, rel=1e-6) and not other.warnings
    assert other.spread_dv01 == pytest.approx(other.value * 3.044713e-4, rel=1e-4)
    assert other.positions.method.item() == ("duration" if face == 73.5 else "cash-flows")


@pytest.mark.parametrize("more", [{}, {"Moneda": "MUD"}])
def test_a_zero_whose_face_is_round_in_udis_is_real(archive, more):
    (strip, _), (row, result) = (
        one(archive, f"{code}_ISSUER_1", zero(code, 10 * UDI, 1841, 4.94, **more))
        for code in ("SP", "CC")
    )
    assert (row.curve, row.dv01) == (
        "udibonos-zero",
        pytest.approx(strip.dv01),
    ) and not result.warnings


def bond(name, face, coupon=4.35, rate=5.0):
    """A row of a vector with no column of currencies, whose duration is not a bullet's."""
    accrued, (code, issuer, series) = face * coupon * 117 / 36000, name.split("_")
    clean = round(0.985 * face, 6)
    return f"{code},{issuer},{series},{clean},{clean + accrued:.6f},{accrued:.6f},0.7,2028-05-19,{coupon},117,5,1.5,0,{rate}"


@pytest.mark.parametrize(
    ("name", "face", "curve", "message"),
    [
        ("94_BANK_25D", 1739.73, "", "there is no curve for the currency"),
        ("91_FIBRA_20DV", 1612.36, "", "there is no curve for the currency"),
        ("93_NOTE_16", 173.973, "", "there is no curve for the currency"),
        ("JI_BANK_271122", 18190.78, "", "does not give the currency"),
        ("D2_ABROAD_271122", 18190.78, "", "does not give the currency"),
        ("JI_BANK_1-10", 100, "bonos-zero", ""),
        ("91_PESOS_22D", 100, "bonos-zero", ""),
        ("97_ROAD_12", 100 * UDI, "udibonos-zero", ""),
        ("91_PART_19", 62.5, "bonos-zero", "taken to be in pesos"),
    ],
)
def test_with_no_column_of_currencies_the_face_and_the_name_tell(
    archive, write, name, face, curve, message
):
    others = [bond(f"94_OTHER_{year}D", 1739.73) for year in (23, 24)]
    row, result = one(archive, name, with_rows(write, 18, bond(name, face), *others))
    assert (row.curve, row.dv01 > 0) == (curve, bool(curve))
    assert codes(result.warnings) == ["foreign-paper"] * (not curve)
    said = [one.message for one in result.warnings + result.notes if "currency" in one.message]
    assert [message in text for text in said] == [True] * bool(message)


def test_a_price_of_zero_is_a_value_of_zero_with_a_warning_that_can_be_accepted(cli, write):
    prices, held = CASES / "default_20260324.csv", write("instrument,quantity\n91_DFLT_22,10000\n")
    command = ["value", held, "--prices", prices, "--strict"]
    assert cli(*command).refused(4, "--accept zero-price")
    assert cli(*command, "--accept", "zero-price", "--reason", "in default").column("value") == [0]
    assert "DFLT" not in cli("price", prices, "--all").out


def test_a_zero_that_stands_for_no_figure_is_no_price(archive, write):
    rows = [
        "M,BONOS,290301,0,0,0,0,2029-03-01,8.5,0,0,0,0,0",
        "91,NEW,26,0,0,0,0.5,2029-03-01,9,0,6,2.5,0,9",
    ]
    result = on(
        archive, 18, holding(["M_BONOS_290301", "91_NEW_26"]), prices=with_rows(write, 18, *rows)
    )
    assert result.positions.method.tolist() == ["missing"] * 2
    row, result = one(archive, "91_MADEUP_24", [table("91,MADEUP,24,0,0"), vector(18)])
    assert row.price == 103.839180 and not result.warnings


@pytest.mark.parametrize(
    ("right", "wrong"),
    [
        ("103.839180", "1038.39180"),
        ("103.839180", "103.893180"),
        ("41.120000,41.120000", "41.120000,411.20000"),
    ],
)
def test_a_dirty_price_that_is_not_clean_plus_accrued_is_warned_of(
    cli, archive, write, right, wrong
):
    prices = write(vector(18).read_text().replace(right, wrong))
    assert codes(on(archive, 18, HOLDINGS, prices=prices).warnings) == ["dirty-mismatch"]
    assert "dirty-mismatch" in cli("price", prices, "--all").warnings


@pytest.mark.parametrize(("dirty", "warned"), [(103.84, False), (1038.39, True), (10.38, True)])
def test_with_no_accrued_interest_a_dirty_price_is_held_near_the_clean(archive, dirty, warned):
    prices = table(f"91,MADEUP,24,{dirty},103.24", head="TV,Emisora,Serie,PrecioSucio,PrecioLimpio")
    assert codes(one(archive, "91_MADEUP_24", prices)[1].warnings) == ["dirty-mismatch"] * warned


def reset_day(*prices):
    """The floater's valuation, and its warnings less those of the case's rough curve."""
    curves = curvecli.close(CASES / "reset_20240613.csv").curves["bonos-zero"]
    result = curvecli.value(holding(["91_FLT_24"], 100_000), curves=curves, prices=list(prices))
    return result, [w.code for w in result.warnings if not w.message.startswith("bonos-zero:")]


def test_the_vectors_own_index_shows_a_floater_on_its_reset_day(write):
    head, *rows = (CASES / "reset_20240613.csv").read_text().splitlines(keepends=True)
    bonds, index = (
        write("".join([head, *rows[:-1]]), "a.csv"),
        write("".join([head, rows[0], rows[-1]]), "b.csv"),
    )
    for result, warnings in (reset_day(CASES / "reset_20240613.csv"), reset_day(bonds, index)):
        assert result.dv01 == pytest.approx(result.value * 28 / 360 * 1e-4, rel=0.03)
        assert not warnings
    assert reset_day(bonds)[1] == ["assumed-fixed"]


def compounded(rate, days, every=1):
    return ((1 + rate * every / 36000) ** (days / every) - 1) * 36000 / days


TIIE = round(compounded(7.02, 28) + 0.24, 4)


@pytest.mark.parametrize(
    ("reference", "period", "curve", "years"),
    [
        (compounded(7.02, 28), 28, "ftiie", 1 / 360),
        (compounded(7.02, 91), 91, "ftiie", 1 / 360),
        (TIIE, 28, "tiie-28-ois", 18 / 360),
        (compounded(TIIE, 182, 28), 182, "tiie-28-ois", 172 / 360),
        (7.4321, 91, "bonos-zero", 81 / 360),
        (7.20, 28, "bonos-zero", 18 / 360),
        (8.55, 28, "bonos-zero", 3),
        (7.25, 182, "bonos-zero", 3),
    ],
)
def test_paper_that_amortises_floats_if_its_yield_is_quoted_over_an_index(
    archive, write, reference, period, curve, years
):
    """Ten days of its coupon are gone, and the vendor's duration is 3."""
    rates = [
        f"TR,TIIE,{days},{rate},{rate},0,0,,0,0,0,0,0,0"
        for days, rate in ((28, TIIE), (91, 7.4321))
    ]
    row = f"97,HOME,20,60,60.15,0.15,1.5,2036-02-23,9,10,{3640 // period},3,0,{reference + 1.5:.4f}"
    found, result = one(archive, "97_HOME_20", with_rows(write, 18, row, *rates))
    assert (found.method, found.curve) == ("duration", curve)
    assert found.dv01 == pytest.approx(found.value * years * 1e-4, rel=0.07)
    assert found.spread_dv01 == pytest.approx(found.value * 3e-4)
    assert codes(result.warnings) == ["assumed-floater"] * (reference == 7.20)


@pytest.mark.parametrize("priced", [True, False])
def test_a_bondes_yield_may_be_compounded_daily_or_over_28_days(priced):
    terms = {"type": "LF", "settle": "2026-03-18", "maturity": "2035-05-31", "coupon": 7.04}
    dirty = curvecli.price(yield_=7.27, reference=7.02, **terms).prices.dirty.item()
    for rate in (7.27, round(compounded(7.27, 28), 6)):
        row = pd.DataFrame([terms | {"yield": rate, "sobretasa": 0.25}])
        result = curvecli.price(row.assign(dirty=round(dirty, 6)) if priced else row)
        assert result.prices[["dirty", "yield"]].values[0] == pytest.approx([dirty, rate], abs=1e-6)
        assert ("bonde-yields" in codes(result.notes)) == (rate != 7.27)


@pytest.mark.parametrize(
    ("head", "row", "warned"),
    [
        ("PrecioSucio", "99", False),
        ("PrecioSucio,DiasPorVencer,Duracion", "99,900,2", True),
        ("PrecioSucio,DiasPorVencer,Duracion,Rendimiento", "99,900,2,9", True),
    ],
)
def test_a_bond_whose_risk_needs_a_column_is_named(archive, head, row, warned):
    prices = table(f"91,MADEUP,24,{row}", head=f"TV,Emisora,Serie,{head}")
    result = one(archive, "91_MADEUP_24", prices)[1]
    assert ("missing-column" in codes(result.warnings)) == warned
    assert ("prices-alone" in codes(result.notes)) != warned
