"""The terms that a node table lists."""

from functools import lru_cache
from typing import Any

import numpy as np

from curvecli.conventions.arrays import Floats
from curvecli.curves.curve import Curve
from curvecli.errors import InputError, UsageError
from curvecli.messages.language import Text
from curvecli.messages.text import quoted
from curvecli.methodology.schema import MOST_NODES, Grid, Methodology


def grid_keys(text: str) -> dict[str, Any]:
    """The `grid` keys that a `--grid` option stands for.

    >>> grid_keys("28:5460:28")
    {'days': None, 'first': 28, 'last': 5460, 'step': 28}
    >>> grid_keys("91,28")
    {'days': [91, 28]}
    """
    try:
        if text.strip().lower() == "none":
            return {"days": []}
        if ":" not in text:
            keys: dict[str, Any] = {"days": [int(part) for part in text.split(",")]}
            valid = min(keys["days"]) > 0
        else:
            first, last, step = (int(part) for part in f"{text}:1".split(":", 3)[:3])
            keys = {"days": None, "first": first, "last": last, "step": step}
            valid = 0 < first <= last and step > 0 and text.count(":") <= 2
    except ValueError:
        valid = False
    if not valid:
        raise UsageError(
            Text("--grid: cannot read {text} as terms of one day or more", text=quoted(text)),
            Text("Write FIRST:LAST, FIRST:LAST:STEP, a list such as 28,91,182, or none"),
        )
    return keys


def grid_of(curve: Curve, methodology: Methodology) -> Floats:
    """The terms of a curve's node table, in days."""
    last_quote = curve.quoted_nodes[-1].days
    grid = grid_days(methodology.grid, last_quote)
    if not len(grid) and methodology.grid.days is None:
        raise InputError(
            Text(
                "the grid starts after the last quote, at day {last_quote:,.0f}",
                last_quote=last_quote,
            )
        )
    return grid


def grid_days(grid: Grid, last_quote: float) -> Floats:
    """The terms in rising order."""
    if grid.days is not None:
        return np.array(sorted(set(grid.days)), dtype=np.float64)
    last = min(int(last_quote + 0.5), MOST_NODES) if grid.last == "last-quote" else grid.last
    return _evenly_spaced(grid.first, last, grid.step)


@lru_cache(maxsize=1)
def _evenly_spaced(first: int, last: int, step: int) -> Floats:
    """The dates of a history share one array, which therefore cannot be written to."""
    days = np.arange(first, last + 1, step, dtype=np.float64)
    days.flags.writeable = False
    return days
