"""The rows under one header, up to the next."""

import re
from collections.abc import Iterator
from operator import itemgetter

from curvecli.errors import InputError, prefixed
from curvecli.errors.advice import set_option
from curvecli.messages.language import Text, joined
from curvecli.messages.message import Message
from curvecli.messages.text import listed, plain, quoted
from curvecli.readers.files.cells import Cell, Row, text
from curvecli.readers.files.sheets import Sheet
from curvecli.readers.tables.header import Header, find_header
from curvecli.readers.tables.layouts import Schema
from curvecli.readers.tables.note_rows import OPENS_A_NOTE, has_figure, is_note, words
from curvecli.readers.tables.raw_table import RawTable

Rows = Iterator[tuple[int, Row]]

_LABELS = frozenset(("instrument", "type", "issuer", "series", "day_count"))
_DIGITS = frozenset("0123456789")


def read_block(
    table: RawTable, header: Header, rows: Rows, schema: Schema, sheet: Sheet
) -> Header | None:
    """Adds the rows under `header` to the table, and returns the next header if there is one."""
    block = _Block(table, header, schema, sheet)
    following = block.read(rows)
    if block.picked and header.twice:
        raise _two_columns(table, header, schema)
    table.messages += [
        message for at, message in block.doubts[:20] if block.start < at < len(table)
    ]
    if block.picked:
        _add_columns(table, header, block.picked)
    if block.picked and not following:
        _check_not_cut_off(table, header, sheet.last_line)
    return following


class _Block:
    """Sorts the rows under one header into data, notes and the next header."""

    def __init__(self, table: RawTable, header: Header, schema: Schema, sheet: Sheet) -> None:
        self.table, self.header, self.schema, self.sheet = table, header, schema, sheet
        self.start, self.width, positions = len(table), len(header.row), header.positions
        self.named = max(max(positions.values()) + 1, _filled_width(header.row))
        labels = {name for name in positions if name in _LABELS or name.startswith("where:")}
        self.figures = [index for name, index in positions.items() if name not in labels]
        needed = [
            [positions[name] for name in group if name in positions] for group in schema.needs
        ]
        probes = [next((at for at in group if at in self.figures), group[0]) for group in needed]
        if "type" in positions and "date" in positions:
            probes = [positions["date"]]  # A vector's shares and rates have no term or yield.
        self.probes = probes[0], probes[-1], min(positions.values())
        """Two columns that hold figures in every row of data, and the first column."""
        self.picked: list[tuple[Cell, ...]] = []
        self.doubts: list[tuple[int, Message]] = []
        """For each note that could be a damaged quote, the rows of data before it."""

    def read(self, rows: Rows) -> Header | None:
        """Picks the cells of each row of data, up to the next header."""
        table, header, width, (one, other, first) = self.table, self.header, self.width, self.probes
        pick, above = itemgetter(*header.positions.values()), header.row
        table.blocks.append(self.start)
        for number, row in rows:
            # Nearly every row of a large file is plainly data, and is spared the slower questions.
            plainly_data = (
                len(row) == width
                and (type(a := row[one]) is not str or a[:1] in _DIGITS)
                and (type(b := row[other]) is not str or b[:1] in _DIGITS)
                and not (
                    type(c := row[first]) is str
                    and (" " in c or (c[:1] not in _DIGITS and OPENS_A_NOTE.match(c)))
                )
            )
            if not plainly_data:
                if row == header.row:
                    table.blocks.append(len(table))
                if row == header.row or not words(row):
                    continue
                if not has_figure(row, self.figures):
                    if following := self._next_header(row):
                        return following
                    if self.picked and _count_headings(row, self.schema) > 1:
                        return _skip_other_table(table, number, words(row), rows, self.schema)
                if self._takes_as_note(number, row, above):
                    continue
                if self.sheet.delimited and (len(row) < self.named or _filled_width(row) > width):
                    table.ragged[len(table)] = (len(row), self.named)
                row = row + [""] * (width - len(row))
            table.rows.append(number)
            self.picked.append(pick(row))
            above = row
        return None

    def _next_header(self, row: Row) -> Header | None:
        header = find_header(row, self.schema)
        if header or self.picked or not _count_headings(row, self.schema):
            return header
        return _under(self.header, row, self.schema)

    def _takes_as_note(self, number: int, row: Row, above: Row) -> bool:
        spaced, (one, other, first) = self.sheet.form.endswith(", spaces"), self.probes
        if self.header.layout.fields and not self.picked:
            return False  # A table with no header starts at a row of its own.
        if not is_note(row, self.figures, self.header.positions, above, spaced):
            return False
        self.table.titles.append((len(self.table), number, words(row)))
        filled = one != other and len(row) == self.width and text(row[one]) and text(row[other])
        if filled and not OPENS_A_NOTE.match(text(row[first])):
            doubt = Message("text-row", row=number, text=quoted(words(row)))
            self.doubts.append((len(self.table), doubt))
        return True


