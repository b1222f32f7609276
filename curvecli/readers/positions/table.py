"""The rows of a file of positions. No row that could be a position is taken for a note."""

import re
from dataclasses import dataclass, field
from itertools import chain, islice
from operator import itemgetter

from curvecli.errors import InputError
from curvecli.messages.language import Text
from curvecli.messages.text import listed, quoted
from curvecli.portfolio.positions import MOST_POSITIONS
from curvecli.readers.files.cells import Cell, Row, text
from curvecli.readers.files.csv_text import HEADER_WITHIN, SEPARATORS
from curvecli.readers.files.sheets import Sheet, read_sheets
from curvecli.readers.files.source import Source
from curvecli.readers.tables.find_table import likeliest_header
from curvecli.readers.tables.header import Header, find_header, header_score
from curvecli.readers.tables.layouts import POSITIONS
from curvecli.readers.tables.note_rows import OPENS_A_NOTE, words
from curvecli.readers.tables.raw_table import RawTable

OTHER = "other:"
"""Starts the field of a column that is only carried through."""

_TELLING = ("instrument", "type", "issuer", "series", "index")
_AMOUNTS = ("quantity", "notional")
_TOTAL = re.compile(r"(sub|gran |grand )?total|suma?\b", re.IGNORECASE)


@dataclass
class PositionTable(RawTable):
    """A table, with what lies around its cells and can show that it is damaged."""

    totals: list[tuple[int, int, dict[str, Cell]]] = field(default_factory=list)
    """For each row of totals: how many rows come before it, its number, and its amounts."""
    beside_amounts: dict[str, tuple[str, list[str]]] = field(default_factory=dict)
    """Where cells end at commas: the heading and the cells to the right of each amount."""
    overflowing: set[int] = field(default_factory=set)
    """There, the rows that have something past the last heading."""


def position_tables(source: Source, encoding: str | None) -> list[PositionTable]:
    """A table for each header of positions, on whichever sheet it is."""
    tables, glimpse = list[PositionTable](), list[str]()
    for sheet in read_sheets(source, None, encoding, lambda row: header_score(row, POSITIONS)):
        rows = iter(sheet.rows)
        head = list(islice(rows, HEADER_WITHIN))
        glimpse = glimpse or likeliest_header(head)
        for start, row in enumerate(head):
            if header := find_header(row, POSITIONS):
                numbered = enumerate(chain(head[start + 1 :], rows), start + 1 + sheet.first_row)
                while header:
                    table, header = _read_block(source.name, sheet, header, numbered)
                    tables += [table] if len(table) else []
                    refuse_too_many(sum(map(len, tables)))
                glimpse = ["-"]
                break
    if tables:
        return tables
    if glimpse in ([], ["-"]):
        raise InputError(Text("{name}: there are no rows of positions", name=source.name))
    raise InputError(
        Text(
            "{name}: found no header of positions; it has {glimpse}",
            name=source.name,
            glimpse=listed([quoted(cell, 30) for cell in glimpse], 8),
        ),
        Text("Bonds need instrument,quantity, and swaps index,start,tenor,rate,notional,pay"),
    )


def refuse_too_many(count: int) -> None:
    """Stops at the limit, before the rest is read."""
    if count > MOST_POSITIONS:
        raise InputError(
            Text(
                "there are more than the limit of {limit:,} positions",
                limit=MOST_POSITIONS,
            ),
            Text("Value the portfolio in parts, or add up the rows of each security"),
        )


def _read_block(
    name: str, sheet: Sheet, header: Header, rows: "enumerate[Row]"
) -> tuple[PositionTable, Header | None]:
    """The rows under one header, and the next header."""
    if header.twice:
        heading = quoted(header.headings[header.twice[0][0]])
        raise InputError(
            Text("{name}: two columns are headed {heading}", name=name, heading=heading),
            Text("Rename or remove one of them"),
        )
    table, width = PositionTable(name, sheet.name, sheet.form, header.layout), len(header.row)
    positions, picked, following = _with_others(header), [], None
    telling = [positions[one] for one in _TELLING if one in positions]
    amount_fields = [one for one in _AMOUNTS if one in positions]
    amounts = [positions[one] for one in amount_fields]
    named = max(positions.values()) + 1
    for number, given in rows:
        row = given if len(given) >= width else given + [""] * (width - len(given))
        amount = row[amounts[0]]
        plainly_data = (type(amount) is not str or amount[:1].isdigit()) and "_" in str(
            row[telling[0]]
        )
        if not plainly_data:
            if not words(row):
                continue
            if row == header.row:
                table.blocks.append(len(table))
                continue
            if not any(text(row[at])[:1].isdigit() for at in amounts) and (
                following := find_header(given, POSITIONS)
            ):
                break
            if _is_note(row, telling, amounts):
                table.titles.append((len(table), number, words(row)))
                if _TOTAL.match(words(row)):
                    cells = {one: row[positions[one]] for one in amount_fields}
                    table.totals.append((len(table), number, cells))
                continue
        if sheet.delimited and (len(given) < named or any(map(text, given[width:]))):
            table.ragged[len(table)] = (len(given), named)
        table.rows.append(number)
        picked.append(row)
        refuse_too_many(len(picked))
    for own, index in positions.items():
        table.headings[own] = text(header.row[index])
        table.cells[own] = list(map(itemgetter(index), picked))
    if sheet.form.endswith(SEPARATORS[","]):
        table.beside_amounts = {
            own: (text(header.row[index + 1]), [text(row[index + 1]) for row in picked])
            for own, index in zip(amount_fields, amounts, strict=True)
            if index + 1 < width
        }
        if named < width:
            table.overflowing = {at for at, row in enumerate(picked) if words(row[named:])}
    return table, following


def _with_others(header: Header) -> dict[str, int]:
    positions, used = dict(header.positions), set(header.positions.values())
    for index, cell in enumerate(header.row):
        if index not in used and (heading := text(cell)[:200]):
            repeat = f" ({index + 1})" if OTHER + heading in positions else ""
            positions[OTHER + heading + repeat] = index
    return dict(sorted(positions.items(), key=itemgetter(1)))


def _is_note(row: Row, telling: list[int], amounts: list[int]) -> bool:
    """A total, or a title or a footnote that stands alone in its row."""
    filled = [cell for cell in map(text, row) if cell]
    names = [cell for index in telling if (cell := text(row[index]))]
    if OPENS_A_NOTE.match(filled[0]) and "_" not in filled[0] and names in ([], filled[:1]):
        return True
    alone = len(filled) == 1 and not any(text(row[index]) for index in amounts)
    return alone and "_" not in filled[0] and (" " in filled[0] or not names)
