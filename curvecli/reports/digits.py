"""Whole arrays of numbers as ASCII digits, without a Python call for each."""

from collections.abc import Callable, Sequence
from functools import cache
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
_SHORTEST_RUN = 500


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


def runs_of_one_width(columns: Sequence[Characters]) -> list[slice]:
    """The rows, cut where a number gains or loses a character, unless that happens often.

    Within such a run there is no padding, whose removal would take longer than all the rest.
    """
    count, cuts = len(columns[0][0]), set()
    narrow = [strip for column in columns for strip in column if strip.itemsize == 1]
    if count < 2 * _SHORTEST_RUN or not narrow:
        return [slice(0, count)]
    for strip in narrow:
        blank = strip.view(np.uint8) == 0
        if len(own := (blank[1:] != blank[:-1]).nonzero()[0]) > count // _SHORTEST_RUN:
            return [slice(0, count)]
        cuts.update((own + 1).tolist())
    kept = [cut for cut in sorted(cuts) if cut >= _SHORTEST_RUN]
    return [slice(*ends) for ends in pairwise([0, *kept, count])]


def joined_rows(columns: Sequence[Characters], between: Sequence[bytes]) -> bytes:
    """Each row's cells in turn, with one of `between` before each cell and the last after them."""
    return b"".join(row_blocks(columns, between))


def row_blocks(columns: Sequence[Characters], between: Sequence[bytes]) -> list[bytearray]:
    """`joined_rows`, in parts."""
    blocks = []
    for rows in runs_of_one_width(columns) if len(columns[0][0]) else ():
        blank_row, placed = b"", []
        for before, column in zip(between, columns, strict=False):
            blank_row += before
            for strip in taken(column, rows):
                if strip.itemsize > 1 or np.count_nonzero(strip):
                    placed.append((len(blank_row), strip))
                    blank_row += bytes(strip.itemsize)
        text = bytearray(blank_row := blank_row + between[-1]) * (rows.stop - rows.start)
        for offset, strip in placed:
            np.ndarray(strip.shape, strip.dtype, text, offset, (len(blank_row),))[:] = strip
        blocks.append(text.replace(b"\0", b"") if 0 in text else text)
    return blocks
