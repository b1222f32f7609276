"""Curves that need another curve: their quotes, their files and their histories."""

import json
import shutil

import numpy as np
import pandas as pd
import pytest

import curvecli
from curvecli.jobs.steps.load import load_curve
from curvecli.market_data.tickers import key_days
from tests.samples import ROOT, SWAPS, TIIE, TIIE_2026

TEXT = SWAPS.read_text()
NAMES = ["tiie-28", "ftiie", "tiie-28-ois", "tiie-28-valmer"]
FIVE_YEARS = "Swap.260W.MXN.FTIIE.1D/28D.BANXICO"
FORMER = ROOT / "tests" / "saved_runs" / "format-1-corrected"


def without(word):
    return "".join(line for line in TEXT.splitlines(True) if word not in line)


def moved(points, word=""):
    rows = (line.split(",") for line in TEXT.split())
    return "".join(f"{name},{float(rate) + points * (word in name):.4f}\n" for name, rate in rows)


@pytest.mark.parametrize("name", NAMES)
@pytest.mark.parametrize("date", ["2026-03-10", "2026-03-04", "2026-04-01", "2026-03-14"])
@pytest.mark.parametrize("by", ["tenor", "maturity"])
def test_every_quoted_swap_is_worth_zero_by_tenor_and_by_maturity(name, date, by):
    quotes = pd.read_csv(SWAPS, names=["instrument", "rate"])
    built = curvecli.build(quotes, name, date=date)
    ends = [curvecli.swap(built.curve, tenor=days).contract["maturity"] for days in built.fit.days]
    if by == "maturity":
        maturity = quotes.instrument.map(dict(zip(built.fit.instrument, ends, strict=True)))
        days = (pd.to_datetime(maturity) - pd.Timestamp(date)).dt.days
        others = quotes.instrument.map(lambda key: key_days(key, 364))
        dated = quotes.assign(maturity=maturity, days=days.fillna(others))
        curve = curvecli.build(dated, name, date=date).curve
        assert curve.discount(5000) == pytest.approx(built.curve.discount(5000), abs=1e-13)
    else:
        curve = built.curve
    for days, end, quote in zip(built.fit.days, ends, built.fit.quote, strict=True):
        for terms in ({"tenor": days}, {"maturity": end}):
            swap = curvecli.swap(curve, rate=quote, notional=1e8, **terms)
            assert (abs(swap.value) < 1e-3, swap.warnings) == (True, [])


def test_a_swap_that_starts_on_a_holiday_with_no_lag_is_worth_zero():
    settings = {"conventions.settlement_days": 0}
    curve = curvecli.build(SWAPS, "tiie-28", date="2026-03-14", settings=settings).curve
    assert curvecli.swap(curve, tenor="65x1").par_rate == pytest.approx(7.93, abs=1e-10)


def test_the_basis_is_added_to_each_quote_and_the_shortest_serves_below_it():
    quotes = pd.read_csv(SWAPS, names=["instrument", "rate"])
    own = quotes[quotes.instrument.str.contains("BANXICO")]
    basis = quotes.rate[quotes.instrument.str.contains("SOFR")].tolist()
    summed = own.assign(rate=own.rate + np.array([basis[0]] * 3 + basis))
    settings = {"conventions.payment_lag_days": 0}
    expected = curvecli.build(summed, "ftiie", date="2026-03-10", settings=settings).curve
    found = curvecli.build(SWAPS, "tiie-28-valmer").curve.discounted_on
    assert found.discount([30, 900, 9000]) == pytest.approx(
        expected.discount([30, 900, 9000]), abs=1e-13
    )


def test_before_spot_the_vendors_curve_earns_the_forward_of_the_day_after():
    curve = curvecli.build(SWAPS, "tiie-28-valmer", date="2026-03-13").curve  # Spot is 4 days on.
    assert curve.zero(4) == pytest.approx(curve.forward(4), abs=1e-9)
    assert curve.discount(1) == pytest.approx(curve.discount(4) ** 0.25, abs=1e-15)


@pytest.mark.parametrize(
    ("content", "name", "lacks", "instead"),
    [
        (without("BANXICO"), "tiie-28-ois", "FTIIE", "tiie-28"),
        (without("BANXICO"), "tiie-28-valmer", "FTIIE", "tiie-28"),
        (without("SOFR"), "tiie-28-valmer", "XCCY", "tiie-28-ois"),
        (without("MEX06"), "tiie-28-ois", "TIIE28", "ftiie"),
        (TIIE_2026, "tiie-28-ois", "FTIIE", "tiie-28"),
    ],
    ids=["ois", "valmer", "basis", "own", "untyped"],
)
def test_missing_quotes_are_named_with_a_methodology_that_works(
    cli, write, tmp_path, content, name, lacks, instead
):
    path = write(content, "swaps_20260310.csv")
    assert cli("build", path, "-m", name).refused(3, f"type {lacks}", f"-m {instead}\n")
    assert cli("batch", path, "-m", name, "-o", tmp_path / "h").refused(3, f"type {lacks}")
    assert cli("build", path, "-m", instead).status == 0


