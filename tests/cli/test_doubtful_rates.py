"""Zero rates that a bootstrap takes for par yields."""

import re

import pytest

from tests.calibration.test_like_with_like import simple, zeros
from tests.days import SHORT

OPTION = re.compile(r"--set [\w.=-]+|--force")


@pytest.mark.parametrize(
    ("command", "text", "status"),
    [
        ("build", zeros(8), 3),
        ("batch", zeros(8), 4),
        ("batch", zeros(8) + zeros(8.1, "2026-03-18").partition("\n")[2], 3),
        ("batch", zeros(8) + zeros(2, "2026-03-18").partition("\n")[2], 4),
    ],
    ids=["build", "one date", "every date", "some dates"],
)
def test_the_advice_asks_what_the_rates_are_and_works(cli, write, tmp_path, command, text, status):
    run = [command, write(text), "-m", "bonos-zero", "--no-html", "-o", tmp_path / "out"]
    run += ["--grid", "7200"]
    failed = cli(*run)
    assert failed.refused(status, "What are these rates?")
    assert "select.exclude" not in failed.err
    pasted = " ".join(OPTION.findall(failed.err.partition("What are these rates?")[2])).split()
    assert cli(*run, *pasted).status == 0
    table = tmp_path / "out" / ("nodes.csv" if command == "build" else "nodes/2026-03-17.csv")
    assert table.read_text().endswith(f"{simple(8, 7200):.6f}\n")


def test_a_bond_that_gives_its_coupon_may_be_left_out(cli, write):
    text = "name,days,coupon,yield\nA,7000,3,3\nB,7400,20,20\n"
    assert cli("build", write(text), "-m", "bonos-zero").refused(3, "select.exclude=[B]")


def test_the_advice_builds_a_vendors_history_of_zero_rates(cli, public, tmp_path):
    run = ["batch", public / "mx_zero_history_2023.txt", "-m", "bonos-zero", *SHORT]
    run += ["--set", "input.units=decimal", "--from", "2023-02-01", "--no-html", "-o", tmp_path]
    pasted = " ".join(OPTION.findall(cli(*run).err)).split()
    assert pasted == ["--set", "conventions.quote=simple-zero"]
    assert cli(*run, *pasted).status == 0
