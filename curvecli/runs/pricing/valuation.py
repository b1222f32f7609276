"""Price, yield and risk of a book of bonds."""

import os
from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass, replace

import numpy as np

from curvecli.conventions.arrays import ByDays, Flags, Floats, Ints, days_between
from curvecli.errors import UsageError, listed, require_choice, set_option
from curvecli.instruments.cash_flows import cash_flows
from curvecli.instruments.flows import Flows
from curvecli.instruments.pricing import dirty_price, present_values, risk, zero_rates
from curvecli.instruments.solving import solve_spread, solve_yield
from curvecli.instruments.terms import FLOATING, Terms
from curvecli.instruments.textbook_solvers import SOLVERS, solve_by
from curvecli.market import Quotes
from curvecli.methodology.schema import Methodology
from curvecli.notices import Notice, ignored
from curvecli.outputs.tables import Table, stacked
from curvecli.runs.bonds import (
    accrued_interest,
    bond_terms,
    dirty_prices,
    in_udis,
    lacks_coupon,
    refuse,
    refuse_undated,
)
from curvecli.runs.checks.curve import pricing_reach_notices
from curvecli.runs.checks.prices import likely_faces, odd_prices, price_gaps
from curvecli.runs.pricing.book import Book
from curvecli.runs.pricing.tables import flows_table, price_table, trace_table
from curvecli.runs.saved import SavedRun

_BONDS_AT_ONCE = 3000
"""So that a block's payments stay in the processor's cache, and memory stays flat."""
_ACCRUAL_SLACK = 8 / 360
"""Years by which a file's accrued interest may differ, for a settlement lag or a day count."""


@dataclass(frozen=True)
class Request:
    """How to price a book."""

    start: str | None = None
    """`yield` or `price`; by default each row's yield, or its price if it has none."""
    reference: float | None = None
    curve: SavedRun | None = None
    spread_bp: float | None = None
    solver: str | None = None
    trace: bool = False
    flows: bool = False

    def __post_init__(self) -> None:
        require_choice("--from", self.start, ("yield", "price"))
        require_choice("--solver", self.solver, tuple(SOLVERS))
        if self.curve and self.spread_bp is not None and self.start:
            raise UsageError(
                "--spread sets the price off the curve, and --from would find the spread; give one"
            )


@dataclass(frozen=True)
class Valuation:
    """A priced book."""

    book: Book
    prices: Table
    flows: Table
    """Empty unless asked for, like `trace`."""
    trace: Table
    notices: list[Notice]
    largest_gap: float | None
    """Between our price and the file's, where it gives one beside the yield."""


@dataclass(frozen=True)
class _Block:
    """Some of a book's bonds, priced."""

    tables: tuple[Table, Table, Table]
    doubts: dict[str, Flags]
    """The bonds that each kind of warning names."""
    gaps: Floats


