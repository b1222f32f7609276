"""Whole arrays of numbers as ASCII digits, without a Python call for each."""

from collections.abc import Callable, Sequence
from functools import cache

import numpy as np
from numpy.typing import NDArray

from curvecli.conventions.arrays import Floats
from curvecli.conventions.rounding import last_place_units

Characters = NDArray[np.uint8]
"""A row a value. Zero bytes are padding, to be dropped."""

_GROUP = 10_000
_EXACT = 2.0**53


@cache
def _groups() -> NDArray[np.uint32]:
    """The four digits of each number below 10,000, packed."""
    digits = np.arange(_GROUP)[:, None] // (1000, 100, 10, 1) % 10 + ord("0")
    return digits.astype(np.uint8).view(np.uint32).ravel()


def number_characters(values: Floats, decimals: int) -> Characters:
    """Each value with that many decimals; nothing for NaN.

    >>> number_characters(np.array([-0.125, 10.0, np.nan]), 2).tobytes().replace(b"\\0", b" ")
    b'- 0.13 10.00      '
    """
    with np.errstate(over="ignore", invalid="ignore"):
        units = last_place_units(values, decimals)
    size, missing = np.abs(units), np.isnan(units)
    size[missing] = 0
    largest = size.max(initial=0)
    if largest >= _EXACT:
        return text_characters(
            [f"{value:.{decimals}f}".replace("nan", "").encode() for value in values]
        )

    width = max(len(str(int(largest))), decimals + 1)
    rest, packed = size.astype(np.int64), np.empty((len(size), -(-width // 4)), np.uint32)
    for group in reversed(range(packed.shape[1])):
        above = rest // _GROUP
        packed[:, group] = _groups()[rest - above * _GROUP]
        rest = above
    digits = packed.view(np.uint8)[:, -width:]

    whole, signed = width - decimals, int((units < 0).any())
    characters = np.empty((len(size), signed + width + (decimals > 0)), np.uint8)
    if signed:
        characters[:, 0] = (units < 0) * ord("-")
    for index in range(whole):
        leading = index < whole - 1
        column = digits[:, index]
        characters[:, signed + index] = (
            column * (size >= 10.0 ** (width - 1 - index)) if leading else column
        )
    if decimals:
        characters[:, signed + whole] = ord(".")
        characters[:, -decimals:] = digits[:, whole:]
    characters[missing] = 0
    return characters


def text_characters(texts: list[bytes]) -> Characters:
    """Encoded texts, padded to one width."""
    padded = np.array(texts, dtype=np.bytes_)
    return padded.view(np.uint8).reshape(len(texts), padded.itemsize)


def label_characters(values: Sequence[object], encode: Callable[[str], bytes]) -> Characters:
    """Values as text, with each distinct one encoded once. None is blank."""
    indices = {value: index for index, value in enumerate(dict.fromkeys(values))}
    distinct = text_characters([encode("" if value is None else str(value)) for value in indices])
    return distinct[np.fromiter(map(indices.__getitem__, values), np.int64, len(values))]


def joined_rows(columns: Sequence[Characters], between: Sequence[bytes]) -> bytes:
    """Each row's cells in turn, with one of `between` before each cell and the last after them."""
    width = sum(column.shape[1] for column in columns) + sum(map(len, between))
    cells, end = np.empty((len(columns[0]), width), np.uint8), 0
    for index, text in enumerate(between):
        start, end = end, end + len(text)
        cells[:, start:end] = np.frombuffer(text, np.uint8)
        if index < len(columns):
            start, end = end, end + columns[index].shape[1]
            cells[:, start:end] = columns[index]
    return cells.tobytes().replace(b"\0", b"")
