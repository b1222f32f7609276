"""Each part of a bond's P&L, against a figure of its own."""

import math
import shutil

import numpy as np
import pandas as pd
import pytest

import curvecli
from tests.days import HOLDINGS, TRADES, swaps, vector
from tests.portfolios import CASES, codes, days_until, holding, on, with_rows
from tests.samples import ROOT

FORMAT_2 = ROOT / "tests/saved_runs/format-2-portfolio"
FLAT = {"bootstrap.variable": "log-discount"}
BONDE = "LF_BONDESF_290201"


def pnl_between(archive, folder, first, second, positions):
    before = on(archive, first, positions, output=folder / str(first), html=False)
    after = on(archive, second, positions, previous=folder / str(first))
    values = [one.positions.set_index("position").value for one in (before, after)]
    return after.pnl.set_index("position").assign(change=values[1] - values[0])


def test_pnl_is_the_change_in_value_plus_payments(archive, tmp_path):
    pnl = pnl_between(archive, tmp_path, 18, 19, [HOLDINGS, TRADES])
    assert pnl.total.values == pytest.approx((pnl.change + pnl.payments.fillna(0)).values, abs=1e-3)
    assert pnl.payments["BI_CETES_260319"] == 2_000_000 * 10
    assert pnl.payments["M_BONOS_300314"] == pytest.approx(400_000 * 7.75 * 182 / 360, abs=0.01)
    assert math.isnan(pnl.payments["91_CARRETA_19"]) and pnl.carry["91_CARRETA_19"] == 0


def test_carry_is_smooth_across_a_coupon_date(archive, tmp_path):
    held = holding(["M_BONOS_300314"])
    plain, paying = (pnl_between(archive, tmp_path, day, day + 1, held).iloc[0] for day in (17, 18))
    assert paying.payments > 100 * plain.carry > 0 == plain.payments
    assert paying.carry == pytest.approx(plain.carry, rel=0.02)


def test_pnl_is_all_carry_on_the_same_zero_rates_and_spreads(tmp_path):
    """On a flat curve of 182-day rates, a Bono's yield is that rate plus its spread."""
    terms = {
        "TV": "M",
        "EMISORA": "BONOS",
        "SERIE": "300314",
        "FECHA VCTO": "2030-03-14",
        "TASA CUPON": 7.75,
    }
    days = np.arange(1, 3641)
    rates = 100 * ((1 + 0.08 * 182 / 360) ** (days / 182) - 1) * 360 / days

    def valued(date, **options):
        ends = (pd.Timestamp(date) + pd.to_timedelta(days, "D")).strftime("%y%m%d")
        nodes = pd.DataFrame({"type": "*C", "name": "Ceros", "end": ends, "days": days, "r": rates})
        nodes.to_csv(curve := tmp_path / f"{date}.csv", index=False, header=False)
        prices = pd.DataFrame([terms | {"FECHA": date, "TASA DE RENDIMIENTO": 8.3}])
        prices["PRECIO SUCIO"] = curvecli.price(prices).prices.dirty
        return curvecli.value(holding(["M_BONOS_300314"]), curves=curve, prices=prices, **options)

    valued("2026-03-17", output=tmp_path / "before", html=False)
    (row,) = valued("2026-03-20", previous=tmp_path / "before").pnl.itertuples()
    assert row.carry == pytest.approx(row.total, abs=2) and row.total > 60_000
    assert (row.curves, row.spread) == pytest.approx((0, 0), abs=2)


def test_each_part_of_a_zeros_pnl_is_its_closed_form(archive, tmp_path):
    """Its spread is its simple yield less the curve's simple rate, so each stage is one division."""
    held, (t0, t1) = (
        holding(["93_MADEUP_00526"]),
        (days_until("2026-05-22", day) for day in (13, 18)),
    )
    before = on(archive, 13, held, output=tmp_path)
    after = on(archive, 18, held, previous=tmp_path)
    old, new = (curvecli.load(archive, f"2026-03-{day}").zero for day in (13, 18))
    spread = (1e8 / before.value - 1) * 36000 / t0 - old(t0)
    rolled, moved = (1e8 / (1 + (curve(t1) + spread) * t1 / 36000) for curve in (old, new))
    expected = [rolled - before.value, moved - rolled, after.value - moved]
    assert min(map(abs, expected)) > 10
    assert after.pnl[["carry", "curves", "spread"]].values[0] == pytest.approx(expected, abs=0.01)


