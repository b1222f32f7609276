"""The securities that a portfolio holds: the vendor's price of each, and its cash flows."""

from dataclasses import dataclass, replace

import numpy as np

from curvecli.conventions.arrays import Flags, Floats, Ints, Texts
from curvecli.conventions.currencies import PESOS, UDIS
from curvecli.instruments.bond_cashflows import bond_cashflows
from curvecli.instruments.bond_terms import BondTerms
from curvecli.instruments.cashflows import Cashflows, interleave
from curvecli.instruments.security_types import (
    COMPOUNDED,
    FLOATING,
    currencies_of_types,
    in_udis,
    type_field,
)
from curvecli.market_data.quotes import Quotes
from curvecli.market_data.vendor_figures import VendorFigures
from curvecli.messages.message import Message
from curvecli.messages.text import listed
from curvecli.methodology.schema import Methodology
from curvecli.pricing.present_value import dirty_price
from curvecli.securities.contracts import bond_terms, vendor_cashflows
from curvecli.securities.corporate_terms import coupon_periods
from curvecli.securities.floater_indexes import IndexRates
from curvecli.securities.implied_currencies import LIKELY_FOREIGN, LIKELY_PESOS, implied_currencies
from curvecli.securities.implied_terms import with_daily_yields
from curvecli.securities.missing_columns import missing_column_warnings
from curvecli.securities.stand_ins import StandIns, days_to_reset, stand_ins
from curvecli.securities.vector import Vector
from curvecli.securities.vendor_agreement import CASH_FLOWS, DURATION, PRICE_ONLY, check_rows
from curvecli.securities.vendor_prices import accrued_interest, stated_dirty

MISSING = "missing"

_SHORT_DAYS = 182
"""Up to this term, it matters little to its risk whether a bond floats."""

Flagged = dict[str, Flags]
"""For each key of a message, the rows that it names."""


@dataclass(frozen=True, eq=False, kw_only=True)
class Securities:
    """One date's securities, as columns."""

    quotes: Quotes
    methods: Texts
    price: Floats
    """Dirty, in pesos for one title."""
    currency: Texts
    """That of its payments."""
    index: Texts
    """A floater's index, if it is one of `INDEXES`."""
    stand_ins: StandIns
    """For the rows marked `duration`."""
    methodology: Methodology
    """How their file was read, with the day's UDI."""

    @classmethod
    def modelled(cls, quotes: Quotes, price: Floats, methodology: Methodology) -> "Securities":
        """Securities whose cash flows are all known to give those prices."""
        unknown = np.full(len(quotes), np.nan)
        return cls(
            quotes=quotes,
            methods=np.full(len(quotes), CASH_FLOWS, object),
            price=price,
            currency=currencies_of_types(quotes.type),
            index=type_field(quotes.type, "index"),
            stand_ins=StandIns(unknown, unknown, unknown),
            methodology=methodology,
        )

    @property
    def exchange_rates(self) -> dict[str, float]:
        """The pesos to a unit of each currency, as far as the prices show or rest on them."""
        udi = self.methodology.input.udi
        return {PESOS: 1.0} | ({UDIS: udi} if udi else {})

    def rows_of(self, names: Texts) -> Ints:
        """The row of each security, by the vendor's name; −1 for one that is not here."""
        rows = {name: row for row, name in enumerate(self.quotes.instrument.tolist())}
        return np.fromiter((rows.get(name, -1) for name in names.tolist()), np.int64, len(names))

    def terms(self, rows: Ints) -> BondTerms:
        """The contracts of those rows, each with its face in its own currency."""
        settings = replace(self.methodology.input, udi=None)
        return bond_terms(self.quotes.take(rows), replace(self.methodology, input=settings))

    def cashflows(self, rows: Ints, prices: Floats) -> Cashflows:
        """The payments of rows that have rate risk, in each one's currency, as `prices` are."""
        modelled, parts = self.methods[rows] == CASH_FLOWS, []
        if modelled.any():
            calendar = self.methodology.conventions.business_days
            flows = bond_cashflows(self.terms(rows[modelled]), calendar)
            parts.append((np.flatnonzero(modelled), flows))
        if len(others := rows[~modelled]):
            zeros = self.stand_ins.cashflows(others, prices[~modelled], self.quotes.rate[others])
            parts.append((np.flatnonzero(~modelled), zeros))
        return interleave(parts)


