"""What a history keeps, builds and fails when it is run again."""

import datetime as dt
import json

import pytest

import curvecli
from tests.samples import bonos_on, curve_rows, node_tables, report_of

MONDAY = dt.date(2009, 2, 9)
DATES = [MONDAY + dt.timedelta(days) for days in range(4)]
FIRST, SECOND, THIRD, FOURTH = map(str, DATES)
TYPO = {"141218": 0.4}
ACCEPT = ["--accept", "large-move", "--reason", "Banxico cut <rates>"]


@pytest.fixture
def send(write):
    """Writes the file of one of the four days, which otherwise rise a basis point a day."""

    def day(place, shift=0.0, changes=None):
        return write(bonos_on(DATES[place], place / 100 + shift, changes), f"in/day{place}.csv")

    return day


@pytest.fixture
def out(tmp_path):
    return tmp_path / "out"


@pytest.fixture
def batch(cli, out, tmp_path):
    def run(*options, quotes=tmp_path / "in", folder=out, html=False):
        quick = ["--grid", "1:10920:364", "--jobs", 1, *["--no-html"] * (not html)]
        return cli("batch", quotes, "--funding", 7.7, "-o", folder, *quick, *options)

    return run


def statuses(folder):
    return {date: row["status"] for date, row in curve_rows(folder).items()}


@pytest.mark.parametrize("alone", [False, True])
@pytest.mark.parametrize("fault", ["typo", "unreadable", "web page", "two files"])
def test_a_bad_resend_keeps_the_published_table_and_says_so(
    cli, send, write, batch, out, fault, alone
):
    files = [send(place) for place in range(3)]
    assert batch("--strict").status == 0
    good, fits = node_tables(out), (out / "fit.csv").read_bytes()
    if fault == "typo":
        sent = send(1, changes=TYPO)
    elif fault == "unreadable":
        sent = write(files[1].read_text().replace("6.76", "6.7G"), "in/day1.csv")
    elif fault == "web page":
        files[1].unlink()
        sent, alone = write("<html>", f"in/vector_{SECOND}.csv"), False
    else:
        sent, alone = write(bonos_on(DATES[1], 0.02), "in/again.csv"), False

    outcome = batch("--strict", quotes=sent if alone else sent.parent, html=True)
    assert outcome.refused(4, SECOND, "the curve published earlier is kept")
    assert (node_tables(out), (out / "fit.csv").read_bytes()) == (good, fits)
    rows = curve_rows(out)
    assert [(row["status"] == "ok", row["curve"]) for row in rows.values()] == [
        (True, "current"),
        (False, "kept"),
        (True, "current"),
    ]
    assert rows[THIRD]["checked_against"] == FIRST
    report = report_of(out)
    assert ([one["kept"] for one in report["failures"]], report["verdict"]) == ([True], "failed")
    assert "The curve published earlier is kept" in (out / "report.html").read_text("utf-8")
    assert cli("verify", out).status == 0

    sent.unlink()
    send(1)
    assert (batch("--strict").status, set(statuses(out).values()), node_tables(out)) == (
        0,
        {"ok"},
        good,
    )


def test_a_kept_table_that_is_lost_comes_back_from_its_own_quotes(cli, send, batch, out):
    send(0), send(1)
    batch("--strict")
    good = node_tables(out)
    send(1, changes=TYPO)
    batch("--strict")
    (out / f"nodes/{SECOND}.csv").write_text("damaged")
    assert cli("verify", out).status == 4
    assert (batch("--strict").status, node_tables(out), cli("verify", out).status) == (4, good, 0)


