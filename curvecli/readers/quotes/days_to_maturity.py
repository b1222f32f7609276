"""Each row's term in days, from whichever column states it."""

from functools import reduce

import numpy as np

from curvecli.conventions.arrays import Floats, Texts
from curvecli.conventions.tenors import tenor_days, unit_days
from curvecli.errors import InputError
from curvecli.market_data.tickers import key_days
from curvecli.messages.language import Text
from curvecli.methodology.schema import Input
from curvecli.readers.files.cells import Cell, is_gap
from curvecli.readers.quotes.wide_history import TERM_UNIT_HINT
from curvecli.readers.tables.columns import Columns
from curvecli.readers.tables.dates import parse_dates
from curvecli.readers.tables.numbers import parse_numbers
from curvecli.readers.tables.raw_table import RawTable

_MOST_MONTHS = 600
_MOST_YEARS = 50


def relabel_terms(table: RawTable) -> None:
    """`Maturity` may head tenors and `Plazo` dates; the cells tell which."""
    for name, other in (("maturity", "tenor"), ("tenor", "maturity")):
        if name in table.cells and other not in table.cells and "days" not in table.cells:
            cells = [cell for cell in table.cells[name][:200] if not is_gap(cell)]
            dates = len(parse_dates(cells).bad) <= len(cells) / 2
            if cells and dates == (other == "maturity"):
                table.cells[other] = table.cells.pop(name)
                table.headings[other] = table.headings.pop(name)
                return


def stated_days(columns: Columns, names: Texts, settings: Input) -> Floats:
    """The terms that the file states as such; NaN where it gives only a maturity, or nothing."""
    units = {"days": "days", "tenor": columns.table.term_unit or settings.term_unit}
    if "maturity" not in columns:
        units |= {"years": "years", "months": "months"}
    # Stacked blocks may each have their own kind of column.
    if stated := [
        _terms(columns, name, unit, settings) for name, unit in units.items() if name in columns
    ]:
        return reduce(lambda days, other: np.where(np.isnan(days), other, days), stated)
    by_name = {name: key_days(name, settings.year_days) for name in set(names)}
    return np.array([by_name[name] for name in names], dtype=np.float64)


def _terms(columns: Columns, name: str, unit: str | None, settings: Input) -> Floats:
    """A column of tenors such as 13x1, or of bare numbers in `unit`, or of both."""
    cells = columns.table.cells[name]
    worded: dict[Cell, float | None] = {
        cell: tenor_days(cell, settings.year_days)
        for cell in set(cells)
        if isinstance(cell, str) and not cell.isdigit()
    }
    days = (
        np.array(list(map(worded.get, cells)), np.float64)
        if worded
        else np.full(len(cells), np.nan)
    )
    bare = np.flatnonzero(np.isnan(days))
    if not len(bare):
        return days
    cells = cells if len(bare) == len(cells) else [cells[index] for index in bare.tolist()]
    unit = unit or _bare_unit(columns, name, cells)
    numbers = parse_numbers(cells, unit == "days", columns.usual_mark)
    what = (
        Text("a whole number of days")
        if unit == "days" and len(bare) > len(days) / 2
        else Text("a term")
    )
    columns.unreadable(bare[numbers.bad], name, what)
    terms = np.clip(numbers.values, -1e9, 1e9) * unit_days(unit, settings.year_days)
    # A sheet that adds up twelfths writes 60.000000000000014 months, or 4.9999998 years.
    days[bare] = np.where(np.abs(terms - np.round(terms)) < 1e-3, np.round(terms), terms)
    return days


def _bare_unit(columns: Columns, name: str, cells: list[Cell]) -> str:
    """Days, where the numbers are too large to be anything else. A *plazo* is usually days."""
    values = parse_numbers(cells, whole=True).values
    values = np.fmax(values, parse_numbers(cells).values)
    table = columns.table
    plazo = table.headings[name].lower().startswith("plazo") and not table.melted
    if np.isnan(values).all() or np.nanmax(values) > (_MOST_YEARS if plazo else _MOST_MONTHS):
        return "days"
    where = (
        Text("the headings")
        if table.melted
        else Text('the terms in column "{headings}"', headings=table.headings[name])
    )
    raise InputError(
        Text("{name}: {where} could be days, months or years", name=table.name, where=where),
        TERM_UNIT_HINT,
    )
