"""A wide history, date by tenor or date by bond, as the long table that it stands for."""

from collections.abc import Container
from dataclasses import replace

from curvecli.conventions.tenors import tenor_days
from curvecli.errors import listed
from curvecli.inputs.cells import is_gap
from curvecli.inputs.keys import is_vendor_key
from curvecli.inputs.layouts import PLAIN
from curvecli.inputs.numbers import parse_numbers
from curvecli.inputs.table import Table
from curvecli.notices import Notice


def melt(table: Table, known_names: Container[str], value: str) -> Table | None:
    """A row for each cell that is not a gap, or None unless the headings are tenors or bonds.

    `value` is the field that a bond's cells hold; a tenor's hold a rate.
    """
    headings = {
        name: heading for name, heading in table.headings.items() if name.startswith("series:")
    }
    words = list(headings.values())
    unknown = [word for word in words if tenor_days(word) is None and parse_numbers([word]).bad]
    notices = list(table.notices)
    if len(unknown) < len(words) / 2:
        label, value = "tenor", "yield"
        headings = {name: heading for name, heading in headings.items() if heading not in unknown}
        notices += [Notice("other-columns", names=listed(unknown))] * bool(unknown)
    elif any(word in known_names or is_vendor_key(word) for word in words):
        label = "instrument"
    else:
        return None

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
        | {label: list(labels), value: values},
        rows=[table.rows[index] for index in places],
        titles=[title for title in table.titles if title[0] == 0],
        ragged={new: ragged[old] for new, old in enumerate(places) if old in ragged}
        if ragged
        else {},
        melted=labels,
        notices=notices,
    )
