"""Random nights of a cron job against `batch`: no good day is lost, and the folder verifies."""

import contextlib
import datetime as dt
import io
import shutil
import tempfile
from functools import partial
from pathlib import Path

import pytest
from hypothesis import settings
from hypothesis import strategies as st
from hypothesis.stateful import RuleBasedStateMachine, initialize, rule

import curvecli
from curvecli.cli.app import main
from tests import processes
from tests.samples import bonos_on, curve_rows, node_tables

FIRST = dt.date(2009, 2, 9)
SETTINGS = [
    {},
    {"output.decimals": 4},
    {"interpolate.scheme": "exponential"},
    {"select.min_days": 400},
]
GRID = "1:10920:910"

days = st.integers(0, 99)
# A night gives the whole folder or one file, and may be killed at one of its changes to the disk.
nights = st.fixed_dictionaries(
    {"alone": st.booleans(), "killed_at": st.none() | st.none() | st.integers(0, 14)}
)


def command(arguments, killed_at=None):
    """The exit status. A kill is a real one: a forked process ends with no clean-up."""
    if killed_at is None:
        with contextlib.redirect_stderr(io.StringIO()) as said, pytest.raises(SystemExit) as exit_:
            main([str(argument) for argument in arguments])
        assert "internal failure" not in said.getvalue(), said.getvalue()
        return exit_.value.code or 0
    work = partial(processes.command, arguments)
    return processes.status_of(processes.killed_at, killed_at, ("replace", "unlink"), work)


class Nights(RuleBasedStateMachine):
    def __init__(self):
        super().__init__()
        self.root = Path(tempfile.mkdtemp())
        self.inbox, self.out = self.root / "in", self.root / "out"
        self.inbox.mkdir()
        self.levels, self.corrections = [], 0
        self.settings, self.force, self.in_step = {}, False, True
        self.good = {}
        """For each date, the table of every sound version of its file under every setting."""

    def teardown(self):
        shutil.rmtree(self.root)

    def send(self, place, changes=None, unreadable=False):
        date = FIRST + dt.timedelta(place)
        text, path = bonos_on(date, self.levels[place], changes), self.inbox / f"{place}.csv"
        path.write_text(text.replace(".", ".x", 1) if unreadable else text)
        if not changes and not unreadable:
            for chosen in SETTINGS:
                nodes = self.root / "one"
                curvecli.build(
                    path, funding=7.7, settings=chosen, grid=GRID, output=nodes, html=False
                )
                self.good.setdefault(str(date), set()).add((nodes / "nodes.csv").read_bytes())
        return path

    def batch(self, quotes, folder, force=False):
        options = [f"--set={key}={value}" for key, value in self.settings.items()]
        common = ["--funding", 7.7, "--grid", GRID, "--no-html", "--jobs", 1, "--strict"]
        return ["batch", quotes, *common, *options, *["--force"] * force, "-o", folder]

    def night(self, file, alone, killed_at):
        # One file alone stands for the folder only if every other has been run to the end.
        alone = alone and self.in_step and not self.force
        before = node_tables(self.out)
        status = command(self.batch(file if alone else self.inbox, self.out, self.force), killed_at)
        after = node_tables(self.out)
        assert before.keys() <= after.keys(), "a published day was lost"
        assert all(table in self.good[date] for date, table in after.items()), "a typo went out"
        settled, self.in_step = self.in_step, status in (0, 4)
        if status == processes.KILLED:
            return

        fresh = self.root / "fresh"
        shutil.rmtree(fresh, ignore_errors=True)
        fresh_status = command(self.batch(self.inbox, fresh))
        assert alone or status == fresh_status
        if 3 in (status, fresh_status):
            return
        self.force = False
        assert command(["verify", self.out]) == 0
        ours, theirs = curve_rows(self.out), curve_rows(fresh)
        assert {date: (row["status"], row["checked_against"]) for date, row in ours.items()} == {
            date: (row["status"], row["checked_against"]) for date, row in theirs.items()
        }
        assert after.items() >= node_tables(fresh).items()
        for date, row in ours.items():
            if row["status"] != "ok" and date in before:
                assert row["curve"] == "kept"
                assert after[date] == before[date] or not settled

    @initialize()
    def first_night(self):
        self.levels.append(0)
        self.night(self.send(0), False, None)

    @rule(move=st.sampled_from([0.03, -0.02, 0.05, 0.01, 0, 0.7]), night=nights)
    def new_day(self, move, night):
        self.levels.append(self.levels[-1] + move)
        self.night(self.send(len(self.levels) - 1), **night)

    @rule(day=days, night=nights)
    def resent_file(self, day, night):
        self.night(self.send(day % len(self.levels)), **night)

    @rule(day=days, unreadable=st.booleans(), night=nights)
    def typo(self, day, unreadable, night):
        # A full point is caught by the file's own neighbours, and so on a first day too.
        self.night(self.send(day % len(self.levels), {"141218": 1}, unreadable), **night)

    @rule(day=days, by=st.sampled_from([0.01, -0.03, 0.7]), night=nights)
    def correction(self, day, by, night):
        self.levels[day % len(self.levels)] += by
        self.night(self.send(day % len(self.levels)), **night)

    @rule(chosen=st.sampled_from(SETTINGS), night=nights)
    def changed_setting(self, chosen, night):
        self.settings, self.force = chosen, True
        self.night(None, **night)


Nights.TestCase.settings = settings(max_examples=12, stateful_step_count=12)
TestNights = pytest.mark.skipif(not processes.CAN_FORK, reason="kills need fork")(Nights.TestCase)
