"""Price, yield and risk of a book of bonds."""

from dataclasses import dataclass, replace

import numpy as np

from curvecli.conventions.arrays import ByDays, Flags, Floats, add_days, days_between
from curvecli.errors import UsageError, listed, quoted
from curvecli.instruments.cash_flows import cash_flows
from curvecli.instruments.flows import Flows
from curvecli.instruments.pricing import dirty_price, present_values, risk, zero_rates
from curvecli.instruments.solving import solve_spread, solve_yield
from curvecli.instruments.terms import FLOATING, Terms
from curvecli.instruments.textbook_solvers import SOLVERS, solve_by
from curvecli.market import Quotes
from curvecli.methodology.schema import Methodology
from curvecli.notices import Notice
from curvecli.outputs.tables import Column, Table
from curvecli.runs.bonds import (
    accrued_interest,
    bond_terms,
    dirty_prices,
    in_udis,
    lacks_coupon,
    refuse,
    refuse_undated,
)
from curvecli.runs.checks.curve import reach_notices
from curvecli.runs.pricing.book import Book
from curvecli.runs.saved import SavedRun

DECIMALS = 8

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

    def __post_init__(self) -> None:
        for option, value, known in (
            ("--from", self.start, ("yield", "price")),
            ("--solver", self.solver, tuple(SOLVERS)),
        ):
            if value is not None and value not in known:
                raise UsageError(f"{option}: {quoted(value)} is not one of {', '.join(known)}")
        if self.curve and self.spread_bp is not None and self.start:
            raise UsageError(
                "--spread sets the price off the curve, and --from would find the spread; give one"
            )


@dataclass(frozen=True)
class Valuation:
    """A priced book."""

    book: Book
    terms: Terms
    flows: Flows
    yields: Floats
    dirty: Floats
    accrued: Floats
    rates: Floats
    """The rate that discounts each payment."""
    spreads: Floats | None
    steps: list[Floats]
    notices: list[Notice]
    largest_gap: float | None
    """Between our price and the file's, where it gives one beside the yield."""

    def table(self) -> Table:
        """A row a bond."""
        quotes, sensitivity = self.book.quotes, risk(self.flows, self.yields)
        figures = {
            "yield": 100 * self.yields,
            "clean": self.dirty - self.accrued,
            "dirty": self.dirty,
            "accrued": self.accrued,
            **vars(sensitivity),
            **({} if self.spreads is None else {"spread": 1e4 * self.spreads}),
        }
        days = Column("days", days_between(self.terms.settle, self.terms.maturity), 0)
        return [
            Column("instrument", quotes.instrument),
            days,
            *(Column(name, values, DECIMALS) for name, values in figures.items()),
        ]

    def flows_table(self) -> Table:
        """A row a payment."""
        flows, terms = self.flows, self.terms
        dates = add_days(
            terms.settle[flows.bond], np.where(terms.dated[flows.bond], flows.days, np.nan)
        )
        discount = present_values(replace(flows, amount=np.ones(len(flows.days))), self.rates)
        return [
            Column("instrument", self.book.quotes.instrument[flows.bond]),
            Column("date", dates),
            Column("days", flows.days, 0),
            Column("amount", flows.amount, DECIMALS),
            Column("discount", discount, 12),
            Column("present_value", flows.amount * discount, DECIMALS),
        ]

    def trace(self) -> Table:
        """A row for each yield that the solver tried, with the price there less the target."""
        tried = np.array(self.steps).reshape(-1, len(self.yields))
        moved = np.diff(tried, axis=0, prepend=np.nan) != 0
        bond, step = np.nonzero((moved & ~np.isnan(tried)).T)
        prices = np.array([dirty_price(self.flows, point) for point in tried]).reshape(tried.shape)[
            step, bond
        ]
        return [
            Column("instrument", self.book.quotes.instrument[bond]),
            Column("iteration", step, 0),
            Column("yield", 100 * tried[step, bond], 10),
            Column("dirty", prices, 10),
            Column("error", prices - self.dirty[bond], 10),
        ]


