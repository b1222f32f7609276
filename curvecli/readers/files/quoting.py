"""Lines with quotation marks to rows: a cell of several lines is one, and a stray mark is text."""

import csv
import re
from collections.abc import Iterator
from functools import cache
from typing import cast

from curvecli.readers.files.cells import Row

_INSIDE = r'[^"]*(?:""[^"]*)*'
_QUOTED = re.compile(f'"({_INSIDE})"')
_UNCLOSED = re.compile(_INSIDE)
_DIGIT = re.compile(r"\d")
_DITTO = '"'
_WIDE = 10
"""So many fields that a line of prose is unlikely to have as many."""


def split_quoted(lines: list[str], separator: str) -> Iterator[Row]:
    r"""A row for each record. `csv` reads those that are plainly one line, which is nearly all.

    >>> list(split_quoted(['A,1,"two', 'lines"', 'B,2,"', 'C,3,"'], ","))
    [['A', '1', 'two\nlines'], ['B', '2', '"'], ['C', '3', '"']]
    """
    start, width, dittos = 0, 0, separator + _DITTO
    while start < len(lines):
        rest = (lines[index] for index in range(start, len(lines)))
        reader = csv.reader(rest, delimiter=separator, skipinitialspace=True, strict=True)
        try:
            for count, cells in enumerate(reader, 1):
                if reader.line_num > count or (len(cells) < width and dittos in lines[start]):
                    break
                start, width = start + 1, len(cells) if len(cells) > 1 else width
                yield cast(Row, cells)
            else:
                return
        except csv.Error:
            pass
        cells, start = _record(lines, start, separator, width)
        width = len(cells) if len(cells) > 1 else width
        yield cast(Row, cells)


def _record(lines: list[str], start: int, separator: str, width: int) -> tuple[list[str], int]:
    """The cells of the record at `start`, and where the next starts.

    `width` is that of the row above.
    """
    at, fields = start, _fields(lines[start], separator, width)
    while (opening := _opening(fields, separator)) is not None:
        if not (closing := _closing(lines, at, separator)):
            break
        end, mark = closing
        after = _fields('""' + lines[end][mark:], separator)[1:]
        later = lines[at + 1 : end + 1]
        if _is_stray(fields, later, separator, width, opening + 1 + len(after)):
            break
        cell = "\n".join([separator.join(fields[opening:]), *later[:-1], later[-1][:mark]])
        at, fields = end, [*fields[:opening], cell, *after]
    if at == start and not any(map(_is_ditto, fields)):
        return _mended(lines[start], separator) or _unquoted(fields), at + 1
    return _unquoted(fields), at + 1


def _fields(line: str, separator: str, width: int = 0) -> list[str]:
    """The fields as written. Two marks are dittos, and not one cell, if that fills the row."""
    fields = _field_pattern(separator, False).findall(separator + line)
    if len(fields) < width:
        as_dittos = _field_pattern(separator, True).findall(separator + line)
        return as_dittos if len(as_dittos) == width else fields
    return fields


@cache
def _field_pattern(separator: str, dittos_first: bool) -> re.Pattern[str]:
    mark = re.escape(separator)
    whole = f'"(?:{_INSIDE}")??' if dittos_first else f'"{_INSIDE}"'
    # Spaces that separate count as one. Others are kept, since they may be inside a cell.
    lead = " +(" if separator == " " else f"{mark}( *"
    return re.compile(f"{lead}(?:{whole}(?={mark}|$)|[^{mark}]*))")


def _is_ditto(field: str) -> bool:
    return field.strip() == _DITTO


def _unquoted(fields: list[str]) -> list[str]:
    bare = (field.lstrip(" ") for field in fields)
    return [
        found[1].replace('""', '"') if (found := _QUOTED.fullmatch(one)) else one for one in bare
    ]


def _opening(fields: list[str], separator: str) -> int | None:
    """The field that starts with a mark which its line does not close."""
    for index in reversed(range(len(fields))):
        if fields[index].count('"') % 2:
            rest = separator.join(fields[index:]).lstrip(" ")
            return index if rest[0] == '"' and _UNCLOSED.fullmatch(rest, 1) else None
    return None


def _closing(lines: list[str], start: int, separator: str) -> tuple[int, int] | None:
    """The line of the next mark after line `start`, and the place past it, if it ends a field."""
    for end in range(start + 1, len(lines)):
        if '"' in lines[end] and (mark := lines[end].replace('""', "..").find('"') + 1):
            return (end, mark) if lines[end][mark : mark + 1] in ("", separator) else None
    return None


def _is_stray(first: list[str], later: list[str], separator: str, width: int, joined: int) -> bool:
    """Whether the lines are rows of their own, and not one row of `joined` fields.

    They are if the first and the last are both whole rows of one kind. Where rows leave out their
    blank fields, it is enough that both have a ditto in one column, or that a row lies between.
    """
    last = _fields(later[-1], separator, width)
    columns = zip(first, last, strict=False)
    if min(len(first), len(last)) > 1 and any(_is_ditto(a) and _is_ditto(b) for a, b in columns):
        return True
    if len(first) not in (width, joined) or len(first) < 2:
        return False
    has_ditto = any(map(_is_ditto, first))
    if len(last) == len(first) and (has_ditto or any(map(_is_ditto, last))):
        return True
    others = later if has_ditto or len(first) >= _WIDE else later[-1:]
    return any(_are_alike(first, _fields(line, separator)) for line in others)


def _are_alike(one: list[str], other: list[str]) -> bool:
    """Two rows of a table have digits in some column. Prose with a few commas seldom does."""
    return len(one) == len(other) and any(
        _DIGIT.search(a) and _DIGIT.search(b) for a, b in zip(one, other, strict=True)
    )


def _mended(line: str, separator: str) -> list[str] | None:
    """The cells of a line with text after a closing mark, or of quoted fields that lack a mark."""
    if line.count('"') % 2 == 0 and len(line) < csv.field_size_limit():
        return next(csv.reader([line], delimiter=separator, skipinitialspace=True))
    if len(fields := line.split(f'"{separator}"')) > line.count(separator) / 2:
        return [fields[0].removeprefix('"'), *fields[1:]]
    return None
