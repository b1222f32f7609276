"""The selected rows of a file of quotes as typed columns, before any row is judged."""

import datetime as dt
from collections.abc import Callable
from dataclasses import dataclass, replace

import numpy as np

from curvecli.conventions.arrays import Dates, Flags, Floats, Texts, days_between, distinct, median
from curvecli.errors import InputError
from curvecli.errors.advice import ADD_DATE, set_option
from curvecli.market_data.quotes import Quotes
from curvecli.market_data.tickers import without_filler_coupons
from curvecli.messages.language import Text
from curvecli.messages.text import plain, quoted
from curvecli.methodology.schema import Methodology
from curvecli.readers.files.source import Source
from curvecli.readers.quotes.bid_offer import SwapSides, read_sides
from curvecli.readers.quotes.contract_terms import contract_columns
from curvecli.readers.quotes.days_to_maturity import relabel_terms, stated_days
from curvecli.readers.quotes.instrument_terms import InstrumentTerms
from curvecli.readers.quotes.row_dates import read_dates
from curvecli.readers.quotes.select import NoneSelectedError, Selection, select_rows
from curvecli.readers.quotes.vector_swaps import are_vector_swaps, as_swap_quotes
from curvecli.readers.quotes.wide_history import melt
from curvecli.readers.tables.columns import Columns
from curvecli.readers.tables.find_table import NoHeaderError, only_table, read_tables
from curvecli.readers.tables.layouts import QUOTES, WIDE, Schema
from curvecli.readers.tables.raw_table import RawTable


@dataclass(frozen=True, eq=False)
class QuoteRows:
    """Quotes in the file's order and units, with the faults of each row."""

    quotes: Quotes
    keyed: Dates
    """The maturity in each key."""
    columns: Columns
    selection: Selection
    date_from: str
    own_date: dt.date | None
    """For a file with no date column: the date that its maturities, title or name give."""
    other_dates: dict[str, Dates]
    sides: SwapSides | None
    """For the swaps in a vector, the bids and the offers that their rates come from."""


def read_quote_rows(
    source: Source,
    methodology: Methodology,
    date: dt.date | None = None,
    terms: InstrumentTerms | None = None,
    known: Callable[[str], bool] | None = None,
    schema: Schema = QUOTES,
) -> QuoteRows:
    """Reads the rows that the methodology selects. `date` serves where the file gives none."""
    settings = methodology.input
    selection = _select(quote_tables(source, methodology, terms, schema), methodology, known)
    table, names = selection.table, selection.names
    if not len(table):
        raise InputError(Text("{name}: select.exclude leaves no quotes", name=source.name))
    if two_sided := are_vector_swaps(names):
        table = as_swap_quotes(table, names)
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
        rate=columns.numbers("yield", Text("a rate")),
        previous=columns.numbers("previous", Text("a rate")),
        coupon=columns.numbers("coupon", Text("a coupon rate")),
        clean=clean,
        dirty=dirty,
        accrued=columns.numbers("accrued", Text("accrued interest")),
        spread=columns.numbers("spread", Text("a spread")),
        reference=columns.numbers("reference", Text("a rate")),
        face=columns.numbers("face", Text("a face value")),
        **contract_columns(columns, dating),
    )
    if (
        table.melted
        and "instrument" in columns
        and len(quotes)
        and median(np.nan_to_num(quotes.rate)) > 50
    ):
        raise _clean_or_dirty(table)
    _fault_failed_rates(columns, dating.date)
    if sides := read_sides(selection, columns, quotes.rate, settings, date) if two_sided else None:
        quotes = replace(quotes, rate=sides.rates)
    quotes = without_filler_coupons(quotes)
    if terms:
        quotes = terms.date_rows(quotes)
    implied = days_between(quotes.date, quotes.maturity)
    quotes = replace(quotes, days=np.where(np.isnan(quotes.days), implied, quotes.days))
    if schema.needs_terms:
        fault_blank_terms(quotes, ~quotes.blank, columns, terms)
    quotes = _with_labels(quotes, table)
    return QuoteRows(
        quotes, dating.keyed, columns, selection, dating.origin, dating.own, dating.others, sides
    )


