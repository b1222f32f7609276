"""`verify`, on the folders of the commands that give one table."""

import shutil

import pytest

from tests.days import vector


@pytest.fixture
def day(archive):
    return archive / "2026-03-18"


@pytest.fixture
def prices(cli, tmp_path):
    assert cli("price", vector(18), "-o", tmp_path / "out").status == 0
    return tmp_path / "out"


def test_every_result_in_a_folder_is_checked(cli, day, prices):
    cli("swap", "--curve", day / "ftiie", "--tenor", "13x1", "--rate", 7, "-o", prices)
    cli("breakeven", day / "bonos-zero", day / "udibonos-zero", "-o", prices)
    cli("diff", day / "bonos-zero", day.with_name("2026-03-17") / "bonos-zero", "-o", prices)
    shutil.copy(prices / "prices.json", prices / "my copy.json")
    outcome, names = cli("verify", prices), ["prices", "swap", "breakeven", "diff"]
    assert (outcome.status, outcome.err.count("only its files' hashes")) == (0, len(names))
    for name in names:
        (prices / f"{name}.csv").write_text("edited")
    assert cli("verify", prices).refused(4, *(f"{name}.csv has changed" for name in names))


def test_a_days_breakeven_and_a_named_manifest_are_verified(cli, day):
    for path in (day / "breakeven", day / "breakeven/breakeven.json"):
        assert "verified: breakeven.csv, breakeven.json" in cli("verify", path).err


@pytest.mark.parametrize(
    ("damage", "cause"),
    [
        (lambda text: text.replace('"passed"', '"warned"'), "prices.json has been edited"),
        (lambda text: text.replace('"kind": "prices"', '"kind": "x"'), "has been edited"),
        (lambda text: text[:300], "it is damaged"),
    ],
)
def test_an_edited_manifest_fails(cli, prices, damage, cause):
    (prices / "prices.json").write_text(damage((prices / "prices.json").read_text()))
    assert cli("verify", prices).refused(4, cause)


@pytest.mark.parametrize(
    ("source", "place"),
    [("cetes", "."), (".", "."), (".", "2026-03-18")],
    ids=["run", "day", "archive"],
)
def test_a_result_beside_curves_is_checked_with_them(cli, day, tmp_path, source, place):
    folder = shutil.copytree(day / source, tmp_path / "own" / place)
    assert cli("price", vector(18), "-o", folder).status == 0
    assert cli("verify", tmp_path / "own").status == 0
    (folder / "prices.csv").unlink()
    assert cli("verify", tmp_path / "own").refused(4, "prices.csv is missing")


def test_a_folder_with_nothing_of_ours_is_refused(cli, write, tmp_path):
    write('{"files": {}}', "prices.json")
    assert cli("verify", tmp_path).refused(3, "not a run folder")
