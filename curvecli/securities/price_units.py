"""Whether paper in UDIs is priced in UDIs or in pesos, which a file does not say.

The size of a price cannot tell: a long strip is worth fewer pesos than a short one is worth UDIs.
"""

import numpy as np

from curvecli.conventions.arrays import Flags, Floats, Texts, distinct
from curvecli.conventions.currencies import PESOS, UDIS
from curvecli.instruments.bond_terms import BondTerms
from curvecli.instruments.cashflows import Cashflows
from curvecli.instruments.security_types import in_udis
from curvecli.market_data.quotes import Quotes
from curvecli.pricing.present_value import dirty_price

LEAST_UDI = 2
"""The UDI has been worth more pesos than this since 1998."""

_GOVERNMENT_GAP, _CORPORATE_GAP = 0.05, 2e-4
"""How far a price may lie from our own. A company's may be that of a partly repaid bond."""
_REAL_RATES = (0.10, -0.01)
"""The highest and the lowest continuous real rate that a price is expected to imply."""
_MARGIN = 1.1


def price_units(quotes: Quotes, terms: BondTerms, flows: Cashflows, udi: float | None) -> Texts:
    """`UDIS` or `PESOS` for each priced row of paper in UDIs; blank where nothing shows which.

    The evidence is the row's own yield or accrued interest, then the other rows of its date, and
    then the real rate that each reading implies. `flows` are in pesos if `udi` is given.
    """
    scale, rows = udi or 1, in_udis(quotes.type) & quotes.priced
    clean, government = np.isnan(quotes.dirty), terms.issuer == "government"
    price = np.where(clean, quotes.clean, quotes.dirty)
    accrued = np.where(clean, flows.accrued, 0) / scale
    with np.errstate(all="ignore"):
        by_yield = price / (dirty_price(flows, quotes.rate / 100) / scale - accrued)
        by_accrued = quotes.stated_accrued / (flows.accrued / scale)
    gap, units = (
        np.where(government, _GOVERNMENT_GAP, _CORPORATE_GAP),
        np.full(len(rows), "", object),
    )
    for ratio in (by_accrued, by_yield):
        units[rows & (np.abs(ratio / udi - 1) < gap if udi else _is_a_udi(ratio))] = PESOS
        units[rows & (np.abs(ratio - 1) < gap)] = UDIS
    units = with_units_of_the_rest(units, rows, quotes)

    low, high = (
        flows.total(flows.amount * np.exp(-rate * flows.days / 360)) / scale - accrued
        for rate in _REAL_RATES
    )
    low, high, untold = low / _MARGIN, high * _MARGIN, rows & government & (units == "")
    as_udis = (low < price) & (price < high)
    as_pesos = (low * udi < price) & (price < high * udi) if udi else price > high
    units[untold & as_udis & ~as_pesos] = UDIS
    units[untold & as_pesos & ~as_udis] = PESOS
    return units


def with_units_of_the_rest(units: Texts, rows: Flags, quotes: Quotes) -> Texts:
    """Gives those of `rows` that have no unit the one that all the others of their date have."""
    units, dates = units.copy(), quotes.date.view(np.int64)
    for date in distinct(dates[rows & (units == "")]):
        if len(shown := set(units[dates == date]) - {""}) == 1:
            units[rows & (dates == date) & (units == "")] = shown.pop()
    return units


def _is_a_udi(ratio: Floats) -> Flags:
    return np.asarray(np.isfinite(ratio) & (ratio > LEAST_UDI))
