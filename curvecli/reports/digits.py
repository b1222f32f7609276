"""Whole arrays of numbers as ASCII digits, without a Python call for each."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from functools import cache, lru_cache
from itertools import pairwise
from typing import Any

import numpy as np
from numpy.typing import NDArray

from curvecli.conventions.arrays import Floats
from curvecli.conventions.rounding import last_place_sizes

Characters = list[NDArray[Any]]
"""A column of cells, cut into strips from left to right. Zero bytes are padding, to be dropped.

A strip is an array with some bytes of each cell. Numbers come in strips of one or four bytes,
which numpy copies into rows several times faster than it does any other width.
"""

_GROUP = 10_000
_EXACT = 2.0**53
_MOST_RUNS = 8


@cache
def _groups(point: int | None) -> NDArray[np.uint32]:
    """Four characters for each number, packed: four digits, or three with a point at that index."""
    digits = np.arange(_GROUP)[:, None] // (1000, 100, 10, 1) % 10 + ord("0")
    if point is not None:
        digits = np.insert(digits[:1000, 1:], point, ord("."), axis=1)
    return digits.astype(np.uint8, order="C").view(np.uint32).ravel()


def number_characters(values: Floats, decimals: int) -> Characters:
    """Each value with that many decimals; nothing for NaN.

    >>> cell_texts(number_characters(np.array([-0.125, 10.0, np.nan]), 2))
    ['-0.13', '10.00', '']
    """
    with np.errstate(over="ignore", invalid="ignore"):
        sizes = last_place_sizes(values, decimals)
    given = None
    if np.isnan(most := sizes.max(initial=0)):
        given = ~np.isnan(sizes)
        sizes[~given] = 0
        most = sizes.max()
    if most >= _EXACT:
        return text_characters(
            [f"{value:.{decimals}f}".replace("nan", "").encode() for value in values]
        )

    fewest, widest = (
        max(len(str(int(size))), decimals + 1) for size in (sizes.min(initial=most), most)
    )
    numbers = sizes.astype(np.int32 if most < 2**31 else np.int64)
    strips = _digits(numbers, fewest, widest, decimals)
    if not values.min(initial=0) >= 0:
        strips.insert(0, ((values < 0) & (sizes > 0)) * np.uint8(ord("-")))
    return strips if given is None else [strip * given for strip in strips]


def _digits(numbers: NDArray[Any], fewest: int, widest: int, decimals: int) -> Characters:
    """Numbers of `fewest` to `widest` digits, with a point before the last `decimals`.

    They are taken from the right: four characters at a time, while every number has as many.
    """
    always, ever = (digits + (decimals > 0) for digits in (fewest, widest))
    strips: Characters = []
    place = 0
    while place < ever:
        if place + 4 <= always:
            has_point = decimals and place <= decimals < place + 4
            table = _groups(place + 3 - decimals if has_point else None)
            if place + 4 == ever:  # These are the leftmost, so nothing need be divided off.
                return [table.take(numbers, mode="wrap"), *strips[::-1]]
            rest = numbers // len(table)
            strips.append(table.take(numbers - rest * len(table), mode="wrap"))
        elif decimals and place == decimals:
            rest = numbers
            strips.append(np.full(len(numbers), ord("."), np.uint8))
        else:
            rest = numbers // 10
            digits = (numbers - rest * 10).astype(np.uint8) + np.uint8(ord("0"))
            strips.append(digits if place < always else digits * (numbers > 0))
        numbers, place = rest, place + strips[-1].itemsize
    return strips[::-1]


def text_characters(texts: list[bytes]) -> Characters:
    """Encoded texts, padded to one width."""
    padded = np.array(texts, dtype=np.bytes_)
    return [padded.view(f"V{padded.itemsize}")]


def label_characters(values: Sequence[object], encode: Callable[[str], bytes]) -> Characters:
    """Values as text, with each distinct one encoded once. None is blank."""
    indices = {value: index for index, value in enumerate(dict.fromkeys(values))}
    distinct = text_characters([encode("" if value is None else str(value)) for value in indices])
    return taken(distinct, np.fromiter(map(indices.__getitem__, values), np.int64, len(values)))


def taken(column: Characters, rows: NDArray[Any] | slice) -> Characters:
    """The cells of those rows."""
    return [strip[rows] for strip in column]


def cell_texts(column: Characters) -> list[str]:
    """Each cell, none of which has a line break."""
    return joined_rows([column], [b"", b"\n"]).decode().split("\n")[:-1]


@dataclass(frozen=True)
class Lead:
    """The text that each row starts with, where that is the same from one table to the next."""

    lines: bytes
    runs: list[tuple[slice, int]]
    """The rows whose text has one width, and that width."""


def lead_of(column: Characters) -> Lead | None:
    """The column as a lead, unless its width changes too often for that to be quick."""
    lines = bytes(joined_rows([column], [b"", b"\n"]))
    ends = np.flatnonzero(np.frombuffer(lines, np.uint8) == ord("\n"))
    widths = np.diff(ends, prepend=-1) - 1
    cuts = np.flatnonzero(np.diff(widths, prepend=-1, append=-1)).tolist()
    if len(cuts) - 1 > _MOST_RUNS:
        return None
    return Lead(lines, [(slice(start, end), int(widths[start])) for start, end in pairwise(cuts)])


def joined_rows(
    columns: Sequence[Characters], between: Sequence[bytes], lead: Lead | None = None
) -> bytearray:
    """Each row's cells in turn, with one of `between` before each cell and the last after them.

    >>> days, rates = (number_characters(np.array([9.0, 10]), decimals) for decimals in (0, 1))
    >>> bytes(joined_rows([rates], [b",", b";"], lead_of(days)))
    b'9,9.0;10,10.0;'
    """
    blank_row, placed = b"", []
    for before, column in zip(between, columns, strict=False):
        blank_row += before
        for strip in column:
            placed.append((len(blank_row), strip))
            blank_row += bytes(strip.itemsize)
    blank_row += between[-1]
    if lead:
        text, runs = bytearray(_blank_rows(lead.lines, blank_row)), lead.runs
    else:
        count = len(columns[0][0])
        text, runs = bytearray(blank_row) * count, [(slice(0, count), 0)] if count else []

    start = 0
    for rows, width in runs:
        count, stride = rows.stop - rows.start, width + len(blank_row)
        for offset, strip in placed:
            np.ndarray(count, strip.dtype, text, start + width + offset, (stride,))[:] = strip[rows]
        start += count * stride
    return text.replace(b"\0", b"") if 0 in text else text


@lru_cache(maxsize=4)
def _blank_rows(lines: bytes, blank_row: bytes) -> bytes:
    return lines.replace(b"\n", blank_row)
