"""The dirty price that a row states, in the unit of its file and per its own face."""

import numpy as np

from curvecli.conventions.arrays import Flags, Floats
from curvecli.conventions.currencies import PESOS, UDIS
from curvecli.errors import InputError
from curvecli.instruments.bond_terms import BondTerms
from curvecli.instruments.cashflows import Cashflows
from curvecli.instruments.security_types import in_udis
from curvecli.market_data.quotes import Quotes
from curvecli.messages.language import Text
from curvecli.messages.text import listed
from curvecli.methodology.schema import Methodology
from curvecli.securities.price_units import price_units
from curvecli.securities.refusals import refuse

_SIGNIFICANT_DIGITS = 1e-7
"""The share of a large price that a file's limited digits may lose."""


def accrued_interest(quotes: Quotes, flows: Cashflows) -> Floats:
    """The file's own figure where it gives one, else what the terms imply."""
    stated = quotes.stated_accrued
    return np.where(np.isnan(stated), flows.accrued, stated)


def stated_dirty(quotes: Quotes, accrued: Floats) -> Floats:
    """The row's dirty price, or else its clean price plus `accrued`; NaN where it has neither."""
    return np.where(np.isnan(quotes.dirty), quotes.clean + accrued, quotes.dirty)


def dirty_prices(
    quotes: Quotes, terms: BondTerms, flows: Cashflows, methodology: Methodology
) -> Floats:
    """Each row's dirty price, or NaN. One that is incomplete, or in the wrong unit, is refused."""
    unknown = np.isnan(flows.accrued) & np.isnan(quotes.accrued) & np.isnan(quotes.dirty)
    cause = Text("has a clean price, and its cash flows do not say what has accrued")
    hint = Text(
        "Add a column of accrued interest, give dirty prices, or list interest and principal"
    )
    refuse(unknown & ~np.isnan(quotes.clean), quotes, cause, hint)
    dirty = stated_dirty(quotes, accrued_interest(quotes, flows))
    if (in_udis(quotes.type) & quotes.priced).any():
        _refuse_other_units(quotes, terms, flows, methodology.input.udi)
    return dirty


def _refuse_other_units(
    quotes: Quotes, terms: BondTerms, flows: Cashflows, udi: float | None
) -> None:
    """Paper in UDIs is priced in pesos if the UDI is given, and otherwise in UDIs."""
    units = price_units(quotes, terms, flows, udi)
    if udi:
        cause = Text("seems to be priced in UDIs already")
        refuse(units == UDIS, quotes, cause, Text("Leave out --udi"))
    elif names := quotes.instrument[units == PESOS].tolist():
        raise InputError(
            Text("UDI paper is priced in pesos: {instrument}", instrument=listed(names, 3)),
            Text("Give the day's UDI, as in --udi 8.794963"),
        )


def contradictory_prices(quotes: Quotes) -> Flags:
    """The rows whose dirty price is not their clean price plus their accrued interest.

    With no column of accrued interest, that is taken to be less than the clean price.
    """
    parts = quotes.dirty, quotes.clean, quotes.accrued
    slack = sum(map(last_digit, parts)) + _SIGNIFICANT_DIGITS * np.abs(quotes.dirty)
    gap = np.abs(quotes.dirty - quotes.clean - np.nan_to_num(quotes.accrued))
    most = np.where(np.isnan(quotes.accrued), np.minimum(quotes.clean, quotes.dirty), 0)
    return np.asarray(gap > most + slack)


def last_digit(prices: Floats) -> Floats:
    """Half a unit of the last decimal that each price shows, from the second to the sixth."""
    decimals = 2 + sum(
        np.abs(np.round(prices, indices) - prices) > 1e-11 for indices in range(2, 6)
    )
    return np.asarray(0.51 * 10.0**-decimals)
