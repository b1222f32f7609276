"""`close`, on the made-up days of the samples. 2026-03-16 is a holiday."""

import csv
import json
import shutil
import subprocess
import sys

import pytest
from python_calamine import CalamineWorkbook

import curvecli
from tests.days import BOND_CURVES, DAYS, SHORT, edited, swaps, vector
from tests.samples import report_of

ALL = [*BOND_CURVES, "ftiie", "tiie-28-ois", "breakeven"]
BONO = "M_BONOS_310828"


@pytest.fixture
def archive(tmp_path):
    return tmp_path / "archive"


@pytest.fixture
def close(cli, archive):
    return lambda *arguments: cli("close", *arguments, "-o", archive, "--no-html", *SHORT)


def statuses(day):
    return {curve["name"]: curve["status"] for curve in report_of(day)["curves"]}


def contents(folder):
    files = (path for path in folder.rglob("*") if path.is_file())
    return {str(path.relative_to(folder)): path.read_bytes() for path in files}


def test_each_curve_has_the_nodes_that_build_gives(cli, archive):
    assert cli("close", vector(12), swaps(12), "-o", archive, "--no-html").status == 0
    day = archive / "2026-03-12"
    assert statuses(day) == dict.fromkeys(ALL, "published")
    with (day / "curves.csv").open() as file:
        rows = list(csv.DictReader(file))
    assert list(rows[0]) == ["date", "curve", "days", "maturity", "rate", "zero", "discount"]
    for name in ALL[:-1]:
        files = [vector(12), "--funding", vector(12)] if name in BOND_CURVES else [swaps(12)]
        assert (day / name / "nodes.csv").read_bytes() == cli("build", *files, "-m", name).data
        built = cli("build", *files, "-m", name, "--columns", "rate,zero,discount").rows
        assert [
            {key: row[key] for key in built[0]} for row in rows if row["curve"] == name
        ] == built
    apart = cli("breakeven", day / "bonos-zero", day / "udibonos-zero")
    assert (day / "breakeven/breakeven.csv").read_bytes() == apart.data
    assert [row["rate"] for row in rows if row["curve"] == "breakeven"] == [
        row["breakeven"] for row in apart.rows
    ]
    assert (rows[364]["days"], rows[364]["maturity"]) == ("365", "2027-03-12")
    assert (report_of(day)["funding"], report_of(day)["udi"]) == (7.01, 8.701204)


def test_valmers_files_give_six_curves_and_breakeven(cli, public, close, archive):
    bonds, rates = (public / f"valmer_{name}_20261105.csv" for name in ("vector", "ftiie"))
    outcome, day = close(bonds, rates, "--strict"), archive / "2026-11-05"
    assert (outcome.status, "no file has quotes of type TIIE28" in outcome.err) == (0, True)
    assert statuses(day) == dict.fromkeys(ALL, "published") | {"tiie-28-ois": "absent"}
    assert (day / "ftiie/nodes.csv").read_bytes() == cli("build", rates, "-m", "ftiie", *SHORT).data


def test_each_file_is_parsed_once(close, monkeypatch):
    from curvecli.readers.tables import find_table

    names, read = [], find_table.read_sheets
    monkeypatch.setattr(
        find_table, "read_sheets", lambda s, *a: names.append(s.name) or read(s, *a)
    )
    assert close(vector(12), swaps(12), vector(12)).status == 0
    assert sorted(names) == [str(swaps(12)), str(vector(12))]


def test_a_week_with_a_holiday_is_checked_day_by_day(cli, close, archive):
    for day in (12, 13, 17, 18):
        outcome = close(
            vector(day), swaps(day), "--expect-date", f"2026-03-{day}", "--strict", "-q"
        )
        assert (outcome.status, outcome.err) == (0, "")
    after_holiday = report_of(archive / "2026-03-17")["curves"]
    assert {curve["previous"] for curve in after_holiday} == {"2026-03-13"}
    assert (cli("verify", archive).status, cli("verify", archive, "-q").err) == (0, "")
    shutil.rmtree(archive / "2026-03-13")
    assert cli("verify", archive).warnings == ["missing-day"]


