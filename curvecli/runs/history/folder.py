"""A history's folder: what an earlier run left there, and the steps that change it.

Node tables go into place a chunk at a time, each chunk after a journal entry that lists it. A
killed run thus leaves only whole, listed tables, and the next run goes on from its journal. The
folder's other files are replaced together at the end, with `report.json` last.
"""

import json
import os
import re
import shutil
from collections.abc import Mapping
from contextlib import suppress
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from curvecli.errors import FileError, InputError, listed
from curvecli.methodology.loading import differing_keys
from curvecli.methodology.schema import Methodology
from curvecli.notices import Notice
from curvecli.runs.history.chunks import node_file
from curvecli.runs.history.ledger import LEDGER, Ledger, ledger_bytes, merged, read_ledger
from curvecli.runs.node_tables import Form
from curvecli.runs.publish import refuse_foreign, replace_set, write_synced
from curvecli.runs.record import REPORT, digest, sha256
from curvecli.runs.saved import MALFORMED, read_report

PROGRESS = ".curvecli-progress"
NODES = "nodes"

NODE_FILE = re.compile(r"\d{4}-\d\d-\d\d\.(csv|xlsx|parquet)")
_AFRESH = "Add --force to build this folder afresh, or choose another"


@dataclass(frozen=True)
class Recipe:
    """All that decides a date's files, beside its market."""

    methodology: Methodology
    form: Form

    @classmethod
    def of(cls, record: Mapping[str, Any]) -> "Recipe":
        """The recipe in a report or a journal entry."""
        return cls(Methodology.model_validate(record["methodology"]), Form.of(**record["output"]))

    def record(self) -> dict[str, Any]:
        """The inverse of `of`."""
        return {"methodology": self.methodology.as_mapping(), "output": self.form.record()}

    def differences(self, other: "Recipe") -> list[str]:
        """The keys and options that differ. How a file is read is no part of a recipe."""
        keys = differing_keys(self.record(), other.record())
        own = [
            key for key in keys if not key.startswith("methodology.input.") or key.endswith(".udi")
        ]
        return [
            f"--{key[7:]}" if key.startswith("output.") else key.removeprefix("methodology.")
            for key in own
        ]


def node_files(ledger: Ledger, form: Form) -> dict[str, str]:
    """The hash of each table that a ledger lists."""
    hashes = zip(ledger.dates, ledger.by_date.get("nodes", ()), strict=False)
    return {node_file(date, form): hash_ for date, hash_ in hashes if hash_}


def saved_ledger(folder: Path, report: Mapping[str, Any]) -> Ledger:
    """The ledger of a report, if both are as their run wrote them."""
    try:
        data = (folder / LEDGER).read_bytes()
        if report["digest"] == digest(report) and report["files"][LEDGER] == sha256(data):
            return read_ledger(data)
    except (FileNotFoundError, *MALFORMED):
        pass
    raise InputError(
        f"{folder}: {REPORT} or {LEDGER} is damaged, or has been edited",
        "`curvecli batch --force` builds it afresh",
    )


class HistoryFolder:
    """A folder that this process has locked."""

    def __init__(self, path: Path, recipe: Recipe, force: bool) -> None:
        self.path, self.recipe, self.force = path, recipe, force
        self.staging = path / PROGRESS
        self.killed = self.staging.exists()
        self.report: dict[str, Any] = {}
        self.displaced, self.same_selection = Ledger(), True
        """What another recipe built, and whether its quotes were selected as this one's are."""
        self.owned: set[str] = set()
        self._entries = len(list(self.staging.glob("*.entry")))
        self.saved = self._saved()
        self.journal = self._journal()

    def _saved(self) -> Ledger:
        if not self.force:
            names = ["curves.csv", "fit.csv", LEDGER, *["report.html"] * self.recipe.form.html]
            refuse_foreign(self.path, dict.fromkeys(names, b""), REPORT, "batch")
        if not (self.path / REPORT).exists():
            return Ledger()
        try:
            report = read_report(self.path)
            self.owned = set(filter(NODE_FILE.fullmatch, report.get("node_files", ())))
            ledger = saved_ledger(self.path, report)
        except InputError as error:
            if not self.force:
                raise InputError(error.causes, _AFRESH) from error
            return Ledger()
        if not self._follows(report):
            self.displaced = ledger
            self.same_selection = (
                Recipe.of(report).methodology.select == self.recipe.methodology.select
            )
            return Ledger()
        self.report = report
        return ledger

    def _journal(self) -> Ledger:
        """What killed runs finished. Their tables are checked by hash before they are trusted."""
        ledgers = []
        for entry in sorted(self.staging.glob("*.entry")):
            head, _, body = entry.read_bytes().partition(b"\n")
            record, ledger = json.loads(head), read_ledger(body)
            self.owned |= node_files(ledger, Recipe.of(record).form).keys()
            if self._follows(record):
                ledgers.append(ledger)
        return merged(ledgers)

    def _follows(self, record: Mapping[str, Any]) -> bool:
        differences = self.recipe.differences(Recipe.of(record))
        if differences and not self.force:
            raise InputError(
                f"{self.path} has a different methodology or form: {listed(differences)}",
                "Add --force to build all its dates this way, or choose another folder",
            )
        return not differences

    def holds(self, name: str, hash_: str, closely: bool) -> bool:
        """Whether a table is there and, if looked at `closely`, unchanged."""
        path = self.path / NODES / name
        return path.is_file() and (not closely or sha256(path.read_bytes()) == hash_)

    def begin(self, names: list[str]) -> None:
        """Makes ready to write these tables, none of which may be the user's own."""
        with suppress(FileNotFoundError):
            foreign = sorted(set(os.listdir(self.path / NODES)).intersection(names) - self.owned)  # noqa: PTH208
            if foreign and not self.force:
                raise FileError(
                    f"{self.path / NODES} holds {listed(foreign)}, which no earlier run here wrote",
                    "Move it, choose another folder, or overwrite it with --force",
                )
        self.staging.mkdir(exist_ok=True)

    def commit(self, ledger: Ledger) -> None:
        """Journals a chunk, and then moves its staged tables into place."""
        names = node_files(ledger, self.recipe.form)
        write_synced(
            self.staging / "entry",
            json.dumps(self.recipe.record()).encode() + b"\n" + ledger_bytes(ledger),
        )
        (self.staging / "entry").replace(self.staging / f"{self._entries:08}.entry")
        self._entries += 1
        self.owned |= names.keys()
        if names:
            (self.path / NODES).mkdir(exist_ok=True)
        for name in names:
            (self.staging / name).replace(self.path / NODES / name)

    def finish(
        self, ledger: Ledger, files: Mapping[str, bytes], record: Mapping[str, Any]
    ) -> list[Notice]:
        """Removes the tables that the history no longer lists, and publishes its other files."""
        for name in self.owned - node_files(ledger, self.recipe.form).keys():
            (self.path / NODES / name).unlink(missing_ok=True)
        with suppress(OSError):
            (self.path / NODES).rmdir()
        noticed = replace_set(self.path, files, record, REPORT, self.force)
        # Oldest first, so that a kill here cannot leave an entry that a later one had replaced.
        for entry in sorted(self.staging.glob("*.entry")):
            entry.unlink()
        shutil.rmtree(self.staging, ignore_errors=True)
        return noticed

    def abandon(self) -> None:
        """Leaves the folder as it was found, by a run that built nothing."""
        if not self._entries:
            shutil.rmtree(self.staging, ignore_errors=True)