def quote_tables(
    source: Source,
    methodology: Methodology,
    terms: InstrumentTerms | None = None,
    schema: Schema = QUOTES,
) -> list[RawTable]:
    """Each sheet's table of quotes, a row a quote, before any is selected."""
    settings = methodology.input
    chosen = {field: heading for field, heading in settings.headings.items() if field != "funding"}
    schema = replace(schema, chosen=chosen, also=tuple(methodology.select.where))
    try:
        tables = read_tables(source, schema, settings.sheet, settings.encoding)
    except NoHeaderError as error:
        wide = replace(WIDE, chosen={f: h for f, h in chosen.items() if f == "date"})
        try:
            tables = read_tables(source, wide, settings.sheet, settings.encoding)
        except NoHeaderError:
            raise error from None
        priced = methodology.conventions.price or methodology.error_unit == "price"
        value = "price" if priced else "yield"
        melted = [melt(table, terms or (), value, settings) for table in tables]
        if any(melted):
            return [table for table in melted if table]
        if len(tables[0].headings) > 3 and not terms:
            error.hint += Text(". If each column is a bond, give their terms with --instruments")
        raise
    if settings.tenors:
        raise InputError(
            Text(
                "{name}: input.columns gives tenors to headings, and this is no wide history",
                name=source.name,
            )
        )
    for field, heading in chosen.items():
        if not any(plain(table.headings.get(field, "")) == plain(heading) for table in tables):
            raise InputError(
                Text(
                    "{name}: input.columns: no column is headed {heading}",
                    name=source.name,
                    heading=quoted(heading),
                )
            )
    return tables


def _select(
    tables: list[RawTable], methodology: Methodology, known: Callable[[str], bool] | None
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
    clean, dirty = columns.prices("clean"), columns.prices("dirty")
    if "price" not in columns:
        return clean, dirty
    kind = methodology.conventions.price or columns.table.layout.price
    if "clean" not in columns and "dirty" not in columns:
        if kind or (types == "BI").all():
            bare = columns.prices("price")
            return (bare, dirty) if kind == "clean" else (clean, bare)
        if "yield" not in columns:
            raise _clean_or_dirty(columns.table)
    columns.table.unused.append(columns.table.headings.pop("price"))
    return clean, dirty


def _fault_failed_rates(columns: Columns, dates: Dates) -> None:
    """`NaN` is a gap in a history. In one day's file, it is a rate that could not be computed."""
    if "yield" in columns and len(distinct(dates)) == 1:
        rates = enumerate(columns.table.texts("yield"))
        columns.unreadable(
            (i for i, cell in rates if cell.lower() == "nan"), "yield", Text("a rate")
        )


def _clean_or_dirty(table: RawTable) -> InputError:
    hint = Text("Add --set conventions.price=clean or --set conventions.price=dirty")
    return InputError(Text("{name}: the prices could be clean or dirty", name=table.name), hint)


def fault_blank_terms(
    quotes: Quotes, rows: Flags, columns: Columns, terms: InstrumentTerms | None
) -> None:
    """Faults those of `rows` that have neither days nor a maturity."""
    days, name = quotes.days, columns.table.name
    if np.isnan(days).all() and not columns.faults:
        if not np.isnat(quotes.maturity).all():
            raise InputError(Text("{name}: it gives maturities but no date", name=name), ADD_DATE)
        if not terms:
            hint = Text("Give the terms with --instruments")
            if unused := columns.table.unused:
                hint += Text(
                    ", or name their column, as in {option}",
                    option=set_option("input.columns.days", unused[0]),
                )
            raise InputError(Text("{name}: it gives no days, tenor or maturity", name=name), hint)
    column = next(
        (field for field in ("days", "tenor", "years", "maturity") if field in columns), None
    )
    for index in np.flatnonzero(np.isnan(days) & rows & ~columns.faulty).tolist():
        cause = Text("the term is blank")
        if terms:
            instrument = quoted(quotes.instrument[index])
            cause = Text(
                "{name} does not list {instrument}", name=terms.name, instrument=instrument
            )
        columns.fault(index, column, cause)


def _with_labels(quotes: Quotes, table: RawTable) -> Quotes:
    """Calls a row with no name by its tenor, or by its days."""
    if not quotes.unnamed.any():
        return quotes
    days, indices = np.unique(np.nan_to_num(quotes.days), return_inverse=True)
    labels = np.array([f"{day:.0f}d" for day in days.tolist()], dtype=object)[indices]
    if "tenor" in table.cells:
        tenors = table.texts("tenor")
        worded = {tenor: any(map(str.isalpha, tenor)) or "×" in tenor for tenor in set(tenors)}
        written = np.array(tenors, object)
        all_worded = all(worded.values())
        labels = (
            written if all_worded else np.where([worded[one] for one in tenors], written, labels)
        )
    return replace(quotes, instrument=np.where(quotes.unnamed, labels, quotes.instrument))
