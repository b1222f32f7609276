"""The securities that a portfolio holds: the vendor's price of each, and its cash flows."""

import re
from dataclasses import replace

import numpy as np

from curvecli.calibration.quoted_bonds import accrued_interest, bond_terms
from curvecli.conventions.arrays import Flags, Floats, Ints, Texts, days_between
from curvecli.instruments.bond_cashflows import bond_cashflows
from curvecli.instruments.cashflows import Cashflows, interleave
from curvecli.instruments.security_types import COMPOUNDED, FLOATING, SECURITY_TYPES, in_udis
from curvecli.market_data.corporate_terms import coupon_periods, pays_udis
from curvecli.market_data.quotes import Quotes
from curvecli.market_data.vendor_figures import VendorFigures
from curvecli.messages.message import Message
from curvecli.messages.text import listed
from curvecli.methodology.schema import Methodology
from curvecli.pricing.present_value import dirty_price
from curvecli.pricing.projection import at_reference_rates
from curvecli.record import record
from curvecli.risk.methods import CASH_FLOWS, DURATION, PRICE_ONLY, check_rows

MISSING = "missing"

_ZERO_PERIOD_DAYS = 182
_PESO_PRICE = 2.5
"""A government bond in UDIs whose price is under this many times its face is priced in UDIs."""
_FOREIGN_TYPES = re.compile(r"D\d\w*|\w+SP|JE")
"""The types of paper that is issued abroad, for a file that gives no currency."""


@record
class Securities:
    """One entry a security."""

    quotes: Quotes
    methods: Texts
    price: Floats
    """Dirty, in pesos."""
    market: Texts
    """`nominal` or `real`."""
    index: Texts
    """The swaps on a floater's index, where its cash flows are known and there are any."""
    duration: Floats
    """The vendor's."""
    zero_days: Floats
    """For a row marked `duration`, the term of the zero-coupon bond that stands for it."""
    methodology: Methodology
    """With the day's UDI."""

    def cashflows(self, rows: Ints) -> Cashflows:
        """Of rows that have rate risk, in that order."""
        modelled, parts = self.methods[rows] == CASH_FLOWS, []
        if modelled.any():
            terms = bond_terms(self.quotes.take(rows[modelled]), self.methodology)
            flows = bond_cashflows(terms, self.methodology.conventions.business_days)
            parts.append((np.flatnonzero(modelled), flows))
        if len(others := rows[~modelled]):
            days, growth = self.zero_days[others], _growth(self.quotes.rate[others])
            amount = self.price[others] * growth ** (days / _ZERO_PERIOD_DAYS)
            zeros = Cashflows.compounded(np.arange(len(days)), days, amount, _ZERO_PERIOD_DAYS, 360)
            parts.append((np.flatnonzero(~modelled), zeros))
        return interleave(parts)


def _growth(yields: Floats) -> Floats:
    return np.asarray(1 + yields * _ZERO_PERIOD_DAYS / 36000)


def securities_of(
    quotes: Quotes, vendor: VendorFigures, methodology: Methodology
) -> tuple[Securities, list[Message]]:
    """Checks each row against the vendor's figures. `methodology` has the UDI, if it is known."""
    flagged: dict[str, Flags] = {}
    udi, usual = (
        methodology.input.udi,
        bond_terms(replace(quotes, days=np.nan_to_num(quotes.days)), methodology),
    )
    face_in_udis = usual.face / (udi or 1)
    own_units = in_udis(quotes.type) & (usual.issuer == "government")
    own_units &= ~(np.fmax(quotes.clean, quotes.dirty) > _PESO_PRICE * face_in_udis)
    if udi:
        scale = np.where(own_units, udi, 1)
        quotes = replace(
            quotes,
            clean=quotes.clean * scale,
            dirty=quotes.dirty * scale,
            accrued=quotes.accrued * scale,
        )
        flagged["prices-in-udis"] = own_units & quotes.priced
    checked = check_rows(quotes, vendor, methodology)
    quotes, methods = checked.quotes, checked.methods.copy()
    price, modelled = (
        _prices(quotes, methods == CASH_FLOWS, checked.methodology),
        methods == CASH_FLOWS,
    )
    flagged["prices-from-yields"] = modelled & ~quotes.priced
    if not checked.methodology.input.udi:
        flagged["no-udi.unvalued"] = own_units | (modelled & in_udis(quotes.type))
        price[flagged["no-udi.unvalued"]] = np.nan

    abroad = np.array([bool(_FOREIGN_TYPES.fullmatch(code)) for code in quotes.type], bool)
    flagged["foreign-paper"] = (methods == DURATION) & np.where(
        vendor.currency == "", abroad, vendor.foreign
    )
    methods[flagged["foreign-paper"]] = PRICE_ONLY
    methods[np.isnan(price)] = MISSING
    real = in_udis(quotes.type) | (~modelled & pays_udis(quotes, vendor))
    period = np.fmin(quotes.period_days, coupon_periods(quotes, vendor))
    floats = np.isin(usual.kind, FLOATING) & np.isin(quotes.type, list(SECURITY_TYPES))
    flagged["assumed-floater"] = (
        (methods == DURATION) & ~floats & ~real & (period <= 28) & (quotes.coupon > 0)
    )
    reset = _days_to_reset(quotes, vendor, np.where(np.isnan(period), usual.period_days, period))
    reset[np.isin(usual.kind, COMPOUNDED)] = 1
    term = 360 * vendor.duration * _growth(quotes.rate)
    zero_days = np.maximum(
        np.round(np.where(floats | flagged["assumed-floater"], np.fmin(reset, term), term)), 1
    )

    index = [SECURITY_TYPES[code].index if code in SECURITY_TYPES else "" for code in quotes.type]
    messages = checked.messages + [
        Message(key, names=listed(quotes.instrument[rows].tolist(), 3))
        for key, rows in flagged.items()
        if rows.any()
    ]
    securities = Securities(
        replace(quotes, margin=np.nan_to_num(quotes.margin)),
        methods,
        price,
        np.where(real, "real", "nominal").astype(object),
        np.where(modelled, np.array(index, object), ""),
        vendor.duration,
        zero_days,
        checked.methodology,
    )
    return securities, messages


def _prices(quotes: Quotes, modelled: Flags, methodology: Methodology) -> Floats:
    """The vendor's dirty price; else its clean one with accrued interest; else its yield's."""
    no_interest = np.isnan(quotes.stated_accrued) & ~(quotes.coupon > 0) & ~(quotes.days > 0)
    accrued = np.where(no_interest, 0, quotes.stated_accrued)
    prices = np.where(np.isnan(quotes.dirty), quotes.clean + accrued, quotes.dirty)
    if (unknown := np.isnan(prices) & modelled).any():
        own = replace(quotes, margin=np.nan_to_num(quotes.margin)).take(unknown)
        terms = bond_terms(own, methodology)
        flows = at_reference_rates(
            bond_cashflows(terms, methodology.conventions.business_days), terms
        )
        prices[unknown] = np.where(
            own.priced, own.clean + accrued_interest(own, flows), dirty_price(flows, own.rate / 100)
        )
    return prices


def _days_to_reset(quotes: Quotes, vendor: VendorFigures, period: Floats) -> Floats:
    """To the end of the current coupon: as the file gives it, or a period after its start."""
    to_end = days_between(quotes.date, vendor.coupon_end)
    from_start = period - np.nan_to_num(days_between(vendor.coupon_start, quotes.date)) % period
    return np.fmin(np.where(to_end > 0, to_end, from_start), quotes.days)
