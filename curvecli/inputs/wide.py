"""A wide history, date by tenor or date by bond, as the long table that it stands for."""

from collections.abc import Container
from dataclasses import replace

from curvecli.conventions.tenors import tenor_days
from curvecli.errors import listed
from curvecli.inputs.cells import is_gap, plain, text
from curvecli.inputs.keys import is_vendor_key
from curvecli.inputs.layouts import CORNER_UNITS, PLAIN
from curvecli.inputs.table import Table
from curvecli.inputs.tenor_headings import heading_tenors
from curvecli.methodology.schema import Input
from curvecli.notices import Notice


def melt(table: Table, known_names: Container[str], value: str, settings: Input) -> Table | None:
    """A row for each cell that is not a gap, or None unless the headings are tenors or bonds.

    `value` is the field that a bond's cells hold; a tenor's hold a rate.
    """
    table = _without_second_header(table)
    headings = {
        name: heading for name, heading in table.headings.items() if name.startswith("series:")
    }
    words, notices = list(headings.values()), list(table.notices)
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
        notices.append(Notice("other-columns", names=listed(unknown)))

    places, values, labels = [], [], []
    for name, heading in headings.items():
        cells = table.cells[name]
        gaps = {cell for cell in set(cells) if is_gap(cell)}
        filled = [index for index, cell in enumerate(cells) if cell not in gaps]
        places += filled
        values += [cells[index] for index in filled]
        labels += [heading] * len(filled)

    others = {name: cells for name, cells in table.cells.items() if not name.startswith("series:")}
    ragged = table.ragged
    return replace(
        table,
        layout=replace(table.layout, name="wide history")
        if table.layout == PLAIN
        else table.layout,
        headings={"date": table.headings["date"], label: "headings", value: "cells"},
        cells={name: [cells[index] for index in places] for name, cells in others.items()}
        | {label: list(map(terms.__getitem__, labels)), value: values},
        rows=[table.rows[index] for index in places],
        titles=[title for title in table.titles if title[0] == 0],
        ragged={new: ragged[old] for new, old in enumerate(places) if old in ragged}
        if ragged
        else {},
        melted=labels,
        notices=notices,
        unused=[*table.unused, *unknown],
        term_unit=CORNER_UNITS.get(plain(table.headings["date"])),
    )


def _without_second_header(table: Table) -> Table:
    """The Bank of England heads its columns twice: `months:`, and then `years:`."""
    first = table.cells["date"][0]
    return table.take(list(range(1, len(table)))) if plain(text(first)) in CORNER_UNITS else table
