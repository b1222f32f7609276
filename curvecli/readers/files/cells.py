"""What a single cell is, before its column decides what it means."""

import datetime as dt
import re
from typing import TypeAlias

Cell: TypeAlias = str | float | int | dt.date | dt.time | dt.timedelta
Row: TypeAlias = list[Cell]

GAPS = frozenset(
    ("", "-", "--", "—", "–", ".", "n/e", "ne", "n.e.", "n/a", "na", "n.a.", "n/d", "nd", "n.d.",
     "s/d", "#n/a", "#n/d", "#n/a n/a", "null", "none", "nan", "nat", "<na>",
     "00/01/1900", "1/0/1900", "00:00:00")
)  # fmt: skip
"""Ways to write that there is no value."""

_ENDS_NO_GAP = tuple(set("0123456789") - {gap[-1:] for gap in GAPS})
_INVISIBLE = dict.fromkeys(map(ord, "\ufeff\u200b\u200c\u200d\u200e\u200f\u2060\x1a"))
_STARTS_AS_FIGURE = re.compile(r"[-+−(]?[.,]?\d")


def text(cell: Cell) -> str:
    """The cell as text, less padding and the `="…"` that guards a value against Excel."""
    if isinstance(cell, str):
        bare = cell.strip() if cell.isascii() else cell.translate(_INVISIBLE).strip()
        return bare[2:-1] if bare.startswith('="') and bare.endswith('"') else bare
    if isinstance(cell, float) and cell.is_integer():
        return str(int(cell))
    return str(cell)


def is_gap(cell: Cell) -> bool:
    """Whether the cell says that there is no value."""
    if isinstance(cell, str):
        return not cell.endswith(_ENDS_NO_GAP) and text(cell).lower() in GAPS
    return isinstance(cell, dt.time) and text(cell) in GAPS


def is_error(cell: Cell) -> bool:
    """Whether the cell is a spreadsheet's error, such as `#REF!`. `#N/A` is a gap instead."""
    return isinstance(cell, str) and bool(re.match(r"#\S", text(cell))) and not is_gap(cell)


def is_figure(cell: Cell) -> bool:
    """Whether the cell starts as a number, a date or a tenor does, even if damaged further on."""
    return not isinstance(cell, str) or (
        _STARTS_AS_FIGURE.match(text(cell)) is not None and not is_prose(cell)
    )


def is_prose(cell: Cell) -> bool:
    """Whether the cell holds three or more words."""
    return isinstance(cell, str) and " " in cell and len(re.findall(r"[^\W\d_]{2,}", cell)) >= 3
