import errno
import os
import subprocess
import sys

import pytest

from tests.samples import ANEXO_III, COMMAND, QUOTES

BUILD = ["build", str(QUOTES), "--no-html", "--quiet"]

KILLED_AT_STEP = """
import os, sys
from curvecli.cli.app import main
left = int(sys.argv[1])
def dying(step):
    def call(*arguments, **keywords):
        global left
        if (left := left - 1) < 0:
            os._exit(137)
        return step(*arguments, **keywords)
    return call
os.replace, os.fsync = dying(os.replace), dying(os.fsync)
main(sys.argv[2:])
"""


def contents(folder):
    return {path.name: path.read_bytes() for path in folder.glob("[!.]*")}


@pytest.mark.parametrize("step", range(9))
def test_a_kill_at_any_step_tears_nothing_and_blocks_nothing(cli, tmp_path, step):
    folder, after = tmp_path / "out", tmp_path / "after"
    newer = [*BUILD, "--funding", "7.5", "--format", "xlsx"]
    cli(*BUILD, "--funding", 7.7, "-o", folder)
    cli(*newer, "-o", after)
    old, new = contents(folder), contents(after)

    killed = subprocess.run([sys.executable, "-c", KILLED_AT_STEP, str(step), *newer, "-o", folder])
    left = contents(folder)
    assert killed.returncode == 137
    assert "report.json" in left
    assert all(data in (old.get(name), new.get(name)) for name, data in left.items())
    assert left == new or left["report.json"] == old["report.json"]
    assert cli("verify", folder).status == (0 if left == new or old.items() <= left.items() else 4)

    assert cli(*BUILD, "--funding", 7.7, "-o", folder).status == 0
    assert contents(folder) == old
    assert [path.name for path in folder.glob(".*")] in ([], [".curvecli.lock"])


@pytest.mark.parametrize(
    ("call", "step"), [("fsync", 0), ("fsync", 2), *(("replace", n) for n in range(4))]
)
def test_a_failed_write_leaves_the_earlier_run_whole(cli, tmp_path, monkeypatch, call, step):
    cli(*BUILD, "--funding", 7.7, "-o", tmp_path)
    before, real, calls = contents(tmp_path), getattr(os, call), iter(range(99))

    def failing(*arguments):
        if next(calls) == step:
            raise OSError(errno.ENOSPC, "No space left on device")
        return real(*arguments)

    monkeypatch.setattr(os, call, failing)
    assert cli(*BUILD, "--funding", 7.5, "--format", "xlsx", "-o", tmp_path).refused(
        1, "No space left"
    )
    assert contents(tmp_path) == before


def test_runs_started_at_once_leave_one_whole_run(cli, tmp_path):
    forms = ["csv", "xlsx", "csv", "xlsx"]
    runs = [
        subprocess.Popen(
            [*COMMAND, *BUILD, "--funding", f"7.{n}", "--format", form, "-o", tmp_path]
        )
        for n, form in enumerate(forms)
    ]
    assert [run.wait() for run in runs] == [0] * len(forms)
    assert (cli("verify", tmp_path).status, len(contents(tmp_path))) == (0, 3)


def test_a_run_does_not_write_while_another_holds_the_folder(cli, tmp_path, monkeypatch):
    from filelock import FileLock

    monkeypatch.setattr("curvecli.store.locking.WAIT_SECONDS", 0.1)
    with FileLock(tmp_path / ".curvecli.lock"):
        assert cli(*BUILD, "--funding", 7.7, "-o", tmp_path).refused(1, "another run")
    assert contents(tmp_path) == {}


def test_an_earlier_runs_files_go_and_the_users_stay(cli, tmp_path):
    cli("build", QUOTES, "--funding", 7.5, "--format", "parquet", "-o", tmp_path)
    for name in ("notes.txt", "nodes.xlsx"):
        (tmp_path / name).write_text("mine")
    cli(*BUILD, "--funding", 7.7, "-o", tmp_path)
    assert sorted(contents(tmp_path)) == [
        "fit.csv",
        "nodes.csv",
        "nodes.xlsx",
        "notes.txt",
        "report.json",
    ]
    assert cli(*BUILD, "--funding", 7.7, "--format", "xlsx", "-o", tmp_path).refused(
        1, "nodes.xlsx", "--force"
    )
    assert (tmp_path / "nodes.xlsx").read_text() == "mine"


def test_a_stale_file_that_the_user_edited_is_kept_with_a_warning(cli, tmp_path):
    cli(*BUILD, "--funding", 7.7, "-o", tmp_path)
    (tmp_path / "nodes.csv").write_text("mine")
    assert cli(*BUILD, "--funding", 7.7, "--grid", "none", "-o", tmp_path).warnings == [
        "stale-file"
    ]
    assert (tmp_path / "nodes.csv").read_text() == "mine"


def test_a_damaged_report_does_not_block_the_next_run(cli, tmp_path):
    cli(*BUILD, "--funding", 7.5, "-o", tmp_path)
    os.truncate(tmp_path / "report.json", 100)
    assert cli(*BUILD, "--funding", 7.7, "-o", tmp_path).status == 0
    assert (tmp_path / "nodes.csv").read_bytes() == ANEXO_III


@pytest.mark.parametrize("manifest", ["", "{", '{\n  "format_version": 1', "cut"])
@pytest.mark.parametrize(
    ("command", "names"),
    [
        ([*BUILD, "--funding", 7.7], ("report.json", "nodes.csv")),
        (["price", "--type", "cete", "--days", 50, "--yield", 9], ("prices.json", "prices.csv")),
    ],
)
def test_a_broken_manifest_gives_no_right_to_a_users_file(cli, tmp_path, manifest, command, names):
    cli(*command, "-o", tmp_path / "model")
    cut = (tmp_path / "model" / names[0]).read_text()[:100]
    (tmp_path / names[0]).write_text(cut if manifest == "cut" else manifest)
    (tmp_path / names[1]).write_text("days,rate\n28,7.5\n")
    assert cli(*command, "-o", tmp_path).refused(1, names[1], "--force")
    assert (tmp_path / names[1]).read_text() == "days,rate\n28,7.5\n"
