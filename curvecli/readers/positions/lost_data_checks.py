"""Signs that a file of positions has lost a row or a digit."""

import re
from collections.abc import Iterator

import numpy as np

from curvecli.conventions.arrays import Floats
from curvecli.messages.language import Text
from curvecli.messages.message import Message
from curvecli.messages.text import listed
from curvecli.readers.files.cells import text
from curvecli.readers.positions.table import OTHER, PositionTable
from curvecli.readers.tables.columns import Columns
from curvecli.readers.tables.numbers import parse_numbers

_ROUNDING = 1.0
"""A total may be rounded to whole titles."""
_LEADING_GROUP, _GROUP = re.compile(r"[-−]?\d{1,3}"), re.compile(r"\d{3}(\.\d+)?")


def check_split_amounts(table: PositionTable, columns: Columns, messages: list[Message]) -> None:
    """`400,000` with no quotation marks is two cells, in a file whose cells end at commas."""
    for field, (beside, following) in table.beside_amounts.items():
        split = [
            index
            for index, (amount, cell) in enumerate(zip(table.texts(field), following, strict=True))
            if len(amount) < 5 and _GROUP.fullmatch(cell) and _LEADING_GROUP.fullmatch(amount)
        ]
        others = set(following) - {following[index] for index in split}
        holds_words = any(one and not one[0].isdigit() for one in others)
        for index in split:
            written = f"{table.texts(field)[index]},{following[index]}"
            if not beside or index in table.overflowing:
                cause = Text(
                    "{written} is split at its comma; write it with no separator", written=written
                )
                columns.fault(index, field, cause)
            elif holds_words or following[index].startswith("000"):
                values = {"name": table.name, "row": table.rows[index], "heading": beside}
                messages.append(Message("split-amount", written=written, **values))


def ditto_warnings(table: PositionTable) -> list[Message]:
    """A quotation mark that stands alone does not repeat the cell above it."""
    messages = []
    for field, cells in table.cells.items():
        if cells.count('"') > 1:
            rows = [row for row, cell in zip(table.rows, cells, strict=True) if cell == '"']
            heading = table.headings[field]
            messages.append(
                Message("ditto-mark", name=table.name, heading=heading, rows=listed(rows))
            )
    return messages


def total_warnings(table: PositionTable, amounts: dict[str, list[Floats]]) -> list[Message]:
    """For each total that is no sum of the rows. `amounts` has each way to count a column."""
    messages = []
    for before, number, cells in table.totals:
        for field, cell in cells.items():
            total = parse_numbers([cell, *table.cells[field][:1000]], usual_mark=".").values[0]
            counted = [np.nan_to_num(one) for one in amounts[field]]
            sums = (one for own in counted for one in _sums(table, own, before))
            if np.isfinite(total) and not any(abs(one - total) < _ROUNDING for one in sums):
                opening = max([0, *(start for start, _, _ in table.totals if start < before)])
                own = counted[0][opening:before] if 0 < before < len(table) else counted[0]
                figures = {"total": text(cell), "sum": own.sum(), "heading": table.headings[field]}
                messages.append(Message("wrong-total", name=table.name, row=number, **figures))
    return messages


def _sums(table: PositionTable, amounts: Floats, before: int) -> Iterator[float]:
    """What a total may be of: a block above or below it, the rows of a group, or their count."""
    running = np.append(0, np.cumsum(amounts))
    for edge in {0, len(table), *(start for start, _, _ in table.titles)} - {before}:
        yield float(np.diff(running[sorted((edge, before))])[0])
    yield from (float(running[-1]), len(table))
    for field in table.cells:
        if field.startswith(OTHER) or field in ("type", "issuer", "index", "holding"):
            groups = np.unique(table.texts(field), return_inverse=True)[1]
            # A column that differs on every row makes no groups, and would excuse a stale total.
            if groups.max() + 1 < len(table):
                yield from np.bincount(groups, amounts).tolist()
