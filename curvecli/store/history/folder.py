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

from curvecli.errors import FileError, InputError
from curvecli.messages.language import Text
from curvecli.messages.message import Message
from curvecli.messages.text import listed
from curvecli.methodology.loading import differing_keys
from curvecli.methodology.schema import Methodology
from curvecli.reports.node_table import OutputOptions
from curvecli.reports.table_formats import table_bytes
from curvecli.store.atomic import PROGRESS, refuse_foreign, replace_set, write_synced
from curvecli.store.history.config import BatchConfig
from curvecli.store.history.state import State
from curvecli.store.history.state_file import read_state, state_bytes
from curvecli.store.locking import is_shared, make_subfolder, share
from curvecli.store.manifest import MALFORMED, REPORT, STATE_FILE
from curvecli.store.seal import SealedFolder, broken_seal, open_sealed, sha256
from curvecli.table import Table

NODES = "nodes"
DROPPED = "dropped"

NODE_FILE = re.compile(r"\d{4}-\d\d-\d\d\.(csv|xlsx|parquet)")


def node_files(state: State) -> dict[str, str]:
    """The hash of each published table."""
    hashes = {
        node_file(date, config.output): hash_
        for config, curves in state.by_config
        for date, hash_ in zip(curves.dates, curves.column("nodes"), strict=True)
        if hash_
    }
    return dict(sorted(hashes.items()))


def saved_state(opened: SealedFolder) -> State:
    """The state of an opened history. It is refused if it or the report has been edited."""
    with suppress(FileNotFoundError, *MALFORMED):
        data = (opened.folder / STATE_FILE).read_bytes()
        if not opened.is_edited and opened.lists(STATE_FILE, data):
            return read_state(data, BatchConfig.of(opened.report))
    raise broken_seal(opened.folder, "batch")


