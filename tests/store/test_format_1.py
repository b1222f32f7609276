"""Folders of format 1 whose numbers or methodology this release corrects."""

import csv
import json
import shutil

import pytest

from tests.samples import ARGENTINA, ROOT, curve_rows, node_tables, report_of

SAVED = ROOT / "tests" / "saved_runs"
CORRECTED = SAVED / "format-1-corrected"
RUNS = ["flat-end", "funding-term", "zero-coupon", "coupon-dates", "decimals"]


@pytest.fixture
def copy(tmp_path):
    return lambda folder: shutil.copytree(folder, tmp_path / folder.name)


@pytest.mark.parametrize("name", [*RUNS, "history"])
def test_a_corrected_result_verifies_and_says_so_until_it_is_altered(cli, copy, name):
    folder = copy(CORRECTED / name)
    outcome = cli("verify", folder, "--quiet")
    assert (outcome.status, outcome.warnings) == (0, ["corrected"])
    table = next(folder.glob("nodes/*"), folder / "nodes.csv")
    table.write_bytes(table.read_bytes().replace(b".", b".1", 1))
    assert cli("verify", folder).status == 4


@pytest.mark.parametrize("name", RUNS[:4])
def test_a_corrected_run_opens_with_its_stored_numbers(cli, name):
    with (CORRECTED / name / "nodes.csv").open() as file:
        nodes = list(csv.DictReader(file))
    for node in (nodes[0], nodes[-1]):
        bill = cli(
            "price", "--type", "discount", "--days", node["days"], "--curve", CORRECTED / name
        )
        assert bill.column("dirty") == pytest.approx([100 * float(node["discount"])], abs=1e-8)
        assert "corrected" in bill.warnings


def resume(cli, folder, *options):
    arguments = ["--grid", "1,28,3640", "--no-html", "--jobs", 1, "-o", folder]
    return cli("batch", *options, *arguments)


def test_a_history_keeps_old_numbers_until_their_dates_are_given_again(cli, copy, tmp_path):
    folder = copy(CORRECTED / "history")
    old = node_tables(folder)
    options = [
        CORRECTED / "cetes.csv",
        "-m",
        "cetes",
        "--funding",
        7.7,
        "--set",
        "first_node.term_days=28",
    ]
    outcome = resume(cli, folder, *options, "--from", "2026-03-10")
    # 8.01% simple for ten years is 5.96% compounded, which is far from the short bill's 7.61%.
    assert (outcome.status, outcome.warnings, "2026-03-10, and has replaced" in outcome.err) == (
        0,
        ["corrected", "maturity-cliff"],
        True,
    )
    assert (
        node_tables(folder)["2026-03-09"],
        b"1,7.677853" in node_tables(folder)["2026-03-10"],
    ) == (old["2026-03-09"], True)
    verified = cli("verify", folder)
    assert (verified.status, "(2026-03-09)" in verified.err) == (0, True)
    resume(cli, folder, *options), resume(cli, tmp_path / "fresh", *options)
    assert (node_tables(folder), cli("verify", folder, "--quiet").err) == (
        node_tables(tmp_path / "fresh"),
        "",
    )


@pytest.mark.parametrize("own_file", [False, True])
def test_a_history_goes_on_with_a_shipped_methodology_as_it_was(cli, copy, write, own_file):
    folder = copy(CORRECTED / "udibonos")
    old = node_tables(folder)
    assert "corrects the shipped methodology udibonos" in cli("verify", folder).err
    name = write("extends: udibonos\nname: udibonos\n", "ours.yaml") if own_file else "udibonos"
    options = [CORRECTED / "udibonos.csv", "-m", name, "--strict"]
    for _ in range(2):
        outcome = resume(cli, folder, *options)
        assert (outcome.status, "select.min_days" in outcome.err, "--force" in outcome.err) == (
            0,
            True,
            True,
        )
    tables = node_tables(folder)
    assert (tables.items() > old.items(), b"28,2.720000" in tables["2026-03-11"]) == (True, True)
    assert resume(cli, folder, *options, "--set", "output.decimals=4").refused(3, "--force")

    assert "has changed" not in resume(cli, folder, *options, "--force").err
    assert report_of(folder)["methodology"]["select"]["min_days"] == 45
    assert (b"28,3.020000" in node_tables(folder)["2026-03-11"], cli("verify", folder).status) == (
        True,
        0,
    )


@pytest.mark.parametrize("version", [1, 2])
def test_a_saved_history_resumes_without_touching_its_tables(cli, copy, version):
    folder = copy(SAVED / f"format-{version}" / "history")
    stamps = {path: path.stat().st_mtime_ns for path in folder.glob("nodes/*")}
    methodology, options = report_of(folder)["methodology"], []
    for section in ("select", "conventions", "fit", "grid"):
        options += ["--set", f"{section}={json.dumps(methodology[section])}"]
    files = [ARGENTINA / "prices.csv", "--instruments", ARGENTINA / "bonds.csv"]
    outcome = cli(
        "batch",
        *files,
        "-m",
        methodology["name"],
        *options,
        "--to",
        "2017-05-19",
        "--no-html",
        "-o",
        folder,
    )
    assert (outcome.status, "2 dates built, 3 kept" in outcome.err) == (0, True), outcome.err
    assert (
        stamps.items() <= {path: path.stat().st_mtime_ns for path in folder.glob("nodes/*")}.items()
    )
    assert (len(curve_rows(folder)), cli("verify", folder, "--quiet").err) == (5, "")
