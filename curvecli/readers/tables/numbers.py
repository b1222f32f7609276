"""A column of numbers, whose decimal mark is decided from the whole column."""

import math
import re
from collections import Counter
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np

from curvecli.conventions.arrays import Flags, Floats
from curvecli.readers.files.cells import Cell, is_gap, text

_SIGNS = str.maketrans("−–‒﹣－\u00a0\u202f\u2009’", "-----   '")
_DIGITS = re.compile("[0-9]{1,15}")
_SIMPLE = re.compile(r"-?\d{1,15}(\.\d{1,30})?")
_ADORNED = r"'?(\()?([-+]?) ?\$? ?([\d.,' ]{1,60}?)([eE][-+]?\d{1,3})? ?(%)?(?(1)\))"
_FORMS = {
    mark: rf"(\d+|[1-9]\d{{0,2}}([{group}' ])\d{{3}}(\2\d{{3}})*)(\{mark}\d*)?|\{mark}\d+"
    for mark, group in ((".", ","), (",", "."))
}


@dataclass(frozen=True, eq=False)
class Numbers:
    """A column's values, NaN for a gap or a bad cell."""

    values: Floats
    bad: list[int]
    percent: Flags
    """Which cells carry a percent sign."""
    mark: str | None
    """The decimal mark, where the column itself shows it."""


def parse_numbers(
    cells: Sequence[Cell], whole: bool = False, usual_mark: str | None = None, rates: bool = False
) -> Numbers:
    """Reads a column. `1.234` and `1,234` can be read two ways, so other cells decide.

    Where none does, the sign separates thousands in a column of `whole` numbers. In any other it
    is the decimal mark, unless the rest of the file has another as its `usual_mark`. No rate
    runs to thousands, so in a column of `rates` each cell's own sign is its decimal mark.

    >>> parse_numbers(["6,75", "8,130"]).values, parse_numbers(["328", "10.884"], True).values
    (array([6.75, 8.13]), array([  328., 10884.]))
    """
    if plain := _plain_digits(cells) if whole else _plain_decimals(cells):
        return plain
    counts = Counter(cells)
    readings = {cell: _readings(cell) for cell in counts if isinstance(cell, str)}
    votes: Counter[str] = Counter()
    for cell, by_mark in readings.items():
        if len(by_mark) == 1:
            votes[next(iter(by_mark))] += counts[cell]
    shown = max(".,", key=votes.__getitem__) if votes else None
    mark = shown or _undecided_mark(readings, whole, usual_mark)
    if whole and shown and _is_fractional(readings, shown) > votes[shown]:
        mark = "," if shown == "." else "."

    def value(cell: Cell) -> float:
        if not isinstance(cell, str):
            return _typed(cell)
        own = "," if "," in cell else "."
        return readings[cell].get(own if rates else mark, math.nan)

    value_of = {cell: value(cell) for cell in counts}
    values = np.fromiter(map(value_of.__getitem__, cells), np.float64, len(cells))
    signed = {cell for cell in readings if "%" in cell}
    percent = np.fromiter(map(signed.__contains__, cells), bool, len(cells))
    fractional = np.abs(np.nan_to_num(values) % 1 - 0.5) < 0.5 - 1e-9
    wrong = ~np.isfinite(values) | (whole & (fractional | percent))
    bad = [index for index in np.flatnonzero(wrong).tolist() if not is_gap(cells[index])]
    values[wrong] = np.nan
    return Numbers(np.round(values) if whole else values, bad, percent, shown)


def thirty_seconds(written: str) -> float | None:
    """A price in 32nds, with a `+` for half of one or a third digit for eighths; else None.

    >>> thirty_seconds("99-16"), thirty_seconds("99-16+"), thirty_seconds("99-162")
    (99.5, 99.515625, 99.5078125)
    """
    if not (parts := re.fullmatch(r"(\d{1,3})-([0-2]\d|3[01])([0-7+]?)", written.strip())):
        return None
    eighths = 4 if parts[3] == "+" else int(parts[3] or 0)
    return int(parts[1]) + (int(parts[2]) + eighths / 8) / 32


def _plain_digits(cells: Sequence[Cell]) -> Numbers | None:
    """The common case of whole numbers at once: nothing but digits."""
    distinct: set[Any] = set(cells)
    if not all(type(cell) is str and _DIGITS.fullmatch(cell) for cell in distinct):
        return None
    values = np.fromiter(map({cell: float(cell) for cell in distinct}.get, cells), np.float64)
    return Numbers(values, [], np.zeros(len(values), bool), None)


def _plain_decimals(cells: Sequence[Cell]) -> Numbers | None:
    """The common case at once: only digits and one sign, which some cell shows to be decimal."""
    distinct: set[Any] = set(cells)
    try:
        joined = " ".join(distinct)
        mark = "," if "," in joined else "."
        if re.search(f"[^-0-9{mark} ]", joined) or not re.search(
            rf"\{mark}(\d\d?|\d{{4,}})\b", joined
        ):
            return None
        if mark == "." and 2 * len(distinct) > len(cells) and "" not in distinct:
            read: Callable[[Any], float] = float
        else:
            read = {cell: float(cell.replace(",", ".") or "nan") for cell in distinct}.__getitem__
        values = np.fromiter(map(read, cells), np.float64, len(cells))
    except (TypeError, ValueError):
        return None
    return (
        None if np.isinf(values).any() else Numbers(values, [], np.zeros(len(values), bool), mark)
    )


def _typed(cell: Cell) -> float:
    return float(cell) if isinstance(cell, int | float) and not isinstance(cell, bool) else math.nan


def _readings(cell: str) -> dict[str, float]:
    """The cell's value under each decimal mark that can read it."""
    if simple := _SIMPLE.fullmatch(cell):
        if simple[1] is None:
            return dict.fromkeys(".,", float(cell))
        if len(simple[1]) != 4:
            return {".": float(cell)}
    parts = re.fullmatch(_ADORNED, text(cell).translate(_SIGNS))
    if not parts:
        return {}
    bracket, sign, digits, exponent, _ = parts.groups("")
    sign = "-" if bracket else sign
    return {
        mark: float(sign + re.sub(rf"[^\d{mark}]", "", digits).replace(mark, ".") + exponent)
        for mark, form in _FORMS.items()
        if re.fullmatch(form, digits) and not (exponent and re.search(rf"[^\d{mark}]", digits))
    }


def _is_fractional(readings: dict[str, dict[str, float]], mark: str) -> int:
    """How many cells are whole numbers only under the other mark."""
    return sum(len(by_mark) == 2 and by_mark[mark] % 1 > 0 for by_mark in readings.values())


def _undecided_mark(readings: dict[str, dict[str, float]], whole: bool, usual: str | None) -> str:
    torn = [cell for cell, by_mark in readings.items() if len(set(by_mark.values())) == 2]
    sign = "," if sum("," in cell for cell in torn) > len(torn) / 2 else "."
    if not whole:
        return usual or sign
    # `28.000, 91.000, 182.000` are days written with three decimals.
    padded = len(torn) == sum(map(bool, readings.values())) and not _is_fractional(readings, sign)
    return sign if padded and usual in (None, sign) else "," if sign == "." else "."