class HistoryFolder:
    """A folder that this process has locked."""

    def __init__(
        self, path: Path, asked: BatchConfig, former: Callable[[], list[Methodology]], force: bool
    ) -> None:
        """`former` gives what the run's options meant in earlier releases."""
        self.path, self.staging, self.force = path, path / PROGRESS, force
        self.killed = self.staging.exists()
        self.report: dict[str, Any] = {}
        self.messages: list[Message] = []
        self.journalled: set[dt.date] = set()
        """The dates that killed runs built."""
        self._owned: set[str] = set()
        self._entries = sorted(self.staging.glob("*.entry"))

        self.saved = self._saved(asked)
        self.state, configs = self._with_journal(self.saved)
        if self.report:
            configs.insert(0, BatchConfig.of(self.report))
        self.recorded = configs[0] if configs else asked
        """The configuration that the folder's report states."""
        self.config = asked if force or not configs else self._to_follow(asked, former, configs)

    def _saved(self, asked: BatchConfig) -> State:
        if not self.force:
            page = ["report.html"] if asked.output.html else []
            names = ["curves.csv", "fit.csv", STATE_FILE, *page]
            refuse_foreign(self.path, dict.fromkeys(names, b""), REPORT, "batch")
        if not (self.path / REPORT).exists():
            return State()
        try:
            opened = open_sealed(self.path)
            self._owned = set(filter(NODE_FILE.fullmatch, opened.report.get("node_files", ())))
            state = saved_state(opened)
        except InputError as error:
            if self.force:
                return State()
            hint = Text("Add --force to build this folder afresh, or choose another")
            raise InputError(error.causes, hint) from error
        self.report = opened.report
        return state

    def _with_journal(self, state: State) -> tuple[State, list[BatchConfig]]:
        """Adds what killed runs finished. Their tables are checked by hash before being trusted."""
        parts = [entry.read_bytes().partition(b"\n") for entry in self._entries]
        heads = [(json.loads(head), body) for head, _, body in parts]
        # A run that was killed just after publishing its report leaves entries that it includes.
        base = self.report.get("digest")
        pending = [(head, body) for head, body in heads if head.pop("after", base) == base]
        configs = []
        for record, group in groupby(pending, key=lambda entry: entry[0]):
            configs.append(BatchConfig.of(record))
            chunks = [read_state(body, configs[-1]) for _, body in group]
            for chunk in chunks:
                self._owned |= node_files(chunk).keys()
                self.journalled |= chunk.published
            state = state.with_passed(configs[-1], chunks)
        return state, configs

    def _to_follow(
        self,
        asked: BatchConfig,
        former: Callable[[], list[Methodology]],
        recorded: list[BatchConfig],
    ) -> BatchConfig:
        if any(not asked.differences(config) for config in recorded):
            return asked
        for methodology in former():
            if not BatchConfig(methodology, asked.output).differences(recorded[0]):
                keys = differing_keys(methodology.as_mapping(), asked.methodology.as_mapping())
                note = Message("former-methodology", name=methodology.name, keys=listed(list(keys)))
                self.messages.append(note)
                return BatchConfig(methodology, asked.output)
        raise InputError(
            Text(
                "{path} has a different methodology or format: {differences}",
                path=self.path,
                differences=listed(asked.differences(recorded[0])),
            ),
            Text("Add --force to build all its dates this way, or choose another folder"),
        )

    def intact(self, state: State, check_hash: Collection[dt.date]) -> set[dt.date]:
        """The published dates whose table is there. Hashes are checked of those in `check_hash`."""

        def holds(date: dt.date, name: str, hash_: str) -> bool:
            path, by_hash = self.path / NODES / name, self.killed or date in check_hash
            return path.is_file() and (not by_hash or sha256(path.read_bytes()) == hash_)

        return {
            date
            for config, curves in state.by_config
            for date, hash_ in zip(curves.dates, curves.column("nodes"), strict=True)
            if not hash_ or holds(date, node_file(date, config.output), hash_)
        }

    def begin(self, names: Collection[str]) -> None:
        """Prepares to write these tables. It refuses to overwrite a file of the user's own."""
        with suppress(FileNotFoundError):
            there = set(os.listdir(self.path / NODES))  # noqa: PTH208
            if (foreign := sorted(there.intersection(names) - self._owned)) and not self.force:
                raise FileError(
                    Text(
                        "{folder} holds {foreign}, which no earlier run here wrote",
                        folder=self.path / NODES,
                        foreign=listed(foreign),
                    ),
                    Text("Move it, choose another folder, or overwrite it with --force"),
                )
            share(self.path / NODES, self.path)
        make_subfolder(self.staging)
        for path in set(self.staging.iterdir()) - set(self._entries):
            path.unlink()

    def commit(self, passed: State, names: Collection[str]) -> None:
        """Journals some dates that passed, and then moves those staged tables into place."""
        head = json.dumps(self.config.record() | {"after": self.report.get("digest")})
        write_synced(
            self.staging / "entry", head.encode() + b"\n" + state_bytes(passed, self.config)
        )
        number = int(self._entries[-1].stem) + 1 if self._entries else 0
        self._entries.append((self.staging / "entry").replace(self.staging / f"{number:08}.entry"))
        self.install(names)

    def install(self, names: Collection[str]) -> None:
        """Moves staged tables into place."""
        if names:
            make_subfolder(self.path / NODES)
        # As text, since making a Path for each of many tables costs half as much as moving it.
        staging, nodes = f"{self.staging}{os.sep}", f"{self.path / NODES}{os.sep}"
        for name in names:
            os.replace(staging + name, nodes + name)  # noqa: PTH105
            self._owned.add(name)

    def set_aside(self, state: State, pruned: Collection[dt.date]) -> list[Message]:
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
        return [Message("dropped-dates", dates=listed(dates), folder=folder)]

    def finish(
        self, state: State, files: Mapping[str, bytes], record: Mapping[str, Any]
    ) -> list[Message]:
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


def node_file(date: dt.date, output: OutputOptions) -> str:
    """The name of a date's table, under `nodes/`."""
    return f"{date}.{output.format}"


class Stager:
    """Writes node tables into the staging folder, where they wait for their dates' verdicts."""

    def __init__(self, folder: Path, config: BatchConfig) -> None:
        self.folder, self.output, self.bom = folder, config.output, config.methodology.output.bom
        self._is_shared = is_shared(folder)

    def stage(self, date: dt.date, table: Table) -> str:
        """Writes a date's table, and returns its hash."""
        data = table_bytes(table, self.output.format, "nodes", self.bom)
        name = node_file(date, self.output)
        # As text, since making a Path for each of many tables adds a tenth to writing them.
        with open(f"{self.folder}{os.sep}{name}", "wb") as file:  # noqa: PTH123
            file.write(data)
        if self._is_shared:
            share(self.folder / name, self.folder)
        return sha256(data)
