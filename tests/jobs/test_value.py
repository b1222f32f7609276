"""`value` as a command: what it reads, writes and refuses."""

import csv
import io
import math

import pytest
from python_calamine import CalamineWorkbook

import curvecli
from curvecli.portfolio.positions import MOST_POSITIONS
from tests.days import DAYS, FIXINGS, HOLDINGS, TRADES, swaps, vector
from tests.samples import report_of

HEAD = "Tipo de valor,Emisora,Serie,Títulos\n"


def rows_of(outcome):
    return list(csv.DictReader(io.StringIO(outcome.out)))


def test_the_columns_are_the_documented_ones_then_the_users(value):
    result = value(HOLDINGS, TRADES, "--fixings", FIXINGS)
    own = "position,instrument,quantity,price,value,dv01,spread_dv01,spread,par_rate,curve,method"
    assert result.out.startswith(own + ",Fondo") and not result.warnings
    methods = {row["position"]: row["method"] for row in result.rows}
    names = ["M_BONOS_300314", "91_CARRETA_19", "1_EJEMPLO_A", "S1"]
    assert [methods[name] for name in names] == [
        "cash-flows",
        "duration",
        "price-only",
        "cash-flows",
    ]


def test_shifts_are_named_with_their_sign(value):
    rows = value(HOLDINGS, "--shift", 100, "--shift", -12.5, "--table", "scenarios").rows
    assert {row["scenario"] for row in rows} == {"+100bp", "-12.5bp"}


def test_subtotals_add_up_to_the_positions(value):
    groups = value(HOLDINGS, "--by", "fondo", "--table", "subtotals")
    assert [row["group"] for row in groups.rows] == ["CORTO", "LARGO"]
    assert groups.column("value").sum() == pytest.approx(value(HOLDINGS).column("value").sum())


@pytest.mark.parametrize(
    ("typed", "name"),
    [("93,MADEUP,526", "93_MADEUP_00526"), ("91,EJEMPLO,25-feb", "91_EJEMPLO_25-2")],
)
def test_a_series_that_excel_mangled_is_repaired_and_named(value, typed, name):
    result = value("-", stdin=f"{HEAD}{typed},10\n".encode())
    assert result.rows[0]["instrument"] == name
    assert "repaired-series" in result.err and name in result.err


def test_a_series_that_fits_two_securities_is_not_repaired(cli, archive, write):
    text = vector(18).read_text()
    twin = next(line for line in text.splitlines() if ",00526," in line).replace(
        ",00526,", ",0526,"
    )
    prices, held = write(text + twin + "\n"), write(f"{HEAD}93,MADEUP,526,10\n", "held.csv")
    result = cli("value", held, "--curves", archive, "--prices", prices)
    assert result.status == 4 and "unclear-series" in result.warnings
    assert rows_of(result)[0]["method"] == "missing"


def test_a_repo_is_listed_apart_and_never_valued(value, write):
    held = write(f"Tipo de inversión,{HEAD}Directo,M,BONOS,300314,1\nReporto,M,BONOS,300314,500\n")
    assert value(held).column("quantity").tolist() == [1]
    (row,) = value(held, "--table", "apart").rows
    assert (row["quantity"], row["reason"], row["row"]) == ("500", "repo", "3")


def test_every_row_of_the_cnbv_holdings_is_accounted_for(value, public, tmp_path):
    result = value(public / "cnbv_holdings_2022.xlsx", "-o", tmp_path / "out", "--no-html")
    held, apart = (
        list(csv.DictReader((tmp_path / "out" / name).read_text("utf-8").splitlines()))
        for name in ("positions.csv", "apart.csv")
    )
    assert result.status == 4 and len(held) + len(apart) == 16_337
    assert {row["Tipo de inversión"] for row in held} == {"Inversión en Directo"}


def test_an_unknown_holding_leaves_every_total_incomplete(value, archive, write, tmp_path):
    held = write("instrument,quantity\nM_BONOS_300314,10\nM_BONOS_990101,5\n")
    result = value(held)
    assert result.status == 4 and "M_BONOS_990101" in result.err and "incomplete" in result.err
    assert [(row["value"] == "", row["method"]) for row in rows_of(result)][1] == (True, "missing")
    out = tmp_path / "out"
    python = curvecli.value(held, curves=archive, prices=vector(18), output=out)
    assert not python.complete and math.isnan(python.value)
    summary = CalamineWorkbook.from_path(out / "portfolio.xlsx").get_sheet_by_index(0).to_python()
    assert "ncomplete" in str(summary) and "ncomplete" in (out / "report.html").read_text("utf-8")


