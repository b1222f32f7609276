"""How far each row of a vector can be trusted: whether our model of it is the vendor's."""

from dataclasses import dataclass, replace

import numpy as np

from curvecli.conventions.arrays import Flags, Floats, Texts
from curvecli.instruments.security_types import in_udis
from curvecli.market_data.quotes import Quotes
from curvecli.market_data.vendor_figures import VendorFigures
from curvecli.messages.message import Message
from curvecli.messages.text import listed
from curvecli.methodology.loading import with_settings
from curvecli.methodology.schema import Methodology
from curvecli.pricing.duration import yield_risk
from curvecli.pricing.present_value import dirty_price
from curvecli.pricing.yield_to_maturity import solve_yield
from curvecli.securities.contracts import bond_terms, has_terms, vendor_cashflows
from curvecli.securities.implied_terms import (
    implied_margins,
    implied_udi,
    lacks_margin,
    with_implied_zeros,
)
from curvecli.securities.vendor_prices import accrued_interest, contradictory_prices, stated_dirty

CASH_FLOWS, DURATION, PRICE_ONLY = METHODS = ("cash-flows", "duration", "price-only")

_PRICE_GAP = 1e-4
"""Of face."""
_DURATION_GAP, _ACCRUED_GAP = 0.01, 0.002
"""Of the vendor's figure. Accrued interest that is further off is that of another face."""
_ROUNDING = 5e-7
_IMPLIED_ZEROS = ("DISCOUNT", "DISCOUNT-UDI")
_MARGIN_GAP = 0.02
"""How far the index plus an implied margin may lie from the current coupon."""


@dataclass(frozen=True, eq=False)
class CheckedRows:
    """A vector's rows, each with its method."""

    quotes: Quotes
    """With the margins and the faces that the prices imply."""
    methods: Texts
    methodology: Methodology
    """With the UDI that the prices imply, if none was given."""
    messages: list[Message]


def check_rows(quotes: Quotes, vendor: VendorFigures, methodology: Methodology) -> CheckedRows:
    """A row is `cash-flows` only if our price, duration and accrued interest are the vendor's."""
    messages = []
    if methodology.input.udi is None and (udi := implied_udi(quotes, methodology)):
        methodology = with_settings(methodology, [("input.udi", udi)])
        messages.append(Message("implied-udi", udi=udi))
    quotes = with_implied_zeros(quotes, vendor, methodology.input.udi)
    terms = bond_terms(replace(quotes, days=np.nan_to_num(quotes.days)), methodology)
    corporate = terms.issuer == "corporate"
    modelled = has_terms(quotes, terms, methodology) & ~vendor.foreign
    modelled &= ~(np.isnan(quotes.rate) & (corporate | (quotes.type == "DISCOUNT")))

    margins, agrees = quotes.margin.copy(), modelled.copy()
    if (implied := modelled & lacks_margin(quotes, terms) & quotes.priced).any():
        found = implied_margins(quotes.take(implied), terms.take(implied), methodology)
        gaps = np.abs(terms.reference[implied] + found - terms.coupon[implied])
        margins[implied], agrees[implied] = 100 * found, ~(gaps > _MARGIN_GAP)
    quotes = replace(quotes, margin=margins)
    if agrees.any():
        agrees[agrees] = _agree(quotes.take(agrees), vendor.duration[agrees], methodology)

    has_risk = (quotes.days > 0) & ~np.isnan(quotes.rate) & (vendor.duration > 0)
    methods = np.where(agrees, CASH_FLOWS, np.where(has_risk, DURATION, PRICE_ONLY)).astype(object)
    findings = {
        "implied-margin": agrees & implied & ~np.isnan(margins),
        "unchecked-floater": agrees & implied & np.isnan(vendor.duration),
        "no-udi": ~agrees & modelled & in_udis(quotes.type) & (methodology.input.udi is None),
        "not-as-vendor": ~agrees & ~corporate & modelled & ~np.isin(quotes.type, _IMPLIED_ZEROS),
        "dirty-mismatch": contradictory_prices(quotes),
    }
    messages += [
        Message(key, names=listed(quotes.instrument[rows].tolist(), 3))
        for key, rows in findings.items()
        if rows.any()
    ]
    return CheckedRows(
        replace(quotes, margin=np.where(agrees, margins, np.nan)), methods, methodology, messages
    )


def _agree(quotes: Quotes, durations: Floats, methodology: Methodology) -> Flags:
    """A figure that the file does not give cannot disagree."""
    terms = bond_terms(quotes, methodology)
    flows = vendor_cashflows(terms, methodology)
    accrued = accrued_interest(quotes, flows)
    dirty = stated_dirty(quotes, accrued)
    yields = quotes.rate / 100
    if (unknown := np.isnan(yields)).any():
        yields = np.where(unknown, solve_yield(flows, np.where(unknown, dirty, np.nan)), yields)
    with np.errstate(all="ignore"):
        model, duration = dirty_price(flows, yields), yield_risk(flows, yields).modified_duration
    other_face = np.abs(accrued - flows.accrued) > _ACCRUED_GAP * np.abs(accrued) + 4 * _ROUNDING
    return np.asarray(
        (model > 0)
        & ~(np.abs(model - dirty) > _PRICE_GAP * terms.face)
        & ~(np.abs(duration - durations) > _DURATION_GAP * durations + _ROUNDING)
        & ~(other_face & (terms.issuer == "corporate"))
    )
