"""A history's folder: what earlier runs left there, and the steps that change it.

Node tables go into place a chunk at a time, each chunk after a journal entry that lists it. Only
a date that has passed is ever put in place. A killed run thus leaves only whole, listed tables,
and the next run goes on from its journal. The folder's other files are replaced together at the
end, with `report.json` last.
"""

import datetime as dt
import json
import os
import re
import shutil
from collections.abc import Callable, Collection, Mapping
from contextlib import suppress
from itertools import count, groupby
from pathlib import Path
from typing import Any

from curvecli.errors import FileError, InputError, listed
from curvecli.methodology.loading import differing_keys
from curvecli.methodology.schema import Methodology
from curvecli.notices import Notice
from curvecli.runs.history.chunks import node_file
from curvecli.runs.history.recipe import Recipe
from curvecli.runs.history.state import State
from curvecli.runs.history.state_file import STATE_FILE, read_state, state_bytes
from curvecli.runs.publish import refuse_foreign, replace_set, write_synced
from curvecli.runs.record import REPORT, digest, sha256
from curvecli.runs.saved import MALFORMED, read_report
from curvecli.runs.sharing import make_subfolder, share

PROGRESS = ".curvecli-progress"
NODES = "nodes"
DROPPED = "dropped"

NODE_FILE = re.compile(r"\d{4}-\d\d-\d\d\.(csv|xlsx|parquet)")


def node_files(state: State) -> dict[str, str]:
    """The hash of each published table."""
    hashes = {
        node_file(date, recipe.form): hash_
        for recipe, ledger in state.shelves
        for date, hash_ in zip(ledger.dates, ledger.column("nodes"), strict=True)
        if hash_
    }
    return dict(sorted(hashes.items()))


def saved_state(folder: Path, report: Mapping[str, Any]) -> State:
    """The state that goes with a report, if both are as their run wrote them."""
    try:
        data = (folder / STATE_FILE).read_bytes()
        if report["digest"] == digest(report) and report["files"][STATE_FILE] == sha256(data):
            return read_state(data, Recipe.of(report))
    except (FileNotFoundError, *MALFORMED):
        pass
    raise InputError(
        f"{folder}: {REPORT} or {STATE_FILE} is damaged, or has been edited",
        "Run `curvecli batch` on all its files with --force to build it afresh",
    )


