"""A day is as it was, or complete, wherever publishing stops."""

import errno
import shutil
from functools import partial
from itertools import count

import pytest

import curvecli
from curvecli.store import publish_day as publishing
from tests import processes
from tests.days import SHORT, edited, vector

STEPS = ("fsync", "mkdir", "link", "rename", "unlink", "rmdir")
NEW = {"one/nodes.csv": b"new", "curves.csv": b"new", "report.json": b"new"}


def contents(folder):
    files = (path for path in folder.rglob("*") if path.is_file())
    return {path.relative_to(folder).as_posix(): path.read_bytes() for path in files}


def killed_at(step, work):
    """Whether the work, in a process of its own, reached that step and was killed there."""
    status = processes.status_of(processes.killed_at, step, STEPS, work)
    assert status in (0, processes.KILLED)
    return status == processes.KILLED


def publish_by(kind, day, version):
    with pytest.MonkeyPatch.context() as patch:
        if kind == "two renames":
            patch.setattr(publishing, "_exchanged", lambda *folders: False)
        publishing.publish_day(day, NEW, ["one"], version)


@pytest.fixture(params=["first", "exchange", "two renames"])
def case(request, tmp_path):
    """A day to publish over, how to publish, and its contents before and after."""
    own = {"one/nodes.csv": b"old", "two/nodes.csv": b"kept", "report.json": b"old"}
    before = {} if request.param == "first" else own | {"superseded/1/report.json": b"older"}
    after = before | NEW | {f"superseded/2/{name}": own[name] for name in own if before}
    day = tmp_path / "archive" / "2026-03-12"

    def reset():
        shutil.rmtree(day.parent, ignore_errors=True)
        day.parent.mkdir()
        for name, data in before.items():
            (day / name).parent.mkdir(parents=True, exist_ok=True)
            (day / name).write_bytes(data)

    publish = partial(publish_by, request.param, day, 2 if before else 0)
    return request.param, day, reset, publish, before, after


@pytest.mark.skipif(not processes.CAN_FORK, reason="It needs fork.")
def test_a_kill_at_each_step_leaves_the_day_as_it_was_or_complete(case):
    kind, day, reset, publish, before, after = case
    seen = []
    for step in count():
        reset()
        killed = killed_at(step, publish)
        assert contents(day) in (before, after) or (kind == "two renames" and not day.exists())
        publishing.recover(day.parent)
        seen.append([before, after].index(contents(day)))
        assert [path for path in day.parent.iterdir() if path != day] == []
        if not killed:
            break
    assert (seen == sorted(seen), seen[0], seen[-1], len(seen) > 7) == (True, 0, 1, True)


def test_a_full_disk_at_each_step_leaves_the_day_as_it_was_or_complete(case, monkeypatch):
    _, day, reset, publish, before, after = case
    stopped = []

    def full():
        stopped.append(step)
        raise OSError(errno.ENOSPC, "No space left on device")

    for step in count():
        reset()
        with monkeypatch.context() as patch:
            processes.stop_at(step, STEPS, full, patch.setattr)
            try:
                publish()
                expected = after
            except OSError:
                expected = before
        assert contents(day) == expected
        if step not in stopped:
            break
    assert len(stopped) > 7


def test_the_close_after_a_kill_between_two_renames_loses_nothing(cli, write, tmp_path):
    archive, day = tmp_path / "archive", tmp_path / "archive/2026-03-12"
    options = ["-o", archive, "--no-html", *SHORT]
    cli("close", vector(12), *options)
    first = contents(day)
    day.rename(archive / f"{publishing.REPLACED}{day.name}")
    (archive / publishing.DAY_STAGING).mkdir()
    assert cli("verify", archive).refused(4, "killed")
    assert cli("close", write(edited(vector(12), "M_BONOS_310828", 0.05)), *options).status == 0
    assert (contents(day / "superseded/1"), cli("verify", archive).status) == (first, 0)


@pytest.mark.parametrize("case", ["exchange"], indirect=True)
def test_an_edit_to_a_file_that_stays_does_not_reach_the_superseded_version(case):
    _, day, reset, publish, _, _ = case
    reset()
    publish()
    (day / "two/nodes.csv").write_bytes(b"edited")
    assert (day / "superseded/2/two/nodes.csv").read_bytes() == b"kept"


def test_a_whole_run_that_the_day_did_not_publish_is_refused(archive, tmp_path):
    day = shutil.copytree(archive / "2026-03-18", tmp_path / "2026-03-18")
    curvecli.build(vector(18), "cetes", output=tmp_path / "other", html=False)
    shutil.copytree(tmp_path / "other", day / "cetes", dirs_exist_ok=True)
    assert curvecli.load(day / "cetes").name == "cetes"
    with pytest.raises(curvecli.InputError, match="not the run that `close` published"):
        curvecli.load(day, name="cetes")
