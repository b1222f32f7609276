"""Price, yield and risk of a list of bonds."""

import os
from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass, replace

import numpy as np

from curvecli.calibration.checks.prices import likely_faces, odd_prices, price_gaps
from curvecli.calibration.sourced_curve import SourcedCurve
from curvecli.conventions.arrays import Flags, Floats, Ints
from curvecli.curves.curve_set import CurveSet
from curvecli.errors import UsageError, require_choice
from curvecli.instruments.bond_cashflows import bond_cashflows
from curvecli.instruments.bond_terms import BondTerms
from curvecli.instruments.cashflows import Cashflows
from curvecli.instruments.security_types import FLOATING, in_udis
from curvecli.market_data.quotes import Quotes
from curvecli.messages.language import Text
from curvecli.messages.message import Message, ignored
from curvecli.messages.text import listed
from curvecli.methodology.schema import Methodology
from curvecli.pricing.duration import yield_risk
from curvecli.pricing.present_value import dirty_price
from curvecli.pricing.projection import at_reference_rates, projected
from curvecli.pricing.textbook_solvers import SOLVERS, solve_by
from curvecli.pricing.yield_to_maturity import solve_yield
from curvecli.pricing.z_spread import zero_rates
from curvecli.risk.off_curve import curve_warnings, curves_for, prices_and_spreads
from curvecli.risk.price_tables import flows_table, price_table, trace_table
from curvecli.securities.bond_list import BondList
from curvecli.securities.contracts import bond_terms, lacks_coupon, refuse_impossible
from curvecli.securities.floater_indexes import compounded_rate
from curvecli.securities.implied_terms import implied_margins, lacks_margin, with_daily_yields
from curvecli.securities.refusals import refuse
from curvecli.securities.vendor_prices import accrued_interest, dirty_prices
from curvecli.table import Column, Table, stacked

_BONDS_AT_ONCE = 3000
"""So that a block's payments stay in the processor's cache, and memory stays flat."""
_ACCRUAL_SLACK = 8 / 360
"""Years by which a file's accrued interest may differ, for a settlement lag or a day count."""


@dataclass(frozen=True)
class PricingOptions:
    """How to price a list."""

    start: str | None = None
    """`yield` or `price`; by default each row's yield, or its price if it has none."""
    reference: float | None = None
    curve: SourcedCurve | None = None
    spread_bp: float | None = None
    solver: str | None = None
    trace: bool = False
    flows: bool = False

    def __post_init__(self) -> None:
        require_choice("--from", self.start, ("yield", "price"))
        require_choice("--solver", self.solver, tuple(SOLVERS))
        if self.curve and self.spread_bp is not None and self.start:
            raise UsageError(
                Text(
                    "--spread sets the price off the curve, and --from would find the spread;"
                    " give one"
                )
            )


@dataclass(frozen=True)
class BondValuation:
    """A priced list."""

    bond_list: BondList
    prices: Table
    flows: Table
    """Empty unless asked for, like `trace`."""
    trace: Table
    messages: list[Message]
    largest_gap: float | None
    """Between our price and the file's, where it gives one beside the yield."""


@dataclass(frozen=True, eq=False)
class _Block:
    """Some of a list's bonds, priced."""

    tables: tuple[Table, Table, Table]
    doubts: dict[str, Flags]
    """The bonds that each kind of warning names."""
    gaps: Floats


