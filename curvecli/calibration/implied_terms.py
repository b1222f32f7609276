"""What a price beside its yield implies, where a file does not say: the UDI, a floater's margin."""

from dataclasses import replace

import numpy as np

from curvecli.calibration.quoted_bonds import accrued_interest, bond_terms, lacks_coupon
from curvecli.conventions.arrays import Flags, Floats, distinct
from curvecli.instruments.bond_cashflows import bond_cashflows
from curvecli.instruments.bond_terms import BondTerms
from curvecli.instruments.security_types import FLOATING, SECURITY_TYPES, in_udis
from curvecli.instruments.term_checks import impossible_terms
from curvecli.market_data.quotes import Quotes
from curvecli.methodology.schema import MOST_NODES, Methodology
from curvecli.pricing.present_value import dirty_price
from curvecli.pricing.projection import at_reference_rates

_UDI_DECIMALS = 6
_SAME_UDI = 2e-6
"""The share by which rounded prices and yields leave a UDI uncertain."""
_LEAST_UDI = 2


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


def implied_udi(quotes: Quotes, methodology: Methodology) -> float | None:
    """The pesos to a UDI on which most of one date's paper in UDIs agrees, if it does.

    One Udibono is enough. Corporate paper needs a second bond, since it may be partly repaid.
    """
    quotes = quotes.take(in_udis(quotes.type) & quotes.priced & ~np.isnan(quotes.rate))
    if len(distinct(quotes.date.view(np.int64))) != 1:
        return None
    plain = replace(methodology, input=replace(methodology.input, udi=None))
    quotes = quotes.take(has_terms(quotes, bond_terms(quotes, plain), plain))
    if not len(quotes):
        return None
    terms = bond_terms(quotes, plain)
    flows = bond_cashflows(terms, plain.conventions.business_days)
    model, clean = dirty_price(flows, quotes.rate / 100), np.isnan(quotes.dirty)
    ratios = np.where(clean, quotes.clean / (model - flows.accrued), quotes.dirty / model)
    alike = np.abs(ratios[:, None] / ratios - 1) < _SAME_UDI
    agreed = alike[alike.sum(axis=1).argmax()]
    alone = len(ratios) == 1 and terms.issuer[0] == "government"
    if agreed.sum() < 2 - alone or not (udi := np.median(ratios[agreed])) > _LEAST_UDI:
        return None
    return round(float(udi), _UDI_DECIMALS)


def lacks_margin(quotes: Quotes, terms: BondTerms) -> Flags:
    """The corporate floaters whose margin is not given. The government's have none."""
    floats = np.isin(terms.kind, FLOATING) & (terms.issuer == "corporate")
    return np.asarray(floats & np.isnan(quotes.margin))


def implied_margins(quotes: Quotes, terms: BondTerms, methodology: Methodology) -> Floats:
    """The margin, as a decimal, at which each floater's yield gives its price.

    It is NaN where only a known coupon is left, since no margin then changes the price.
    """
    prices = []
    for margin in (0.0, 1.0):
        trial = replace(terms, margin=np.full(len(terms), margin))
        flows = at_reference_rates(
            bond_cashflows(trial, methodology.conventions.business_days), trial
        )
        prices.append(dirty_price(flows, quotes.rate / 100))
    dirty = np.where(
        np.isnan(quotes.dirty), quotes.clean + accrued_interest(quotes, flows), quotes.dirty
    )
    slope = prices[1] - prices[0]
    return (dirty - prices[0]) / np.where(slope > 0, slope, np.nan)
