"""Worker processes that cannot start, or that are killed."""

import datetime as dt
import errno
import multiprocessing
import os
import signal
import subprocess
import sys

import pytest

import curvecli
from curvecli.jobs.steps import workers
from curvecli.jobs.steps.workers import in_order
from tests.days import SHORT, edited, vector
from tests.samples import bonos_on, node_tables

METHODS = [one for one in multiprocessing.get_all_start_methods() if one != "fork"]
START = "import multiprocessing, curvecli\nmultiprocessing.set_start_method({method!r}, True)\n"
BATCH = "curvecli.batch('{quotes}', funding=7.7, grid='1,400', html=False, output='out', jobs=2)"
posix = pytest.mark.skipif(os.name != "posix", reason="signals are POSIX's")


def history(days):
    dates = (dt.date(2009, 2, 2) + dt.timedelta(day) for day in range(days))
    rows = (f"{date},{400 * n},{7 + n / 10}\n" for date in dates for n in (1, 2, 3))
    return "date,days,rate\n" + "".join(rows)


@pytest.fixture
def script(tmp_path, write, cli):
    """Runs a script beside a folder that already has three dates, and a file with sixty."""
    options = ["--funding", 7.7, "--grid", "1,400", "--no-html", "-o", tmp_path / "out"]
    assert cli("batch", write(history(3), "few.csv"), *options).status == 0
    write(history(60), "many.csv")

    def run(text, name="script.py"):
        write(text, "script.py")
        return subprocess.run(
            [sys.executable, name], input=text, cwd=tmp_path, capture_output=True, text=True
        )

    return run


@pytest.mark.parametrize("method", METHODS)
def test_a_script_without_a_guard_is_told_so_and_works_with_one(script, cli, tmp_path, method):
    start, call = START.format(method=method), BATCH.format(quotes="many.csv")
    before = node_tables(tmp_path / "out")
    said = script(start + call).stderr
    assert "UsageError: " in said
    assert "script.py has no __main__ guard" in said
    assert 'if __name__ == "__main__":' in said
    assert said.count("Traceback") == 1
    assert node_tables(tmp_path / "out") == before
    assert cli("verify", tmp_path / "out").status == 0

    guarded = script(f'{start}if __name__ == "__main__":\n    {call}')
    assert (guarded.returncode, guarded.stderr) == (0, "")
    assert len(node_tables(tmp_path / "out")) == 60


def test_the_guard_is_named_when_the_workers_are_to_read_files(script, write):
    for day in range(21):
        write(bonos_on(dt.date(2009, 2, 2) + dt.timedelta(day)), f"days/{day}.csv")
    said = script(START.format(method="spawn") + BATCH.format(quotes="days")).stderr
    assert "has no __main__ guard" in said


def test_a_script_that_workers_cannot_import_is_named(script):
    said = script(START.format(method="spawn") + BATCH.format(quotes="many.csv"), "-").stderr
    assert "UsageError: a worker process has to import <stdin>, and could not" in said


@posix
def test_a_script_that_counts_on_a_fork_needs_no_guard_even_with_threads(script, tmp_path):
    thread = (
        "import threading\nthreading.Thread(target=threading.Event().wait, daemon=True).start()\n"
    )
    done = script(START.format(method="fork") + thread + BATCH.format(quotes="many.csv"))
    assert (done.returncode, done.stderr, len(node_tables(tmp_path / "out"))) == (0, "", 60)


@pytest.fixture
def killing(monkeypatch):
    """Kills the worker that is given the second task."""
    run, tasks = workers._Worker.run, iter(range(10**6))

    def fatal(worker, work, task):
        if next(tasks) == 1:
            return run(worker, signal.raise_signal, signal.SIGKILL)
        return run(worker, work, task)

    monkeypatch.setattr(workers._Worker, "run", fatal)


@posix
def test_a_batch_whose_worker_is_killed_says_so_and_goes_on_next_time(
    cli, write, tmp_path, killing
):
    options = ["--funding", 7.7, "--grid", "1,400", "--no-html", "--jobs", 2, "-o"]
    cli("batch", write(history(3)), *options, tmp_path / "out")
    before, quotes = node_tables(tmp_path / "out"), write(history(60))
    assert cli("batch", quotes, *options, tmp_path / "out").refused(1, "killed by signal 9")
    assert node_tables(tmp_path / "out").items() >= before.items()
    assert cli("batch", quotes, *options, tmp_path / "out").status == 0
    assert (len(node_tables(tmp_path / "out")), cli("verify", tmp_path / "out").status) == (60, 0)


@posix
def test_a_close_whose_worker_is_killed_says_so_and_keeps_the_day(
    cli, write, tmp_path, killing, monkeypatch
):
    monkeypatch.setattr("curvecli.cli.close.usable_cores", lambda: 2)
    options, report = ["-o", tmp_path / "out", *SHORT], tmp_path / "out/2026-03-12/report.json"
    cli("close", vector(12), *options, "--no-html")
    before, corrected = report.read_bytes(), write(edited(vector(12), "M_BONOS_310828", 0.05))
    assert cli("close", corrected, *options).refused(1, "killed by signal 9", "memory")
    assert (report.read_bytes(), cli("verify", tmp_path / "out").status) == (before, 0)


def test_a_worker_that_exits_gives_its_status_and_leaves_no_other_behind():
    with pytest.raises(curvecli.CurveError, match="ended early, with status 5"):
        list(in_order(sys.exit, [5], 2))
    assert multiprocessing.active_children() == []


def test_results_come_in_order_and_a_tasks_own_error_is_raised_in_its_turn():
    results = in_order(int, [*"123456789", "x"], 2)
    assert [next(results) for _ in range(9)] == list(range(1, 10))
    with pytest.raises(ValueError, match="'x'"):
        next(results)


def test_a_worker_that_the_system_refuses_is_not_blamed_on_the_folder(
    cli, write, tmp_path, monkeypatch
):
    def refuse(_):
        raise OSError(errno.EAGAIN, os.strerror(errno.EAGAIN))

    monkeypatch.setattr(multiprocessing.process.BaseProcess, "start", refuse)
    outcome = cli("batch", write(history(60)), "--funding", 7.7, "--jobs", 2, "-o", tmp_path / "o")
    assert outcome.refused(1, "cannot start a worker process")


def test_a_process_that_may_have_no_children_does_the_work_itself(monkeypatch):
    monkeypatch.setattr(multiprocessing.current_process(), "daemon", True)
    assert list(in_order(lambda _: os.getpid(), [1, 2], 2)) == [os.getpid()] * 2
