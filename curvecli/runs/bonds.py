"""Quotes as the bonds that they describe."""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from curvecli.conventions.arrays import Flags, Floats, Ints, Texts, add_days
from curvecli.errors import ADD_DATE, InputError, listed, set_option
from curvecli.instruments.cash_flows import cash_flows
from curvecli.instruments.flows import Flows
from curvecli.instruments.solving import solve_yield
from curvecli.instruments.terms import FLOATING, PAPERS, UNDATED, Paper, Terms
from curvecli.market import Quotes
from curvecli.methodology.schema import Methodology

_PESO_PRICE = 2.5
"""A price this many times the face of paper in UDIs can only be in pesos."""


def bond_terms(quotes: Quotes, methodology: Methodology) -> Terms:
    """A row's kind comes from its type, else from its other terms, else from the methodology."""
    conventions = methodology.conventions
    zero = conventions.quote in ("simple-zero", "continuous-zero")
    usual = Paper(
        "discount" if zero else conventions.bonds, period_days=conventions.compounding_days
    )
    known = {code: PAPERS.get(code, usual) for code in set(quotes.type)}
    papers = [known[code] for code in quotes.type]

    kind = np.array([paper.kind for paper in papers], dtype=object)
    untyped = np.array([paper is usual for paper in papers], dtype=bool)
    kind[untyped & (~np.isnan(quotes.frequency) | quotes.day_count.astype(bool))] = "fixed"
    explicit = quotes.payments.astype(bool)
    kind[explicit] = "flows"

    face = np.where(np.isnan(quotes.face), [paper.face for paper in papers], quotes.face)
    dated = ~np.isnat(quotes.date)
    date = np.where(dated, quotes.date, UNDATED)
    return Terms(
        kind=kind,
        settle=conventions.business_days.advance(date, conventions.settlement_days),
        maturity=add_days(date, np.maximum(quotes.days, 1)),
        dated=dated,
        face=np.where(in_udis(quotes.type), face * (methodology.input.udi or 1), face),
        coupon=quotes.coupon / 100,
        reference=np.where(
            np.isnan(quotes.reference), quotes.rate - quotes.spread, quotes.reference
        )
        / 100,
        period_days=np.array([paper.period_days for paper in papers], dtype=np.float64),
        year_days=np.where(untyped, conventions.year_days, 360.0),
        frequency=np.where(
            np.isnan(quotes.frequency),
            np.where(explicit, 1, conventions.frequency or 2),
            quotes.frequency,
        ),
        day_count=np.where(quotes.day_count.astype(bool), quotes.day_count, "act/act"),
        issue=quotes.issue,
        payments=quotes.payments,
    )


def in_udis(types: Texts) -> Flags:
    """Which of these types are denominated in UDIs."""
    return np.isin(types, [code for code, paper in PAPERS.items() if paper.in_udis])


def lacks_coupon(terms: Terms) -> Flags:
    """Which bonds pay a coupon that is not given."""
    return np.asarray(np.isnan(terms.coupon) & (terms.kind != "discount") & (terms.kind != "flows"))


def refuse(rows: Flags, quotes: Quotes, cause: str, hint: str = "") -> None:
    """Raises an error that names each of those rows, if there are any."""
    if rows.any():
        raise InputError(
            [f"{named(quotes, index)} {cause}" for index in np.flatnonzero(rows)], hint
        )


def refuse_unsettled(rows: Flags, quotes: Quotes) -> None:
    """Refuses the bonds that mature before they settle."""
    if rows.any():
        option = set_option("select.min_days", int(quotes.days[rows].max()) + 1)
        refuse(rows, quotes, "matures before it settles", f"Leave it out with {option}")


def exclusion(quotes: Quotes, rows: Ints | Sequence[int], methodology: Methodology) -> str:
    """The option that leaves those rows out, as well as those that already are."""
    names = dict.fromkeys([*methodology.select.exclude, *quotes.instrument[rows]])
    return set_option("select.exclude", list(names))