def value_book(book: Book, request: Request, methodology: Methodology) -> Valuation:
    """Prices each bond from its yield or the curve, or finds its yield from its price."""
    quotes, notices = book.quotes, list(book.notices)
    terms = _terms(book, request, methodology)
    log_discount = _curve_from_settlement(quotes, terms, request.curve)
    flows = cash_flows(terms, methodology.conventions.business_days, log_discount)
    yields, priced = _starting_yields(quotes, terms, request)
    accrued = np.where(
        priced | (terms.kind == "flows"), accrued_interest(quotes, flows), flows.accrued
    )
    if (
        odd := np.abs(accrued - flows.accrued)
        > terms.face * (np.abs(terms.coupon) * _ACCRUAL_SLACK + 1e-4)
    ).any():
        notices.append(Notice("accrued-mismatch", names=listed(quotes.instrument[odd].tolist())))
    dirty = np.full(len(quotes), np.nan)
    if priced.any():
        given = replace(
            quotes,
            clean=np.where(priced, quotes.clean, np.nan),
            dirty=np.where(priced, quotes.dirty, np.nan),
        )
        dirty = dirty_prices(given, terms, flows, methodology)
    dirty = np.where(np.isnan(yields), dirty, dirty_price(flows, yields))
    refuse(
        ~np.isnan(yields) & ~((dirty > 0) & np.isfinite(dirty)),
        quotes,
        "has a yield that gives no price",
    )

    curve_rates = None if log_discount is None else zero_rates(flows, log_discount(flows.days))
    spreads = None
    if curve_rates is not None:
        off_curve = np.isnan(dirty)
        spread_bp = (
            100 * np.nan_to_num(quotes.spread) if request.spread_bp is None else request.spread_bp
        )
        spread = np.full(len(quotes), spread_bp / 1e4)
        at_spread = flows.total(present_values(flows, curve_rates + spread[flows.bond]))
        refuse(off_curve & ~(at_spread > 0), quotes, "has no price at that spread over this curve")
        dirty = np.where(off_curve, at_spread, dirty)
        spreads = np.where(off_curve, spread, solve_spread(flows, curve_rates, dirty))

    steps: list[Floats] = []
    yields = _solved(quotes, flows, yields, dirty, request, steps)
    rates = (
        yields[flows.bond]
        if curve_rates is None or spreads is None
        else curve_rates + spreads[flows.bond]
    )
    if (wild := priced & (np.abs(yields) > 1)).any():
        notices.append(Notice("odd-yield", names=listed(quotes.instrument[wild].tolist())))
    if request.curve:
        notices += reach_notices(request.curve.built, flows.days.max(), request.curve.methodology)
    if methodology.input.udi is None and in_udis(quotes.type).any():
        notices.append(Notice("in-udis"))
    gap = (
        None
        if request.curve
        else _compare(quotes, terms, flows, yields, dirty, accrued, ~priced, notices)
    )
    return Valuation(
        book, terms, flows, yields, dirty, accrued, rates, spreads, steps, notices, gap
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
        "Give --coupon or a coupon column, or --type cete or discount",
    )
    no_reference = (
        np.isin(terms.kind, FLOATING) & np.isnan(terms.reference) & (request.curve is None)
    )
    refuse(
        no_reference,
        quotes,
        "is a floater with no reference rate",
        "Give --reference RATE, or both a yield and a spread",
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
    refuse(
        ~own_kind,
        quotes,
        "pays pesos, and this is a real curve"
        if real
        else "pays UDIs, and this is a nominal curve",
        "Price each kind off its own curve, with --set 'select.types=[…]'",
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


def _starting_yields(quotes: Quotes, terms: Terms, request: Request) -> tuple[Floats, Flags]:
    """The yields to price from, and which rows start from their price instead."""
    yields, has_price = quotes.rate / 100, ~(np.isnan(quotes.clean) & np.isnan(quotes.dirty))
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
        if request.trace or request.solver:
            raise UsageError(
                "--solver and --trace find a yield from a price",
                "Give --clean or --dirty, or --from price",
            )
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


def _compare(
    quotes: Quotes,
    terms: Terms,
    flows: Flows,
    yields: Floats,
    dirty: Floats,
    accrued: Floats,
    from_yield: Flags,
    notices: list[Notice],
) -> float | None:
    """Warns where the file's own price is further off than rounding either figure would explain."""
    gap = np.abs(np.where(np.isnan(quotes.dirty), quotes.clean + accrued, quotes.dirty) - dirty)
    comparable = from_yield & ~np.isnan(gap) & ~(in_udis(quotes.type) & (gap > terms.face))
    if not comparable.any():
        return None
    far = comparable & (gap > 0.5 * risk(flows, yields).dv01 + 5e-5 * terms.face)
    if far.any():
        notices.append(
            Notice(
                "price-mismatch", names=listed(quotes.instrument[far].tolist()), gap=gap[far].max()
            )
        )
    return float(gap[comparable].max())
