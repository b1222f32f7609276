"""Checks of each row's price: against its own yield, and against its face."""

import numpy as np

from curvecli.conventions.arrays import Flags, Floats, Ints, distinct
from curvecli.errors.findings import Findings
from curvecli.instruments.bond_cashflows import bond_cashflows
from curvecli.instruments.bond_terms import BondTerms
from curvecli.instruments.cashflows import Cashflows
from curvecli.instruments.security_types import FLOATING, in_udis
from curvecli.instruments.term_checks import impossible_terms
from curvecli.market_data.market_data import MarketData
from curvecli.market_data.quotes import Quotes
from curvecli.messages.message import Message
from curvecli.messages.text import listed
from curvecli.methodology.schema import Methodology
from curvecli.pricing.duration import yield_risk
from curvecli.pricing.present_value import dirty_price
from curvecli.securities.contracts import bond_terms, lacks_coupon
from curvecli.securities.price_units import LEAST_UDI
from curvecli.securities.vendor_prices import last_digit

_PRICE_ROUNDING = 5e-5
"""Of face: half a cent on 100."""
_PLAUSIBLE_PRICES = (0.15, 2.5)
"""Of face, for a bond that pays a coupon."""


def check_prices(markets: MarketData, methodology: Methodology, findings: Findings) -> None:
    """Warns of a yield that its own row's price denies, and of a price on another face.

    `markets` are as they were read, so that a row with only a price still has no rate.
    """
    if not markets.quotes.priced.any():
        return
    quotes, date_index = markets.quotes, markets.date_index
    terms = bond_terms(quotes, methodology)
    used = np.isnan(quotes.rate) | methodology.fits_prices
    likely = np.where(used, likely_faces(quotes, terms), np.nan)
    for index in distinct(date_index[~np.isnan(likely)]).tolist():
        own = np.where(date_index == index, likely, np.nan)
        findings.messages[markets.date(index)] += odd_prices(quotes, terms, own)

    rows = np.flatnonzero(_comparable(quotes, terms, methodology))
    limit_bp = methodology.checks.max_price_mismatch_bp
    if limit_bp is None or not len(rows):
        return
    quotes, terms, date_index = quotes.take(rows), terms.take(rows), date_index[rows]
    flows = bond_cashflows(terms, methodology.conventions.business_days)
    gaps, wrong = price_gaps(quotes, terms, flows, quotes.rate / 100, limit_bp, any_face=True)
    wrong &= _terms_are_confirmed(quotes, wrong, date_index)
    for index in distinct(date_index[wrong]).tolist():
        own = wrong & (date_index == index)
        names = listed(quotes.instrument[own].tolist())
        findings.add(markets.date(index), "price-mismatch", names=names, gap=gaps[own].max())


def price_gaps(
    quotes: Quotes,
    terms: BondTerms,
    flows: Cashflows,
    yields: Floats,
    limit_bp: float,
    any_face: bool,
) -> tuple[Floats, Flags]:
    """How far each file's price is from the one at its yield, and whether rounding cannot say why.

    Paper in UDIs that is priced in pesos is held to the UDI that the rest of its date implies.
    With `any_face`, a price may be per any power of ten.
    """
    model = dirty_price(flows, yields) - np.where(np.isnan(quotes.dirty), flows.accrued, 0)
    stated = np.where(np.isnan(quotes.dirty), quotes.clean, quotes.dirty)
    with np.errstate(all="ignore"):
        ratio = stated / model
        scale = 10 ** np.round(np.log10(ratio)) if any_face else np.ones(len(ratio))
        scale = np.where(np.isfinite(scale) & (scale > 0), scale, 1)
        # A bill has one payment and no convention to doubt, so only its last digit is uncertain.
        rounding = np.where(
            terms.kind == "discount", last_digit(stated) / scale, _PRICE_ROUNDING * terms.face
        )
        slack = limit_bp * yield_risk(flows, yields).dv01 + rounding
    in_pesos = in_udis(quotes.type) & (ratio > LEAST_UDI)
    for date in distinct(quotes.date[in_pesos].view(np.int64)):
        own = in_pesos & (quotes.date.view(np.int64) == date)
        scale[own] = np.median(ratio[own])
        slack[own] += model[own] * np.median(slack[own] / model[own])
    gaps = np.abs(stated - scale * model)
    wrong = gaps > scale * slack
    return np.where(in_pesos & ~wrong, np.nan, gaps), wrong


def likely_faces(quotes: Quotes, terms: BondTerms) -> Floats:
    """The face that each price seems to be quoted on, or NaN where its own will do."""
    share = np.where(np.isnan(quotes.clean), quotes.dirty, quotes.clean) / terms.face
    low, high = _PLAUSIBLE_PRICES
    odd = (share > high) | ((share > 0) & (share < low) & (terms.coupon > 0))
    odd &= ~in_udis(quotes.type) & (terms.kind != "flows")
    powers = np.round(np.log10(np.where(odd, share, 1)))
    return np.where(
        odd, terms.face * 10 ** np.where(share > high, np.fmax(powers, 1), powers), np.nan
    )


def odd_prices(quotes: Quotes, terms: BondTerms, likely: Floats) -> list[Message]:
    """A warning that names the rows with a `likely` face, if there are any."""
    if not len(rows := np.flatnonzero(~np.isnan(likely))):
        return []
    names = listed(quotes.instrument[rows].tolist())
    return [Message("odd-price", names=names, face=terms.face[rows[0]], likely=likely[rows[0]])]


def _comparable(quotes: Quotes, terms: BondTerms, methodology: Methodology) -> Flags:
    """The rows with a yield and a price whose terms are all known."""
    quote = methodology.conventions.quote
    is_yield = quote in (None, "yield") or (quote == "simple-zero") & (terms.kind == "discount")
    known = ~lacks_coupon(terms) & ~np.isin(terms.kind, FLOATING) & (terms.maturity > terms.settle)
    known &= terms.dated | ~np.isin(terms.kind, ("fixed", "flows"))
    known &= (terms.kind != "flows") | ~np.isnan(quotes.dirty)
    for rows in impossible_terms(terms, methodology.conventions.business_days).values():
        known &= ~rows
    return np.asarray(is_yield & known & quotes.priced & ~np.isnan(quotes.rate) & (terms.face > 0))


def _terms_are_confirmed(quotes: Quotes, wrong: Flags, date_index: Ints) -> Flags:
    """How a bond with no type pays is assumed. Where most disagree, the assumption is at fault."""
    untyped = quotes.type == ""
    agreeing = np.bincount(date_index, untyped & ~wrong) >= np.bincount(date_index, untyped & wrong)
    return np.asarray(~untyped | agreeing[date_index])
