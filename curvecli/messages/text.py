"""Users' text, made fit for a message or for comparing."""

import re
import unicodedata
from collections.abc import Sequence
from functools import lru_cache

from curvecli.messages.language import Text, joined

_BREAKS = re.compile("\r\n|[\t\n\r]")
_CONTROLS = re.compile("[\x00-\x08\x0b\x0c\x0e-\x1f\x7f-\x9f\u202a-\u202e\u2066-\u2069]")


def listed(items: Sequence[object], most: int = 6) -> str:
    """Items for a message, without flooding it.

    >>> listed(range(8), most=3)
    '0, 1, 2, … (8 in all)'
    """
    shown = joined(", ", items[:most])
    if len(items) <= most:
        return shown
    return Text("{shown}, … ({count:,} in all)", shown=shown, count=len(items))


def quoted(text: object, most: int = 60) -> str:
    """A user's text for a message, cut to a readable length."""
    whole = on_one_line(str(text))
    return f'"{whole}"' if len(whole) <= most else f'"{whole[:most]}…"'


def on_one_line(text: str) -> str:
    """The text with a space for each line break or tab."""
    return _BREAKS.sub(" ", text)


def harmless(text: str) -> str:
    """The text for a cell of a file: of the control characters, it keeps line breaks and tabs."""
    return _CONTROLS.sub("\ufffd", text)


def printable(text: str) -> str:
    r"""The text on one line, without the characters that a terminal would obey.

    >>> printable("two\r\nlines\tand\x1b[0m")
    'two lines and�[0m'
    """
    return harmless(on_one_line(text))


@lru_cache(maxsize=4096)
def plain(words: str) -> str:
    """Lower case, without accents, spaces or punctuation: the form in which names are compared.

    >>> plain(" Días  x Vencer ")
    'diasxvencer'
    """
    return "".join(c for c in unicodedata.normalize("NFKD", words).casefold() if c.isalnum())


def shortened(lines: Sequence[str], most: int, where: str = "") -> list[str]:
    """The first lines, and one that counts the rest and says `where` they are."""
    if len(lines) <= most:
        return list(lines)
    return [*lines[:most], Text("and {count:,} more{where}", count=len(lines) - most, where=where)]