def value_bonds(
    bond_list: BondList, options: PricingOptions, methodology: Methodology
) -> BondValuation:
    """Prices each bond from its yield or the curve, or finds its yield from its price."""
    quotes, over_28_days = with_daily_yields(bond_list.quotes, methodology)
    terms = _terms(replace(bond_list, quotes=quotes), options, methodology)
    terms, implied = _with_margins(quotes, terms, methodology)
    curves = curves_for(quotes, terms, options.curve) if options.curve else None
    yields, priced = _starting_yields(quotes, terms, options)
    if (options.trace or options.solver) and not np.isnan(yields).any():
        raise UsageError(
            Text("--solver and --trace find a yield from a price"),
            Text("Give --clean or --dirty, or --from price"),
        )

    def value(rows: Ints) -> _Block:
        return _value_block(
            quotes.take(rows),
            terms.take(rows),
            yields[rows],
            priced[rows],
            curves,
            options,
            methodology,
        )

    parts = np.array_split(np.arange(len(quotes)), 1 + len(quotes) // _BONDS_AT_ONCE)
    with ThreadPoolExecutor(min(len(parts), os.cpu_count() or 1, 4)) as threads:
        blocks = list(threads.map(value, parts))

    gaps, messages = np.concatenate([block.gaps for block in blocks]), bond_list.messages + implied
    for key in blocks[0].doubts:
        if (rows := np.concatenate([block.doubts[key] for block in blocks])).any():
            messages.append(
                Message(key, names=listed(quotes.instrument[rows].tolist()), gap=gaps[rows].max())
            )
    messages += odd_prices(quotes, terms, np.where(priced, likely_faces(quotes, terms), np.nan))
    if options.curve:
        messages += curve_warnings(terms, options.curve)
    if options.reference is not None and (options.curve or not np.isin(terms.kind, FLOATING).any()):
        messages.append(ignored("--reference", "projected" if options.curve else "no-floater"))
    if methodology.input.udi is None and in_udis(quotes.type).any():
        messages.append(Message("in-udis"))
    prices, flows, trace = map(stacked, zip(*(block.tables for block in blocks), strict=True))
    if over_28_days.any():
        prices = [_as_quoted(one, over_28_days) if one.name == "yield" else one for one in prices]
        messages.append(
            Message("bonde-yields", names=listed(quotes.instrument[over_28_days].tolist(), 3))
        )
    largest_gap = None if np.isnan(gaps).all() else float(np.nanmax(gaps))
    return BondValuation(bond_list, prices, flows, trace, messages, largest_gap)


def _as_quoted(yields: Column, over_28_days: Flags) -> Column:
    return replace(
        yields, values=np.where(over_28_days, compounded_rate(yields.values), yields.values)
    )


def _value_block(
    quotes: Quotes,
    terms: BondTerms,
    yields: Floats,
    priced: Flags,
    curves: CurveSet | None,
    options: PricingOptions,
    methodology: Methodology,
) -> _Block:
    flows = bond_cashflows(terms, methodology.conventions.business_days)
    flows = projected(flows, curves) if curves else at_reference_rates(flows, terms)
    accrued = np.where(
        priced | np.isnan(flows.accrued), accrued_interest(quotes, flows), flows.accrued
    )
    given = quotes.with_prices_of(priced)
    dirty, from_yield = dirty_prices(given, terms, flows, methodology), ~np.isnan(yields)
    if from_yield.any():
        dirty = np.where(from_yield, dirty_price(flows, yields), dirty)
        positive = (dirty > 0) & np.isfinite(dirty)
        refuse(from_yield & ~positive, quotes, Text("has a yield that gives no price"))

    rates, extra = None, {}
    if curves is not None:
        curve_rates = zero_rates(flows, curves)
        dirty, spreads = prices_and_spreads(quotes, flows, curve_rates, dirty, options.spread_bp)
        rates, extra = curve_rates + spreads[flows.instrument], {"spread": 1e4 * spreads}
    steps: list[Floats] = []
    yields = _solved(quotes, flows, yields, dirty, options, steps)
    sensitivity = yield_risk(flows, yields)

    gaps, mismatched = np.full(len(quotes), np.nan), np.zeros(len(quotes), dtype=bool)
    if (compared := from_yield & quotes.priced).any():
        limit_bp = methodology.checks.max_price_mismatch_bp
        stated, own = quotes.with_prices_of(compared), replace(flows, accrued=accrued)
        limit = np.inf if limit_bp is None else limit_bp
        gaps, mismatched = price_gaps(stated, terms, own, yields, limit, any_face=False)
    doubts = {
        "price-mismatch": mismatched,
        "accrued-mismatch": np.abs(accrued - flows.accrued)
        > terms.face * (np.abs(terms.coupon) * _ACCRUAL_SLACK + 1e-4),
        "odd-yield": priced & (np.abs(_at_most_yearly(yields, flows)) > 1),
    }
    figures = {
        "yield": 100 * yields,
        "clean": dirty - accrued,
        "dirty": dirty,
        "accrued": accrued,
        **vars(sensitivity),
        **extra,
    }
    names, rates = quotes.instrument, yields[flows.instrument] if rates is None else rates
    payments = flows_table(names, terms, flows, rates) if options.flows else []
    trace = trace_table(names, flows, steps, dirty) if options.trace else []
    tables = price_table(names, terms, figures), payments, trace
    return _Block(tables, doubts, gaps)


def _at_most_yearly(yields: Floats, flows: Cashflows) -> Floats:
    """Each yield compounded yearly if its own period is longer: 150% over 30 years is only 14%."""
    years = flows.period_years
    with np.errstate(all="ignore"):
        return np.where(years > 1, (1 + yields * years) ** (1 / years) - 1, yields)


def _terms(bond_list: BondList, options: PricingOptions, methodology: Methodology) -> BondTerms:
    quotes = bond_list.quotes
    if options.reference is not None:
        quotes = replace(quotes, reference=np.full(len(quotes), options.reference))
    elif options.spread_bp is not None and options.curve is None and bond_list.reading is None:
        quotes = replace(quotes, reference=quotes.rate - options.spread_bp / 100)
    terms = bond_terms(quotes, methodology)
    hint = Text("Give it in percent, as in --coupon 8, or add --type cete if it pays none")
    if bond_list.reading:
        hint = Text("Add a column of coupons; paper that pays none is of type cete or discount")
    refuse(lacks_coupon(terms), quotes, Text("has no coupon rate"), hint)
    no_reference = (
        np.isin(terms.kind, FLOATING) & np.isnan(terms.reference) & (options.curve is None)
    )
    hint = Text("Give it in percent, as in --reference 7.25, or give both a yield and a spread")
    refuse(no_reference, quotes, Text("is a floater with no reference rate"), hint)
    refuse(terms.maturity <= terms.settle, quotes, Text("matures before it settles"))
    refuse(terms.issue > terms.settle, quotes, Text("is issued after it settles"))
    refuse(~(terms.face > 0), quotes, Text("has a face value that is not above zero"))
    refuse_impossible(quotes, terms, methodology)
    return terms


def _with_margins(
    quotes: Quotes, terms: BondTerms, methodology: Methodology
) -> tuple[BondTerms, list[Message]]:
    """The terms, with the margin that its price implies for each floater that lacks one."""
    if not (rows := lacks_margin(quotes, terms)).any():
        return terms, []
    hint = Text("Give it in basis points, as in --margin 50, or give a yield, a spread and a price")
    unknown = ~quotes.priced | np.isnan(quotes.rate + terms.reference)
    refuse(rows & unknown, quotes, Text("is a floater with no margin"), hint)
    margins = terms.margin.copy()
    margins[rows] = np.nan_to_num(implied_margins(quotes.take(rows), terms.take(rows), methodology))
    names = listed(quotes.instrument[rows].tolist(), 3)
    return replace(terms, margin=margins), [Message("unchecked-floater", names=names)]


def _starting_yields(
    quotes: Quotes, terms: BondTerms, options: PricingOptions
) -> tuple[Floats, Flags]:
    """The yields to price from, and which rows start from their price instead."""
    yields, has_price = quotes.rate / 100, quotes.priced
    nothing = np.full(len(quotes), np.nan)
    if options.curve and options.spread_bp is not None:
        return nothing, np.zeros(len(quotes), dtype=bool)
    floating = np.isin(terms.kind, FLOATING)
    if options.spread_bp is not None:
        refuse(~floating, quotes, Text("is no floater, so --spread needs --curve DIR"))
        clash = np.isnan(quotes.row) & (
            np.abs(terms.reference + options.spread_bp / 1e4 - yields) > 1e-9
        )
        refuse(clash, quotes, Text("has a --yield that is not its --reference plus its --spread"))
        yields = terms.reference + options.spread_bp / 1e4
    yields = np.where(
        np.isnan(yields) & floating & ~has_price, terms.reference + quotes.spread / 100, yields
    )
    if options.start == "price":
        hint = Text("Give --clean or --dirty, or a column of either")
        refuse(~has_price, quotes, Text("has no price to start from"), hint)
        return nothing, has_price
    if options.start == "yield" or not options.curve:
        no_quote = np.isnan(yields) & (~has_price | (options.start == "yield"))
        hint = Text("Give --yield, --clean or --dirty, or --curve DIR")
        refuse(no_quote, quotes, Text("has no yield to start from"), hint)
    # Off a curve a floater's coupons are projected, so only its price means what the vendor meant.
    yields = np.where(floating & has_price & bool(options.curve), np.nan, yields)
    return yields, has_price & np.isnan(yields)


def _solved(
    quotes: Quotes,
    flows: Cashflows,
    yields: Floats,
    dirty: Floats,
    options: PricingOptions,
    steps: list[Floats],
) -> Floats:
    unknown = np.isnan(yields)
    if not unknown.any():
        return yields
    targets, kept = np.where(unknown, dirty, np.nan), steps if options.trace else None
    found = solve_yield(flows, targets, None if options.solver else kept)
    refuse(unknown & np.isnan(found), quotes, Text("has a price that no yield gives"))
    if options.solver:
        found = solve_by(options.solver, flows, targets, kept)
        cause = Text("has a yield that {solver} does not reach", solver=options.solver)
        refuse(unknown & np.isnan(found), quotes, cause, Text("Leave out --solver"))
    steps[:] = [np.where(unknown, point, np.nan) for point in steps]
    return np.where(unknown, found, yields)
