"""Bytes to text."""

import codecs

from curvecli.errors import InputError
from curvecli.messages.language import Text
from curvecli.messages.text import quoted
from curvecli.readers.files.source import Source

_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF8, "utf-8-sig"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)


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
