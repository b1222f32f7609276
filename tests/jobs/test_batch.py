import datetime as dt
import json
import subprocess
import sys

import numpy as np
import pandas as pd
import pytest

import curvecli
from tests.samples import ANEXO_III, ARGENTINA, FUNDING, QUOTE_ROWS, QUOTES_TEXT, workbook

DAY = dt.date(2009, 1, 30)
QUICK = ["--grid", "1:10920:91", "--no-html", "--jobs", 1]
ARGENTINE = [
    "batch",
    ARGENTINA / "prices.csv",
    "--instruments",
    ARGENTINA / "bonds.csv",
    "-m",
    "nelson-siegel-prices",
    "--set",
    "conventions.price=dirty",
]


def made_up_day(days_before, shift=None):
    shift = days_before % 7 / 100 if shift is None else shift
    rows = [
        f"{key},{int(days) + days_before},{float(rate) + shift:.2f}\n"
        for key, days, rate, *_ in QUOTE_ROWS[1:]
    ]
    return "Instrumento,Plazos,Hoy\n" + "".join(rows)


def tables(folder):
    files = [*folder.glob("*.csv"), *folder.glob("nodes/*")]
    return {str(path.relative_to(folder)): path.read_bytes() for path in files}


def stamps(folder):
    return {
        path.stem: (path.stat().st_ino, path.stat().st_mtime_ns) for path in folder.glob("nodes/*")
    }


@pytest.fixture
def week(write, tmp_path):
    for days_before in (1, 2, 3, 4):
        write(made_up_day(days_before), f"in/day{days_before}.csv")
    write(QUOTES_TEXT, "in/day0.csv")
    write("junk", "in/~$day0.csv")
    return tmp_path / "in"


@pytest.fixture
def batch(cli, week, tmp_path):
    return lambda *options, quotes=week: cli(
        "batch", quotes, "--funding", FUNDING, "-o", tmp_path / "out", *QUICK, *options
    )


def test_a_folder_of_daily_files_gives_anexo_iii(cli, week, tmp_path):
    assert cli("batch", week, "--funding", FUNDING, "-o", tmp_path / "out", "--strict").status == 0
    assert (tmp_path / "out/nodes/2009-01-30.csv").read_bytes() == ANEXO_III
    assert (tmp_path / "out/nodes/2009-01-27.csv").read_bytes() == cli(
        "build", week / "day3.csv", "--funding", 7.8
    ).data
    assert pd.read_csv(tmp_path / "out/curves.csv").status.tolist() == ["ok"] * 5
    assert cli("verify", tmp_path / "out").status == 0


def test_a_glob_a_span_and_a_date_in_a_name(cli, write, tmp_path):
    for day in (26, 27, 28):
        write(
            workbook({"a": [["days", "yield"], [364, 7 + day / 100], [9000, 8]]}),
            f"in/niveles_200901{day}.xlsx",
        )
    cli(
        "batch",
        tmp_path / "in" / "*.xlsx",
        "--funding",
        7,
        "--from",
        "2009-01-27",
        "-o",
        tmp_path / "out",
        *QUICK,
    )
    assert sorted(stamps(tmp_path / "out")) == ["2009-01-27", "2009-01-28"]


def test_a_bad_date_in_the_middle_stops_no_other_and_gets_no_table(cli, batch, write, tmp_path):
    write(made_up_day(2).replace(",6.97", ",6.9x"), "in/day2.csv")
    assert batch().refused(4, "2009-01-28", "6.9x")
    curves = pd.read_csv(tmp_path / "out/curves.csv", index_col="date")
    assert ("day2.csv, row 6" in curves.status["2009-01-28"], (curves.status == "ok").sum()) == (
        True,
        4,
    )
    assert "2009-01-28" not in stamps(tmp_path / "out")
    assert cli("verify", tmp_path / "out").status == 0


