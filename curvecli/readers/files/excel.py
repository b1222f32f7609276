"""Workbooks (.xlsx, .xls, .ods) to rows of cells."""

import io
import zipfile
import zlib
from collections.abc import Callable, Iterator
from concurrent.futures import ThreadPoolExecutor
from contextlib import contextmanager
from functools import partial

from python_calamine import CalamineWorkbook, PasswordError, SheetTypeEnum, SheetVisibleEnum

from curvecli.errors import InputError
from curvecli.messages.language import Text
from curvecli.messages.library_errors import recognised
from curvecli.messages.text import listed, plain, quoted
from curvecli.readers.files.cells import Row
from curvecli.readers.files.csv_text import HEADER_WITHIN
from curvecli.readers.files.excel_formats import Marks, ods_marks, xls_marks, xlsx_marks
from curvecli.readers.files.sheet_cells import ODS_CONTENT, XLSX_BOOK, Parts
from curvecli.readers.files.source import MOST_BYTES, Source, too_large
from curvecli.readers.files.stray_cells import check_ods, check_xls, check_xlsx


def workbook_sheets(
    source: Source, wanted: str | None
) -> Iterator[tuple[str, str, Iterator[Row], int]]:
    """Each sheet's name, form and rows, and the number of the first row.

    The sheets are the one with that name or number, or else each visible one. Rows start at row 1,
    unless all in which a header is looked for are blank. Percentages and errors come as their text.
    """
    with _damage_reported(source):
        prepare = _checked(source)
        book = CalamineWorkbook.from_filelike(io.BytesIO(source.data))
        sheets = [one for one in book.sheets_metadata if one.typ == SheetTypeEnum.WorkSheet]
        names = [one.name for one in sheets if wanted or one.visible == SheetVisibleEnum.Visible]
    kind = "workbook" if prepare else "workbook without number formats"
    for name in [_named(wanted, names, source)] if wanted else names:
        with _damage_reported(source), ThreadPoolExecutor(1) as thread:
            found = thread.submit(prepare(name) if prepare else Marks)
            sheet, marks = book.get_sheet_by_name(name), found.result()
        if sheet.start is not None:
            skipped = sheet.start[0] if sheet.start[0] >= HEADER_WITHIN else 0
            rows = sheet.to_python(skip_empty_area=True) if skipped else sheet.iter_rows()
            marked = marks.apply(rows, skipped, sheet.start[1])
            yield name, f'{kind}, sheet "{name}"', marked, skipped + 1


def _checked(source: Source) -> Callable[[str], Callable[[], Marks]] | None:
    """Checks that the file is safe to open.

    It returns what checks that a sheet is safe to read, and gives the reader of its marks. That is
    None for `.xlsb`, whose cells only calamine reads.
    """
    if not source.data.startswith(b"PK"):
        check_xls(source.name, source.data)
        return lambda name: partial(xls_marks, source.data, name)
    _check_size(source)
    parts = Parts(source.data)
    if content := parts.read(ODS_CONTENT):
        check_ods(source.name, content)
        return lambda name: partial(ods_marks, content, name)

    def prepare(name: str) -> Callable[[], Marks]:
        xml = parts.xlsx_sheet(name)
        check_xlsx(source.name, name, xml)
        return partial(xlsx_marks, xml, parts.read("xl/styles.xml"))

    return prepare if XLSX_BOOK in parts else None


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
                # Reading to the end proves the size that the archive declares.
                while content.read(2**22):
                    pass
