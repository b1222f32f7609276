"""The files of a command that gives one table: the table, its manifest and perhaps a report."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import asdict, dataclass, field
from pathlib import Path
from typing import Any

from curvecli.market_data.provenance import InputFile
from curvecli.messages.message import Day, Message
from curvecli.reports.table_formats import csv_bytes
from curvecli.store.atomic import publish
from curvecli.store.manifest import messages_record, record_head
from curvecli.table import Table


@dataclass(frozen=True)
class Result:
    """A command's table, with its messages and the record of its inputs."""

    name: str
    """The stem of its files' names, so that they can share a folder with a run."""
    table: Table
    messages: list[Message]
    inputs: Sequence[InputFile | None]
    curves: Sequence[Mapping[str, Any]]
    details: Mapping[str, Any] = field(default_factory=dict)
    """The manifest's other keys."""
    page: Callable[[dict[str, Any], list[Message]], bytes] | None = None
    """Draws the HTML report from the manifest and the messages."""
    date: Day = None
    failed: bool = False
    bom: bool = False


def publish_result(
    result: Result, options: Mapping[str, Any], folder: Path, force: bool
) -> list[str]:
    """Writes the files, and returns their names."""
    files, record = result_files(result, options)
    publish(folder, files, record, f"{result.name}.json", force)
    return [*files, f"{result.name}.json"]


def result_files(
    result: Result, options: Mapping[str, Any]
) -> tuple[dict[str, bytes], dict[str, Any]]:
    """The result's files by name, and the record that its manifest holds."""
    record = {
        **record_head(result.name),
        **result.details,
        "inputs": [asdict(file) for file in result.inputs if file],
        "curves": list(result.curves),
        "options": dict(options),
        **messages_record(result.messages, result.date, result.failed),
    }
    files = {f"{result.name}.csv": csv_bytes(result.table, bom=result.bom)}
    if result.page:
        files[f"{result.name}.html"] = result.page(record, result.messages)
    return files, record
