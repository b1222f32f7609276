"""Node tables, written where they wait for their dates' verdicts."""

import datetime as dt
import os
from pathlib import Path

from curvecli.reports.table_formats import table_bytes
from curvecli.store.history.config import BatchConfig
from curvecli.store.history.folder import node_file
from curvecli.store.locking import is_shared, share
from curvecli.store.seal import sha256
from curvecli.table import Table


class Stager:
    """Writes many tables into one staging folder."""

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
