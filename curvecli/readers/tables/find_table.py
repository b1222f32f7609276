"""The table in a sheet: under its titles, over its notes, and through its stacked blocks."""

from collections.abc import Iterator
from itertools import chain, islice, product

from curvecli.errors import InputError
from curvecli.errors.advice import set_option
from curvecli.messages.language import Text, joined
from curvecli.messages.text import listed, plain, quoted
from curvecli.readers.files.cells import Row, is_figure, text
from curvecli.readers.files.csv_text import HEADER_WITHIN
from curvecli.readers.files.sheets import Sheet, read_sheets
from curvecli.readers.files.source import Source
from curvecli.readers.tables.blocks import read_block
from curvecli.readers.tables.header import find_header, find_headless, header_score, is_damaged_row
from curvecli.readers.tables.layouts import Schema
from curvecli.readers.tables.note_rows import words
from curvecli.readers.tables.raw_table import RawTable


class NoHeaderError(InputError):
    """The file is readable, but holds no table of the kind asked for."""


def read_tables(
    source: Source, schema: Schema, sheet: str | None = None, encoding: str | None = None
) -> list[RawTable]:
    """The table of each sheet that has one, and at least one."""
    if source.tables is None:
        return _parse_tables(source, schema, sheet, encoding)
    if (key := repr((schema, sheet, encoding))) not in source.tables:
        source.tables[key] = _parse_tables(source, schema, sheet, encoding)
    return [table.copy() for table in source.tables[key]]


def _parse_tables(
    source: Source, schema: Schema, sheet: str | None, encoding: str | None
) -> list[RawTable]:
    tables: list[RawTable] = []
    glimpse: list[str] = []
    headed = False
    for one in read_sheets(source, sheet, encoding, lambda row: header_score(row, schema)):
        rows = iter(one.rows)
        head = list(islice(rows, HEADER_WITHIN))
        table = _read_table(source.name, one, head, rows, schema)
        headed = headed or table is not None
        glimpse = glimpse or ([] if headed else likeliest_header(head))
        if table:
            tables.append(table)
    if tables:
        return tables
    if headed:
        raise InputError(
            Text(
                "{name}: there is a header, but no rows of {what}",
                name=source.name,
                what=schema.what,
            )
        )
    if not glimpse:
        raise InputError(Text("{name}: the file is empty", name=source.name))
    groups = (joined(Text(" or "), map(Text, group[:4])) for group in schema.needs)
    needed = joined(Text(" and "), (Text("a column of {fields}", fields=one) for one in groups))
    raise NoHeaderError(
        Text(
            "{name}: found no header of {what}, with {needed}; it has {glimpse}",
            name=source.name,
            what=schema.what,
            needed=needed,
            glimpse=listed([quoted(cell, 30) for cell in glimpse], 8),
        ),
        _naming_hint(glimpse, schema) if schema.takes_chosen else "",
    )


def only_table(tables: list[RawTable], key: str = "input.sheet") -> RawTable:
    """The one table; a choice between sheets is the user's to make."""
    if len(tables) > 1:
        raise InputError(
            Text(
                "{name}: more than one sheet could be meant: {tables}",
                name=tables[0].name,
                tables=listed([quoted(table.sheet) for table in tables]),
            ),
            Text("Choose one, as in {option}", option=set_option(key, tables[0].sheet))
            if key
            else Text("Save the one that is meant by itself"),
        )
    return tables[0]


def likeliest_header(head: list[Row]) -> list[str]:
    """The first of the rows that fill the most cells."""
    fullest: list[str] = []
    for row in head:
        if len(row) - row.count("") > len(fullest):
            fullest = max(fullest, list(filter(None, map(text, row))), key=len)
    return fullest


def _naming_hint(headings: list[str], schema: Schema) -> str:
    """Pairs each missing field with a heading that holds one of its words, or else any other."""
    found = {schema.ranked[plain(one)][1] for one in headings if plain(one) in schema.ranked}
    unknown = [one for one in headings if plain(one) not in schema.ranked and not is_figure(one)]
    options = []
    for group in reversed(schema.needs):
        if found.isdisjoint(group):
            words = {word: field for word, (_, field) in schema.ranked.items() if field in group}
            pairs = product(unknown, [word for word in words if len(word) > 3])
            alike = [(words[word], heading) for heading, word in pairs if word in plain(heading)]
            if not unknown:
                return Text("Add a header row, such as days,yield")
            field, heading = alike[0] if alike else (group[0], unknown[0])
            unknown.remove(heading)
            options.append(set_option(f"input.columns.{field}", heading))
    return (
        Text("Say which column holds what, as in {options}", options=" ".join(options))
        if options
        else ""
    )


def _read_table(
    name: str, sheet: Sheet, head: list[Row], rest: Iterator[Row], schema: Schema
) -> RawTable | None:
    top = sheet.first_row
    for find, own_row in ((find_header, 1), (find_headless, 0)):
        for found, row in enumerate(head):
            if header := find(row, schema):
                start = found
                while not own_row and start and is_damaged_row(head[start - 1], header):
                    start -= 1
                table = RawTable(name, sheet.name, sheet.form, header.layout)
                titles = (words(title) for title in head[:start])
                table.titles = [(0, at, line) for at, line in enumerate(titles, top) if line]
                rows = enumerate(chain(head[start + own_row :], rest), start + own_row + top)
                while header:
                    header = read_block(table, header, rows, schema, sheet)
                return table
    return None
