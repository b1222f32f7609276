"""A folder that is both `--previous` and the output, night after night."""

import json
import shutil
from pathlib import Path

import pytest

import curvecli
from curvecli.store.archive import SavedDay
from tests.days import DAYS, FIXINGS, TRADES, edited, swaps, vector
from tests.samples import report_of

HELD = "instrument,quantity\nM_BONOS_360821,1000\nLF_BONDESF_290201,500\n"


@pytest.fixture
def night(value, write, tmp_path):
    def run(day, *options, held=HELD):
        own = ["--previous", tmp_path / "risk", "-o", tmp_path / "risk", "--no-html"]
        return value(write(held), *own, *options, day=day)

    return run


@pytest.fixture
def folder(tmp_path):
    return tmp_path / "risk"


def pnl_from_another_folder(value, write, tmp_path, first, second):
    assert value(write(HELD), "-o", tmp_path / "other", "--no-html", day=first).status == 0
    return value(write(HELD), "--previous", tmp_path / "other", "--table", "pnl", day=second).data


def test_the_first_night_has_no_pnl_however_often_it_is_run(night, folder):
    for _ in range(2):
        result = night(17, "--strict", "--table", "pnl")
        assert result.status == 0 and "no P&L" in result.err and report_of(folder)["pnl"] is None


def test_a_missing_previous_that_is_not_the_output_is_an_error(value, write, tmp_path):
    assert value(write(HELD), "--previous", tmp_path / "nowhere").refused(1, "nowhere")


def test_a_second_run_of_one_day_has_the_same_pnl(cli, night, folder, value, write, tmp_path):
    night(13), night(17)
    for _ in range(3):
        assert night(18, "--strict").status == 0
        assert (folder / "pnl.csv").read_bytes() == pnl_from_another_folder(
            value, write, tmp_path, 17, 18
        )
    assert cli("verify", folder).status == 0


def test_a_valuation_of_a_later_or_the_same_date_is_no_start(value, write, folder):
    value(write(HELD), "-o", folder, "--no-html")
    assert value(write(HELD), "--previous", folder, day=17).refused(3, "after 2026-03-17")
    assert value(write(HELD), "--previous", folder).warnings == ["date-not-advanced"]


def test_a_run_that_was_killed_before_its_last_rename_is_finished(
    night, folder, value, write, tmp_path
):
    night(17)
    earlier = (folder / "report.json").read_bytes()
    night(18)
    (folder / ".curvecli-staging").mkdir()
    (folder / "report.json").rename(folder / ".curvecli-staging/report.json.ready")
    (folder / "report.json").write_bytes(earlier)
    assert night(19, "--strict").status == 0
    assert (folder / "pnl.csv").read_bytes() == pnl_from_another_folder(
        value, write, tmp_path, 18, 19
    )


def test_an_incomplete_valuation_keeps_the_complete_one(cli, night, folder, value, write, tmp_path):
    night(17)
    good = (folder / "positions.csv").read_bytes()
    for _ in range(2):
        result = night(18, held=HELD + "M_BONOS_990101,5\n")
        assert result.status == 4 and not report_of(folder)["complete"]
    (kept,) = (folder / "superseded").iterdir()
    assert (kept / "positions.csv").read_bytes() == good and cli("verify", kept).status == 0
    assert night(18, "--strict").status == 0
    assert (folder / "pnl.csv").read_bytes() == pnl_from_another_folder(
        value, write, tmp_path, 17, 18
    )


@pytest.mark.parametrize("name", ["book.json", "report.json"])
def test_an_edited_valuation_is_no_start(night, folder, name):
    night(17)
    edited = json.loads((folder / name).read_bytes()) | {"date": "2026-03-13"}
    (folder / name).write_text(json.dumps(edited))
    assert night(18).refused(3, "edited")


