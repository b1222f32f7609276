"""The table in a sheet: under its titles, over its notes, and through its stacked blocks."""

import re
from collections.abc import Iterator
from dataclasses import dataclass, field
from itertools import chain, islice
from operator import itemgetter

from curvecli.errors import InputError, listed, quoted
from curvecli.inputs.cells import Cell, Row, is_figure, is_prose, plain, text
from curvecli.inputs.delimited import HEADER_WITHIN
from curvecli.inputs.headers import Header, find_header, find_headless, header_score
from curvecli.inputs.layouts import Layout, Schema
from curvecli.inputs.sheets import Sheet, read_sheets
from curvecli.inputs.source import Source

_LABELS = frozenset(("instrument", "type", "issuer", "series", "day_count", "where"))
_NOTE = re.compile(
    r"\s*(#[^N]|\*+\s|\d+/\s|(fuentes?|sources?|notas?|notes?)\s*(:|$)"
    r"|(sub|gran |grand )?(total(es)?|suma?|promedio|average|mean|media)( general)?\s*:?\s*$)",
    re.IGNORECASE,
)
_DIGITS = frozenset("0123456789")


class NoHeaderError(InputError):
    """The file is readable, but holds no table of the kind asked for."""


@dataclass
class Table:
    """Raw cells by field. Each list has an entry for each row of data."""

    name: str
    sheet: str
    form: str
    layout: Layout
    headings: dict[str, str] = field(default_factory=dict)
    cells: dict[str, list[Cell]] = field(default_factory=dict)
    rows: list[int] = field(default_factory=list)
    """Row numbers, as a spreadsheet shows them."""
    titles: list[tuple[int, int, str]] = field(default_factory=list)
    """Rows of words: how many rows of data come before each, its row number, and its text."""
    ragged: dict[int, tuple[int, int]] = field(default_factory=dict)
    """For a row with too many or too few fields: how many it has, and how many it should."""
    melted: list[str] = field(default_factory=list)
    """For a wide table made long, the heading that each value stood under."""

    def __len__(self) -> int:
        return len(self.rows)

    def place(self, index: int, name: str | None = None) -> str:
        """Where a row or a cell is, for a message."""
        sheet = f', sheet "{self.sheet}"' if self.sheet else ""
        heading = self.headings.get(name or "")
        if self.melted and name not in (None, "date"):
            heading = self.melted[index]
        column = f', column "{heading}"' if heading else ""
        return f"{self.name}{sheet}, row {self.rows[index]}{column}"

    def texts(self, name: str) -> list[str]:
        """A column as text, blank if the table lacks it."""
        if name not in self.cells:
            return [""] * len(self)
        known = {cell: text(cell) for cell in set(self.cells[name])}
        return [known[cell] for cell in self.cells[name]]

    def take(self, indices: list[int]) -> "Table":
        """The table of those rows alone."""
        if len(indices) == len(self):
            return self
        return Table(
            self.name,
            self.sheet,
            self.form,
            self.layout,
            self.headings,
            {name: [cells[i] for i in indices] for name, cells in self.cells.items()},
            [self.rows[i] for i in indices],
            self.titles,
            {new: self.ragged[old] for new, old in enumerate(indices) if old in self.ragged},
            [self.melted[i] for i in indices] if self.melted else [],
        )


def read_tables(
    source: Source, schema: Schema, sheet: str | None = None, encoding: str | None = None
) -> list[Table]:
    """The table of each sheet that has one, and at least one."""
    tables, glimpse, headed = [], "", False
    for one in read_sheets(source, sheet, encoding, lambda row: header_score(row, schema)):
        rows = iter(one.rows)
        head = list(islice(rows, HEADER_WITHIN))
        table = _read_table(source.name, one, head, rows, schema)
        headed = headed or table is not None
        glimpse = glimpse or _likeliest_header(head)
        if table:
            tables.append(table)
    if tables:
        return tables
    if headed:
        raise InputError(f"{source.name}: there is a header, but no rows of {schema.what}")
    if not glimpse:
        raise InputError(f"{source.name}: the file is empty")
    needed = " and ".join(f"a column of {' or '.join(group[:4])}" for group in schema.needs)
    raise NoHeaderError(
        f"{source.name}: found no header of {schema.what}, with {needed}; it has {glimpse}",
        "Add a header, or name the columns: --set 'input.columns={days: HEADING, yield: HEADING}'"
        if "yield" in schema.headings
        else "",
    )


def only_table(tables: list[Table], key: str = "input.sheet") -> Table:
    """The one table; a choice between sheets is the user's to make."""
    if len(tables) > 1:
        raise InputError(
            f"{tables[0].name}: more than one sheet could be meant:"
            f" {listed([quoted(table.sheet) for table in tables])}",
            f"Choose one with --set {key}=NAME" if key else "Save the one that is meant by itself",
        )
    return tables[0]


def _likeliest_header(head: list[Row]) -> str:
    filled = max(([text(cell) for cell in row if text(cell)] for row in head), key=len, default=[])
    return listed([quoted(cell, 30) for cell in filled], 8)


