"""Workbooks (.xlsx, .xls, .ods) to rows of cells."""

import io
import re
import zipfile
import zlib
from collections.abc import Iterator
from concurrent.futures import ThreadPoolExecutor
from contextlib import contextmanager
from typing import IO

from python_calamine import CalamineWorkbook, PasswordError, SheetTypeEnum, SheetVisibleEnum

from curvecli.errors import InputError
from curvecli.messages.foreign import recognised
from curvecli.messages.language import Text
from curvecli.messages.text import listed, plain, quoted
from curvecli.readers.files.cells import Row
from curvecli.readers.files.excel_formats import Marks, marks_reader
from curvecli.readers.files.source import MOST_BYTES, Source, too_large

MOST_CELLS = 40_000_000
"""The reader lays out a sheet's whole rectangle, so one stray far cell could exhaust memory."""


def workbook_sheets(source: Source, wanted: str | None) -> Iterator[tuple[str, str, Iterator[Row]]]:
    """The name, form and rows of the sheet with that name or number, or else of each visible one.

    Rows start at row 1. Percentages and errors come as their text.
    """
    with _damage_reported(source):
        if source.data.startswith(b"PK"):
            _check_size(source)
        book = CalamineWorkbook.from_filelike(io.BytesIO(source.data))
        marks_of = marks_reader(source.data)
        sheets = [one for one in book.sheets_metadata if one.typ == SheetTypeEnum.WorkSheet]
        names = [one.name for one in sheets if wanted or one.visible == SheetVisibleEnum.Visible]
    kind = "workbook" if marks_of else "workbook without number formats"
    for name in [_named(wanted, names, source)] if wanted else names:
        # Each of the two unpacks the sheet, which takes most of their time.
        with _damage_reported(source), ThreadPoolExecutor(1) as thread:
            found = thread.submit(marks_of or (lambda _: Marks()), name)
            sheet, marks = book.get_sheet_by_name(name), found.result()
        if sheet.start is not None:
            yield name, f'{kind}, sheet "{name}"', marks.apply(sheet.iter_rows(), sheet.start[1])


def _named(wanted: str, names: list[str], source: Source) -> str:
    for name in names:
        if plain(name) == plain(wanted):
            return name
    if wanted in map(str, range(1, len(names) + 1)):
        return names[int(wanted) - 1]
    raise InputError(
        Text(
            "{name}: no sheet is named {wanted}; it has {names}",
            name=source.name,
            wanted=quoted(wanted),
            names=listed(names),
        )
    )


@contextmanager
def _damage_reported(source: Source) -> Iterator[None]:
    try:
        yield
    except (InputError, KeyboardInterrupt):
        raise
    except PasswordError as error:
        raise InputError(
            Text("{name}: the workbook is protected by a password", name=source.name)
        ) from error
    except BaseException as error:  # A panic in the Rust reader is not an Exception.
        cause = (
            Text("it is damaged or cut off")
            if isinstance(error, zlib.error)
            else recognised(str(error)[:80])
        )
        raise InputError(
            Text("{name}: cannot read it as a workbook ({cause})", name=source.name, cause=cause),
            Text("If it is cut off, fetch it again; if it is an archive, unpack it first"),
        ) from error


def _check_size(source: Source) -> None:
    with zipfile.ZipFile(io.BytesIO(source.data)) as archive:
        if sum(member.file_size for member in archive.infolist()) > MOST_BYTES:
            raise too_large(source.name, Text(", once unpacked"))
        for member in archive.infolist():
            with archive.open(member) as content:
                # Reading to the end also proves the size that the archive declares.
                if _extent(content) > MOST_CELLS:
                    raise InputError(
                        Text(
                            "{name}: a sheet spans more than the limit of {limit:,} cells",
                            name=source.name,
                            limit=MOST_CELLS,
                        ),
                        Text("Delete the stray cells far from the table, or save it as CSV"),
                    )


def _extent(content: IO[bytes]) -> int:
    """Rows times columns of a sheet's XML."""
    rows, widest, tail = 0, b"Z", b""
    while chunk := content.read(2**22):
        chunk, tail = tail + chunk, chunk[-200:]
        rows = max([rows, *map(int, re.findall(rb'row r="(\d{1,9})"', chunk))])
        position = 0
        while wider := _columns_past(widest).search(chunk, position):
            widest, position = wider[1], wider.end()
    return rows * sum((letter - 64) * 26**index for index, letter in enumerate(widest[::-1]))


def _columns_past(column: bytes) -> re.Pattern[bytes]:
    """Matches the reference of a cell to the right of `column`, so the scan stays in C."""
    later = [b"[A-Z]{%d,7}" % (len(column) + 1)] if len(column) < 7 else [b"(?!)"]
    for index, letter in enumerate(column):
        if letter < ord("Z"):
            later.append(
                b"%b[%c-Z][A-Z]{%d}" % (column[:index], letter + 1, len(column) - index - 1)
            )
    return re.compile(rb' r="(%b)\d' % b"|".join(later))
