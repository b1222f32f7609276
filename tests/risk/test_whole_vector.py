"""`price --all`. The made-up rows are priced here, by the formulas that the manual gives."""

import csv

import numpy as np
import pytest

HEADER = (
    "FECHA,TIPO VALOR,EMISORA,SERIE,PRECIO SUCIO,INTERESES ACUMULADOS,SOBRETASA,DIAS,TASA CUPON,"
    "DIAS TRANSC. CPN,CUPONES X COBRAR,DURACION,TASA DE RENDIMIENTO,MONEDA"
)
TIIE = 6.7559


def row(series, period, count, coupon, rate, spread=0.5, later=None, share=1.0, **changes):
    """A bond of type 91, seven days into its coupon, whose payments meet no holiday."""
    days = period * np.arange(1, count + 1) - 7
    amounts = np.array([coupon] + [later or coupon] * (count - 1)) * period / 360
    amounts[-1] += 100
    growth = 1 + rate * period / 36000
    values = share * amounts / growth ** (days / period)
    cells = {
        "name": f"20260309,91,MADEUP,{series}",
        "dirty": round(values.sum(), 6),
        "accrued": round(share * coupon * 7 / 360, 6),
        "terms": f"{spread},{days[-1]},{coupon},7,{count}",
        "duration": round(values @ days / 360 / values.sum() / growth, 6),
        "rate": rate,
        "currency": "",
    }
    return ",".join(map(str, (cells | changes).values()))


@pytest.fixture
def price(cli):
    def run(rows, *options):
        table = "\n".join([HEADER, *rows]).encode()
        return cli("price", "-", "--set", "conventions.calendar=weekends", *options, stdin=table)

    return run


def methods(result):
    return [(one["method"], one["priced_as"]) for one in result.rows]


def test_a_fixed_bond_and_a_floater_are_told_apart_and_the_margin_is_implied(price):
    floater = row("25", 28, 30, 7.6, TIIE + 0.5, later=TIIE + 0.85)
    result = price([row("24", 182, 10, 9, 9.5), floater], "--all")
    assert methods(result) == [("cash-flows", "corporate"), ("cash-flows", "tiie-floater")]
    assert result.column("margin")[1] == pytest.approx(85, abs=0.001)
    assert "implied from the price" in result.err
    assert "2 cash-flows, 0 duration, 0 price-only" in result.err


@pytest.mark.parametrize(
    "odd",
    [
        row("24", 182, 10, 9, 9.5, share=0.6),
        row("24", 182, 10, 9, 9.5, duration=2.5),
        row("24D", 182, 10, 9, 9.5, currency="USD"),
        row("25", 28, 30, 7.6, TIIE + 0.5, later=TIIE + 0.85, share=0.99),
        row("25", 28, 30, 7.6, TIIE + 0.5, later=TIIE + 0.85, share=0.5, accrued=""),
    ],
    ids=["partly repaid", "amortising", "in dollars", "floater, 1% repaid", "floater, half repaid"],
)
def test_paper_that_is_not_plain_keeps_the_vendors_figures(price, odd):
    result, cells = price([odd], "--all"), odd.split(",")
    assert methods(result) == [("duration", "")]
    assert result.column("dirty") == [float(cells[4])]
    assert result.column("modified_duration") == [float(cells[-3])]


def test_a_type_and_a_series_written_as_decimals_are_the_same_bond(price):
    plain = row("24", 182, 6, 9.5, 10.0)
    written = plain.replace(",91,MADEUP,24,", ",91.0,MADEUP,24.0,")
    assert price([written], "--all").rows == price([plain], "--all").rows != []


def test_a_margin_that_is_given_is_checked_and_not_fitted(price):
    floater = [row("25", 28, 30, 7.6, TIIE + 0.5, later=TIIE + 0.85)]
    assert methods(price(floater, "--all", "--margin", 85)) == [("cash-flows", "tiie-floater")]
    assert methods(price(floater, "--all", "--margin", 60)) == [("duration", "")]


def test_shares_have_a_price_alone_and_rates_and_unpriced_rows_are_counted(price):
    rows = [
        "20260309,1,MADEUP,B,52.5,0,0,,0,0,0,0,0,",
        "20260309,TR,TPFG,260306,7,0,0,0,0,0,0,0,0,",
    ]
    result = price([*rows, row("24", 182, 10, 9, 9.5, dirty=0)], "--all", "--strict")
    assert [(one["instrument"], one["method"], one["dv01"]) for one in result.rows] == [
        ("1_MADEUP_B", "price-only", "")
    ]
    assert "with no price: 91_MADEUP_24" in result.err


def test_corporate_paper_is_priced_only_when_it_is_asked_for(price):
    rows = [
        "20260309,BI,CETES,260406,9.945851,0,0,28,0,0,0,0.077357,7,",
        row("00124", 182, 4, 9, 9),
    ]
    assert [list(one)[-1] for one in price(rows).rows] == ["dv01"]
    assert [one["instrument"] for one in price(rows, "--set", "select.types=[91]").rows] == [
        "91_MADEUP_00124"
    ]
    assert price(rows, "--all", "--settle", "2026-03-10").refused(3, "hold for one date")


def test_a_curve_does_not_seem_to_price_rows_that_have_no_cash_flows(price, tiie_2026):
    rows = [row("24", 182, 10, 9, 9.5), row("23", 182, 10, 9, 9.5, share=0.6)]
    rows = [one.replace("20260309", "20260310") for one in rows]
    result = price(rows, "--all", "--curve", tiie_2026)
    assert result.warnings == ["vendor-figures"]
    assert [one["spread"] == "" for one in result.rows] == [False, True]


def vendor_rows(path, name):
    with path.open(encoding="utf-8") as file:
        return {name(one): one for one in csv.DictReader(file)}


def test_the_bpas_match_valmer(cli, public):
    path = public / "valmer_bpa_20261105.csv"
    theirs = [float(one["PrecioSucio"]) for one in vendor_rows(path, str).values()]
    assert len(theirs) == 41
    assert cli("price", path).column("dirty") == pytest.approx(theirs, abs=1e-6)


def test_most_of_a_corporate_vector_is_priced_from_cash_flows(cli, public):
    path, udi = public / "vector_corp_20260722.csv", 8.794963
    theirs = vendor_rows(path, lambda one: f"{one['TIPO VALOR']}_{one['EMISORA']}_{one['SERIE']}")
    rows = cli("price", path, "--all", "--udi", udi).rows
    assert rows == cli("price", path, "--all").rows
    modelled = [one for one in rows if one["method"] == "cash-flows"]
    assert len(modelled) >= 780
    for ours in modelled:
        vendor = theirs[ours["instrument"]]
        face = 1 if vendor["TIPO VALOR"] in ("I", "IL") else 100
        face *= udi if ours["priced_as"] == "corporate-udi" else 1
        assert float(ours["dirty"]) == pytest.approx(float(vendor["PRECIO SUCIO"]), abs=face / 1e4)
        assert float(ours["modified_duration"]) == pytest.approx(float(vendor["DURACION"]), 0.01)


def test_bank_paper_matches_valmer_but_for_the_note_in_dollars(cli, public):
    path = public / "valmer_bank_20261105.csv"
    result = cli("price", path, "--all")
    others = [one["instrument"] for one in result.rows if one["method"] != "cash-flows"]
    assert others == ["F_NAFIN_D26010"]
    theirs = [float(one["PrecioSucio"]) for one in vendor_rows(path, str).values()]
    assert result.column("dirty") == pytest.approx(theirs, abs=1e-6)
