"""A wide history, date by tenor or date by bond, as the long table that it stands for."""

from collections.abc import Container
from dataclasses import replace

from curvecli.conventions.tenors import tenor_days
from curvecli.market_data.tickers import is_vendor_key
from curvecli.messages.language import Text
from curvecli.messages.message import Message
from curvecli.messages.text import listed, plain
from curvecli.methodology.schema import Input
from curvecli.readers.files.cells import Cell, is_gap, text
from curvecli.readers.quotes.tenor_headings import heading_tenors
from curvecli.readers.tables.layouts import CORNER_UNITS, PLAIN
from curvecli.readers.tables.raw_table import RawTable


def melt(
    table: RawTable, known_names: Container[str], value: str, settings: Input
) -> RawTable | None:
    """A row for each cell that is not a gap, or None unless the headings are tenors or bonds.

    `value` is the field that a bond's cells hold; a tenor's hold a rate.
    """
    table = _without_second_header(table)
    headings = {
        name: heading for name, heading in table.headings.items() if name.startswith("series:")
    }
    words, messages = list(headings.values()), list(table.messages)
    bonds = sum(word in known_names or is_vendor_key(word) for word in words)
    plain_tenors = sum(tenor_days(word) is not None for word in words)
    if bonds and plain_tenors <= len(words) / 2:
        label, terms = "instrument", {word: word for word in words}
    else:
        label, value, terms = "tenor", "yield", heading_tenors(words, settings, table.name)
        if len(terms) <= len(words) / 2 and not settings.tenors:
            return None
    if unknown := [word for word in words if word not in terms]:
        headings = {name: heading for name, heading in headings.items() if heading in terms}
        messages.append(Message("other-columns", names=listed(unknown)))

    indices, values, labels = list[int](), list[Cell](), list[str]()
    for name, heading in headings.items():
        cells = table.cells[name]
        gaps = {cell for cell in set(cells) if is_gap(cell)}
        filled = (
            [at for at, cell in enumerate(cells) if cell not in gaps] if gaps else range(len(cells))
        )
        indices += filled
        values += [cells[index] for index in filled] if gaps else cells
        labels += [heading] * len(filled)

    others = {name: cells for name, cells in table.cells.items() if not name.startswith("series:")}
    ragged = table.ragged
    return replace(
        table,
        layout=replace(table.layout, name="wide history")
        if table.layout == PLAIN
        else table.layout,
        headings={"date": table.headings["date"], label: Text("headings"), value: Text("cells")},
        cells={name: [cells[index] for index in indices] for name, cells in others.items()}
        | {label: list(map(terms.__getitem__, labels)), value: values},
        rows=[table.rows[index] for index in indices],
        titles=[title for title in table.titles if title[0] == 0],
        ragged={new: ragged[old] for new, old in enumerate(indices) if old in ragged}
        if ragged
        else {},
        melted=labels,
        messages=messages,
        unused=[*table.unused, *unknown],
        term_unit=CORNER_UNITS.get(plain(table.headings["date"])),
    )


def _without_second_header(table: RawTable) -> RawTable:
    """The Bank of England heads its columns twice: `months:`, and then `years:`."""
    first = table.cells["date"][0]
    return table.take(list(range(1, len(table)))) if plain(text(first)) in CORNER_UNITS else table