@pytest.mark.parametrize(
    "change",
    [["--set", "output.decimals=3"], ["--format", "parquet"], ["--set", "select.min_days=400"]],
)
def test_a_date_that_fails_under_new_settings_keeps_its_old_table(
    cli, send, batch, out, tmp_path, change
):
    send(0), send(1)
    batch("--strict")
    good = (out / f"nodes/{SECOND}.csv").read_bytes()
    send(1, changes=TYPO)
    assert batch("--strict", "--force", *change).status == 4
    assert batch("--strict", *change, folder=tmp_path / "fresh").status == 4
    assert node_tables(out) == node_tables(tmp_path / "fresh") | {SECOND: good}
    assert (curve_rows(out)[SECOND]["curve"], cli("verify", out).status) == ("kept", 0)
    send(1)
    batch("--strict", *change), batch("--strict", *change, folder=tmp_path / "fresh")
    assert sorted(path.name for path in (out / "nodes").iterdir()) == sorted(
        path.name for path in (tmp_path / "fresh/nodes").iterdir()
    )
    assert node_tables(out) == node_tables(tmp_path / "fresh")


def test_strict_gives_the_same_verdicts_on_a_resumed_run_as_on_a_fresh_one(
    send, batch, out, tmp_path
):
    send(0), send(1, shift=1), send(2, shift=1)
    assert batch().status == 0
    assert batch("--strict").status == batch("--strict", folder=tmp_path / "fresh").status == 4
    assert statuses(out) == statuses(tmp_path / "fresh")
    assert [status.split()[0] for status in statuses(out).values()] == [
        "ok",
        "[large-move]",
        "[large-move]",
    ]
    assert batch("--strict").status == 4
    assert (batch().status, set(statuses(out).values())) == (0, {"ok"})


def test_a_strict_night_does_not_fail_the_dates_that_it_was_not_given(send, batch, out):
    send(0), send(1, shift=1)
    batch()
    assert batch("--strict", quotes=send(2, shift=1)).status == 0
    assert set(statuses(out).values()) == {"ok"}


def test_an_accepted_move_is_published_recorded_and_built_on(cli, send, batch, out):
    send(0), send(1, shift=-0.6)
    assert batch("--strict").refused(4, "--accept large-move --reason")
    accepted = batch("--strict", *ACCEPT, html=True)
    assert (accepted.status, "(accepted: Banxico cut <rates>)" in accepted.err) == (0, True)
    assert "Banxico cut &lt;rates&gt;" in (out / "report.html").read_text("utf-8")

    send(2, shift=-0.6)
    quiet = batch("--strict", "--quiet")
    assert (quiet.status, quiet.err, curve_rows(out)[THIRD]["checked_against"]) == (0, "", SECOND)
    report = report_of(out)
    assert report["accepted"] == [
        {"code": "large-move", "reason": "Banxico cut <rates>", "dates": [SECOND]}
    ]
    assert (report["verdict"], cli("verify", out).status) == ("accepted", 0)

    assert batch("--strict", quotes=send(3)).refused(4, FOURTH, "large-move")


def test_an_acceptance_covers_one_code_and_one_set_of_quotes(send, batch, out):
    send(0), send(1, shift=-0.6, changes=TYPO)
    assert batch("--strict", *ACCEPT).refused(4, "lone-move")
    send(1, shift=-0.6)
    assert batch("--strict", *ACCEPT).status == 0
    send(1, shift=-0.9)
    assert batch("--strict").refused(4, "large-move")
    send(1, shift=-0.6)
    assert batch("--strict").status == 0


def test_days_that_failed_for_the_one_before_pass_once_it_is_accepted(send, batch, out):
    batch("--strict", quotes=send(0))
    assert [batch("--strict", quotes=send(day, shift=0.6)).status for day in (1, 2)] == [4, 4]
    assert batch("--strict", *ACCEPT, quotes=send(1, shift=0.6)).status == 0
    assert (set(statuses(out).values()), list(node_tables(out))) == ({"ok"}, [FIRST, SECOND, THIRD])


def test_a_correction_that_makes_the_next_day_fail_is_reported(send, batch, out):
    send(0), send(1)
    batch("--strict")
    assert batch("--strict", quotes=send(0, shift=0.01)).refused(4, SECOND, "unchanged", "is kept")


PRICES = "date,type,days,coupon,price\n" + "".join(
    f"2026-03-{day},M,{days - day},8,{price + day / 100}\n"
    for day in (10, 11)
    for days, price in ((400, 101), (2000, 99), (10000, 95))
)