def test_python_and_the_command_record_the_same_options(cli, archive, tmp_path):
    scenarios = DAYS / "scenarios.yaml"
    arguments = ["--curves", archive, "--prices", vector(18), "--fixings", FIXINGS, "--shift", 100]
    arguments += ["--scenarios", scenarios, "--history", archive, "--level", 50, "--window", 2]
    arguments += ["--by", "Fondo", "--set", "output.bom=true", "--date", "2026-03-18", "--no-html"]
    arguments += ["--strict", "--accept", "idle-curve", "--reason", "known"]
    assert cli("value", TRADES, *arguments, "-o", tmp_path / "a").status == 0
    curvecli.value(
        TRADES, curves=archive, prices=vector(18), fixings=FIXINGS, shift=100, scenarios=scenarios,
        history=archive, level=50, window=2, by="Fondo", settings={"output.bom": True}, date="2026-03-18",
        html=False, strict=True, accept="idle-curve", reason="known", output=tmp_path / "b",
    )  # fmt: skip
    assert (tmp_path / "a/report.json").read_bytes() == (tmp_path / "b/report.json").read_bytes()
    options = report_of(tmp_path / "a")["options"]
    assert (options["shift"], options["set"], Path(options["prices"][0])) == (
        [100],
        ["output.bom=true"],
        vector(18),
    )


def test_this_release_has_a_version_of_its_own(cli):
    earlier = report_of(Path(__file__).parent.parent / "saved_runs/format-2-portfolio/valuation")[
        "version"
    ]
    assert cli("--version").out.split()[1] > earlier


def test_an_archive_is_no_place_for_a_valuation(cli, archive, write, tmp_path):
    own = shutil.copytree(archive, tmp_path / "archive")
    for folder in (own, own / "2026-03-20"):
        options = ["--curves", own, "--prices", vector(18), "-o", folder, "--force"]
        assert cli("value", write(HELD), *options).refused(1, "archive")
    assert cli("verify", own).status == 0


@pytest.mark.parametrize("option", ["curves", "history"])
def test_a_correction_that_is_published_meanwhile_is_no_damage(
    archive, write, tmp_path, monkeypatch, option
):
    own, opened = shutil.copytree(archive, tmp_path / "archive"), SavedDay.run
    corrected = write(edited(vector(18), "M_BONOS_360821", 0.1), vector(18).name)

    def publishing_first(day, name):
        if day.folder == own / "2026-03-18":
            monkeypatch.setattr(SavedDay, "run", opened)
            curvecli.close(corrected, output=own, html=False)
        return opened(day, name)

    def measures():
        folders = {"curves": archive, "history": archive, option: own}
        result = curvecli.value(write(HELD), prices=vector(18), window=1, **folders)
        return result.dv01, result.var["var"].item()

    before = measures()
    monkeypatch.setattr(SavedDay, "run", publishing_first)
    assert measures() == measures() != before


def test_a_curves_unaccepted_warnings_are_passed_on(cli, write, tmp_path):
    quotes = write(swaps(18).read_text().replace("7.3256", "0"), swaps(18).name)
    published = cli("close", quotes, "-o", tmp_path / "warned", "--no-html")
    command = [
        "value",
        TRADES,
        "--fixings",
        FIXINGS,
        "--date",
        "2026-03-18",
        "--strict",
        "--curves",
    ]
    assert "far-from-neighbours" in published.warnings
    assert cli(*command, tmp_path / "warned").refused(4, "[far-from-neighbours] ftiie: ")
    assert (
        "far-from-neighbours"
        in cli("swap", "--curve", tmp_path / "warned/2026-03-18/ftiie", "--tenor", "13x1").warnings
    )
    reasons = ["--accept", ",".join(set(published.warnings)), "--reason", "confirmed"]
    assert cli(*command, tmp_path / "warned", *reasons).status == 0
    cli("close", quotes, "-o", tmp_path / "accepted", "--no-html", *reasons)
    assert cli(*command, tmp_path / "accepted").status == 0
    bonds = [
        write(HELD.splitlines()[0] + "\nM_BONOS_360821,1\n"),
        "--prices",
        vector(18),
        "--strict",
    ]
    cli("close", vector(18), "-o", tmp_path / "warned", "--no-html")
    assert cli("value", *bonds, "--curves", tmp_path / "warned").status == 0
