import json
import shutil

import pytest

from curvecli.store.manifest import FORMAT_VERSION
from curvecli.store.seal import sealed, sha256
from tests.samples import QUOTES, QUOTES_TEXT, ROOT, TIIE

SAVED = ROOT / "tests" / "saved_runs"


@pytest.fixture
def run(cli, write, tmp_path):
    quotes = write(QUOTES_TEXT)
    cli("build", quotes, "--funding", 7.7, "-o", tmp_path / "run", "--no-html")
    quotes.unlink()
    return tmp_path / "run"


@pytest.mark.parametrize(
    "options",
    [
        [QUOTES, "--funding", 7.7, "--lang", "es", "--columns", "rate,source,par"],
        [QUOTES, "--funding", 7.7, "--format", "xlsx", "--columns", "rate,discount,source"],
        [QUOTES, "--funding", 7.7, "--grid", "none"],
        [TIIE, "-m", "tiie-28", "--format", "parquet"],
    ],
)
def test_every_form_of_run_verifies(cli, tmp_path, options):
    assert cli("build", *options, "-o", tmp_path, "--no-html").status == 0
    assert cli("verify", tmp_path).status == 0


@pytest.mark.parametrize("version", range(1, FORMAT_VERSION + 1))
def test_runs_saved_in_each_format_version_still_verify(cli, version):
    folders = list((SAVED / f"format-{version}").iterdir())
    assert folders
    assert [cli("verify", folder, "--quiet").err for folder in folders] == [""] * len(folders)


def test_a_changed_or_missing_file_is_named(cli, run):
    assert cli("verify", run).status == 0
    nodes = run / "nodes.csv"
    nodes.write_bytes(nodes.read_bytes().replace(b"7.805668", b"7.805669"))
    (run / "fit.csv").unlink()
    assert cli("verify", run).refused(4, "nodes.csv has changed", "row 3651", "fit.csv is missing")


def test_a_node_changed_along_with_its_hash_is_still_caught(cli, run):
    nodes, report = run / "nodes.csv", json.loads((run / "report.json").read_bytes())
    nodes.write_bytes(nodes.read_bytes().replace(b"7.805668", b"7.805669"))
    (run / "report.json").write_bytes(
        sealed(report, report["files"] | {"nodes.csv": sha256(nodes.read_bytes())})
    )
    assert cli("verify", run).refused(4, "does not match the rebuilt curve")


def test_an_edited_report_fails_and_is_not_built_on(cli, run):
    path = run / "report.json"
    path.write_text(path.read_text().replace('"previous": 6.66', '"previous": 6.5'))
    assert cli("verify", run).refused(4, "has been edited")
    assert cli("swap", "--curve", run, "--tenor", "13x1").refused(3, "has been edited")


def test_what_is_not_a_run_is_said_so(cli, run, tmp_path):
    path = run / "report.json"
    path.write_text(json.dumps({"format_version": FORMAT_VERSION + 1}))
    assert cli("verify", run).refused(3, "Upgrade")
    path.write_text("[1")
    assert cli("verify", run).refused(3, "damaged")
    assert cli("verify", tmp_path).refused(3, "no report.json")
    shutil.rmtree(run)
    assert cli("verify", run).refused(1, "no such folder")
