"""How a vendor's row becomes a contract: the terms of its bond, and that bond's cash flows."""

from typing import Any

import numpy as np

from curvecli.conventions.arrays import Flags, add_days
from curvecli.errors.advice import ADD_DATE
from curvecli.instruments.bond_cashflows import bond_cashflows
from curvecli.instruments.bond_terms import UNDATED, BondTerms
from curvecli.instruments.cashflows import Cashflows
from curvecli.instruments.security_types import FLOATING, SECURITY_TYPES, SecurityType
from curvecli.instruments.term_checks import impossible_terms
from curvecli.market_data.quotes import Quotes
from curvecli.messages.language import Text
from curvecli.methodology.schema import MOST_NODES, Methodology
from curvecli.pricing.projection import at_reference_rates
from curvecli.securities.refusals import refuse


def bond_terms(quotes: Quotes, methodology: Methodology) -> BondTerms:
    """A row's kind comes from its type, else from its other terms, else from the methodology."""
    conventions = methodology.conventions
    zero = conventions.quote in ("simple-zero", "continuous-zero")
    usual = SecurityType(
        "discount" if zero else conventions.bonds, period_days=conventions.compounding_days
    )
    codes = {code: index for index, code in enumerate(dict.fromkeys(quotes.type))}
    securities = [SECURITY_TYPES.get(code, usual) for code in codes]
    security = np.fromiter(map(codes.__getitem__, quotes.type), np.int64, len(quotes))

    def of_type(field: str, dtype: type = np.float64) -> Any:
        return np.array([getattr(one, field) for one in securities], dtype)[security]

    kind, issuer = of_type("kind", object), of_type("issuer", object)
    untyped = np.array([one is usual for one in securities], dtype=bool)[security]
    kind[untyped & (~np.isnan(quotes.frequency) | quotes.day_count.astype(bool))] = "fixed"
    explicit = quotes.payments.astype(bool)
    kind[explicit] = "flows"

    face = np.where(np.isnan(quotes.face), of_type("face"), quotes.face)
    dated = ~np.isnat(quotes.date)
    date = np.where(dated, quotes.date, UNDATED)
    return BondTerms(
        kind=kind,
        settle=conventions.business_days.advance(date, conventions.settlement_days),
        maturity=add_days(date, np.maximum(quotes.days, 1)),
        dated=dated,
        face=np.where(of_type("in_udis", bool), face * (methodology.input.udi or 1), face),
        coupon=quotes.coupon / 100,
        reference=quotes.reference_rate / 100,
        period_days=np.where(
            np.isnan(quotes.period_days), of_type("period_days"), quotes.period_days
        ),
        year_days=np.where(untyped, conventions.year_days, 360.0),
        frequency=np.where(
            np.isnan(quotes.frequency),
            np.where(explicit, 1, conventions.frequency or 2),
            quotes.frequency,
        ),
        day_count=np.where(quotes.day_count.astype(bool), quotes.day_count, "act/act"),
        issue=quotes.issue,
        payments=quotes.payments,
        issuer=issuer,
        margin=np.nan_to_num(quotes.margin) / 100,
        first_coupon=quotes.first_coupon,
        last_coupon=quotes.last_coupon,
        ex_dividend_days=np.nan_to_num(quotes.ex_dividend_days),
        redemption=np.nan_to_num(quotes.redemption, nan=100) / 100,
        end_of_month=quotes.end_of_month != 0,
    )


def lacks_coupon(terms: BondTerms) -> Flags:
    """Which bonds pay a coupon that is not given."""
    return np.asarray(np.isnan(terms.coupon) & (terms.kind != "discount") & (terms.kind != "flows"))


def has_terms(quotes: Quotes, terms: BondTerms, methodology: Methodology) -> Flags:
    """The rows of a known type whose payments can be laid out."""
    known = np.isin(quotes.type, ["", *SECURITY_TYPES]) & (quotes.days <= MOST_NODES)
    known &= ~lacks_coupon(terms) & (terms.maturity > terms.settle) & (quotes.days > 0)
    known &= ~(np.isin(terms.kind, FLOATING) & np.isnan(terms.reference)) & (terms.face > 0)
    known &= terms.dated | ~np.isin(terms.kind, ("fixed", "flows"))
    calendar, rows = methodology.conventions.business_days, np.flatnonzero(known)
    for faulty in impossible_terms(terms.take(rows), calendar).values():
        known[rows[faulty]] = False
    return np.asarray(known)


def refuse_impossible(quotes: Quotes, terms: BondTerms, methodology: Methodology) -> None:
    """Refuses terms that give no schedule. A count of days alone places no calendar date."""
    by_calendar = np.isin(terms.kind, ("fixed", "flows")) & ~terms.dated
    refuse(
        by_calendar, quotes, Text("pays on calendar dates, and needs a settlement date"), ADD_DATE
    )
    for cause, rows in impossible_terms(terms, methodology.conventions.business_days).items():
        refuse(rows, quotes, cause)


def vendor_cashflows(terms: BondTerms, methodology: Methodology) -> Cashflows:
    """Each bond's payments as a vendor projects them, with its index at its reference rate."""
    return at_reference_rates(bond_cashflows(terms, methodology.conventions.business_days), terms)
