"""Any file, told by its content rather than its name, as sheets of rows."""

import re
from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass

from curvecli.errors import InputError
from curvecli.messages.language import Text
from curvecli.readers.files.cells import Row
from curvecli.readers.files.csv_text import (
    SEPARATORS,
    decode,
    find_separator,
    split_lines,
    split_rows,
)
from curvecli.readers.files.json_parquet import json_rows, parquet_rows
from curvecli.readers.files.source import Source

_WORKBOOK = (b"PK\x03\x04", b"\xd0\xcf\x11\xe0")
_MARKUP = re.compile(r"\s*<(!doctype|html|head|body|table|meta|\?xml|!--|div|title)", re.IGNORECASE)


@dataclass(frozen=True)
class Sheet:
    """Rows to be read once."""

    name: str
    form: str
    rows: Iterable[Row]
    delimited: bool = False
    last_line: str = ""
    """What follows the last line end."""
    first_row: int = 1
    """The number of the first of `rows`. Any above it are blank."""


def read_sheets(
    source: Source, sheet: str | None, encoding: str | None, score: Callable[[Row], int]
) -> Iterator[Sheet]:
    """The sheets of a workbook, or a text file as one. `score` rates a row as a header."""
    if source.data.startswith(_WORKBOOK):
        from curvecli.readers.files.excel import workbook_sheets

        for name, form, rows, first_row in workbook_sheets(source, sheet):
            yield Sheet(name, form, rows, first_row=first_row)
    elif source.data.startswith(b"PAR1"):
        yield Sheet("", "Parquet", parquet_rows(source))
    elif source.data.startswith((b"\x1f\x8b", b"%PDF")):
        raise InputError(Text("{name}: a gzip archive or a PDF, not a table", name=source.name))
    else:
        yield _text_sheet(source, encoding, score)


def _text_sheet(source: Source, encoding: str | None, score: Callable[[Row], int]) -> Sheet:
    text, encoding = decode(source, encoding)
    if not text or text.isspace():
        raise InputError(Text("{name}: the file is empty", name=source.name))
    if _MARKUP.match(text):
        raise InputError(
            Text("{name}: this is a web page (HTML or XML), not a table", name=source.name),
            Text("The download may have failed; if it opens in Excel, save it from there as CSV"),
        )
    if re.match(r'\s*(\{\s*"|\[\s*\{)', text):
        return Sheet("", "JSON", json_rows(text, source.name))
    lines = split_lines(text)
    separator = find_separator(lines, score)
    form = f"{encoding}, {SEPARATORS[separator]}"
    return Sheet("", form, split_rows(lines, separator), True, lines[-1])