def test_the_discount_curves_quotes_are_checked_and_can_be_left_out(cli, write):
    build = [
        "build",
        write(moved(0.9, FIVE_YEARS), "s_20260310.csv"),
        "-m",
        "tiie-28-ois",
        "--strict",
    ]
    assert cli(*build).refused(4, "far-from-neighbours", FIVE_YEARS)
    outcome = cli(*build, "--set", f"select.exclude=[{FIVE_YEARS}]")
    assert outcome.status == 0 and "names no row" not in outcome.err
    assert "names no row" in cli(*build[:-1], "--set", "select.exclude=[OTHER]").err
    bad = write(TEXT.replace(f"{FIVE_YEARS},7.", f"{FIVE_YEARS},7.x"))
    assert cli("build", bad, "-m", "tiie-28-ois").refused(3, "row 17", FIVE_YEARS)


def test_a_basis_that_is_missing_or_in_basis_points_is_not_taken_in_silence(cli, write):
    def build(content):
        return cli("build", write(content), "-m", "tiie-28-valmer")

    assert build(without("260W.MXN.FTIIE.1D/USD")).warnings == ["missing-basis"]
    assert build(moved(12, "SOFR")).refused(3, "not in basis points")


def test_a_run_holds_both_curves_and_verifies(cli, tmp_path):
    assert cli("build", SWAPS, "-m", "tiie-28-ois", "--strict", "-o", tmp_path).status == 0
    own = cli("build", SWAPS, "-m", "ftiie", "--columns", "rate,discount").data
    assert (tmp_path / "discount_nodes.csv").read_bytes() == own
    assert FIVE_YEARS in (tmp_path / "report.html").read_text("utf-8")
    assert curvecli.load(tmp_path).discounted_on.discount(900) == curvecli.build(
        SWAPS, "ftiie"
    ).curve.discount(900)
    assert cli("verify", tmp_path).status == 0
    (tmp_path / "discount_nodes.csv").write_bytes(own.replace(b"0.99", b"0.98"))
    assert cli("verify", tmp_path).refused(4, "discount_nodes.csv")


def test_a_history_follows_the_discount_curves_quotes(cli, write, tmp_path):
    batch = [
        "batch",
        tmp_path / "in",
        "-m",
        "tiie-28-valmer",
        "--strict",
        "--no-html",
        "-o",
        tmp_path / "h",
    ]
    for day, content in ((10, TEXT), (11, moved(0.01))):
        write(content, f"in/swaps_202603{day}.csv")
    assert "2 dates built" in cli(*batch).err
    assert "0 dates built, 2 kept" in cli(*batch).err

    path = write(moved(0.01).replace("SOFR,0.13", "SOFR,0.15"), "in/swaps_20260311.csv")
    assert "1 dates built, 1 kept" in cli(*batch).err
    table = (tmp_path / "h" / "nodes" / "2026-03-11.csv").read_bytes()
    assert table == cli("build", path, "-m", "tiie-28-valmer").data
    assert (
        curvecli.load(tmp_path / "h", "2026-03-11") == curvecli.build(path, "tiie-28-valmer").curve
    )

    write(moved(0.02).replace(f"{FIVE_YEARS},7.6", f"{FIVE_YEARS},7.3"), "in/swaps_20260312.csv")
    write(without("BANXICO"), "in/swaps_20260313.csv")
    assert cli(*batch).refused(4, "2026-03-12: [lone-move]", "2026-03-13", "type FTIIE")
    assert cli("verify", tmp_path / "h").status == 0


def test_dates_that_lack_a_new_discount_curve_are_dropped_with_a_warning(cli, write, tmp_path):
    files = [write(moved(day / 1000), f"swaps_202603{day}.csv") for day in (10, 11)]
    options = ["--no-html", "--grid", 28, "-o", tmp_path / "h"]
    assert cli("batch", *files, "-m", "tiie-28", *options).status == 0
    assert (
        "dropped-dates" in cli("batch", files[1], "-m", "tiie-28-ois", "--force", *options).warnings
    )
    assert cli("verify", tmp_path / "h").status == 0


def test_discount_is_named_written_inline_or_changed_by_a_setting(cli, write):
    expected = cli("build", SWAPS, "-m", "tiie-28-ois").data
    write("extends: ftiie", "other.yaml")
    inline = cli("methods", "tiie-28-ois").out
    for text in (
        "extends: tiie-28\ndiscount: other.yaml",
        "extends: tiie-28\ndiscount: {extends: ftiie}",
        inline,
    ):
        assert cli("build", SWAPS, "-m", write(text, "ours.yaml")).data == expected
    assert cli("build", SWAPS, "-m", "tiie-28", "--set", "discount=ftiie").data == expected
    plain = cli("build", SWAPS, "-m", "tiie-28").data
    assert (
        cli("build", SWAPS, "-m", "tiie-28-ois", "--set", "discount=null").data == plain != expected
    )
    changes = [
        "discount.basis=null",
        "discount.conventions.payment_lag_days=2",
        "bootstrap.first_knot=date",
    ]
    assert (
        cli("build", SWAPS, "-m", "tiie-28-valmer", *(f"--set={one}" for one in changes)).data
        == expected
    )


