"""The bonds in a file, each with its type and its terms."""

import datetime as dt
from contextlib import suppress
from dataclasses import replace
from itertools import chain

import numpy as np

from curvecli.conventions.arrays import NO_DATE, Flags, days_between
from curvecli.errors import InputError
from curvecli.errors.findings import Findings
from curvecli.instruments.security_types import CORPORATE_FACES, SECURITY_TYPES
from curvecli.market_data.coupon_frequency import with_inferred_frequency
from curvecli.market_data.quotes import Quotes
from curvecli.market_data.rate_units import decimal_threshold
from curvecli.market_data.tickers import family, is_rate
from curvecli.messages.language import Text
from curvecli.messages.message import Day
from curvecli.methodology.schema import Methodology
from curvecli.readers.bonds.bond_options import BondOptions, with_types
from curvecli.readers.files.source import Readable, open_source
from curvecli.readers.market_data import reading_of, refuse_undatable_rows
from curvecli.readers.quotes.instrument_terms import InstrumentTerms, read_instruments
from curvecli.readers.quotes.rows import QuoteRows, fault_blank_terms, quote_tables, read_quote_rows
from curvecli.readers.quotes.select import issuer_type
from curvecli.readers.quotes.units import settle_units, with_spreads
from curvecli.readers.quotes.validate import RowFilter
from curvecli.readers.quotes.vendor_figures import read_vendor_figures
from curvecli.readers.reference_rates import reference_rates_in
from curvecli.readers.tables.layouts import BONDS, WHOLE_VECTOR
from curvecli.readers.tables.raw_table import RawTable
from curvecli.securities.bond_list import BondList
from curvecli.securities.corporate_terms import StatedIndexes, with_corporate_terms

_NO_DEFAULTS = BondOptions()


def read_bonds(
    bonds: Readable,
    methodology: Methodology,
    *,
    usual_date: dt.date | None,
    settle: dt.date | None = None,
    instruments: "Readable | None" = None,
    kind: str = "",
    defaults: BondOptions = _NO_DEFAULTS,
    need_quote: bool = True,
    everything: bool = False,
    indexes: StatedIndexes | None = None,
    keep_worthless: bool = False,
) -> BondList:
    """The rows of known types, or `everything`. `kind` and `defaults` serve where a row gives none.

    `settle` is the settlement asked for, and `usual_date` serves if nothing else gives one.
    `indexes` are by default the file's own. `keep_worthless` keeps the rows that are priced at 0.
    """
    source, findings = open_source(bonds), Findings()
    source = source.keeping_tables() if source.tables is None else source
    terms = (
        None
        if instruments is None
        else read_instruments(open_source(instruments), methodology.input)
    )
    asked = {family(code) for code in methodology.select.types} & CORPORATE_FACES.keys()
    schema = WHOLE_VECTOR if everything or asked else BONDS
    schema = schema if need_quote else replace(schema, needs=schema.needs[1:])

    def wanted(code: str) -> bool:
        return (
            not code
            or code in SECURITY_TYPES
            or code in asked
            or (everything and not is_rate(code))
        )

    parsed = read_quote_rows(source, methodology, settle or usual_date, terms, wanted, schema)
    vendor, typed = None, np.isin(parsed.quotes.type, ["", *SECURITY_TYPES])
    if everything or asked:
        vendor = read_vendor_figures(parsed)
        parsed = _as_whole_vector(parsed, typed, terms, keep_worthless)
    refuse_undatable_rows(parsed)
    no_funding = np.full(len(parsed.quotes), np.nan)
    small = decimal_threshold([kind, *set(parsed.quotes.type)])
    quotes, units = settle_units(
        parsed.quotes, parsed.columns, no_funding, methodology.input, findings, small
    )
    quotes = with_spreads(quotes, parsed.columns, units, methodology.input, needed=True)
    if terms and not terms.lists_any(quotes):
        findings.add_general("ignored-option.instruments", name=terms.name)
    quotes = terms.add_coupons(quotes) if terms else quotes
    quotes, unused = defaults.as_defaults(quotes, ("frequency", "day_count"))
    if kind in ("", "FIXED") and not np.isnat(quotes.maturity).all():
        quotes = with_inferred_frequency(quotes, findings)
    if not kind:
        _refuse_lost_types(quotes, parsed.columns.table)
    quotes = with_types(quotes, kind, findings)
    if vendor:
        if indexes is None:
            tables = quote_tables(source, methodology, terms, schema)
            indexes = stated_indexes(tables, methodology, settle or usual_date)
        quotes = with_corporate_terms(
            quotes, vendor, indexes, methodology.conventions.business_days
        )
    others = ("end_of_month", "margin", "ex_dividend_days", "redemption")
    quotes, also_unused = defaults.as_defaults(quotes, others)
    findings.general += unused + also_unused
    if "margin" in parsed.columns and 0 < np.abs(np.nan_to_num(parsed.quotes.margin)).max() < 0.05:
        findings.add_general("low-rates.margins", heading=parsed.columns.table.headings["margin"])

    if vendor and settle and np.datetime64(settle) not in quotes.date:
        raise InputError(
            Text(
                "{name}: no rows are of {settle}, and a vendor's figures hold for one date",
                name=source.name,
                settle=settle,
            ),
            Text("Leave out --settle, or price government paper alone"),
        )
    quotes, other_dates = _settled(quotes, settle, source.name, findings)
    row_filter = RowFilter(parsed, quotes, findings)
    row_filter.drop(other_dates, "date")
    row_filter.drop_beyond_terms(methodology.select)
    if vendor:
        unpriced = np.where(typed, quotes.blank & need_quote, ~quotes.priced)
        row_filter.drop_blank(unpriced, "unpriced", warn=False)
    row_filter.drop_matured(typed)
    if need_quote:
        row_filter.drop_blank(quotes.blank)
    row_filter.fault_absurd_terms(typed)
    row_filter.report_faults(methodology.select)
    if errors := list(findings.failures.values()):
        raise InputError([cause for error in errors for cause in error.causes], errors[0].hint)
    by_date = chain.from_iterable(findings.messages.values())
    messages = [*parsed.selection.messages, *findings.general, *by_date]
    if not row_filter.kept.any():
        causes = [
            Text("{name}: no bond is left to price", name=source.name),
            *(one.text() for one in messages),
        ]
        if any(passed.reason == "unpriced" for passed in row_filter.passed_over):
            raise InputError(
                [
                    *causes,
                    Text("rows with no price are skipped, since nothing can check their terms"),
                ],
                Text(
                    "Add the vendor's prices, or give one bond's terms with --type and its options"
                ),
            )
        raise InputError(causes)
    reading = reading_of(parsed, units, int(row_filter.kept.sum()), row_filter.passed_over)
    inputs = (source.as_input("bonds"), *([terms.file] if terms else []))
    vendor = vendor and vendor.take(row_filter.kept)
    return BondList(quotes.take(row_filter.kept), messages, source.name, reading, inputs, vendor)