def test_only_a_corrected_or_damaged_date_is_built_again(cli, batch, write, week, tmp_path):
    batch()
    before = stamps(tmp_path / "out")
    assert "0 dates built, 5 kept" in batch().err
    write(made_up_day(2, shift=0.05), "in/day2.csv")
    (tmp_path / "out/nodes/2009-01-26.csv").write_text("damaged")
    assert cli("verify", tmp_path / "out").refused(4, "2009-01-26.csv has changed")
    batch()
    assert sorted(
        date for date, stamp in stamps(tmp_path / "out").items() if stamp != before[date]
    ) == ["2009-01-26", "2009-01-28"]
    cli("batch", week, "--funding", FUNDING, "-o", tmp_path / "fresh", *QUICK)
    assert tables(tmp_path / "out") == tables(tmp_path / "fresh")


def test_a_nightly_file_is_added_and_checked_against_the_day_before(
    cli, batch, week, write, tmp_path
):
    batch("--to", "2009-01-29")
    stale = write(made_up_day(0, shift=0.01), "today.csv")
    assert batch("--strict", quotes=stale).refused(4, "unchanged")
    assert len(stamps(tmp_path / "out")) == 4
    assert batch(quotes=stale).warnings == ["unchanged"]
    assert (len(stamps(tmp_path / "out")), cli("verify", tmp_path / "out").status) == (5, 0)


def test_two_files_that_disagree_on_a_date_fail_it(batch, write):
    write(made_up_day(1), "in/copy.csv")
    assert batch().status == 0
    write(made_up_day(1, shift=0.2), "in/copy.csv")
    assert batch().refused(4, "copy.csv and", "day1.csv disagree on 2009-01-29")


def test_an_unreadable_file_fails_its_date_or_is_listed(batch, write):
    write("<html>", "in/vector_20090123.csv")
    write("", "in/other.csv")
    assert batch().refused(4, "2009-01-23: ", "web page", "other.csv: the file is empty")


def test_another_methodology_needs_force_and_a_wrong_command_costs_nothing(
    cli, batch, week, tmp_path
):
    batch()
    before = tables(tmp_path / "out")
    assert batch("--set", "output.decimals=4").refused(3, "output.decimals", "--force")
    assert cli("batch", week, "-o", tmp_path / "out", *QUICK).refused(3, "no funding rate")
    assert (
        cli(
            "batch",
            week,
            "--funding",
            FUNDING,
            "--set",
            "input.units=decimal",
            "--set",
            "input.columns.yield=Plazos",
            "-o",
            tmp_path / "out",
            *QUICK,
        ).status
        == 3
    )
    assert cli("build", week / "day0.csv", "--funding", 7.7, "-o", tmp_path / "out").refused(
        1, "`batch`"
    )
    assert tables(tmp_path / "out") == before
    (tmp_path / "out/nodes/mine.txt").write_text("mine")
    assert batch("--format", "parquet", "--force").status == 0
    assert sorted({path.suffix for path in (tmp_path / "out/nodes").iterdir()}) == [
        ".parquet",
        ".txt",
    ]


def test_parquet_is_one_dataset(batch, tmp_path):
    batch("--format", "parquet")
    nodes = pd.read_parquet(tmp_path / "out/nodes")
    assert (list(nodes), nodes.date.nunique()) == (["date", "days", "rate"], 5)
    assert nodes.set_index(["date", "days"]).rate[DAY, 1] == 7.85097


KILLED_AT_RENAME = """
import os, sys
from curvecli.cli.app import main
left, replace = int(sys.argv[1]), os.replace
def dying(*paths):
    global left
    if (left := left - 1) < 0:
        os._exit(137)
    replace(*paths)
os.replace = dying
main(sys.argv[2:])
"""


@pytest.mark.parametrize(("renames", "built"), [(0, 120), (80, 42), (125, 0)])
def test_a_killed_run_goes_on_and_ends_as_an_unbroken_one(cli, write, tmp_path, renames, built):
    rows = [
        f"{DAY - dt.timedelta(n)},{line}" for n in range(120) for line in made_up_day(n).split()[1:]
    ]
    command = [
        "batch",
        write("\n".join(["date,name,days,rate", *rows])),
        "--funding",
        "7.7",
        "--no-html",
        "--grid",
        "1:999",
    ]
    arguments = [
        sys.executable,
        "-c",
        KILLED_AT_RENAME,
        str(renames),
        *command,
        "--jobs",
        "2",
        "-o",
        tmp_path / "out",
    ]
    assert subprocess.run(arguments).returncode == 137
    assert f": {built} dates built" in cli(*command, "--jobs", 1, "-o", tmp_path / "out").err
    cli(*command, "--jobs", 1, "-o", tmp_path / "whole")
    assert tables(tmp_path / "out") == tables(tmp_path / "whole")
    assert (len(stamps(tmp_path / "out")), cli("verify", tmp_path / "out").status) == (120, 0)