def value_book(book: Book, request: Request, methodology: Methodology) -> Valuation:
    """Prices each bond from its yield or the curve, or finds its yield from its price."""
    quotes, terms = book.quotes, _terms(book, request, methodology)
    log_discount = _curve_from_settlement(quotes, terms, request.curve)
    yields, priced = _starting_yields(quotes, terms, request)
    if (request.trace or request.solver) and not np.isnan(yields).any():
        raise UsageError(
            "--solver and --trace find a yield from a price",
            "Give --clean or --dirty, or --from price",
        )

    def value(rows: Ints) -> _Block:
        return _value_block(
            quotes.take(rows),
            terms.take(rows),
            yields[rows],
            priced[rows],
            log_discount,
            request,
            methodology,
        )

    parts = np.array_split(np.arange(len(quotes)), 1 + len(quotes) // _BONDS_AT_ONCE)
    with ThreadPoolExecutor(min(len(parts), os.cpu_count() or 1, 4)) as threads:
        blocks = list(threads.map(value, parts))

    gaps, notices = np.concatenate([block.gaps for block in blocks]), list(book.notices)
    for key in blocks[0].doubts:
        if (rows := np.concatenate([block.doubts[key] for block in blocks])).any():
            notices.append(
                Notice(key, names=listed(quotes.instrument[rows].tolist()), gap=gaps[rows].max())
            )
    notices += odd_prices(quotes, terms, np.where(priced, likely_faces(quotes, terms), np.nan))
    if request.curve:
        notices += _curve_notices(terms, request.curve)
    if request.reference is not None and (request.curve or not np.isin(terms.kind, FLOATING).any()):
        notices.append(ignored("--reference", "projected" if request.curve else "no-floater"))
    if methodology.input.udi is None and in_udis(quotes.type).any():
        notices.append(Notice("in-udis"))
    prices, flows, trace = map(stacked, zip(*(block.tables for block in blocks), strict=True))
    return Valuation(
        book,
        prices,
        flows,
        trace,
        notices,
        None if np.isnan(gaps).all() else float(np.nanmax(gaps)),
    )


def _value_block(
    quotes: Quotes,
    terms: Terms,
    yields: Floats,
    priced: Flags,
    log_discount: ByDays | None,
    request: Request,
    methodology: Methodology,
) -> _Block:
    flows = cash_flows(terms, methodology.conventions.business_days, log_discount)
    accrued = np.where(
        priced | (terms.kind == "flows"), accrued_interest(quotes, flows), flows.accrued
    )
    given = quotes.with_prices_of(priced)
    dirty, from_yield = dirty_prices(given, terms, flows, methodology), ~np.isnan(yields)
    if from_yield.any():
        dirty = np.where(from_yield, dirty_price(flows, yields), dirty)
        refuse(
            from_yield & ~((dirty > 0) & np.isfinite(dirty)),
            quotes,
            "has a yield that gives no price",
        )

    rates, extra = None, {}
    if log_discount is not None:
        curve_rates = zero_rates(flows, log_discount(flows.days))
        dirty, spreads = _off_curve(quotes, flows, curve_rates, dirty, request.spread_bp)
        rates, extra = curve_rates + spreads[flows.bond], {"spread": 1e4 * spreads}
    steps: list[Floats] = []
    yields = _solved(quotes, flows, yields, dirty, request, steps)
    sensitivity = risk(flows, yields)

    gaps, mismatched = np.full(len(quotes), np.nan), np.zeros(len(quotes), dtype=bool)
    if (compared := from_yield & quotes.priced).any():
        limit_bp = methodology.checks.max_price_mismatch_bp
        gaps, mismatched = price_gaps(
            quotes.with_prices_of(compared),
            terms,
            replace(flows, accrued=accrued),
            yields,
            np.inf if limit_bp is None else limit_bp,
            any_face=False,
        )
    doubts = {
        "price-mismatch": mismatched,
        "accrued-mismatch": np.abs(accrued - flows.accrued)
        > terms.face * (np.abs(terms.coupon) * _ACCRUAL_SLACK + 1e-4),
        "odd-yield": priced & (np.abs(yields) > 1),
    }
    figures = {
        "yield": 100 * yields,
        "clean": dirty - accrued,
        "dirty": dirty,
        "accrued": accrued,
        **vars(sensitivity),
        **extra,
    }
    tables = (
        price_table(quotes.instrument, terms, figures),
        flows_table(quotes.instrument, terms, flows, yields[flows.bond] if rates is None else rates)
        if request.flows
        else [],
        trace_table(quotes.instrument, flows, steps, dirty) if request.trace else [],
    )
    return _Block(tables, doubts, gaps)


def _off_curve(
    quotes: Quotes, flows: Flows, curve_rates: Floats, dirty: Floats, spread_bp: float | None
) -> tuple[Floats, Floats]:
    """A bond with no price gets one at its spread; one with a price gets its spread."""
    unpriced = np.isnan(dirty)
    spreads = (
        np.nan_to_num(quotes.spread) / 100
        if spread_bp is None
        else np.full(len(quotes), spread_bp / 1e4)
    )
    at_spread = flows.total(present_values(flows, curve_rates + spreads[flows.bond]))
    refuse(unpriced & ~(at_spread > 0), quotes, "has no price at that spread over this curve")
    return np.where(unpriced, at_spread, dirty), np.where(
        unpriced, spreads, solve_spread(flows, curve_rates, dirty)
    )


def _terms(book: Book, request: Request, methodology: Methodology) -> Terms:
    quotes = book.quotes
    if request.reference is not None:
        quotes = replace(quotes, reference=np.full(len(quotes), request.reference))
    elif request.spread_bp is not None and request.curve is None and book.reading is None:
        quotes = replace(quotes, reference=quotes.rate - request.spread_bp / 100)
    terms = bond_terms(quotes, methodology)
    if book.period_days:
        terms = replace(terms, period_days=np.full(len(terms), float(book.period_days)))
    refuse(
        lacks_coupon(terms),
        quotes,
        "has no coupon rate",
        "Add a column of coupons; paper that pays none is of type cete or discount"
        if book.reading
        else "Give it in percent, as in --coupon 8, or add --type cete if it pays none",
    )
    no_reference = (
        np.isin(terms.kind, FLOATING) & np.isnan(terms.reference) & (request.curve is None)
    )
    refuse(
        no_reference,
        quotes,
        "is a floater with no reference rate",
        "Give it in percent, as in --reference 7.25, or give both a yield and a spread",
    )
    refuse(terms.maturity <= terms.settle, quotes, "matures before it settles")
    refuse(terms.issue > terms.settle, quotes, "is issued after it settles")
    refuse(~(terms.face > 0), quotes, "has a face value that is not above zero")
    refuse_undated(quotes, terms)
    return terms


def _curve_from_settlement(quotes: Quotes, terms: Terms, run: SavedRun | None) -> ByDays | None:
    """The curve's ln D by days from the bonds' settlement, which may be after the curve's date."""
    if run is None:
        return None
    real = run.methodology.conventions.real
    own_kind = (in_udis(quotes.type) == real) | np.isin(quotes.type, ("", "FIXED", "DISCOUNT"))
    others = sorted(set(quotes.type[own_kind]))
    refuse(
        ~own_kind,
        quotes,
        "pays pesos, and this is a real curve"
        if real
        else "pays UDIs, and this is a nominal curve",
        f"Take the others alone with {set_option('select.types', others)}"
        if others and all(others)
        else "Choose a curve of the other kind",
    )
    lags = np.nan_to_num(days_between(run.markets.dates, terms.settle)) * terms.dated
    refuse(lags < 0, quotes, f"settles before the curve's date, {run.markets.date(0)}")
    refuse(
        lags != lags[0],
        quotes,
        "settles on another day than the first bond",
        "One curve prices one settlement date",
    )
    log_discount = run.built.discounts.log_discount
    return lambda days: log_discount(days + lags[0]) - log_discount(lags[:1])


def _curve_notices(terms: Terms, run: SavedRun) -> list[Notice]:
    """Warnings for a curve that is used on a later date than its own, or far past its quotes."""
    methodology, date, settle = run.methodology, run.markets.dates, terms.settle[0]
    notices, oldest = list(run.corrections), methodology.checks.max_curve_age_days
    longest = days_between(terms.settle, terms.maturity).max()
    if terms.dated[0] and np.isnat(date[0]):
        notices.append(Notice("undated-curve", name=run.folder))
    elif terms.dated[0]:
        longest += days_between(date, settle)[0]
        calendar = methodology.conventions.business_days
        if oldest is not None and settle > calendar.advance(date, oldest)[0]:
            dates = {"date": date[0], "settle": settle}
            notices.append(Notice("stale-curve", name=run.folder, days=oldest, **dates))
    return notices + pricing_reach_notices(run.built, longest, methodology)


def _starting_yields(quotes: Quotes, terms: Terms, request: Request) -> tuple[Floats, Flags]:
    """The yields to price from, and which rows start from their price instead."""
    yields, has_price = quotes.rate / 100, quotes.priced
    nothing = np.full(len(quotes), np.nan)
    if request.curve and request.spread_bp is not None:
        return nothing, np.zeros(len(quotes), dtype=bool)
    floating = np.isin(terms.kind, FLOATING)
    if request.spread_bp is not None:
        refuse(~floating, quotes, "is no floater, so --spread needs --curve DIR")
        clash = np.isnan(quotes.row) & (
            np.abs(terms.reference + request.spread_bp / 1e4 - yields) > 1e-9
        )
        refuse(clash, quotes, "has a --yield that is not its --reference plus its --spread")
        yields = terms.reference + request.spread_bp / 1e4
    yields = np.where(
        np.isnan(yields) & floating & ~has_price, terms.reference + quotes.spread / 100, yields
    )
    if request.start == "price":
        refuse(
            ~has_price,
            quotes,
            "has no price to start from",
            "Give --clean or --dirty, or a column of either",
        )
        return nothing, has_price
    if request.start == "yield" or not request.curve:
        unquoted = np.isnan(yields) & (~has_price | (request.start == "yield"))
        refuse(
            unquoted,
            quotes,
            "has no yield to start from",
            "Give --yield, --clean or --dirty, or --curve DIR",
        )
    # Off a curve a floater's coupons are projected, so only its price means what the vendor meant.
    yields = np.where(floating & has_price & bool(request.curve), np.nan, yields)
    return yields, has_price & np.isnan(yields)


def _solved(
    quotes: Quotes,
    flows: Flows,
    yields: Floats,
    dirty: Floats,
    request: Request,
    steps: list[Floats],
) -> Floats:
    unknown = np.isnan(yields)
    if not unknown.any():
        return yields
    targets, kept = np.where(unknown, dirty, np.nan), steps if request.trace else None
    found = solve_yield(flows, targets, None if request.solver else kept)
    refuse(unknown & np.isnan(found), quotes, "has a price that no yield gives")
    if request.solver:
        found = solve_by(request.solver, flows, targets, kept)
        refuse(
            unknown & np.isnan(found),
            quotes,
            f"has a yield that {request.solver} does not reach",
            "Leave out --solver",
        )
    steps[:] = [np.where(unknown, point, np.nan) for point in steps]
    return np.where(unknown, found, yields)
