"""Only `close` writes in the folders that make an archive."""

import shutil

import pytest

import curvecli
from tests.days import HOLDINGS, vector

DAY = "2026-03-18"


@pytest.fixture
def own(archive, tmp_path):
    """An archive of one day, which a test may change."""
    shutil.copytree(archive / DAY, tmp_path / "own" / DAY)
    return tmp_path / "own"


@pytest.fixture
def into(cli, archive):
    commands = {
        "value": ["value", HOLDINGS, "--curves", archive, "--prices", vector(18), "--no-html"],
        "build": ["build", vector(18), "-m", "cetes", "--no-html"],
        "batch": ["batch", vector(18), "-m", "cetes", "--no-html"],
        "price": ["price", vector(18)],
        "breakeven": ["breakeven", archive / DAY / "bonos-zero", archive / DAY / "udibonos-zero"],
    }
    return lambda command, folder, *options: cli(*commands[command], "-o", folder, *options)


@pytest.mark.parametrize("command", ["value", "build", "batch"])
@pytest.mark.parametrize(
    "place", [".", DAY, "2026-03-20", "2026-03-20/risk", f"{DAY}/superseded/1", f"{DAY}/.."]
)
def test_no_run_takes_the_place_of_an_archive_or_of_a_day(into, own, command, place):
    before = sorted(own.rglob("*"))
    assert into(command, own / place, "--force").refused(1, "archive", "Choose another folder")
    assert sorted(own.rglob("*")) == before


def test_the_python_api_refuses_an_archive_too(own):
    with pytest.raises(curvecli.CurveError, match="is an archive"):
        curvecli.build(vector(18), "cetes", output=own)


@pytest.mark.parametrize(("command", "name"), [("build", "cetes"), ("breakeven", "breakeven")])
def test_a_curve_of_a_closed_day_is_replaced_only_by_force(into, own, command, name):
    assert into(command, own / DAY / name).refused(1, "belongs to a day")
    assert into(command, own / DAY / name, "--force").status == 0


def test_results_may_lie_in_a_closed_day_and_not_in_one_to_come(cli, into, own):
    assert into("value", own / DAY / "risk").status == 0
    assert into("value", own / "risk").status == 0
    assert into("price", own / DAY).status == 0
    assert into("price", own / "2026-03-20").refused(1, "keeps that place")
    assert cli("verify", own).status == 0


def test_a_folder_of_dated_runs_is_no_archive(cli, into, tmp_path):
    for place in (DAY, "2026-03-19", "."):
        assert into("value", tmp_path / place).status == 0
    assert "positions.csv" in cli("verify", tmp_path).err


@pytest.mark.parametrize("place", [".", "2026-03-17"])
def test_an_archive_that_already_holds_a_valuation_is_still_one(cli, into, own, tmp_path, place):
    into("value", tmp_path / "valued")
    shutil.copytree(tmp_path / "valued", own / place, dirs_exist_ok=True)
    assert cli("close", vector(19), "-o", own, "--no-html", "--strict").status == 0
    assert curvecli.load(own, DAY).name == "bonos-zero"
    assert cli("value", HOLDINGS, "--curves", own, "--prices", vector(18)).status == 0
    assert "days (2)" in cli("verify", own).err
    (own / DAY / "cetes/nodes.csv").unlink()
    assert cli("verify", own).refused(4, "cetes/nodes.csv is missing")


def test_a_day_whose_report_is_lost_or_replaced_is_still_damage(cli, archive, own):
    (own / DAY / "report.json").unlink()
    assert cli("verify", own).refused(4, DAY)
    shutil.copytree(archive / "2026-03-19", own / "2026-03-19")
    shutil.copy(own / DAY / "cetes/report.json", own / DAY)
    assert cli("verify", own).refused(4, DAY, "does not hold a day")