def test_gaps_are_normal_and_a_blank_row_is_no_date(write):
    text = "Date,3 Mo,1 Yr,2 Yr,5 Yr,10 Yr\n1/16/24,5.4,4.7,4.2,3.9,4.1\n1/15/24,,,,,\n1/12/24,5.5,,4.1,3.8,4.0\n1/11/24,5.5,,,3.9,4.0\n"
    result = curvecli.batch(write(text), "nelson-siegel")
    assert result.curves.quotes.tolist()[1:] == [4, 5]
    assert (list(map(str, result.failures)), result.warnings) == (["2024-01-11"], [])


@pytest.mark.parametrize("model", ["nelson-siegel", "svensson", "cir", "mcculloch"])
def test_a_fitted_date_is_the_same_alone_or_in_a_stack(model):
    options = {
        "instruments": ARGENTINA / "bonds.csv",
        "settings": {"conventions.price": "dirty", "fit.model": model, "grid.last": 9000},
    }
    history = curvecli.batch(
        ARGENTINA / "prices.csv",
        "nelson-siegel-prices",
        from_="2018-04-10",
        to="2018-04-30",
        **options,
    )
    for date, row in history.curves.set_index("date").iloc[::4].iterrows():
        alone = curvecli.build(
            ARGENTINA / "prices.csv", "nelson-siegel-prices", date=date, **options
        )
        assert alone.fit.model.to_numpy() == pytest.approx(
            history.fit[history.fit.date == date].model.to_numpy(), abs=1.1e-6, rel=0
        )
        assert alone.report["metrics"]["rmse"] == pytest.approx(row.rmse, abs=1e-8)


@pytest.mark.parametrize(("excluded", "most"), [("[AC17]", 0.562), ("[]", 0.660)])
def test_argentine_prices_fit_better_than_albertis(cli, tmp_path, excluded, most):
    assert (
        cli(
            *ARGENTINE,
            "--set",
            f"select.exclude={excluded}",
            "--grid",
            "none",
            "--no-html",
            "--strict",
            "-o",
            tmp_path,
        ).status
        == 0
    )
    curves = pd.read_csv(tmp_path / "curves.csv")
    assert (len(curves), curves.rmse.mean() <= most) == (448, True)


@pytest.mark.parametrize(
    ("file", "name", "dates", "most_bp"),
    [
        ("ust_par_1990_2024", "nelson-siegel", 8756, 5.80),
        ("ust_par_1990_2024", "svensson", 8756, 3.00),
        ("ecb_spot_2004_2024", "svensson", 5030, 0.13),
    ],
)
def test_decades_of_public_curves_fit_with_no_failure(public, file, name, dates, most_bp):
    units = "decimal" if file.startswith("ecb") else None
    curves = curvecli.batch(public / f"{file}.csv", name, settings={"input.units": units}).curves
    assert (curves.status.tolist(), 100 * curves.rmse.mean() <= most_bp) == (["ok"] * dates, True)