def named(quotes: Quotes, index: int | np.integer) -> str:
    """An instrument and its row, for a message."""
    row = quotes.row[index]
    return f"{quotes.instrument[index]}" + ("" if np.isnan(row) else f" (row {row:.0f})")


def bond_flows(quotes: Quotes, terms: Terms, methodology: Methodology) -> Flows:
    """The flows of fixed-rate bonds, for a curve."""
    floating = np.isin(terms.kind, FLOATING)
    refuse(
        floating,
        quotes,
        "is a floater, and says nothing of a zero curve",
        "Leave its type out of select.types",
    )
    refuse(
        lacks_coupon(terms),
        quotes,
        "has a price but no coupon",
        "Add the coupon, or give the terms with --instruments",
    )
    refuse_unsettled(terms.maturity <= terms.settle, quotes)
    if not methodology.conventions.frequency:
        unsaid = (terms.kind == "fixed") & np.isnan(quotes.frequency) & (terms.coupon != 0)
        refuse(
            unsaid,
            quotes,
            "does not say how often it pays",
            "Give the coupons in a year, as in --set conventions.frequency=2, or the terms with"
            " --instruments",
        )
    refuse_undated(quotes, terms)
    return cash_flows(terms, methodology.conventions.business_days)


def refuse_undated(quotes: Quotes, terms: Terms) -> None:
    """Coupons set by the calendar cannot be placed by a count of days alone."""
    by_calendar = np.isin(terms.kind, ("fixed", "flows")) & ~terms.dated
    refuse(
        by_calendar,
        quotes,
        "pays on calendar dates, and needs a settlement date",
        ADD_DATE,
    )


def accrued_interest(quotes: Quotes, flows: Flows) -> Floats:
    """The file's own figure where it gives one, else what the terms imply."""
    stated = quotes.stated_accrued
    return np.where(np.isnan(stated), flows.accrued, stated)


def dirty_prices(quotes: Quotes, terms: Terms, flows: Flows, methodology: Methodology) -> Floats:
    """Each row's dirty price, or NaN where it gives no price."""
    unknown = (terms.kind == "flows") & np.isnan(quotes.accrued) & np.isnan(quotes.dirty)
    refuse(
        unknown & ~np.isnan(quotes.clean),
        quotes,
        "has a clean price, and its cash flows do not say what has accrued",
        "Add a column of accrued interest, or give dirty prices",
    )
    dirty = np.where(
        np.isnan(quotes.dirty), quotes.clean + accrued_interest(quotes, flows), quotes.dirty
    )
    indexed = in_udis(quotes.type)
    if methodology.input.udi is None and (indexed & (dirty > _PESO_PRICE * terms.face)).any():
        raise InputError(
            f"UDI paper is priced in pesos: {listed(quotes.instrument[indexed].tolist(), 3)}",
            "Give the day's UDI, as in --udi 8.794963",
        )
    cheap = indexed & (terms.kind == "bono") & (dirty < terms.face / _PESO_PRICE)
    refuse(
        cheap & bool(methodology.input.udi),
        quotes,
        "seems to be priced in UDIs already",
        "Leave out --udi",
    )
    return dirty


def with_yields(quotes: Quotes, methodology: Methodology) -> Quotes:
    """The quotes, with the yield of each that gives only a price."""
    rows = np.isnan(quotes.rate)
    priced = quotes.take(rows)
    terms = bond_terms(priced, methodology)
    flows = bond_flows(priced, terms, methodology)
    yields = solve_yield(flows, dirty_prices(priced, terms, flows, methodology))
    refuse(
        ~(np.abs(yields) < (np.inf if methodology.fits_prices else 10)),
        priced,
        "has a price that no plausible yield gives",
        "Check the price, and the face that it is quoted on",
    )
    if methodology.conventions.quote == "continuous-zero":
        yields = np.log1p(yields * flows.period_years) / flows.period_years
    rates = quotes.rate.copy()
    rates[rows] = 100 * yields
    return replace(quotes, rate=rates)
