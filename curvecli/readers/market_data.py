"""From the rows of a file to the market data of its dates."""

import datetime as dt

import numpy as np

from curvecli.conventions.arrays import Dates, Flags, Floats, Ints, distinct
from curvecli.errors import InputError
from curvecli.errors.findings import Findings
from curvecli.market_data.coupon_frequency import with_inferred_frequency
from curvecli.market_data.market_data import MarketData, without_failures
from curvecli.market_data.provenance import Reading, SkippedRows
from curvecli.market_data.quotes import Quotes
from curvecli.market_data.rate_units import SMALL_IN_PESOS, decimal_threshold
from curvecli.messages.language import Text, joined
from curvecli.messages.text import listed
from curvecli.methodology.paths import file_name
from curvecli.methodology.schema import Methodology
from curvecli.readers.funding import Funding, in_percent_beside
from curvecli.readers.quotes.instrument_terms import InstrumentTerms
from curvecli.readers.quotes.rows import QuoteRows
from curvecli.readers.quotes.units import settle_units, with_spreads
from curvecli.readers.quotes.validate import RowFilter
from curvecli.readers.tables.dates import date_in_text


def listed_dates(parsed: QuoteRows) -> Dates:
    """The dates that the rows have quotes for, in order; one NaT if it has none."""
    dates = distinct(parsed.quotes.date)
    return dates if np.isnat(dates).all() else dates[~np.isnat(dates)]


def one_date(parsed: QuoteRows, wanted: dt.date | None) -> Dates:
    """The date to build: the one asked for, or the file's only one."""
    dates, name = listed_dates(parsed), parsed.columns.table.name
    many = Text(
        "{count:,} dates, {first} to {last}",
        count=len(dates),
        first=dates[0],
        last=dates[-1],
    )
    span = listed(dates.tolist()) if len(dates) < 4 else many
    if wanted is not None and np.datetime64(wanted) not in dates:
        raise InputError(
            Text(
                "{name}: no quotes are dated {wanted}; it has {span}",
                name=name,
                wanted=wanted,
                span=span,
            )
        )
    if wanted is None and len(dates) > 1:
        raise InputError(
            Text("{name}: it holds more than one date: {span}", name=name, span=span),
            Text("Choose one, as in --date {dates}", dates=dates[-1]),
        )
    return dates if wanted is None else np.array([wanted], dtype="datetime64[D]")


def read_markets(
    parsed: QuoteRows,
    dates: Dates,
    methodology: Methodology,
    funding: Funding,
    terms: InstrumentTerms | None,
    findings: Findings,
) -> tuple[MarketData, Reading]:
    """The markets of those dates. A date with a bad row fails in `findings`, and is left out."""
    settings, table = methodology.input, parsed.columns.table
    findings.general += parsed.selection.messages
    refuse_undatable_rows(parsed)
    _check_name(parsed, findings)
    lookup = Findings()
    small = decimal_threshold([*methodology.select.types, *set(parsed.quotes.type)])
    rates, known = funding.on(dates, methodology, small, lookup)
    keys, own = dates.view(np.int64), parsed.quotes.date.view(np.int64)
    date_index = np.minimum(np.searchsorted(keys, own), len(dates) - 1)
    wanted = keys[date_index] == own

    guide = np.where(wanted & known, rates[date_index], np.nan)
    quotes, units = settle_units(parsed.quotes, parsed.columns, guide, settings, findings, small)
    quotes = with_spreads(quotes, parsed.columns, units, settings, needed=False)
    if terms and not terms.lists_any(quotes):
        findings.add_general("ignored-option.instruments", name=terms.name)
    quotes = terms.add_coupons(quotes) if terms else quotes
    if methodology.conventions.bonds == "fixed" and not methodology.conventions.frequency:
        quotes = with_inferred_frequency(quotes, findings)
    if not known:
        rates = in_percent_beside(
            rates, _means(quotes.rate[wanted], date_index[wanted], len(dates)), settings, findings
        )

    row_filter = RowFilter(parsed, quotes, findings)
    if small == SMALL_IN_PESOS and units == "percent" and not settings.units:
        row_filter.fail_dates_in_other_units(small, wanted)
    row_filter.drop(~wanted, "date")
    row_filter.drop_beyond_terms(methodology.select)
    row_filter.drop_matured()
    row_filter.drop_blank(_lacks_quote(quotes, methodology))
    if methodology.select.short_end:
        row_filter.drop_short_end_overlap(methodology.select.short_end)
    row_filter.fault_absurd_terms()
    row_filter.fault_absurd_rates(methodology)
    rows = row_filter.in_order()
    row_filter.refuse_too_many()
    row_filter.report_faults(methodology.select)

    findings.absorb(lookup)
    for date in dates[np.bincount(date_index[rows], minlength=len(dates)) == 0].tolist():
        cause = _all_passed_over(row_filter.passed_over)
        findings.fail(
            date, InputError(Text("{name}: too few quotes: {cause}", name=table.name, cause=cause))
        )
    markets = without_failures(MarketData(quotes.take(rows), dates, rates), findings)
    used, passed_over = len(rows), row_filter.passed_over
    if parsed.sides:
        parsed.sides.check(quotes, rows[~np.isnan(quotes.rate[rows])], units, findings)
        offers, selection = int(parsed.sides.uses_offer[rows].sum()), parsed.selection
        dropped = passed_over[len(selection.passed_over) :]
        used, passed_over = used + offers, selection.passed_over_but("MCV", offers) + dropped
    return markets, reading_of(parsed, units, used, passed_over)