def securities_of(
    day: Vector, held: Ints, methodology: Methodology
) -> tuple[Securities, list[Message]]:
    """Checks each `held` row against the vendor's figures. `methodology` has the UDI, if known."""
    flagged, vendor = Flagged(), day.vendor.take(held)
    units = day.price_units(methodology)[held]
    quotes = _in_pesos(day.quotes.take(held), units, methodology.input.udi, flagged)
    checked = check_rows(with_daily_yields(quotes, methodology)[0], vendor, methodology)
    quotes, methods, udi = checked.quotes, checked.methods.copy(), checked.methodology.input.udi

    modelled = methods == CASH_FLOWS
    price = _prices(quotes, modelled, checked.methodology)
    flagged["prices-from-yields"], flagged["zero-price"] = modelled & ~quotes.priced, price == 0
    if not methodology.input.udi:
        flagged["no-udi.unvalued"] = (units == UDIS) | (modelled & in_udis(quotes.type) & (not udi))
        price[flagged["no-udi.unvalued"]] = np.nan

    currency = np.where(modelled, PESOS, implied_currencies(quotes, vendor, day, udi))
    real = in_udis(quotes.type) | (currency == UDIS)
    foreign = ~real & ~np.isin(currency, (PESOS, LIKELY_PESOS))
    types, reset_days = _floaters(quotes, vendor, day.indexes, methods, ~real & ~foreign, flagged)
    zeros = stand_ins(quotes, vendor, reset_days)
    methods[(methods == PRICE_ONLY) & (zeros.duration > 0) & (zeros.days == quotes.days)] = DURATION

    has_yield = (quotes.days > 0) & ~np.isnan(quotes.rate)
    flagged["no-duration"] = (methods == PRICE_ONLY) & has_yield
    of_vendor = methods == DURATION
    flagged["assumed-pesos"] = of_vendor & ~real & (currency == LIKELY_PESOS)
    flagged["foreign-paper"] = of_vendor & foreign & (currency != LIKELY_FOREIGN)
    flagged["foreign-paper.assumed"] = of_vendor & foreign & (currency == LIKELY_FOREIGN)
    missing = missing_column_warnings(day, held, methods, real)
    methods[of_vendor & foreign] = PRICE_ONLY
    methods[np.isnan(price)] = MISSING

    securities = Securities(
        quotes=replace(quotes, margin=np.nan_to_num(quotes.margin)),
        methods=methods,
        price=price,
        currency=np.where(real, UDIS, np.where(foreign, currency, PESOS)).astype(object),
        index=type_field(types, "index"),
        stand_ins=zeros,
        methodology=checked.methodology,
    )
    return securities, checked.messages + missing + [
        Message(key, names=listed(quotes.instrument[rows].tolist(), 3))
        for key, rows in flagged.items()
        if rows.any()
    ]


def _in_pesos(quotes: Quotes, units: Texts, udi: float | None, flagged: Flagged) -> Quotes:
    """A price whose unit nothing shows is in pesos, as vendors give it."""
    government = in_udis(quotes.type) & (type_field(quotes.type, "issuer") == "government")
    flagged["assumed-unit"] = government & quotes.priced & (units == "")
    if not udi:
        return quotes
    flagged["prices-in-udis"], scale = units == UDIS, np.where(units == UDIS, udi, 1)
    prices = {name: getattr(quotes, name) * scale for name in ("clean", "dirty", "accrued")}
    return replace(quotes, **prices)


def _prices(quotes: Quotes, modelled: Flags, methodology: Methodology) -> Floats:
    """The vendor's dirty price; else its clean one with accrued interest; else its yield's."""
    no_interest = ~(quotes.coupon > 0) & (~(quotes.days > 0) | (quotes.clean == 0))
    accrued = np.where(np.isnan(quotes.stated_accrued) & no_interest, 0, quotes.stated_accrued)
    prices = stated_dirty(quotes, accrued)
    if (unknown := np.isnan(prices) & modelled).any():
        own = replace(quotes, margin=np.nan_to_num(quotes.margin)).take(unknown)
        terms = bond_terms(own, methodology)
        flows = vendor_cashflows(terms, methodology)
        prices[unknown] = np.where(
            own.priced, own.clean + accrued_interest(own, flows), dirty_price(flows, own.rate / 100)
        )
    return prices


def _floaters(
    quotes: Quotes,
    vendor: VendorFigures,
    indexes: IndexRates,
    methods: Texts,
    in_pesos: Flags,
    flagged: Flagged,
) -> tuple[Texts, Floats]:
    """Each row's type, with that of a floater for one that only the indexes show to be one.

    It also gives the days to each floater's next reset, and NaN for the other rows.
    """
    period = np.fmin(quotes.period_days, coupon_periods(quotes, vendor))
    period = np.where(np.isnan(period), type_field(quotes.type, "period_days", np.nan), period)
    undecided = in_pesos & (quotes.coupon > 0) & ~np.isin(type_field(quotes.type, "kind"), FLOATING)
    undecided &= type_field(quotes.type, "issuer") != "government"
    by_index = indexes.floater_types(quotes.reference_rate, period)
    types = np.where(undecided & (methods == DURATION) & (by_index != ""), by_index, quotes.type)
    kinds = type_field(types, "kind")

    floats = np.isin(kinds, FLOATING)
    doubted = undecided & ~floats & (period <= 28) & ~indexes.rule_out(quotes.reference_rate)
    flagged["assumed-floater"] = doubted & (methods == DURATION)
    flagged["assumed-fixed"] = (
        doubted & (methods == CASH_FLOWS) & (quotes.days > _SHORT_DAYS) & (not indexes)
    )
    reset = days_to_reset(quotes, vendor, np.nan_to_num(period, nan=28))
    reset[np.isin(kinds, COMPOUNDED)] = 1
    return types, np.where(floats | flagged["assumed-floater"], reset, np.nan)