def test_a_pillars_change_in_yield_is_all_in_curves(archive, tmp_path):
    """A pillar has no spread on either day. Its carry is its price on yesterday's zero rates."""
    names = ["M_BONOS_360821", "S_UDIBONO_351122"]
    pnl = pnl_between(archive, tmp_path, 17, 18, holding(names, [1000, -100]))
    days = np.arange(days_until("2036-08-21", 18), 0, -182)
    rolled = curvecli.load(archive, "2026-03-17").discount(days) @ (
        8.5 * 182 / 360 + 100 * (days == days[0])
    )
    assert pnl.spread.values == pytest.approx([0, 0], abs=0.02)
    assert pnl.curves.iloc[0] == pytest.approx(1000 * (98.929093 - rolled), abs=0.5)


def test_a_udibonos_coupon_is_paid_at_todays_udi_and_its_carry_has_the_udis_change(write, tmp_path):
    def valued(date, udi, **options):
        terms = {
            "TV": "S",
            "EMISORA": "UDIBONO",
            "SERIE": "351122",
            "TASA CUPON": 4.5,
            "FECHA": date,
        }
        prices = pd.DataFrame([terms | {"TASA DE RENDIMIENTO": 4}])
        real = pd.DataFrame({"type": "S", "days": [182, 3640], "yield": 4.0})
        curve = curvecli.build(real, "udibonos-zero", date=date, settings=FLAT).curve
        held = holding(["S_UDIBONO_351122"], 1000)
        return curvecli.value(held, curves=curve, prices=prices, udi=udi, html=False, **options)

    before = valued("2026-06-03", 8.0, output=tmp_path)
    same_day = valued("2026-06-04", 8.4, previous=tmp_path)
    (row,) = same_day.pnl.itertuples()
    assert row.payments == pytest.approx(1000 * 8.4 * 4.5 * 182 / 360, abs=0.01)
    growth = 8.4 / 8 * (1 + 0.04 * 182 / 360) ** (1 / 182)
    assert row.carry == pytest.approx(before.value * (growth - 1), abs=1)
    assert "estimated-payments" not in codes(same_day.notes)
    assert "estimated-payments" in codes(valued("2026-06-05", 8.4, previous=tmp_path).notes)


def case_pnl(name, security, folder, edit=lambda text: text):
    """The valuation of 10,000 titles on the second of two vectors."""
    for day, option in ((23, "output"), (24, "previous")):
        prices = folder / f"{name}_202603{day}.csv"
        text = (CASES / prices.name).read_text()
        prices.write_text(edit(text) if day == 24 else text)
        curves = curvecli.close(prices).curves
        options = {"curves": curves, "prices": prices, option: folder / "before", "html": False}
        result = curvecli.value(holding([security], 10_000), **options)
    return result


def test_a_default_loses_the_whole_value(tmp_path):
    result = case_pnl("default", "91_DFLT_22", tmp_path)
    assert (result.value, result.dv01, result.complete) == (0, 0, True)
    assert result.pnl.total.item() == result.pnl.spread.item() == -520_183.04
    assert codes(result.warnings) == ["zero-price"]


def test_principal_that_is_repaid_early_is_a_payment(tmp_path):
    result = case_pnl("repayment", "91_PART_23", tmp_path)
    assert result.pnl[["total", "payments"]].values[0] == pytest.approx(
        [-6312.45, 450_555.56], abs=0.01
    )
    assert not result.warnings and "partly-repaid" in codes(result.notes)


def test_accrued_interest_shows_principal_that_was_repaid_days_ago(tmp_path):
    def a_day_later(text):
        return text.replace("20260324,", "20260325,").replace(
            "60.988117,60.988117,-0.000000,0,2030-03-19,10,-0",
            "60.987172,61.003838,0.016667,0,2030-03-19,10,1",
        )

    curves = curvecli.close(first := CASES / "repayment_20260323.csv").curves
    held = holding(["91_PART_23"], 10_000)
    curvecli.value(held, curves=curves, prices=first, output=tmp_path / "before", html=False)
    (prices := tmp_path / "later.csv").write_text(
        a_day_later((CASES / "repayment_20260324.csv").read_text())
    )
    result = curvecli.value(held, prices=prices, previous=tmp_path / "before")
    assert result.pnl.payments.item() == pytest.approx(450_555.56, abs=0.01)


