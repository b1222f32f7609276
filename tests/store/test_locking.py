"""One folder, several accounts, and file systems that cannot lock."""

import datetime as dt
import errno
import os
import shutil
import tempfile
from pathlib import Path

import pytest

from curvecli.cli.app import main
from tests import processes
from tests.samples import QUOTES, bonos_on, node_tables

pytestmark = pytest.mark.skipif(os.name != "posix", reason="accounts and flock are POSIX's")

GROUP, ANA, BETO = 61000, 61001, 61002


@pytest.fixture
def shared(cli):
    """A folder that a group can write to, where other accounts can reach it."""
    if os.geteuid() != 0:
        pytest.skip("only root can act as two accounts")
    root = Path(tempfile.mkdtemp())
    root.chmod(0o755)
    for day in (9, 10, 11):
        (root / f"{day}.csv").write_text(bonos_on(dt.date(2009, 2, day), day / 100))
    methodology = cli("methods", "bonos-m").data
    (root / "ours.yaml").write_bytes(methodology)
    (root / "out").mkdir()
    os.chown(root / "out", 0, GROUP)
    (root / "out").chmod(0o775)
    yield root
    shutil.rmtree(root)


def as_account(user, umask, root, command, day):
    return processes.status_of(publish_as, user, umask, root, command, day)


def publish_as(user, umask, root, command, day):
    os.chdir(root)
    arguments = [command, f"{day}.csv", "-m", "ours.yaml", "--funding", "7.7", "--no-html", "-o"]
    # The other accounts may not be able to read this Python, so all that they need is loaded now.
    for _ in range(2):
        with pytest.raises(SystemExit):
            main([*arguments, f"root-{command}"])
    os.setgroups([GROUP])
    os.setgid(user)
    os.setuid(user)
    os.umask(umask)
    main([*arguments, "out"])


@pytest.mark.parametrize("umask", [0o022, 0o077])
@pytest.mark.parametrize("command", ["build", "batch"])
def test_two_accounts_publish_in_turn(cli, shared, command, umask):
    turns = zip((ANA, BETO, ANA), (9, 10, 11), strict=True)
    assert [as_account(user, umask, shared, command, day) for user, day in turns] == [0, 0, 0]
    assert cli("verify", shared / "out").status == 0
    assert len(node_tables(shared / "out")) == (3 if command == "batch" else 0)


def test_a_lock_file_that_only_its_owner_can_write_blocks_nobody(shared):
    (shared / "out/.curvecli.lock").touch(0o644)
    assert as_account(BETO, 0o022, shared, "build", 9) == 0


def test_a_private_folder_stays_private(cli, tmp_path):
    umask = os.umask(0o077)
    try:
        cli("batch", QUOTES, "--funding", 7.7, "--no-html", "-o", tmp_path / "out")
    finally:
        os.umask(umask)
    assert {path.stat().st_mode & 0o077 for path in (tmp_path / "out").rglob("*")} == {0}


@pytest.mark.parametrize("code", [errno.ENOLCK, errno.ENOSYS, errno.EOPNOTSUPP])
def test_a_file_system_without_locks_is_named_as_the_cause(cli, tmp_path, monkeypatch, code):
    def unsupported(*_):
        raise OSError(code, os.strerror(code))

    monkeypatch.setattr("fcntl.flock", unsupported)
    assert cli("build", QUOTES, "--funding", 7.7, "-o", tmp_path).refused(
        1, "does not support locks"
    )
