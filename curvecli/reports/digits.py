"""Whole arrays of numbers as ASCII digits, without a Python call for each."""

from collections.abc import Callable, Sequence
from functools import cache

import numpy as np
from numpy.typing import NDArray

from curvecli.conventions.arrays import Floats, Ints
from curvecli.conventions.rounding import last_place_units

Characters = NDArray[np.uint8]
"""A row a value. Zero bytes are padding, to be dropped."""

_GROUP = 10_000
_EXACT = 2.0**53
_WORDS = (8, np.uint64), (4, np.uint32), (2, np.uint16), (1, np.uint8)
_WIDEST_BY_WORDS = 24


@cache
def _groups(point: int | None) -> NDArray[np.uint32]:
    """Four characters for each number, packed: four digits, or three with a point at that index."""
    digits = np.arange(_GROUP)[:, None] // (1000, 100, 10, 1) % 10 + ord("0")
    if point is not None:
        digits = np.insert(digits[:1000, 1:], point, ord("."), axis=1)
    return digits.astype(np.uint8, order="C").view(np.uint32).ravel()


def number_characters(values: Floats, decimals: int) -> Characters:
    """Each value with that many decimals; nothing for NaN.

    >>> number_characters(np.array([-0.125, 10.0, np.nan]), 2).tobytes().replace(b"\\0", b" ")
    b'- 0.13 10.00      '
    """
    with np.errstate(over="ignore", invalid="ignore"):
        units = last_place_units(values, decimals)
    least, most = units.min(initial=0), units.max(initial=0)
    missing = np.isnan(units) if np.isnan(least) else None
    if missing is not None:
        units[missing] = 0
        least, most = units.min(), units.max()
    if max(most, -least) >= _EXACT:
        return text_characters(
            [f"{value:.{decimals}f}".replace("nan", "").encode() for value in values]
        )

    size = np.abs(units).astype(np.int64) if least < 0 else units.astype(np.int64)
    width, signed = max(len(str(int(max(most, -least)))), decimals + 1), int(least < 0)
    characters = _digits(size, signed + width + (decimals > 0), decimals)
    if signed:
        characters[:, 0] = (units < 0) * ord("-")
    for index in range(width - decimals - 1):
        characters[:, signed + index] *= size >= 10 ** (width - 1 - index)
    if missing is not None:
        characters[missing] = 0
    return characters


def _digits(numbers: Ints, width: int, decimals: int) -> Characters:
    """That many characters of each number, with leading zeros, looked up four at a time."""
    count = -(-width // 4)
    packed = np.empty((len(numbers), count), np.uint32)
    for from_end in range(count):
        table = _groups(3 - decimals % 4 if decimals and from_end == decimals // 4 else None)
        own = numbers
        if from_end < count - 1:
            numbers = own // len(table)
            own = own - numbers * len(table)
        packed[:, -1 - from_end] = table.take(own)
    return packed.view(np.uint8)[:, -width:]


def _copy(target: Characters, source: Characters) -> None:
    """`target[:] = source`, a whole word at a time, since numpy is slow along short rows."""
    start, width = 0, source.shape[1]
    if width > _WIDEST_BY_WORDS:
        target[:] = source
        return
    for size, word in _WORDS:
        while width - start >= size:
            part = slice(start, start := start + size)
            target[:, part].view(word)[:, 0] = source[:, part].view(word)[:, 0]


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
    blank_row = b"".join(
        text + bytes(column.shape[1]) for text, column in zip(between, columns, strict=False)
    )
    text = bytearray(blank_row + between[-1]) * len(columns[0])
    cells, end = np.frombuffer(text, np.uint8).reshape(-1, len(blank_row) + len(between[-1])), 0
    for before, column in zip(between, columns, strict=False):
        start, end = end + len(before), end + len(before) + column.shape[1]
        _copy(cells[:, start:end], column)
    return bytes(text).replace(b"\0", b"")
