"""What a price beside its yield implies, where a file does not say: the UDI, a face, a margin."""

from dataclasses import replace

import numpy as np

from curvecli.conventions.arrays import Flags, Floats, distinct
from curvecli.conventions.currencies import PESOS, UDIS
from curvecli.instruments.bond_cashflows import bond_cashflows
from curvecli.instruments.bond_terms import BondTerms
from curvecli.instruments.security_types import FLOATING, SECURITY_TYPES, in_udis
from curvecli.market_data.quotes import Quotes
from curvecli.market_data.vendor_figures import VendorFigures
from curvecli.methodology.schema import Methodology
from curvecli.pricing.present_value import dirty_price
from curvecli.securities.contracts import bond_terms, has_terms, vendor_cashflows
from curvecli.securities.floater_indexes import overnight_rate
from curvecli.securities.price_units import LEAST_UDI
from curvecli.securities.vendor_prices import accrued_interest, stated_dirty

_UDI_DECIMALS = 6
_SAME_UDI = 2e-6
"""The share by which rounded prices and yields leave a UDI uncertain."""
FACE_GAP = 1e-4
"""The share by which two implied faces may differ, and still be the same."""
_PRICE_ROUNDING, _RATE_ROUNDING = 1e-6, 2e-6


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
    in_pesos = ratios > LEAST_UDI
    if not len(ratios := ratios[in_pesos]):
        return None
    alike = np.abs(ratios[:, None] / ratios - 1) < _SAME_UDI
    agreed = alike[alike.sum(axis=1).argmax()]
    alone = len(ratios) == 1 and terms.issuer[in_pesos][0] == "government"
    if agreed.sum() < 2 - alone:
        return None
    return round(float(np.median(ratios[agreed])), _UDI_DECIMALS)


def round_faces(faces: Floats) -> Floats:
    """The power of ten that each face is, within `FACE_GAP` of it; NaN where it is none.

    >>> round_faces(np.array([99_999.5, 1739.73, 0.0])).tolist()
    [100000.0, nan, nan]
    """
    with np.errstate(all="ignore"):
        nearest = 10 ** np.round(np.log10(faces))
        return np.where((np.abs(faces / nearest - 1) < FACE_GAP) & (nearest >= 1), nearest, np.nan)


def with_implied_zeros(quotes: Quotes, vendor: VendorFigures, udi: float | None) -> Quotes:
    """Makes discount paper of each row whose price, at its simple yield, grows to a round face.

    That face also shows whether it pays pesos or UDIs, whatever its type is.
    """
    rows = (quotes.type == "DISCOUNT") | ~np.isin(quotes.type, ["", *SECURITY_TYPES])
    rows &= ~(quotes.coupon > 0) & (quotes.days > 0) & ~quotes.payments.astype(bool)
    price = np.where(np.isnan(quotes.dirty), quotes.clean, quotes.dirty)
    paid = np.where(rows, price * (1 + quotes.rate * quotes.days / 36000), np.nan)
    types, faces = quotes.type.copy(), quotes.face.copy()
    for code, currency, unit in (("DISCOUNT-UDI", UDIS, udi or np.nan), ("DISCOUNT", PESOS, 1)):
        face = round_faces(paid / unit)
        found = ~np.isnan(face) & np.isin(vendor.currency, ("", currency))
        types[found], faces[found] = code, face[found]
    return replace(quotes, type=types, face=faces)


def with_daily_yields(quotes: Quotes, methodology: Methodology) -> tuple[Quotes, Flags]:
    """The quotes with each Bonde's yield compounded daily, and which of them were not.

    Valmer has also given that yield compounded over the 28 days of a coupon. The row's price shows
    which it is or, failing that, the overnight rate does, which is in whole basis points.
    """
    bondes = [code for code, security in SECURITY_TYPES.items() if security.kind == "bonde"]
    rows = np.isin(quotes.type, bondes) & ~np.isnan(quotes.rate)
    if rows.any():
        own = quotes.take(rows)
        rows[rows] = has_terms(own, bond_terms(own, methodology), methodology)
    if not rows.any():
        return quotes, rows
    given = quotes.take(rows)
    daily = replace(given, rate=overnight_rate(given.rate))
    gaps = [np.abs(_price_gaps(one, methodology)) for one in (given, daily)]
    rests = [np.abs((one.rate - one.spread + 0.005) % 0.01 - 0.005) for one in (given, daily)]
    by_price = (gaps[0] > 2 * gaps[1] + _PRICE_ROUNDING) & (gaps[1] < 10 * _PRICE_ROUNDING)
    by_rate = (rests[1] < _RATE_ROUNDING) & (rests[0] > _RATE_ROUNDING)
    rows[rows] = by_price | (by_rate & ~(gaps[1] > gaps[0] + _PRICE_ROUNDING))
    return replace(quotes, rate=np.where(rows, overnight_rate(quotes.rate), quotes.rate)), rows


def _price_gaps(quotes: Quotes, methodology: Methodology) -> Floats:
    terms = bond_terms(quotes, methodology)
    flows = vendor_cashflows(terms, methodology)
    return stated_dirty(quotes, accrued_interest(quotes, flows)) - dirty_price(
        flows, quotes.rate / 100
    )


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
        flows = vendor_cashflows(trial, methodology)
        prices.append(dirty_price(flows, quotes.rate / 100))
    dirty = stated_dirty(quotes, accrued_interest(quotes, flows))
    slope = prices[1] - prices[0]
    return (dirty - prices[0]) / np.where(slope > 0, slope, np.nan)