def test_a_fall_that_no_figure_explains_is_not_taken_for_a_repayment(tmp_path):
    result = case_pnl(
        "repayment", "91_PART_23", tmp_path, lambda text: text.replace("3.273608", "2.1")
    )
    assert result.pnl.payments.item() == pytest.approx(50_555.56, abs=0.01)
    assert codes(result.warnings) == ["unknown-payments"]


def test_a_bond_that_defaults_on_its_coupon_date_has_not_paid_it(tmp_path):
    def defaulted(text):
        return text[: text.index("60.988117")] + "0,0,0,0,2030-03-19,0,0,0,0,0,0\n"

    result = case_pnl("repayment", "91_PART_23", tmp_path, defaulted)
    assert result.pnl.total.item() == pytest.approx(-1_066_749.18, abs=0.01)
    assert codes(result.warnings) == ["zero-price", "unknown-payments"]


@pytest.mark.parametrize(("price", "total"), [(None, 100), (100, 100), (40, 40), (0, 0)])
def test_paper_that_is_still_priced_low_when_it_falls_due_is_not_repaid(
    archive, write, tmp_path, price, total
):
    held, worth = holding(["93_LATE_1"], 1), round(100 / (1 + 7 / 36000), 6)
    first = with_rows(write, 18, f"93,LATE,1,{worth},{worth},0,0,2026-03-19,0,0,0,0.002777,0,7")
    rows = [] if price is None else [f"93,LATE,1,{price},{price},0,0,2026-03-19,0,0,0,0,0,0"]
    on(archive, 18, held, prices=first, output=tmp_path / "before")
    result = on(archive, 19, held, prices=with_rows(write, 19, *rows), previous=tmp_path / "before")
    assert result.pnl.total.item() == pytest.approx(total - worth, abs=1e-4)


def test_a_small_repayment_that_an_implied_margin_absorbs_is_warned_of(archive, write, tmp_path):
    """The floater pays a coupon on the 18th, and is then worth 1% less with the same yield."""

    def valued(day, gone, share, **options):
        terms = {"type": "ftiie-floater", "maturity": "2028-07-05", "coupon": 7.6, "margin": 58}
        own = curvecli.price(
            settle=f"2026-03-{day}", yield_=7.658511, reference=7.038511, **terms
        ).prices.iloc[0]
        prices = ",".join(f"{share * own[name]:.6f}" for name in ("clean", "dirty", "accrued"))
        row = f"94,AMORT,25,{prices},0.62,2028-07-05,7.6,{gone},{30 + bool(gone)},{own.modified_duration:.6f},0,7.658511"
        vector = write(f"{HEADER}\n202603{day},{row}\n", f"own_202603{day}.csv")
        return on(archive, day, holding(["94_AMORT_25"]), prices=vector, **options)

    valued(17, 27, 1, output=tmp_path / "before")
    assert not valued(18, 0, 1, previous=tmp_path / "before").warnings
    repaid = valued(18, 0, 0.99, previous=tmp_path / "before")
    assert repaid.positions.method.item() == "cash-flows"
    assert codes(repaid.warnings) == ["unknown-payments"]


HEADER = vector(18).read_text().partition("\n")[0]


@pytest.mark.parametrize("with_swaps", [(False, True), (True, False), (True, True)])
def test_a_floater_keeps_one_curve_for_the_split(tmp_path, with_swaps):
    for day, has, option in zip((17, 18), with_swaps, ("output", "previous"), strict=True):
        curves = curvecli.close(vector(day), *[swaps(day)] * has).curves
        options = {"curves": curves, "prices": vector(day), option: tmp_path, "html": False}
        result = curvecli.value(holding([BONDE]), **options)
    (row,) = result.pnl.itertuples()
    assert abs(row.curves) < 1000 and abs(row.spread) < 1000 and not result.warnings
    assert row.carry == pytest.approx(result.value * 0.072 / 360, rel=0.03)