def _two_columns(table: RawTable, header: Header, schema: Schema) -> InputError:
    field, first, second = header.twice[0]
    one, other = text(header.row[first]), text(header.row[second])
    columns = Text(
        "{name}: columns {first} and {second}", name=table.name, first=first + 1, second=second + 1
    )
    if one.casefold() == other.casefold():
        cause = Text(
            "two columns are headed {one}, {first} and {second}",
            one=quoted(one),
            first=first + 1,
            second=second + 1,
        )
        return InputError(prefixed(table.name, cause), Text("Rename or remove one of them"))
    choices = (set_option(f"input.columns.{field}", heading) for heading in (one, other))
    can_choose = schema.takes_chosen and field in schema.headings
    hint = (
        Text("Choose with {choices}", choices=joined(Text(" or "), choices))
        if can_choose
        else Text("Rename or remove one of them")
    )
    return InputError(
        Text(
            "{columns}, {one} and {other}, could both be the {field}",
            columns=columns,
            one=quoted(one),
            other=quoted(other),
            field=Text(field),
        ),
        hint,
    )


def _count_headings(row: Row, schema: Schema) -> int:
    """Any word can head a series, so a table of series has no headings to know a row by."""
    return (
        0 if schema.series else sum(plain(text(cell)[:200]) in schema.ranked for cell in row[:200])
    )


def _under(header: Header, row: Row, schema: Schema) -> Header | None:
    """A header of two rows, whose lower says more: `Ayer` and `Hoy` under `Rendimiento`."""
    lower = row + [""] * (len(header.row) - len(row))
    merged = [
        below if _count_headings([below], schema) else upper
        for upper, below in zip(header.row, lower, strict=False)
    ]
    return find_header(merged, schema) if merged != header.row else None


def _skip_other_table(
    table: RawTable, number: int, line: str, rows: Rows, schema: Schema
) -> Header | None:
    """Skips a block whose header lacks what the schema needs, such as one of currencies."""
    skipped, following = [number], None
    table.titles.append((len(table), number, line))
    for later, row in rows:
        if following := find_header(row, schema):
            break
        if line := words(row):
            skipped.append(later)
            table.titles.append((len(table), later, line))
    table.messages.append(Message("text-row.table", rows=listed(skipped)))
    return following


def _add_columns(table: RawTable, header: Header, picked: list[tuple[Cell, ...]]) -> None:
    before = len(table) - len(picked)
    table.unused = list(dict.fromkeys([*table.unused, *header.unused]))
    for index, (name, heading) in enumerate(header.headings.items()):
        table.headings.setdefault(name, heading)
        table.cells.setdefault(name, [""] * before).extend(map(itemgetter(index), picked))
    for cells in table.cells.values():
        cells.extend([""] * (len(table) - len(cells)))


def _check_not_cut_off(table: RawTable, header: Header, last_line: str) -> None:
    """A short last row is a cut, unless this file leaves out blank fields elsewhere too.

    A cut inside the last field leaves only a missing line end and fewer decimals to tell by.
    """
    last = len(table) - 1
    has, should = table.ragged.get(last, (0, 0))
    if has < should and sum(fields <= has for fields, _ in table.ragged.values()) == 1:
        raise InputError(
            Text(
                "{place}: the file is cut off: its last row has {has} of {should} fields",
                place=table.place(last),
                has=has,
                should=should,
            ),
            Text("Fetch the file again"),
        )
    name = max(header.positions, key=header.positions.__getitem__)
    *others, own = map(text, table.cells[name][-30:])
    if others and own[-1:].isdigit() and last_line.endswith(own):
        decimals = [
            len(re.sub(r"^[^.,]*[.,]?", "", cell)) for cell in (own, *others) if cell[-1:].isdigit()
        ]
        if len(set(decimals[1:])) == 1 and decimals[0] < decimals[1] and len(others) > 2:
            table.messages.append(Message("cut-off", name=table.name, cell=quoted(own)))


def _filled_width(row: Row) -> int:
    return next((index for index in range(len(row), 0, -1) if text(row[index - 1])), 0)
