"""Telling a title or a note from a row of data, even a damaged one.

A note taken for data gets an error; data taken for a note is lost. So doubt goes to data.
"""

import re
from itertools import islice

from curvecli.messages.text import plain
from curvecli.readers.files.cells import Row, is_error, is_figure, is_prose, text

OPENS_A_NOTE = re.compile(
    r"\s*(#\s|\d+/\s|(fuentes?|sources?|notas?|notes?)\s*(:|$)|((sub|gran |grand )?total(es)?"
    r"|suma?|promedio|average|mean|media|registros|count)\b\D*$)",
    re.IGNORECASE,
)


def words(row: Row) -> str:
    """A row's cells as one line of text."""
    return " ".join(islice(filter(None, map(text, row)), 20))[:300]


def has_figure(row: Row, indices: list[int]) -> bool:
    """Whether any of those cells is a number or a date, or was one before Excel broke it."""
    cells = [row[index] for index in indices if index < len(row)]
    return any(is_figure(cell) or is_error(cell) for cell in cells)


def is_note(row: Row, figures: list[int], fields: dict[str, int], above: Row, spaced: bool) -> bool:
    """`figures` are the columns of numbers and dates, and `above` the last row of data."""
    filled = [index for index, cell in enumerate(row) if text(cell)]
    opening = text(row[filled[0]])
    if OPENS_A_NOTE.match(opening) or not any(plain(text(row[index])[:50]) for index in filled):
        return True
    if filled[0] in figures and (is_prose(opening) or re.fullmatch(r"\d+ [^\W\d]{7,}", opening)):
        return True
    stray_date = "date" not in fields and re.match(r"\d{1,4}[-/]\w{1,3}[-/]\d\d", opening)
    if len(filled) == 1 and stray_date:
        return True
    odd_width = len(row) != len(above) and not _starts_like(row, above)
    if odd_width and "_" not in opening and (is_prose(words(row)) if spaced else " " in opening):
        return spaced or len(row) <= 2 or not has_figure(row, figures)
    if fields.get("type") in filled[1:] or has_figure(row, figures):
        return False
    return opening.count("_") < 2 and not _starts_like(row, above)


def _starts_like(row: Row, above: Row) -> bool:
    """Whether a row opens as the one above does, as a row that was cut short would."""
    opening, earlier = (next(filter(None, map(text, cells)), "") for cells in (row, above))
    return " " not in opening and earlier.startswith(opening[:3])