def test_a_curve_is_checked_against_the_latest_day_that_has_it(close, archive):
    close(vector(12), swaps(12)), close(vector(13)), close(vector(18)), close(vector(17), swaps(17))
    previous = {one["name"]: one["previous"] for one in report_of(archive / "2026-03-17")["curves"]}
    assert (previous["ftiie"], previous["bonos-m"]) == ("2026-03-12", "2026-03-13")


def test_a_file_sent_again_changes_nothing(close, archive, write):
    close(vector(12), swaps(12))
    before = contents(archive)
    header, *rows = vector(12).read_text().splitlines()
    again = write("\r\n".join([header, *reversed(rows)]), "again.csv")
    for files in ([vector(12), swaps(12)], [again, swaps(12)], [swaps(12)]):
        assert (close(*files, "--strict", "-q").status, contents(archive)) == (0, before)


def test_a_late_file_adds_its_curves_to_the_day(cli, close, archive, tmp_path):
    missing = close(vector(12), tmp_path / "swaps_20260312.csv")
    day = archive / "2026-03-12"
    assert (missing.status, "cannot read" in missing.err) == (4, True)
    assert (statuses(day)["bonos-m"], report_of(day)["verdict"]) == ("published", "failed")
    assert close(swaps(12)).status == 0
    assert (statuses(day)["bonos-m"], statuses(day)["ftiie"]) == ("kept", "published")
    whole = cli("close", vector(12), swaps(12), *SHORT)
    assert ((day / "curves.csv").read_bytes(), cli("verify", archive).status) == (whole.data, 0)


def test_yesterdays_file_never_gives_todays_curve(close, archive, write):
    assert close(vector(13), swaps(12)).refused(3, "not of one date", "2026-03-12", "2026-03-13")
    assert close(vector(12), "--expect-date", "2026-03-13").refused(4, "may be late")
    assert not list(archive.glob("2026*"))
    assert close(vector(13), swaps(12), "--date", "2026-03-13").status == 4
    assert statuses(archive / "2026-03-13")["ftiie"] == "failed"
    undated = write(swaps(13).read_text(), "swaps.csv")
    assert close(undated).refused(3, "--date")
    assert close(vector(13), undated).status == 0
    assert "unchanged" in close(vector(17), undated).warnings


def test_a_correction_keeps_what_it_replaces_and_shows_what_changed(cli, archive, write):
    def close(*files):
        return cli("close", *files, "-o", archive, "--strict", *SHORT)

    day, path = archive / "2026-03-12", write(edited(vector(12), BONO, 0.05))
    close(vector(12))
    (day / "mine.txt").write_text("Checked.")
    first = contents(day)
    assert close(path).status == 0
    assert (contents(day / "superseded/1"), (day / "mine.txt").read_text()) == (first, "Checked.")
    curves = {curve["name"]: curve for curve in report_of(day)["curves"]}
    (change,) = curves["bonos-m"]["changes"]
    assert (change["item"], change["after"] - change["before"]) == (BONO, pytest.approx(0.05))
    assert (curves["cetes"]["status"], curves["breakeven"]["status"]) == ("unchanged", "corrected")
    assert BONO in (day / "report.html").read_text("utf-8")
    assert close(vector(12)).status == 0
    assert sorted(path.name for path in (day / "superseded").iterdir()) == ["1", "2"]
    assert (contents(day)["curves.csv"], contents(day / "superseded/1")) == (
        first["curves.csv"],
        first,
    )
    assert cli("verify", archive).status == 0


def test_a_correction_that_fails_replaces_nothing(close, archive, write):
    close(vector(12), swaps(12))
    before = contents(archive)
    for bad in (edited(vector(12), BONO, 3), edited(vector(12), BONO, 300)):
        outcome = close(write(bad), swaps(12), "--strict")
        assert outcome.refused(4, BONO, "nothing was published or replaced")
        assert contents(archive) == before


