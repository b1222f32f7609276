"""The rows under one header, up to the next."""

import re
from collections.abc import Iterator
from operator import itemgetter

from curvecli.errors import InputError
from curvecli.errors.advice import set_option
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
    width, positions, start = len(header.row), header.positions, len(table)
    named = max(max(positions.values()) + 1, _filled_width(header.row))
    figures = [
        index
        for name, index in positions.items()
        if name not in _LABELS and not name.startswith("where:")
    ]
    needed = [[positions[name] for name in group if name in positions] for group in schema.needs]
    probes = [next((index for index in group if index in figures), group[0]) for group in needed]
    one, other, first = probes[0], probes[-1], min(positions.values())
    if "type" in positions and "date" in positions:
        one = other = positions["date"]  # A vector's shares and rates have no term or yield.
    pick = itemgetter(*positions.values())
    picked: list[tuple[Cell, ...]] = []
    following, above, wordy = None, header.row, []
    table.blocks.append(start)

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
            if not (line := words(row)) or row == header.row:
                table.blocks += [len(table)] * bool(line)
                continue
            if not has_figure(row, figures):
                if following := find_header(row, schema):
                    break
                if not schema.series and (known := _known_headings(row, schema)):
                    if not picked and (following := _under(header, row, schema)):
                        break
                    if picked and known > 1:
                        following = _skip_other_table(table, number, line, rows, schema)
                        break
            if is_note(row, figures, positions, above, sheet.form.endswith(", spaces")):
                table.titles.append((len(table), number, line))
                if one != other and len(row) == width and text(row[one]) and text(row[other]):
                    wordy += [(len(table), number, line)] * (
                        not OPENS_A_NOTE.match(text(row[first]))
                    )
                continue
            if sheet.delimited and (len(row) < named or _filled_width(row) > width):
                table.ragged[len(table)] = (len(row), named)
            row = row + [""] * (width - len(row))
        table.rows.append(number)
        picked.append(pick(row))
        above = row

    if picked and header.twice:
        raise _two_columns(table, header, schema)
    table.messages += [
        Message("text-row", row=row, text=quoted(line))
        for at, row, line in wordy[:20]
        if start < at < len(table)
    ]
    if picked:
        _add_columns(table, header, picked)
    if picked and not following:
        _check_not_cut_off(table, header, sheet.last_line)
    return following


def _two_columns(table: RawTable, header: Header, schema: Schema) -> InputError:
    field, first, second = header.twice[0]
    one, other = text(header.row[first]), text(header.row[second])
    columns = f"{table.name}: columns {first + 1} and {second + 1}"
    if one.casefold() == other.casefold():
        return InputError(
            f"{table.name}: two columns are headed {quoted(one)}, {first + 1} and {second + 1}",
            "Rename or remove one of them",
        )
    choices = (set_option(f"input.columns.{field}", heading) for heading in (one, other))
    return InputError(
        f"{columns}, {quoted(one)} and {quoted(other)}, could both be the {field}",
        f"Choose with {' or '.join(choices)}"
        if schema.takes_chosen and field in schema.headings
        else "Rename or remove one of them",
    )


def _known_headings(row: Row, schema: Schema) -> int:
    return sum(plain(text(cell)[:200]) in schema.ranked for cell in row[:200])


def _under(header: Header, row: Row, schema: Schema) -> Header | None:
    """A header of two rows, whose lower says more: `Ayer` and `Hoy` under `Rendimiento`."""
    lower = row + [""] * (len(header.row) - len(row))
    merged = [
        below if _known_headings([below], schema) else upper
        for upper, below in zip(header.row, lower, strict=False)
    ]
    return find_header(merged, schema) if merged != header.row else None


def _skip_other_table(
    table: RawTable, number: int, line: str, rows: Rows, schema: Schema
) -> Header | None:
    """Passes over a block whose header lacks what the schema needs, such as one of currencies."""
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
            f"{table.place(last)}: the file is cut off: its last row has {has} of {should} fields",
            "Fetch the file again",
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