def stated_indexes(tables: list[RawTable], methodology: Methodology, usual: Day) -> StatedIndexes:
    """The indexes in a vector's rows of type `TR`, if it has any that can be read."""
    with suppress(InputError):
        if rates := reference_rates_in(tables):
            return rates.indexes(methodology.input.date_order, usual)
    return {}


def _as_whole_vector(
    parsed: QuoteRows, typed: Flags, terms: InstrumentTerms | None, keep_worthless: bool
) -> QuoteRows:
    """A vendor writes 0 for a figure that it lacks, and only the government's series are dates.

    A price of 0 with no yield beside it is that of paper in default, which the government's is not.
    """
    quotes = parsed.quotes
    priced = np.fmax(quotes.clean, quotes.dirty) > 0
    worthless = ~typed & (np.fmax(quotes.clean, quotes.dirty) == 0) & ~(np.abs(quotes.rate) > 0)
    from_key = ~typed & (quotes.maturity == parsed.keyed)
    quotes = replace(
        quotes.with_prices_of(priced | (worthless & keep_worthless)),
        rate=np.where(
            (quotes.rate == 0) & (~typed | (quotes.priced & ~priced)), np.nan, quotes.rate
        ),
        maturity=np.where(from_key, NO_DATE, quotes.maturity),
    )
    if (typed & ~quotes.blank).any():
        fault_blank_terms(quotes, typed & ~quotes.blank, parsed.columns, terms)
    return replace(parsed, quotes=quotes, keyed=np.where(typed, parsed.keyed, NO_DATE))


def _settled(
    quotes: Quotes, settle: dt.date | None, name: str, findings: Findings
) -> tuple[Quotes, Flags]:
    """A settlement date picks its rows from a file of many dates, and moves a file of one."""
    implied = days_between(quotes.date, quotes.maturity)
    for index in np.flatnonzero(
        (np.abs(implied - quotes.days) > 0.5) & (np.fmax(implied, quotes.days) > 0)
    )[:20]:
        maturity, days = quotes.maturity[index], quotes.days[index]
        terms = {"maturity": maturity, "implied": implied[index], "days": days}
        findings.add_general(
            "days-mismatch", name=quotes.instrument[index], date=quotes.date[index], **terms
        )
    others = np.zeros(len(quotes), bool) if settle is None else quotes.date != np.datetime64(settle)
    if not others.all():
        return quotes, others
    if len(np.unique(quotes.date)) > 1:
        raise InputError(
            Text(
                "{name}: it holds several dates, and no rows of {settle}", name=name, settle=settle
            )
        )
    findings.add_general("other-settlement", date=quotes.date[0], settle=settle)
    date, unknown = np.full(len(quotes), np.datetime64(settle)), np.full(len(quotes), np.nan)
    days = quotes.days - days_between(quotes.date, date)
    dirty = np.where(np.isnan(quotes.clean), quotes.dirty, np.nan)
    return replace(quotes, date=date, days=days, dirty=dirty, accrued=unknown), ~others


def _refuse_lost_types(quotes: Quotes, table: RawTable) -> None:
    """A table with no types at all is of ordinary bonds, unless its rows show that it is not."""
    untyped = (quotes.type == "") & ~quotes.payments.astype(bool) & np.isnan(quotes.frequency)
    untyped &= quotes.day_count == ""
    issuers = [issuer_type(issuer) for issuer in table.texts("issuer")]
    bill = ~(quotes.coupon > 0) & (np.fmin(quotes.clean, quotes.dirty) <= SECURITY_TYPES["BI"].face)
    doubted = untyped & (np.array(issuers, bool) | bill | ("type" in table.cells))
    if rows := np.flatnonzero(doubted).tolist():
        likely = issuers[rows[0]] or ("BI" if bill[rows[0]] else "M")
        raise InputError(
            [
                Text(
                    "{place}: {instrument} has no type",
                    place=table.place(row, "type"),
                    instrument=quotes.instrument[row],
                )
                for row in rows
            ],
            Text(
                "Fill in the types or, if these are all of one, name it, as in --type {likely}",
                likely=likely,
            ),
        )