def test_a_curve_that_fails_stops_only_those_that_need_it(close, archive, write):
    key = "Swap.260W.MXN.FTIIE.1D/28D.BANXICO"
    rates = write(swaps(12).read_text().replace(f"{key},7.", f"{key},9."), "swaps.csv")
    files = write(edited(vector(12), "S_UDIBONO_351122", 2)), rates
    outcome, day = close(*files, "--strict"), archive / "2026-03-12"
    failed = ["udibonos", "udibonos-zero", "ftiie", "tiie-28-ois", "breakeven"]
    assert statuses(day) == dict.fromkeys(ALL, "published") | dict.fromkeys(failed, "failed")
    assert (outcome.status, "tiie-28-ois: it needs ftiie" in outcome.err) == (4, True)
    assert not any((day / name).exists() for name in failed)
    codes = {word[1:-1] for word in outcome.err.split() if word.startswith("[")}
    codes |= set(close(*files).warnings)
    accepted = close(*files, "--strict", "--accept", ",".join(codes), "--reason", "Confirmed")
    assert (accepted.status, report_of(day)["verdict"]) == (0, "accepted")
    before = contents(archive)
    assert (close(*files, "--strict").status, contents(archive)) == (0, before)


def test_tiie_28_stands_in_without_ftiie_and_takes_it_from_another_file(close, archive, write):
    lines = swaps(12).read_text().splitlines(keepends=True)
    tiie, ftiie = (
        write("".join(line for line in lines if f".{index}." in line), f"{index}_20260312.csv")
        for index in ("TIIE", "FTIIE")
    )
    day = archive / "2026-03-12"
    close(tiie)
    assert [name for name, status in statuses(day).items() if status == "published"] == ["tiie-28"]
    assert close(tiie, ftiie).status == 0
    apart = (day / "tiie-28-ois/nodes.csv").read_bytes()
    shutil.rmtree(archive), close(swaps(12))
    assert ((day / "tiie-28-ois/nodes.csv").read_bytes(), "tiie-28" in statuses(day)) == (
        apart,
        False,
    )


def test_files_that_do_not_belong_together_are_named(close, write, archive):
    other = write(edited(vector(12), BONO, 0.05), "other.csv")
    assert close(vector(12), other).refused(3, "more than one file", "other.csv")
    assert close(write("days,yield\n28,7\n91,7.1\n")).refused(3, "no type", "job file")
    header, *rows = vector(12).read_text().splitlines(keepends=True)
    bills, bonds, shares = (
        write(
            "".join([header, *(row for row in rows if row.split(",")[1] in types)]),
            f"{types[0]}.csv",
        )
        for types in (["BI"], ["M", "TR"], ["1"])
    )
    outcome = close(bills, bonds, shares, write("days,yield\n28,7\n91,7.1\n"))
    assert sorted(outcome.warnings) == ["split-quotes", "unused-file"]
    assert "1.csv gives no curve its quotes" in outcome.err
    shutil.rmtree(archive), close(vector(12))
    lacking = "".join(row for row in other.read_text().splitlines(True) if ",S," not in row)
    assert close(write(lacking)).warnings == ["kept-curve", "kept-curve"]


def test_a_setting_applies_to_every_curve_or_to_the_one_that_it_names(close, archive):
    key = "Swap.260W.MXN.FTIIE.1D/28D.BANXICO"
    own = close(swaps(12), "--set", f"ftiie.select.exclude=[{key}]")
    assert own.warnings == ["other-discount"]
    assert close(swaps(12), "--set", f"select.exclude=[{key}]").warnings == []
    assert len(report_of(archive / "2026-03-12/ftiie")["quotes"]) == 9