def reading_of(parsed: QuoteRows, units: str, used: int, passed_over: list[SkippedRows]) -> Reading:
    """The account of how the rows were read."""
    table = parsed.columns.table
    if words := [row for before, row, _ in table.titles if before]:
        passed_over = [*passed_over, SkippedRows("text", len(words), listed(words))]
    return Reading(
        layout=table.layout.name,
        form=table.form,
        columns={name: heading for name, heading in table.headings.items() if ":" not in name},
        units=units,
        date_from=parsed.date_from,
        rows=len(parsed.selection.whole) + len(words),
        used=used,
        passed_over=tuple(passed_over),
        unused_columns=tuple(table.unused),
    )


def refuse_undatable_rows(parsed: QuoteRows) -> None:
    """A row whose date cannot be read may belong to any curve, so none is safe."""
    if parsed.date_from == "column":
        rows = np.flatnonzero(np.isnat(parsed.quotes.date)).tolist()
        if lines := [line for index in rows for line in parsed.columns.faults[index]]:
            raise InputError(list(dict.fromkeys(lines)))


def _check_name(parsed: QuoteRows, findings: Findings) -> None:
    """Yesterday's file under today's name is how a failed download looks."""
    dates, name = listed_dates(parsed), parsed.columns.table.name
    named = date_in_text(file_name(name))
    if named and len(dates) == 1 and parsed.date_from != "option" and dates[0].item() != named:
        findings.add_general("date-mismatch", name=name, date=dates[0], named=named)


def _lacks_quote(quotes: Quotes, methodology: Methodology) -> Flags:
    """In a file of rates, a blank one is a missing quote even if a price stands beside it."""
    by_rate = not np.isnan(quotes.rate).all() and not methodology.takes_prices
    return np.asarray(np.isnan(quotes.rate) & (by_rate | ~quotes.priced))


def _means(rates: Floats, date_index: Ints, count: int) -> Floats:
    given = ~np.isnan(rates)
    totals, counts = (
        np.bincount(date_index[given], weights, count) for weights in (rates[given], None)
    )
    return np.where(counts > 0, totals / np.maximum(counts, 1), np.nan)


def _all_passed_over(passed_over: list[SkippedRows]) -> str:
    reasons = joined(", ", (Text(one.reason) + f": {one.count:,}" for one in passed_over))
    return Text("every row was skipped ({reasons})", reasons=reasons)