@pytest.mark.parametrize(
    ("text", "before", "after"),
    [
        (PRICES, "conventions.price=clean", "conventions.price=dirty"),
        (
            PRICES.replace("coupon,price", "ayer,yield").replace(",8,", ",7,"),
            "input.columns.yield=ayer",
            "input.columns.yield=yield",
        ),
    ],
    ids=["prices", "columns"],
)
def test_a_date_read_by_other_settings_is_set_aside_and_never_passed_off(
    cli, write, batch, out, text, before, after
):
    batch("--set", before, quotes=write(text))
    first = (out / "nodes/2026-03-10.csv").read_bytes()
    second = write("".join(line for line in text.splitlines(True) if "03-10" not in line))
    outcome = batch("--set", after, "--force", quotes=second)
    assert (outcome.status, "dropped-dates" in outcome.warnings) == (0, True)
    assert (list(curve_rows(out)), list(node_tables(out))) == (["2026-03-11"], ["2026-03-11"])
    assert ((out / "dropped/1/2026-03-10.csv").read_bytes(), cli("verify", out).status) == (
        first,
        0,
    )


def test_a_vendors_new_heading_needs_no_force_and_each_date_records_its_own(
    send, write, batch, out
):
    batch(quotes=send(0))
    renamed = write(bonos_on(DATES[1], 0.01).replace("Hoy", "Nivel"))
    assert batch("--strict", "--set", "input.columns.yield=Nivel", quotes=renamed).warnings == [
        "other-reading"
    ]
    state = json.loads((out / "history.json").read_bytes())
    origins = [state["origins"][entry["origin"]] for entry in state["entries"].values()]
    assert [one["settings"].get("input.columns.yield") for one in origins] == [None, "Nivel"]
    assert [one["files"][0]["name"].rpartition("/")[2] for one in origins] == [
        "day0.csv",
        "quotes.csv",
    ]


def test_a_narrower_selection_keeps_the_dates_that_it_does_not_touch(send, batch, out):
    batch(quotes=send(0))
    outcome = batch("--force", "--set", "select.min_days=45", quotes=send(1))
    assert (outcome.warnings, list(node_tables(out))) == ([], [FIRST, SECOND])


def test_force_over_a_damaged_history_sets_its_other_tables_aside(send, batch, out):
    batch(quotes=send(0))
    good = node_tables(out)[FIRST]
    (out / "history.json").write_text("{")
    assert batch(quotes=send(1)).refused(3, "damaged", "--force")
    assert batch("--force", quotes=send(1)).warnings == ["dropped-dates"]
    assert (out / f"dropped/1/{FIRST}.csv").read_bytes() == good


def test_a_warning_about_one_file_does_not_fail_anothers_dates(write, tmp_path):
    def history(days, extra=""):
        rows = [f"2026-03-{day},{term},{7 + day / 100}\n" for day in days for term in (28, 91, 182)]
        return "date,days,rate\n" + rows[0] + extra + "".join(rows[1:])

    write(history((2, 3), "closed for the day,no quote,none given\n"), "in/a.csv")
    write(history((4, 5)), "in/b.csv")
    result = curvecli.batch(tmp_path / "in", "cetes", strict=True)
    assert [date.day for date in result.failures] == [2, 3]


def test_stable_fits_start_from_the_last_date_that_passed(cli, send, batch, out, tmp_path):
    stable = ["-m", "svensson", "--stable", "--strict"]
    for place in range(4):
        send(place, changes={"231207": place / 20})
    batch(*stable)
    good = node_tables(out)[SECOND]
    send(1, shift=2)
    assert batch(*stable).status == batch(*stable, folder=tmp_path / "fresh").status == 4
    assert node_tables(out) == node_tables(tmp_path / "fresh") | {SECOND: good}
    assert cli("verify", out).status == 0


def test_python_gives_a_failed_dates_kept_table(send, out):
    options = {"funding": 7.7, "strict": True, "output": out, "html": False}
    good = curvecli.batch([send(0), send(1)], **options).nodes(SECOND)
    again = curvecli.batch(send(1, changes=TYPO), **options)
    assert (list(again.failures), again.nodes(SECOND).equals(good)) == ([DATES[1]], True)