def test_funding_and_the_udi_can_be_given(close, archive, write):
    outcome, day = close(vector(12), "--funding", 7.2, "--udi", 8.9), archive / "2026-03-12"
    assert "other-udi" in outcome.warnings
    assert (report_of(day)["udi"], report_of(day / "cetes")["funding"]) == (8.9, 7.2)
    rows = vector(13).read_text().splitlines(keepends=True)
    lacking = close(write("".join(row for row in rows if ",TR," not in row)))
    assert (lacking.status, "--funding" in lacking.err) == (4, True)
    assert statuses(archive / "2026-03-13")["bonos-zero"] == "published"


@pytest.fixture
def job(cli, write, tmp_path):
    shutil.copytree(DAYS, tmp_path / "in")
    return lambda text, *options: cli(
        "close", "--job", write(text, "close.yaml"), "--no-html", *SHORT, *options
    )


def test_the_job_that_init_prints_runs_as_it_is(cli, job, archive):
    text = cli("close", "--init").out
    outcome = job(text, "--date", "2026-03-12", "--quiet")
    assert (outcome.status, outcome.err, list(statuses(archive / "2026-03-12"))) == (0, "", ALL)
    assert job(text).refused(2, "--date today")
    swaps_file = archive.parent / "in" / swaps(13).name
    swaps_file.write_text("".join(one for one in swaps_file.open() if "FTIIE" not in one))
    outcome = job(text, "--date", "2026-03-13")
    assert (outcome.status, statuses(archive / "2026-03-13")["ftiie"]) == (4, "failed")


def test_a_jobs_curve_has_its_own_name_files_and_settings(cli, job, archive, write):
    write("days,yield\n28,7\n91,7.1\n", "own.csv"), write("extends: cetes\n", "ours.yaml")
    text = (
        "output: archive\nfiles: 'in/vector_{date:%Y%m%d}.csv'\nfunding: 7.05\ncurves:\n"
        "  nominal: {methodology: bonos-zero, set: {select.min_days: 10}}\n"
        "  own: {methodology: ours.yaml, files: [own.csv]}\n"
    )
    assert job(text, "--date", "2026-03-12").status == 0
    day = archive / "2026-03-12"
    options = ["-m", "bonos-zero", "--funding", 7.05, "--set", "select.min_days=10", *SHORT]
    assert (day / "nominal/nodes.csv").read_bytes() == cli("build", vector(12), *options).data
    assert curvecli.load(archive, "2026-03-12", "own").rate(91) == pytest.approx(7.1)
    assert curvecli.load(day).name == "nominal"


@pytest.mark.parametrize(
    ("text", "words"),
    [
        ("ouptut: a", 'did you mean "output"'),
        ("curves: {a: {methodolgy: cetes}}", 'did you mean "methodology"'),
        ("curves: {a: cetse}", 'Did you mean "cetes"'),
        ("curves: {a: {methodology: cetes, set: {select.mindays: 1}}}", "select.min_days"),
        ("curves: {../a: cetes}", "letters, digits"),
        ("curves: {superseded: cetes}", "reserved"),
        ("curves: {a: cetes, A: cetes}", "only in case"),
        ("files: ['{date.__class__}']", "cannot put a date"),
        ("files: ['{date:%B}']", "cannot put a date"),
        ("- a", "mapping"),
    ],
)
def test_a_mistake_in_a_job_is_named(job, text, words):
    assert job(text, "--date", "2026-03-12").refused(3, "close.yaml", words)


@pytest.mark.parametrize(
    "name",
    [
        "curves.csv",
        "curves.xlsx",
        "report.json",
        "cetes/nodes.csv",
        "breakeven/breakeven.csv",
        "superseded/1/curves.csv",
        "superseded/1/cetes/report.json",
    ],
)
def test_verify_finds_any_file_that_is_altered_or_gone(cli, close, archive, write, name):
    close(vector(12)), close(write(edited(vector(12), BONO, 0.05)))
    path = archive / "2026-03-12" / name
    path.write_bytes(path.read_bytes().replace(b"7", b"8", 1))
    assert cli("verify", archive).refused(4, path.name)
    path.unlink()
    assert cli("verify", archive).status == 4