class HistoryFolder:
    """A folder that this process has locked."""

    def __init__(
        self, path: Path, asked: Recipe, former: Callable[[], list[Methodology]], force: bool
    ) -> None:
        """`former` gives what the run's options meant in earlier releases."""
        self.path, self.staging, self.force = path, path / PROGRESS, force
        self.killed = self.staging.exists()
        self.report: dict[str, Any] = {}
        self.notices: list[Notice] = []
        self.journalled: set[dt.date] = set()
        """The dates that killed runs built."""
        self._owned: set[str] = set()
        self._entries = sorted(self.staging.glob("*.entry"))

        self.saved = self._saved(asked)
        self.state, recipes = self._with_journal(self.saved)
        if self.report:
            recipes.insert(0, Recipe.of(self.report))
        self.recorded = recipes[0] if recipes else asked
        """The recipe that the folder's report states."""
        self.recipe = asked if force or not recipes else self._to_follow(asked, former, recipes)

    def _saved(self, asked: Recipe) -> State:
        if not self.force:
            names = ["curves.csv", "fit.csv", STATE_FILE, *["report.html"] * asked.form.html]
            refuse_foreign(self.path, dict.fromkeys(names, b""), REPORT, "batch")
        if not (self.path / REPORT).exists():
            return State()
        try:
            report = read_report(self.path)
            self._owned = set(filter(NODE_FILE.fullmatch, report.get("node_files", ())))
            state = saved_state(self.path, report)
        except InputError as error:
            if self.force:
                return State()
            hint = "Add --force to build this folder afresh, or choose another"
            raise InputError(error.causes, hint) from error
        self.report = report
        return state

    def _with_journal(self, state: State) -> tuple[State, list[Recipe]]:
        """Adds what killed runs finished. Their tables are checked by hash before being trusted."""
        parts = [entry.read_bytes().partition(b"\n") for entry in self._entries]
        heads = [(json.loads(head), body) for head, _, body in parts]
        # A run that was killed just after publishing its report leaves entries that it includes.
        base = self.report.get("digest")
        pending = [(head, body) for head, body in heads if head.pop("after", base) == base]
        recipes = []
        for record, group in groupby(pending, key=lambda entry: entry[0]):
            recipes.append(Recipe.of(record))
            chunks = [read_state(body, recipes[-1]) for _, body in group]
            for chunk in chunks:
                self._owned |= node_files(chunk).keys()
                self.journalled |= chunk.published
            state = state.with_passed(recipes[-1], chunks)
        return state, recipes

    def _to_follow(
        self, asked: Recipe, former: Callable[[], list[Methodology]], recorded: list[Recipe]
    ) -> Recipe:
        if any(not asked.differences(recipe) for recipe in recorded):
            return asked
        for methodology in former():
            if not Recipe(methodology, asked.form).differences(recorded[0]):
                keys = differing_keys(methodology.as_mapping(), asked.methodology.as_mapping())
                self.notices.append(
                    Notice("former-methodology", name=methodology.name, keys=listed(list(keys)))
                )
                return Recipe(methodology, asked.form)
        raise InputError(
            f"{self.path} has a different methodology or form:"
            f" {listed(asked.differences(recorded[0]))}",
            "Add --force to build all its dates this way, or choose another folder",
        )

    def intact(self, state: State, closely: Collection[dt.date]) -> set[dt.date]:
        """The published dates whose table is there. Hashes are checked of those in `closely`."""

        def holds(date: dt.date, name: str, hash_: str) -> bool:
            path, by_hash = self.path / NODES / name, self.killed or date in closely
            return path.is_file() and (not by_hash or sha256(path.read_bytes()) == hash_)

        return {
            date
            for recipe, ledger in state.shelves
            for date, hash_ in zip(ledger.dates, ledger.column("nodes"), strict=True)
            if not hash_ or holds(date, node_file(date, recipe.form), hash_)
        }

    def begin(self, names: Collection[str]) -> None:
        """Makes ready to write these tables, none of which may be the user's own."""
        with suppress(FileNotFoundError):
            there = set(os.listdir(self.path / NODES))  # noqa: PTH208
            if (foreign := sorted(there.intersection(names) - self._owned)) and not self.force:
                raise FileError(
                    f"{self.path / NODES} holds {listed(foreign)}, which no earlier run here wrote",
                    "Move it, choose another folder, or overwrite it with --force",
                )
            share(self.path / NODES, self.path)
        make_subfolder(self.staging)
        for path in set(self.staging.iterdir()) - set(self._entries):
            path.unlink()

    def commit(self, passed: State, names: Collection[str]) -> None:
        """Journals some dates that passed, and then moves those staged tables into place."""
        head = json.dumps(self.recipe.record() | {"after": self.report.get("digest")})
        write_synced(
            self.staging / "entry", head.encode() + b"\n" + state_bytes(passed, self.recipe)
        )
        number = int(self._entries[-1].stem) + 1 if self._entries else 0
        self._entries.append((self.staging / "entry").replace(self.staging / f"{number:08}.entry"))
        self.install(names)

    def install(self, names: Collection[str]) -> None:
        """Moves staged tables into place."""
        if names:
            make_subfolder(self.path / NODES)
        for name in names:
            (self.staging / name).replace(self.path / NODES / name)
            self._owned.add(name)

    def set_aside(self, state: State, pruned: Collection[dt.date]) -> list[Notice]:
        """Keeps what the history is about to lose, unless `--prune` asked for that."""
        named = {dt.date.fromisoformat(name[:10]) for name in self._owned}
        dates = sorted((self.state.published | named) - state.published - set(pruned))
        if not dates:
            return []
        make_subfolder(self.path / DROPPED)
        folder = next(one for n in count(1) if not (one := self.path / DROPPED / str(n)).exists())
        make_subfolder(folder)
        for name in (REPORT, STATE_FILE, "curves.csv", "fit.csv"):
            if (self.path / name).is_file():
                write_synced(folder / name, (self.path / name).read_bytes())
        lost = set(map(str, dates))
        for name in self._owned:
            if name[:10] in lost and (self.path / NODES / name).is_file():
                (self.path / NODES / name).replace(folder / name)
        return [Notice("dropped-dates", dates=listed(dates), folder=folder)]

    def finish(
        self, state: State, files: Mapping[str, bytes], record: Mapping[str, Any]
    ) -> list[Notice]:
        """Removes the tables that the history no longer lists, and publishes its other files."""
        for name in self._owned - node_files(state).keys():
            (self.path / NODES / name).unlink(missing_ok=True)
        with suppress(OSError):
            (self.path / NODES).rmdir()
        noticed = replace_set(self.path, files, record, REPORT, self.force)
        shutil.rmtree(self.staging, ignore_errors=True)
        return noticed

    def abandon(self) -> bool:
        """Leaves the folder as it was found, if no run has begun to change it."""
        if not self._entries and not self.killed:
            shutil.rmtree(self.staging, ignore_errors=True)
        return not self._entries
