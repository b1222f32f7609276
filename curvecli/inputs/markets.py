"""From a listing to the stack of markets that it holds."""

import datetime as dt
from pathlib import PurePath

import numpy as np

from curvecli.conventions.arrays import Dates, Flags, Floats, Ints, distinct
from curvecli.errors import InputError, listed
from curvecli.inputs.dates import date_in_text
from curvecli.inputs.frequency import with_evident_frequency
from curvecli.inputs.funding import Funding, in_percent_beside
from curvecli.inputs.instrument_terms import InstrumentTerms
from curvecli.inputs.listing import Listing
from curvecli.inputs.scale import SMALL_IN_PESOS
from curvecli.inputs.screening import Sieve
from curvecli.inputs.units import settle_units, small_for, with_spreads
from curvecli.market import Markets, PassedOver, Quotes, Reading
from curvecli.methodology.schema import Methodology
from curvecli.notices import Findings


def listed_dates(listing: Listing) -> Dates:
    """The dates that a listing has quotes for, in order; one NaT if it has none."""
    dates = distinct(listing.quotes.date)
    return dates if np.isnat(dates).all() else dates[~np.isnat(dates)]


def one_date(listing: Listing, wanted: dt.date | None) -> Dates:
    """The date to build: the one asked for, or the file's only one."""
    dates, name = listed_dates(listing), listing.columns.table.name
    span = (
        listed(dates.tolist())
        if len(dates) < 4
        else f"{len(dates):,} dates, {dates[0]} to {dates[-1]}"
    )
    if wanted is not None and np.datetime64(wanted) not in dates:
        raise InputError(f"{name}: no quotes are dated {wanted}; it has {span}")
    if wanted is None and len(dates) > 1:
        raise InputError(
            f"{name}: it holds more than one date: {span}",
            f"Choose one, as in --date {dates[-1]}",
        )
    return dates if wanted is None else np.array([wanted], dtype="datetime64[D]")


def read_markets(
    listing: Listing,
    dates: Dates,
    methodology: Methodology,
    funding: Funding,
    terms: InstrumentTerms | None,
    findings: Findings,
) -> tuple[Markets, Reading]:
    """The markets of those dates. A date with a bad row fails in `findings`, and is left out."""
    settings, table = methodology.input, listing.columns.table
    findings.general += listing.selection.notices
    refuse_undatable_rows(listing)
    _check_name(listing, findings)
    lookup = Findings()
    small = small_for([*methodology.select.types, *set(listing.quotes.type)])
    rates, known = funding.on(dates, methodology, small, lookup)
    keys, own = dates.view(np.int64), listing.quotes.date.view(np.int64)
    owner = np.minimum(np.searchsorted(keys, own), len(dates) - 1)
    wanted = keys[owner] == own

    guide = np.where(wanted & known, rates[owner], np.nan)
    quotes, units = settle_units(listing.quotes, listing.columns, guide, settings, findings, small)
    quotes = with_spreads(quotes, listing.columns, units, settings, needed=False)
    if terms and not terms.lists_any(quotes):
        findings.tell_all("ignored-option.instruments", name=terms.name)
    quotes = terms.add_coupons(quotes) if terms else quotes
    if methodology.conventions.bonds == "fixed" and not methodology.conventions.frequency:
        quotes = with_evident_frequency(quotes, findings)
    if not known:
        rates = in_percent_beside(
            rates, _means(quotes.rate[wanted], owner[wanted], len(dates)), settings, findings
        )

    sieve = Sieve(listing, quotes, findings)
    if small == SMALL_IN_PESOS and units == "percent" and not settings.units:
        sieve.fail_dates_in_other_units(small, wanted)
    sieve.drop(~wanted, "date")
    sieve.drop_beyond_terms(methodology.select)
    sieve.drop_matured()
    sieve.drop_blank(_unquoted(quotes, methodology))
    if methodology.select.short_end:
        sieve.drop_short_end_overlap(methodology.select.short_end)
    sieve.fault_absurd_terms()
    sieve.fault_absurd_rates(methodology)
    rows = sieve.in_order()
    sieve.refuse_crowds()
    sieve.report_faults(methodology.select)

    findings.absorb(lookup)
    for date in dates[np.bincount(owner[rows], minlength=len(dates)) == 0].tolist():
        findings.fail(
            date,
            InputError(f"{table.name}: too few quotes: {_all_passed_over(sieve.passed_over)}"),
        )
    markets = Markets(quotes.take(rows), dates, rates)
    markets = markets.keep(np.array(findings.sound(dates.tolist()), dtype=bool))
    return markets, reading_of(listing, units, len(rows), sieve.passed_over)


def reading_of(listing: Listing, units: str, used: int, passed_over: list[PassedOver]) -> Reading:
    """The account of how a listing was read."""
    table = listing.columns.table
    if words := [row for before, row, _ in table.titles if before]:
        passed_over = [*passed_over, PassedOver("text", len(words), listed(words))]
    return Reading(
        layout=table.layout.name,
        form=table.form,
        columns={name: heading for name, heading in table.headings.items() if ":" not in name},
        units=units,
        date_from=listing.date_from,
        rows=listing.selection.rows_read + len(words),
        used=used,
        passed_over=tuple(passed_over),
        unused_columns=tuple(table.unused),
    )


def refuse_undatable_rows(listing: Listing) -> None:
    """A row whose date cannot be read may belong to any curve, so none is safe."""
    if listing.date_from == "column":
        rows = np.flatnonzero(np.isnat(listing.quotes.date)).tolist()
        if lines := [line for index in rows for line in listing.columns.faults[index]]:
            raise InputError(list(dict.fromkeys(lines)))


def _check_name(listing: Listing, findings: Findings) -> None:
    """Yesterday's file under today's name is how a failed download looks."""
    dates, name = listed_dates(listing), listing.columns.table.name
    named = date_in_text(PurePath(name).name)
    if named and len(dates) == 1 and listing.date_from != "option" and dates[0].item() != named:
        findings.tell_all("date-mismatch", name=name, date=dates[0], named=named)


def _unquoted(quotes: Quotes, methodology: Methodology) -> Flags:
    """In a file of rates, a blank one is a missing quote even if a price stands beside it."""
    by_rate = not np.isnan(quotes.rate).all() and not methodology.takes_prices
    return np.asarray(np.isnan(quotes.rate) & (by_rate | ~quotes.priced))


def _means(rates: Floats, owner: Ints, count: int) -> Floats:
    given = ~np.isnan(rates)
    totals, counts = (np.bincount(owner[given], weights, count) for weights in (rates[given], None))
    return np.where(counts > 0, totals / np.maximum(counts, 1), np.nan)


def _all_passed_over(passed_over: list[PassedOver]) -> str:
    reasons = ", ".join(f"{passed.reason}: {passed.count:,}" for passed in passed_over)
    return f"every row was passed over ({reasons})"