def test_an_altered_day_is_replaced_only_by_force_and_is_kept(cli, close, archive):
    close(vector(12))
    day = archive / "2026-03-12"
    (day / "curves.xlsx").write_text("Saved from Excel.")
    assert close(vector(12)).refused(1, "curves.xlsx has changed", "--force")
    assert close(vector(12), "--force").status == 0
    assert (day / "superseded/1/curves.xlsx").read_text() == "Saved from Excel."
    assert cli("verify", day).warnings == ["damaged-version"]
    assert cli("close", vector(13), "-o", day).refused(1, "is no archive")
    (day / "cetes/report.json").write_text("{}")
    assert close(vector(13)).warnings == ["unchecked"]
    day.rename(archive / "2026-03-11")
    assert cli("verify", archive).refused(4, "holds the curves of 2026-03-12")


def test_two_runs_at_once_both_end_in_the_day(cli, archive):
    command = [sys.executable, "-m", "curvecli", "close", "-o", archive, "--no-html", "-q", *SHORT]
    runs = [subprocess.Popen([*command, file]) for file in (vector(12), swaps(12), vector(12))]
    assert [run.wait() for run in runs] == [0, 0, 0]
    day = archive / "2026-03-12"
    assert {name for name, status in statuses(day).items() if status != "absent"} == set(ALL)
    assert (len(report_of(day)["superseded"]), cli("verify", archive).status) == (1, 0)


def test_the_workbook_has_the_tables_numbers_and_their_moves(close, archive):
    close(vector(12), swaps(12)), close(vector(13), swaps(13))
    book = CalamineWorkbook.from_path(archive / "2026-03-13/curves.xlsx")
    assert book.sheet_names == ["Key tenors", *ALL, "Checks and inputs"]
    today, before = (
        [row for row in csv.reader((archive / day / "curves.csv").open()) if row[1] == "ftiie"]
        for day in ("2026-03-13", "2026-03-12")
    )
    rows = book.get_sheet_by_name("ftiie").to_python()[1:]
    assert [[days, str(date), *rest] for days, date, *rest in rows] == [
        [float(row[2]), row[3], *map(float, row[4:])] for row in today
    ]
    key_rows = [row for row in book.get_sheet_by_name("Key tenors").to_python() if row[0] == "1Y"]
    comparable, _, rate, move = (row[2 + ALL.index("ftiie")] for row in key_rows)
    (now, discount), was = map(float, today[2][4::2]), float(before[2][4])
    assert (rate, move) == (now, pytest.approx(100 * (now - was), abs=0.051))
    assert (1 + comparable * 28 / 36000) ** -13 == pytest.approx(discount, abs=1e-6)


def test_python_returns_the_curves_and_an_archive_gives_them_back(cli, archive):
    day = curvecli.close([vector(12), swaps(12)], output=archive, html=False)
    assert (list(day), day.failures, day.udi) == (ALL[:-1], {}, 8.701204)
    assert set(day.table["curve"]) == set(ALL)
    loaded = curvecli.load(archive, date="2026-03-12", name="tiie-28-ois")
    assert loaded.discount(1000) == day["tiie-28-ois"].discount(1000)
    bill = cli(
        "price", "--type", "discount", "--days", 500, "--settle", "2026-03-12", "--curve", archive
    )
    assert bill.column("dirty") == pytest.approx([100 * day["bonos-zero"].discount(500)])
    swap = ["swap", "--curve", archive / "2026-03-12", "--tenor", "13x1"]
    assert cli(*swap).refused(3, "which curve", "ftiie")
    with pytest.raises(curvecli.CheckError, match="expected date"):
        curvecli.close(vector(12), expect_date="2026-03-13")
    assert json.loads((archive / "2026-03-12/report.json").read_text())["verdict"] == "passed"
