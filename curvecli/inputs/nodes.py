"""A node table: ours, or a vendor's."""

from dataclasses import dataclass

import numpy as np

from curvecli.conventions.arrays import Floats
from curvecli.errors import InputError
from curvecli.inputs.cells import plain
from curvecli.inputs.columns import Columns
from curvecli.inputs.layouts import NODES
from curvecli.inputs.source import Source
from curvecli.inputs.tables import read_tables
from curvecli.methodology.schema import MOST_NODES


@dataclass(frozen=True)
class NodeTable:
    """Rates in percent, in order of term."""

    days: Floats
    rates: Floats
    from_vendor: bool
    """A vendor's nodes are simple Act/360 zero rates."""
    is_zero_column: bool


def read_nodes(source: Source) -> NodeTable:
    """Reads `days,rate`, or a vendor's headless `type,name,date,days,rate`."""
    table = read_tables(source, NODES)[0]
    if len(table) > MOST_NODES:
        raise InputError(f"{source.name}: past the limit of {MOST_NODES:,} nodes a curve")
    columns = Columns(table)
    days = columns.numbers("days", "a whole number of days", whole=True)
    rates = columns.numbers("rate", "a rate")
    order = np.argsort(days, kind="stable")
    clashes = (np.diff(days[order]) == 0) & (rates[order][1:] != rates[order][:-1])
    for first, second in zip(order[:-1][clashes], order[1:][clashes], strict=True):
        columns.fault(
            int(second), None, f"day {days[second]:.0f} has another rate in row {table.rows[first]}"
        )
    for index in np.flatnonzero(~(days > 0) | ~(np.abs(rates) < 1e12)).tolist():
        if index not in columns.faults:
            columns.fault(index, None, "a node needs a term of a day or more, and a rate")
    columns.raise_faults()
    days, first_rows = np.unique(days, return_index=True)
    zero = plain(table.headings["rate"]) in ("zero", "cero")
    return NodeTable(days, rates[first_rows], bool(table.layout.fields), zero)
