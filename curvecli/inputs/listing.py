"""The selected rows of a file of quotes as typed columns, before any row is judged."""

import datetime as dt
from collections.abc import Callable
from dataclasses import dataclass, replace

import numpy as np

from curvecli.conventions.arrays import Dates, Floats, Texts, days_between
from curvecli.errors import InputError, quoted
from curvecli.inputs.cells import plain
from curvecli.inputs.columns import Columns
from curvecli.inputs.dating import read_dates
from curvecli.inputs.instrument_terms import InstrumentTerms
from curvecli.inputs.layouts import QUOTES, WIDE, Schema
from curvecli.inputs.selection import NoneSelectedError, Selection, select_rows
from curvecli.inputs.source import Source
from curvecli.inputs.table import Table
from curvecli.inputs.tables import NoHeaderError, only_table, read_tables
from curvecli.inputs.terms import relabel_terms, stated_days
from curvecli.inputs.wide import melt
from curvecli.market import Quotes
from curvecli.methodology.schema import Methodology


@dataclass(frozen=True)
class Listing:
    """Quotes in the file's order and units, with the faults of each row."""

    quotes: Quotes
    keyed: Dates
    """The maturity in each key."""
    columns: Columns
    selection: Selection
    date_from: str


def read_listing(
    source: Source,
    methodology: Methodology,
    date: dt.date | None = None,
    terms: InstrumentTerms | None = None,
    known: Callable[[str], bool] | None = None,
    schema: Schema = QUOTES,
) -> Listing:
    """Reads the rows that the methodology selects. `date` serves where the file gives none."""
    settings = methodology.input
    selection = _select(_tables(source, methodology, terms, schema), methodology, known)
    table, names = selection.table, selection.names
    if not len(table):
        raise InputError(f"{source.name}: select.exclude leaves no quotes")
    relabel_terms(table)
    columns = Columns(table)
    days = stated_days(columns, names, settings)
    dating = read_dates(columns, names, days, settings.date_order, date)
    clean, dirty = _prices(columns, methodology, selection.types)
    quotes = Quotes.of(
        len(table),
        date=dating.date,
        instrument=names,
        unnamed=names == "",
        type=selection.types,
        row=table.rows,
        days=days,
        maturity=dating.maturity,
        issue=dating.issue,
        rate=columns.numbers("yield", "a rate"),
        previous=columns.numbers("previous", "a rate"),
        coupon=columns.numbers("coupon", "a coupon rate"),
        clean=clean,
        dirty=dirty,
        accrued=columns.numbers("accrued", "accrued interest"),
        spread=columns.numbers("spread", "a spread"),
        reference=columns.numbers("reference", "a rate"),
        face=columns.numbers("face", "a face value"),
        frequency=columns.frequencies() if "frequency" in columns else None,
        day_count=columns.day_counts() if "day_count" in columns else None,
    )
    if table.melted and "instrument" in columns and np.median(np.nan_to_num(quotes.rate)) > 50:
        raise _clean_or_dirty(table)
    if terms:
        quotes = terms.date_rows(quotes)
    quotes = _with_days(quotes, columns, terms)
    return Listing(_with_labels(quotes, table), dating.keyed, columns, selection, dating.origin)


def _tables(
    source: Source, methodology: Methodology, terms: InstrumentTerms | None, schema: Schema
) -> list[Table]:
    settings = methodology.input
    chosen: dict[str, str] = {f: h for f, h in settings.columns.items() if f != "funding"}
    schema = replace(schema, chosen=chosen, also=tuple(methodology.select.where))
    try:
        tables = read_tables(source, schema, settings.sheet, settings.encoding)
    except NoHeaderError as error:
        wide = replace(WIDE, chosen={f: h for f, h in chosen.items() if f == "date"})
        try:
            tables = read_tables(source, wide, settings.sheet, settings.encoding)
        except NoHeaderError:
            raise error from None
        value = "price" if methodology.conventions.price or methodology.fits_prices else "yield"
        if melted := [long for table in tables if (long := melt(table, terms or (), value))]:
            return melted
        error.hint += "; a table of dates by bond needs --instruments"
        raise
    for field, heading in chosen.items():
        if not any(plain(table.headings.get(field, "")) == plain(heading) for table in tables):
            raise InputError(f"{source.name}: input.columns: no column is headed {quoted(heading)}")
    return tables


def _select(
    tables: list[Table], methodology: Methodology, known: Callable[[str], bool] | None
) -> Selection:
    """From the one sheet that has the rows wanted."""
    selections, refusals = [], []
    for table in tables:
        try:
            selections.append(select_rows(table, methodology.select, known))
        except NoneSelectedError as error:
            refusals.append(error)
    if not selections:
        raise refusals[0]
    only_table([selection.table for selection in selections])
    return selections[0]


def _prices(columns: Columns, methodology: Methodology, types: Texts) -> tuple[Floats, Floats]:
    clean, dirty = columns.numbers("clean", "a price"), columns.numbers("dirty", "a price")
    if "price" not in columns or "clean" in columns or "dirty" in columns:
        return clean, dirty
    bare = columns.numbers("price", "a price")
    kind = methodology.conventions.price or columns.table.layout.price
    if kind or (types == "BI").all():
        return (bare, dirty) if kind == "clean" else (clean, bare)
    if "yield" in columns:
        return clean, dirty
    raise _clean_or_dirty(columns.table)


def _clean_or_dirty(table: Table) -> InputError:
    return InputError(
        f"{table.name}: the prices could be clean or dirty",
        "Settle it with --set conventions.price=clean or dirty",
    )


def _with_days(quotes: Quotes, columns: Columns, terms: InstrumentTerms | None) -> Quotes:
    """Fills in the days from the maturity, and faults a row that has a quote but neither."""
    days = np.where(np.isnan(quotes.days), days_between(quotes.date, quotes.maturity), quotes.days)
    name = columns.table.name
    if np.isnan(days).all() and not columns.faults:
        if not np.isnat(quotes.maturity).all():
            raise InputError(f"{name}: it gives maturities but no date", "Add --date YYYY-MM-DD")
        if not terms:
            raise InputError(
                f"{name}: it gives no days, tenor or maturity",
                "Give the terms with --instruments, or name the column:"
                " --set input.columns.days=HEADING",
            )
    column = next(
        (field for field in ("days", "tenor", "years", "maturity") if field in columns), None
    )
    for index in np.flatnonzero(np.isnan(days) & ~quotes.blank).tolist():
        if index not in columns.faults:
            absent = (
                f"{terms.name} does not list {quoted(quotes.instrument[index])}" if terms else ""
            )
            columns.fault(index, column, absent or "the term is blank")
    return replace(quotes, days=days)


def _with_labels(quotes: Quotes, table: Table) -> Quotes:
    """Calls a row with no name by its tenor, or by its days."""
    if not quotes.unnamed.any():
        return quotes
    days, places = np.unique(np.nan_to_num(quotes.days), return_inverse=True)
    labels = np.array([f"{day:.0f}d" for day in days.tolist()], dtype=object)[places]
    if "tenor" in table.cells:
        tenors = table.texts("tenor")
        worded = {tenor: any(map(str.isalpha, tenor)) or "×" in tenor for tenor in set(tenors)}
        labels = np.where(list(map(worded.__getitem__, tenors)), np.array(tenors, object), labels)
    return replace(quotes, instrument=np.where(quotes.unnamed, labels, quotes.instrument))