def test_a_running_swap_without_fixings_is_missing(value):
    result = value(TRADES)
    assert result.status == 4 and "no-fixing" in result.warnings
    assert [row["method"] for row in rows_of(result)] == ["missing", "missing", "cash-flows"]


def test_a_missing_curve_is_named(cli, archive):
    day = archive / "2026-03-18"
    result = cli("value", HOLDINGS, TRADES, "--curves", day / "bonos-zero", "--prices", vector(18))
    rows = {row["position"]: row for row in rows_of(result)}
    assert result.status == 4 and "S_UDIBONO_351122" in result.err and "S3" in result.err
    assert rows["S_UDIBONO_351122"]["value"] and not rows["S_UDIBONO_351122"]["dv01"]
    assert rows["S3"]["method"] == "missing"


def test_prices_and_curves_of_two_dates_are_refused(cli, archive):
    day = archive / "2026-03-18"
    dates = "2026-03-17", "2026-03-18"
    assert cli("value", HOLDINGS, "--curves", day, "--prices", vector(17)).refused(3, *dates)
    curves = ["--curves", day / "ftiie", "--curves", archive / "2026-03-17/bonos-zero"]
    assert cli("value", TRADES, *curves).refused(3, *dates)


def test_a_udi_that_the_prices_deny_is_named(value):
    assert "other-udi" in value(HOLDINGS, "--udi", 8.1).err


@pytest.mark.parametrize(
    ("options", "words"),
    [
        (["--table", "var"], "--history"),
        (["--table", "pnl"], "--previous"),
        (["--table", "scenarios"], "--shift"),
        (["--level", 95], "--history"),
        (["--by", "desk"], "desk"),
        (["--shift", 1e6], "--shift"),
    ],
)
def test_an_option_that_lacks_its_partner_is_refused(value, options, words):
    assert value(HOLDINGS, *options).refused(2, words)


@pytest.mark.parametrize(
    ("text", "words"),
    [
        ("instrument,quantity\nM_BONOS_300314,ten\n", "ten"),
        ("instrument,quantity\nM_BONOS_300314,\n", "row 2"),
        (
            "position,index,start,tenor,rate,notional,pay\nA,SOFR,2026-04-01,13x1,7,1,fixed\n",
            "SOFR",
        ),
        (
            "position,index,start,tenor,rate,notional,pay\nA,FTIIE,2026-04-01,13x1,7,1,both\n",
            "both",
        ),
    ],
)
def test_a_bad_position_is_refused_by_its_cell(value, text, words):
    assert value("-", stdin=text.encode()).refused(3, words)


def test_too_many_positions_are_refused(value):
    text = "instrument,quantity\n" + "M_BONOS_300314,1\n" * (MOST_POSITIONS + 1)
    assert value("-", stdin=text.encode()).refused(3, f"{MOST_POSITIONS:,}")


def test_a_folder_has_every_table_and_verifies(cli, value, archive, tmp_path):
    book, before, after = [HOLDINGS, TRADES, "--fixings", FIXINGS], tmp_path / "a", tmp_path / "b"
    assert value(*book, "-o", before).status == 0
    options = ["--scenarios", DAYS / "scenarios.yaml", "--history", archive, "--previous", before]
    assert value(*book, *options, "-o", after, day=19).status == 0
    for table in ("positions", "ladder", "scenarios", "var", "pnl"):
        printed = value(*book, *options, "--table", table, day=19).data
        assert (after / f"{table}.csv").read_bytes() == printed
    assert report_of(after)["date"] == "2026-03-19" and cli("verify", after).status == 0
    (after / "positions.csv").write_text("changed")
    assert cli("verify", after).status == 4


def test_users_text_stays_text(value, write, tmp_path):
    held, out = write("instrument,quantity,desk\nM_BONOS_300314,1,=1+1<script>\n"), tmp_path / "out"
    assert value(held, "--by", "desk", "-o", out).status == 0
    assert "'=1+1" in (out / "positions.csv").read_text()
    assert "1+1&lt;script&gt;" in (out / "report.html").read_text("utf-8")


def test_python_values_on_curves_that_were_never_saved(value):
    curves = curvecli.close(vector(18), swaps(18)).curves
    result = curvecli.value(HOLDINGS, TRADES, curves=curves, prices=vector(18), fixings=FIXINGS)
    printed = value(HOLDINGS, TRADES, "--fixings", FIXINGS)
    assert result.positions.dv01.values == pytest.approx(printed.column("dv01"), abs=1e-5)
