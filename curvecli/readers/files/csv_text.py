"""Text to rows of cells."""

import re
from collections.abc import Callable, Iterator
from functools import cache
from itertools import repeat
from typing import cast

from curvecli.readers.files.cells import Row
from curvecli.readers.files.quoting import split_quoted

SEPARATORS = {
    ",": "commas",
    ";": "semicolons",
    "\t": "tabs",
    "|": "pipes",
    "  ": "aligned spaces",
    " ": "spaces",
}
HEADER_WITHIN = 500
"""The rows in which a header is looked for."""

_SPACES = ("  ", " ")
_LONGEST_HEADER = 100_000


def split_lines(text: str) -> list[str]:
    """Lines ended by LF, CRLF, CR, or the CR CR LF of a doubly converted file."""
    text = text.rstrip("\x1a")
    if "\r" in text:
        lines = text.split("\r\n")
        if not any("\r" in line or "\n" in line for line in lines):
            return lines
        text = text.replace("\r\r\n", "\n").replace("\r\n", "\n").replace("\r", "\n")
    return text.split("\n")


def find_separator(lines: list[str], score: Callable[[Row], int]) -> str:
    """The separator that `sep=` declares, else the one that best splits a header."""
    if declared := re.fullmatch(r'"?sep=(.)"?\W*', lines[0], re.IGNORECASE):
        lines[0] = ""
        if declared[1] in SEPARATORS:
            return declared[1]
    head = [line for line in lines[:HEADER_WITHIN] if len(line) < _LONGEST_HEADER]

    @cache
    def merit(separator: str) -> tuple[int, int]:
        if not any(separator in line for line in head):
            return 0, 0
        if separator not in _SPACES:
            rows = list(split_rows(head, separator))
            return next(filter(None, map(score, rows)), 0), sum(len(row) > 1 for row in rows)
        # A header that holds one of the other separators is not split at its spaces.
        own = [line for line in head if line.strip() and not re.search("[,;|]", line)]
        widths = [len(_split_line(line, separator)) for line in own]
        headers = (
            _split_line(line, separator)
            for line, width, below in zip(own, widths, [*widths[1:], None], strict=False)
            if separator == "  " or below in (width, None) or not re.search(r"\S(\t|  )", line)
        )
        aligned = sum(width > 1 for width in widths) if separator == "  " else 0
        return next(filter(None, map(score, headers)), 0), aligned

    marked = max((separator for separator in SEPARATORS if separator not in _SPACES), key=merit)
    return marked if merit(marked)[0] else max((marked, *_SPACES), key=merit)


def _split_line(line: str, separator: str) -> Row:
    return next(split_rows([line], separator))


def split_rows(lines: list[str], separator: str) -> Iterator[Row]:
    """A row for each record. A stray quote damages its own row and does not swallow later ones."""
    if separator == "  ":
        return (cast(Row, re.split(r"\s{2,}", line.strip())) for line in lines)
    if separator == " ":
        lines = [line.replace("\t", " ").strip() for line in lines]
    elif not any('"' in line for line in lines):
        return cast(Iterator[Row], map(str.split, lines, repeat(separator)))
    return split_quoted(lines, separator)