def test_stable_parameters_move_less_at_a_stated_cost_and_follow_a_correction(cli, write, tmp_path):
    text = (ARGENTINA / "prices.csv").read_text()

    def run(folder, prices, *options):
        arguments = [
            "batch",
            write(prices),
            *ARGENTINE[2:],
            "--to",
            "2017-07-15",
            "--grid",
            "none",
            "--no-html",
            "-o",
            tmp_path / folder,
        ]
        return cli(*arguments, *options).err, pd.read_csv(tmp_path / folder / "curves.csv")

    (_, free), (_, stable) = run("free", text), run("stable", text, "--stable")
    assert stable.tau1.diff().abs().sum() < free.tau1.diff().abs().sum() / 2
    assert np.all((stable.rmse >= free.rmse - 1e-8) & (stable.rmse <= 1.05 * free.rmse + 1e-8))
    cost = json.loads((tmp_path / "stable/report.json").read_bytes())["stability_cost"]
    assert cost["mean_percent"] == pytest.approx(
        100 * (stable.rmse / free.rmse - 1).mean(), abs=1e-4
    )

    corrected = text.replace("17/05/2017;106,53", "17/05/2017;106,93")
    assert f"{len(stable) - 2} dates built, 2 kept" in run("stable", corrected, "--stable")[0]
    run("fresh", corrected, "--stable")
    assert tables(tmp_path / "stable") == tables(tmp_path / "fresh")
    assert cli("verify", tmp_path / "stable").status == 0


def test_force_rebuilds_the_folders_other_dates_from_their_stored_quotes(
    cli, batch, week, write, tmp_path
):
    batch()
    bad = write(made_up_day(0).replace("6.75", "x"), "bad.csv")
    assert batch("--force", "--columns", "rate,zero", quotes=bad).refused(3, "nothing was changed")
    assert batch("--force", "--columns", "rate,zero", quotes=week / "day0.csv").status == 0
    cli(
        "batch",
        week,
        "--funding",
        FUNDING,
        "--columns",
        "rate,zero",
        "-o",
        tmp_path / "fresh",
        *QUICK,
    )
    assert tables(tmp_path / "out") == tables(tmp_path / "fresh")
    assert batch("--force", "--set", "select.min_days=400", quotes=week / "day0.csv").warnings == [
        "dropped-dates"
    ]


def test_a_rolling_funding_table_or_a_stray_note_costs_no_curve(cli, batch, week, write, tmp_path):
    batch()
    write("a note", "in/notes_20090128.txt")
    recent = write("Fecha,Cierre\n30/01/2009,7.70\n", "recent.csv")
    assert cli("batch", week, "--funding", recent, "-o", tmp_path / "out", *QUICK).refused(
        4, "notes_", "0 dates built, 5 kept"
    )


def test_yesterdays_file_under_todays_name_is_no_good_day(batch, write):
    batch()
    assert batch("--strict", "--quiet", quotes=write(QUOTES_TEXT, "v_20090202.csv")).refused(
        4, "date-mismatch"
    )


def test_strict_checks_the_day_after_a_spike_against_the_day_before_it(batch, write, tmp_path):
    write(made_up_day(2, shift=1), "in/day2.csv")
    assert batch("--strict").refused(4, "2009-01-28")
    assert len(stamps(tmp_path / "out")) == 4


def test_prune_withdraws_a_date_and_verify_sees_a_stray_table(cli, batch, week, tmp_path):
    batch()
    (week / "day2.csv").unlink()
    (week / "day4.csv").unlink()
    batch("--prune", "--from", "2009-01-27")
    assert sorted(stamps(tmp_path / "out")) == [
        "2009-01-26",
        "2009-01-27",
        "2009-01-29",
        "2009-01-30",
    ]
    (tmp_path / "out/nodes/2009-01-28.csv").write_bytes(ANEXO_III)
    assert cli("verify", tmp_path / "out").refused(4, "2009-01-28.csv is not one of")


def test_a_wide_table_with_dates_that_start_with_a_word_loses_no_row(write):
    text = 'Date,1Y,2Y,Remark\n"Jan 11, 2024",5,5.1,\n"Jan 12, 2024",5.1,5.2,thin\n2024-01-15,5.2,5.3,\n'
    assert len(curvecli.batch(write(text), "cetes").curves) == 3


def test_a_wide_table_names_its_bonds_in_any_case(write):
    text = "".join((ARGENTINA / "prices.csv").read_text().splitlines(keepends=True)[:4])
    options = {"instruments": ARGENTINA / "bonds.csv", "settings": {"conventions.price": "dirty"}}
    upper, lower = (
        curvecli.batch(write(own), "nelson-siegel-prices", **options).curves
        for own in (text, text.lower())
    )
    assert len(upper) == 3
    pd.testing.assert_frame_equal(lower, upper)