def test_a_bond_is_split_on_the_curve_that_it_names(archive, tmp_path):
    held = holding(["91_MADEUP_24"] * 2).assign(position=["a", "b"], curve=["", "ftiie"])
    on(archive, 17, held, output=tmp_path)
    pnl = on(archive, 18, held, previous=tmp_path).pnl
    spreads = [on(archive, day, held).positions for day in (17, 18)]
    expected = -(spreads[1].spread - spreads[0].spread) * spreads[1].spread_dv01
    assert abs(expected[0] - expected[1]) > 1000
    assert pnl.spread.values == pytest.approx(expected.values, rel=0.01, abs=5)


def test_a_curve_that_only_one_of_the_days_has_does_not_stop_the_pnl(archive, tmp_path):
    held = holding(["1_EJEMPLO_A", "91_MADEUP_24"], 100).assign(curve=["cetes", "bonos-m"])
    before = on(archive, 17, held, output=tmp_path)
    day = archive / "2026-03-18"
    for options in ({}, {"curves": day / "bonos-zero"}):
        after = on(archive, 18, held.drop(columns="curve"), previous=tmp_path, **options)
        assert after.complete and after.pnl.total.sum() == pytest.approx(after.value - before.value)


def next_day(write):
    """Made-up prices of the 20th: those of the 19th, without the figures that would deny its date."""
    rows = (
        pd.read_csv(vector(19), dtype=str)
        .query("`TIPO VALOR` in ['BI', 'M']")
        .assign(FECHA="20260320")
    )
    kept = ["FECHA", "TIPO VALOR", "EMISORA", "SERIE", "TASA CUPON", "TASA DE RENDIMIENTO"]
    prices = write(rows[kept].to_csv(index=False), "vector_20260320.csv")
    return {"prices": prices, "curves": curvecli.close(prices, funding=7).curves}


@pytest.mark.parametrize("still_listed", [False, True])
def test_a_bond_that_was_repaid_on_the_earlier_day_has_no_pnl(
    archive, write, tmp_path, still_listed
):
    held, folder = holding(["M_BONOS_360821", "BI_CETES_260319"]), tmp_path / "risk"
    on(archive, 18, held, output=folder)
    due = on(archive, 19, held, previous=folder, output=folder, strict=True)
    assert due.positions.value[1] == 0 and due.pnl.payments[1] == 1e7
    later = curvecli.value(
        held if still_listed else held[:1], previous=folder, strict=True, **next_day(write)
    )
    assert later.complete and later.pnl.iloc[1, 1:].tolist() == [0] * 5


def test_a_bond_that_has_just_matured_is_worth_nothing_and_a_mistyped_one_is_missing(archive):
    result = on(archive, 19, holding(["BI_CETES_260319"]))
    assert (result.value, codes(result.warnings)) == (0, ["matured"])
    for name in ("BI_CETES_250319", "BI_CETES_260320", "91_ACME_260319"):
        assert codes(on(archive, 19, holding([name])).warnings) == ["unknown-holding"]


def test_a_valuation_of_format_2_shows_no_false_move(archive, write):
    """Its floaters' spreads were over another curve, and its strip was worth 8.7 times too much."""
    strip = (FORMAT_2 / "strip_20260318.csv").read_text()
    prices = [vector(19), write(strip.replace("20260318", "20260319"), "strip.csv")]
    result = on(
        archive, 19, [FORMAT_2 / "held.csv", TRADES], prices=prices, previous=FORMAT_2 / "valuation"
    )
    pnl, values = result.pnl.set_index("position"), result.positions.set_index("position").value
    for floater in (BONDE, "94_BANCOX_25"):
        assert pnl.loc[floater, ["curves", "spread"]].abs().max() < 2e-5 * values[floater]
    assert pnl.total["SP_UDIBONO_571011"] == pytest.approx(0, abs=0.01)
    assert result.complete and "corrected-value" in codes(result.notes)


def test_an_archive_and_a_valuation_of_format_2_verify_and_serve_as_history(cli, archive):
    assert (
        cli("verify", FORMAT_2 / "archive").status
        == cli("verify", FORMAT_2 / "valuation").status
        == 0
    )
    old, new = (
        on(archive, 18, [HOLDINGS, TRADES], history=one, window=1)
        for one in (FORMAT_2 / "archive", archive)
    )
    assert old.var.values == pytest.approx(new.var.values, abs=0.01)