def _read_table(
    name: str, sheet: Sheet, head: list[Row], rest: Iterator[Row], schema: Schema
) -> Table | None:
    for find, own_row in ((find_header, 1), (find_headless, 0)):
        for start, row in enumerate(head):
            if header := find(row, schema):
                table = Table(name, sheet.name, sheet.form, header.layout)
                titles = (_words(title) for title in head[:start])
                table.titles = [
                    (0, number, words) for number, words in enumerate(titles, 1) if words
                ]
                rows = enumerate(chain(head[start + own_row :], rest), start + own_row + 1)
                while header:
                    header = _read_block(table, header, rows, schema, sheet.delimited)
                return table
    return None


def _read_block(
    table: Table, header: Header, rows: Iterator[tuple[int, Row]], schema: Schema, delimited: bool
) -> Header | None:
    """Adds the rows under one header, and returns the next header if there is one."""
    if header.twice:
        raise InputError(
            f"{table.name}: two columns are headed {quoted(header.twice[0])}",
            "Rename or remove one of them",
        )
    width, positions = len(header.row), header.positions
    named = max(max(positions.values()) + 1, _filled_width(header.row))
    figures = [place for name, place in positions.items() if name.split(":")[0] not in _LABELS]
    needed = [[positions[name] for name in group if name in positions] for group in schema.needs]
    probes = [next((place for place in group if place in figures), group[0]) for group in needed]
    one, other, first = probes[0], probes[-1], min(positions.values())
    pick, picked = itemgetter(*positions.values()), []
    following, last, lead = None, None, None

    for number, row in rows:
        # Nearly every row of a large file is plainly data, and is spared the slower questions.
        plainly_data = (
            len(row) == width
            and (type(a := row[one]) is not str or a[:1] in _DIGITS)
            and (type(b := row[other]) is not str or b[:1] in _DIGITS)
            and not (type(c := row[first]) is str and (" " in c or _NOTE.match(c)))
        )
        if not plainly_data:
            if not (words := _words(row)) or row == header.row:
                continue
            if following := _next_header(row, figures, schema):
                break
            if _is_note(row, header, figures, lead, table.form.endswith(", spaces")):
                table.titles.append((len(table.rows), number, words))
                continue
            if delimited and (len(row) < named or _filled_width(row) > width):
                table.ragged[len(table.rows)] = (len(row), named)
            row = row + [""] * (width - len(row))
        table.rows.append(number)
        picked.append(pick(row))
        last, lead = len(table.rows) - 1, row[first]

    if last is not None and not following:
        _check_not_cut_off(table, last)
    _add_columns(table, header, picked)
    return following


def _add_columns(table: Table, header: Header, picked: list[tuple[Cell, ...]]) -> None:
    before = len(table.rows) - len(picked)
    for place, (name, heading) in enumerate(header.headings.items()):
        table.headings.setdefault(name, heading)
        table.cells.setdefault(name, [""] * before).extend(map(itemgetter(place), picked))
    for cells in table.cells.values():
        cells.extend([""] * (len(table.rows) - len(cells)))


def _check_not_cut_off(table: Table, last: int) -> None:
    """A short last row is a cut, unless this file leaves out blank fields elsewhere too."""
    has, should = table.ragged.get(last, (0, 0))
    if has < should and sum(fields <= has for fields, _ in table.ragged.values()) == 1:
        raise InputError(
            f"{table.place(last)}: the file is cut off: its last row has {has} of {should} fields",
            "Fetch the file again",
        )


def _next_header(row: Row, figures: list[int], schema: Schema) -> Header | None:
    if any(is_figure(row[place]) for place in figures if place < len(row)):
        return None
    return find_header(row, schema)


def _is_note(row: Row, header: Header, figures: list[int], lead: Cell | None, spaced: bool) -> bool:
    """Whether a row is words rather than data. `lead` is the first cell of the row above."""
    filled = [place for place, cell in enumerate(row) if text(cell)]
    opening = text(row[filled[0]])
    if _NOTE.match(opening) or not any(plain(text(row[place])[:50]) for place in filled):
        return True
    if is_prose(opening) and filled[0] in figures:
        return True
    if len(filled) == 1 and "date" not in header.positions and _is_date(row[filled[0]]):
        return True
    if spaced and len(row) != len(header.row) and is_prose(_words(row)) and "_" not in opening:
        return True
    if header.positions.get("type") in filled[1:]:
        return False
    if any(is_figure(row[place]) for place in figures if place < len(row)):
        return False
    return opening.count("_") < 2 and not _starts_like(opening, lead)


def _starts_like(opening: str, lead: Cell | None) -> bool:
    """Whether a row opens as the one above does, as a row that was cut short would."""
    return " " not in opening and text(lead or "").startswith(opening[:3])


def _is_date(cell: Cell) -> bool:
    return re.match(r"\d{1,4}[-/]\w{1,3}[-/]\d{2,4}", text(cell)) is not None


def _filled_width(row: Row) -> int:
    return next((place for place in range(len(row), 0, -1) if text(row[place - 1])), 0)


def _words(row: Row) -> str:
    return " ".join(islice(filter(None, map(text, row)), 20))[:300]
