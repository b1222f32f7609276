"""Telling a header row, and which column holds which field."""

import re
from dataclasses import dataclass

from curvecli.messages.text import on_one_line, plain
from curvecli.readers.files.cells import Row, is_figure, text
from curvecli.readers.tables.layouts import PLAIN, Layout, Schema

_LETTER = re.compile(r"[^\W\d_]")
_UNIT_SUFFIX = re.compile(r"(en|in)?(pct|percent|porciento|porcentaje)$")
_OTHER_TERMS = ("tenor", "years", "months")
_LONGEST_HEADING = 200
_MOST_COLUMNS = 20_000


@dataclass(frozen=True)
class Header:
    """The columns of one block of rows."""

    layout: Layout
    positions: dict[str, int]
    headings: dict[str, str]
    """Each field's heading as the file writes it."""
    row: Row
    twice: tuple[tuple[str, int, int], ...] = ()
    """Each field whose heading cannot be told from another, with the positions of both."""

    @property
    def unused(self) -> list[str]:
        """The headings that give no field."""
        used = set(self.positions.values())
        others = (text(cell) for index, cell in enumerate(self.row) if index not in used)
        return [heading[:_LONGEST_HEADING] for heading in others if heading]


def find_header(row: Row, schema: Schema) -> Header | None:
    """The header that this row is, if it has every field that the schema needs."""
    if not 2 <= len(row) <= _MOST_COLUMNS:
        return None
    if not schema.chosen and not _could_hold_a_heading(row, schema):
        return None
    written = [on_one_line(text(cell)[:_LONGEST_HEADING]) for cell in row]
    names = [plain(heading) for heading in written]
    chosen = {plain(heading): field for field, heading in schema.chosen.items()}
    known = [name if name in schema.ranked else _UNIT_SUFFIX.sub("", name) for name in names]
    if not any(name in schema.ranked for name in known) and not chosen.keys() & names:
        return None

    layout = next((one for one in schema.layouts if _marked(one, names)), PLAIN)
    ignored = {plain(heading) for heading in layout.ignored.split(",")}
    best: dict[str, tuple[int, int]] = {}
    for position, name in enumerate(names):
        if name and name in chosen:
            field = chosen[name]
            rank = -2 if written[position] == schema.chosen[field] else -1
        elif known[position] in schema.ranked and name not in ignored:
            rank, field = schema.ranked[known[position]]
        elif schema.series and re.fullmatch(schema.series, written[position]):
            rank, field = 0, f"series:{written[position]}"
        else:
            continue
        best[field] = min(best.get(field, (rank, position)), (rank, position))

    positions = {field: position for field, (_, position) in best.items()}
    if "days" in positions:
        positions = {
            field: index for field, index in positions.items() if field not in _OTHER_TERMS
        }
    complete = all(positions.keys() & group for group in schema.needs) and len(positions) > 1
    if not complete:
        return None
    for heading in schema.also:
        if plain(heading) in names:
            positions[f"where:{heading}"] = names.index(plain(heading))
    headings = {field: written[position] for field, position in positions.items()}
    return Header(layout, positions, headings, row, _doubles(positions, written, schema))


def _could_hold_a_heading(row: Row, schema: Schema) -> bool:
    """A known heading has a letter, or else is blank. This spares rows of figures a closer look."""
    cells = list(map(str, row))
    if _LETTER.search("".join(cells)):
        return True
    return "" in schema.ranked and not all(cell[:1].isdigit() for cell in cells)


def _doubles(
    positions: dict[str, int], written: list[str], schema: Schema
) -> tuple[tuple[str, int, int], ...]:
    """A series, and a heading that the user spelled exactly, clash only with the same spelling."""
    by_spelling: dict[str, list[int]] = {}
    by_name: dict[str, list[int]] = {}
    for index, heading in enumerate(written):
        by_spelling.setdefault(heading.casefold(), []).append(index)
        by_name.setdefault(plain(heading), []).append(index)
    doubles = []
    for field, index in positions.items():
        heading = written[index]
        exact = field.startswith("series:") or schema.chosen.get(field) == heading
        alike = by_spelling[heading.casefold()] if exact else by_name[plain(heading)]
        if len(alike) > 1:
            doubles.append((field, alike[0], alike[1]))
    return tuple(doubles)


def find_headless(row: Row, schema: Schema) -> Header | None:
    """The header that a layout without one implies, if this is one of its rows."""
    first = next(filter(None, map(text, row[:100])), "")
    for layout in schema.layouts:
        if layout.fields and re.fullmatch(layout.first_cell, first):
            filled = [index for index, cell in enumerate(row[:100]) if text(cell)]
            if len(filled) == len(layout.fields) and all(
                is_figure(row[index])
                for name, index in zip(layout.fields, filled, strict=True)
                if name not in ("", "instrument")
            ):
                positions = {n: index for n, index in zip(layout.fields, filled, strict=True) if n}
                headings = {name: str(index + 1) for name, index in positions.items()}
                return Header(layout, positions, headings, [""] * len(row))
    return None


def is_damaged_row(row: Row, header: Header) -> bool:
    """Whether a row above a table with no header is one of its own, with one bad cell."""
    cells = {
        name: row[index] if index < len(row) else "" for name, index in header.positions.items()
    }
    first = next((text(cell) for cell in row if text(cell)), "")
    bad = sum(not is_figure(cell) for name, cell in cells.items() if name != "instrument")
    return bool(re.fullmatch(header.layout.first_cell, first)) and bad <= 1


def header_score(row: Row, schema: Schema) -> int:
    """How many fields the row gives as a header, or none."""
    header = find_header(row, schema) or find_headless(row, schema)
    return len(header.positions) if header else 0


def _marked(layout: Layout, names: list[str]) -> bool:
    marks = [mark.strip() for mark in layout.marks.split(",") if mark]
    return bool(marks) and all(any(re.fullmatch(mark, name) for name in names) for mark in marks)
