"""A node table: ours, or a vendor's."""

import datetime as dt
from dataclasses import dataclass

import numpy as np

from curvecli.conventions.arrays import Floats, add_days, distinct
from curvecli.errors import InputError
from curvecli.messages.language import Text
from curvecli.messages.text import plain
from curvecli.methodology.schema import MOST_NODES
from curvecli.readers.files.source import Source
from curvecli.readers.tables.columns import Columns
from curvecli.readers.tables.dates import parse_dates
from curvecli.readers.tables.find_table import read_tables
from curvecli.readers.tables.layouts import NODES


@dataclass(frozen=True, eq=False)
class NodeTable:
    """Rates in percent, in order of term."""

    days: Floats
    rates: Floats
    from_vendor: bool
    """A vendor's nodes are simple Act/360 zero rates."""
    is_zero_column: bool
    names: list[str]
    date: dt.date | None
    """A vendor's node dates less their days, where those all give one date."""


def read_nodes(source: Source) -> NodeTable:
    """Reads `days,rate`, or a vendor's headless `type,name,date,days,rate`."""
    table = read_tables(source, NODES)[0]
    if len(table) > MOST_NODES:
        raise InputError(
            Text(
                "{name}: past the limit of {limit:,} nodes a curve",
                name=source.name,
                limit=MOST_NODES,
            )
        )
    columns = Columns(table)
    days = columns.numbers("days", Text("a whole number of days"), whole=True)
    rates = columns.numbers("rate", Text("a rate"))
    order = np.argsort(days, kind="stable")
    clashes = (np.diff(days[order]) == 0) & (rates[order][1:] != rates[order][:-1])
    for first, second in zip(order[:-1][clashes], order[1:][clashes], strict=True):
        columns.fault(
            int(second),
            None,
            Text(
                "day {days:.0f} has another rate in row {rows}",
                days=days[second],
                rows=table.rows[first],
            ),
        )
    incomplete = (~(days > 0) | ~(np.abs(rates) < 1e12)) & ~columns.faulty
    columns.fault_rows(incomplete, None, Text("a node needs a term of a day or more, and a rate"))
    columns.raise_faults()
    date = _curve_date(table.texts("node_date"), days)
    days, first_rows = np.unique(days, return_index=True)
    zero = plain(table.headings["rate"]) in ("zero", "cero")
    names = sorted(set(table.texts("instrument")))
    return NodeTable(days, rates[first_rows], bool(table.layout.fields), zero, names, date)


def _curve_date(cells: list[str], days: Floats) -> dt.date | None:
    """A node's date is YYMMDD, less any zero that a spreadsheet has dropped from its start."""
    spelled = [f"20{cell:0>6}" if cell.isdecimal() and len(cell) <= 6 else cell for cell in cells]
    for dates in parse_dates(spelled).readings.values():
        if len(starts := distinct(add_days(dates, -days))) == 1:
            date: dt.date | None = starts[0].item()
            return date
    return None
