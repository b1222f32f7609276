"""A text file to rows of cells: its encoding, its lines and its separator."""

import codecs
import re
from collections.abc import Callable, Iterator
from functools import cache
from itertools import repeat
from typing import cast

from curvecli.errors import InputError
from curvecli.messages.language import Text
from curvecli.messages.text import quoted
from curvecli.readers.files.cells import Row
from curvecli.readers.files.quoting import split_quoted
from curvecli.readers.files.source import Source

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
_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF8, "utf-8-sig"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)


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


def decode(source: Source, encoding: str | None) -> tuple[str, str]:
    """The text and its encoding: the one marked, else the one given, else the one that fits."""
    marked = next((name for mark, name in _MARKS if source.data.startswith(mark)), None)
    stated = marked or encoding or _unmarked_utf16(source.data[:4000])
    for name in [stated] if stated else ["utf-8", "windows-1252", "latin-1"]:
        try:
            text = source.data.decode(name)
        except UnicodeError:
            continue
        except (LookupError, ValueError) as error:
            raise InputError(
                Text("input.encoding: no encoding is named {name}", name=quoted(name))
            ) from error
        if "\0" in text:
            raise InputError(
                Text("{name}: not a table: it holds binary data, or is damaged", name=source.name)
            )
        return text, name.removesuffix("-sig")
    raise InputError(
        Text("{name}: not valid {stated}; it may be cut off", name=source.name, stated=stated),
        Text("Fetch the file again")
        if marked or not encoding
        else Text(
            "If it is in another encoding, name that one, as in --set input.encoding=windows-1252"
        ),
    )


def _unmarked_utf16(head: bytes) -> str | None:
    """In UTF-16, every other byte of Latin text is zero."""
    even, odd = head[0::2].count(0), head[1::2].count(0)
    if max(even, odd) > len(head) / 3 and min(even, odd) < len(head) / 20:
        return "utf-16-le" if odd > even else "utf-16-be"
    return None