@pytest.mark.parametrize(
    ("options", "cause"),
    [
        (["-m", "bonos-m", "--set", "discount=ftiie"], "bootstrap of swaps"),
        (["-m", "tiie-28", "--set", "discount=tiie-28-ois"], "discounted on itself"),
        (["-m", "tiie-28", "--set", "discount=ftie"], 'Did you mean "ftiie"'),
        (
            ["-m", "tiie-28-ois", "--set", "discount.bootstrap.schem=linear"],
            "discount.bootstrap.scheme",
        ),
        (["-m", "tiie-28-valmer", "--set", "bootstrap.variable=simple-zero"], "log-discount"),
    ],
)
def test_a_methodology_that_cannot_be_discounted_so_is_refused(cli, options, cause):
    assert cli("build", SWAPS, *options).refused(3, cause)


def test_a_methodology_that_discounts_on_itself_by_name_is_refused(cli, write):
    path = write("extends: tiie-28\ndiscount: ours.yaml", "ours.yaml")
    assert cli("build", SWAPS, "-m", path).refused(3, "circle")


def test_swap_quotes_inside_a_vector_are_read_from_its_price_column(cli, write):
    header = "Fecha,TV,Emisora,Serie,PrecioSucio,PrecioLimpio,DiasPorVencer,Rendimiento"
    swaps = {"13X1": 6.45, "1X1": 6.29, "65X1": 7.57, "130X1": 8.14}
    rows = [f"05/11/2026,MCC,TIIEF1D,{tenor},{rate},{rate},,0" for tenor, rate in swaps.items()]
    others = ["05/11/2026,BI,CETES,261203,9.95,9.95,28,6.5", "05/11/2026,MCC,OTHER,3X1,4,4,,0"]
    plain = "tenor,rate\n" + "".join(f"{tenor},{rate}\n" for tenor, rate in swaps.items())
    expected = cli("build", write(plain), "-m", "ftiie", "--date", "2026-11-05").data
    assert cli("build", write("\n".join([header, *others, *rows])), "-m", "ftiie").data == expected
    keys = "".join(f"2026-11-05,MCC_TIIEF1D_{tenor},{rate},0\n" for tenor, rate in swaps.items())
    assert (
        cli("build", write(f"date,instrument,dirty,yield\n{keys}"), "-m", "ftiie").data == expected
    )


@pytest.mark.parametrize("name", ["valmer_ftiie_20261105.csv", "valmer_swaps_2026.csv"])
def test_valmers_later_files_pass_strict(cli, public, name):
    assert (
        cli("build", public / name, "-m", "ftiie", "--date", "2026-11-05", "--strict").status == 0
    )


def test_ftiie_saved_with_the_former_conventions_keeps_them(cli, tmp_path):
    assert "corrects the shipped methodology ftiie" in cli("verify", FORMER / "ftiie").err
    swap = cli("swap", "--curve", FORMER / "ftiie", "--tenor", "65x1", "--rate", 5.59)
    assert swap.rows[0]["start"] == "2012-01-24" and "keeps the settings" in swap.err

    folder = shutil.copytree(FORMER / "ftiie-history", tmp_path / "h")
    shutil.copy(TIIE, tmp_path / "swaps_20120124.csv")
    options = ["-m", "ftiie", "--grid", "28,364", "--no-html"]
    outcome = cli("batch", tmp_path / "swaps_20120124.csv", *options, "-o", folder)
    assert outcome.status == 0 and "goes on with its stored settings" in outcome.err
    former = ["--set", "conventions={settlement_days: 1, payment_lag_days: 0}"]
    expected = cli("build", tmp_path / "swaps_20120124.csv", *options, *former).data
    assert (folder / "nodes" / "2012-01-24.csv").read_bytes() == expected
    assert cli("verify", folder).status == 0


def test_a_run_that_format_1_laid_out_from_a_rolled_maturity_keeps_its_numbers(cli):
    outcome = cli("verify", FORMER / "swap-dates")
    assert (outcome.status, outcome.warnings) == (0, ["corrected"])
    stored = json.loads((FORMER / "swap-dates" / "report.json").read_bytes())["base_nodes"]
    rates = load_curve(FORMER / "swap-dates", None, "").zero([one["days"] for one in stored])
    assert rates == pytest.approx([one["rate"] for one in stored], abs=1e-9)


@pytest.mark.parametrize("row", [0, 3])
@pytest.mark.parametrize("cell", ["about 7.36", "#REF!", ""])
def test_a_bad_quote_in_a_file_with_no_header_is_never_taken_for_a_title(cli, write, row, cell):
    lines = SWAPS.read_text().splitlines()
    name = lines[row].partition(",")[0]
    lines[row] = f"{name},{cell}"
    outcome = cli("build", write("\n".join(lines)), "-m", "tiie-28", "--date", "2026-03-10")
    assert outcome.refused(3, f"row {row + 1}") if cell else outcome.warnings == ["blank-quote"]