def test_a_correction_of_the_earlier_days_curves_is_warned_of(archive, write, tmp_path):
    own, book = shutil.copytree(archive, tmp_path / "archive"), pd.read_csv(TRADES)
    on(own, 17, book, output=tmp_path / "before")
    assert not on(own, 18, book, previous=tmp_path / "before").warnings
    quotes = pd.read_csv(swaps(17), header=None)
    quotes[1] += 0.30
    curvecli.close(
        write(quotes.to_csv(header=False, index=False), swaps(17).name), output=own, html=False
    )
    moved = own.rename(tmp_path / "moved")
    (warning,) = on(moved, 18, book, previous=tmp_path / "before").warnings
    assert warning.code == "superseded-curves" and "ftiie" in warning.message


def test_no_bonde_of_two_real_days_has_a_false_move(public, tmp_path):
    files = [public / f"valmer_vector_202611{day}.csv" for day in (11, 12)]
    first, second = (
        pd.read_csv(one).set_index("Instrumento").query("TV in ['LF', 'LG']") for one in files
    )
    assert len(first) == 12 and first.Sobretasa.equals(second.Sobretasa)
    for file, option in zip(files, ("output", "previous"), strict=True):
        options = {
            "curves": curvecli.close(file).curves,
            "prices": file,
            option: tmp_path,
            "html": False,
        }
        result = curvecli.value(holding(first.index), **options)
    shares = result.pnl[["curves", "spread"]].abs().max(axis=1) / result.positions.value
    assert shares.max() < 2e-4 and not result.warnings
    assert (result.pnl.total / result.positions.value).values == pytest.approx(
        0.064 / 360, rel=0.03
    )


def test_a_floaters_payment_is_estimated_only_if_its_index_is_not_yet_known(archive, tmp_path):
    """The Bonde pays on the 19th, and only the vector of the 18th has given every day's rate."""
    held = holding(["LF_BONDESF_260416"])

    def valued(day, **options):
        row = {"Fecha": f"2026-03-{day}", "Instrumento": "LF_BONDESF_260416", "TASA CUPON": 7}
        prices = pd.DataFrame([row | {"Rendimiento": 7.1, "Sobretasa": 0.1}])
        return on(archive, day, held, prices=prices, **options)

    for day, estimated in ((17, True), (18, False)):
        valued(day, output=tmp_path / str(day))
        result = valued(19, previous=tmp_path / str(day))
        assert result.pnl.payments.item() == pytest.approx(1e8 * 0.07 * 28 / 360, rel=0.02)
        assert ("estimated-payments" in codes(result.notes)) == estimated


def test_a_security_that_the_vendor_now_spells_otherwise_keeps_its_pnl(archive, write, tmp_path):
    held = holding(["91_MADEUP_24"])
    on(archive, 17, held, output=tmp_path / "before")
    right = on(archive, 18, held, previous=tmp_path / "before").pnl
    prices = write(vector(18).read_text().replace("MADEUP", "Madeup"))
    assert on(archive, 18, held, prices=prices, previous=tmp_path / "before").pnl.equals(right)


def test_a_live_bond_that_leaves_the_vector_is_missing_and_not_repaid(archive, write, tmp_path):
    """The second is held at no titles, so its earlier value was 0 too; the third was never known."""
    held = holding(["91_MADEUP_24", "93_MADEUP_00526", "91_TYPO_1"], [10, 0, 10])
    on(archive, 17, held, output=tmp_path / "before")
    rows = [row for row in vector(18).read_text().splitlines(True) if "MADEUP" not in row]
    result = on(archive, 18, held, prices=write("".join(rows)), previous=tmp_path / "before")
    assert set(result.positions.method) == {"missing"}
    assert result.pnl[["total"]].isna().all(axis=None) and "no-pnl" in codes(result.warnings)


def test_pnl_that_one_bond_cannot_split_is_incomplete(archive, tmp_path):
    held = holding(["M_BONOS_360821", "S_UDIBONO_351122"])
    on(archive, 17, held, curves=archive / "2026-03-17/bonos-zero", output=tmp_path)
    result = on(archive, 18, held, previous=tmp_path)
    assert result.pnl.carry.isna().tolist() == [False, True] and result.pnl.total.notna().all()
    assert codes(result.warnings) == ["unexplained-pnl"] and not result.complete
