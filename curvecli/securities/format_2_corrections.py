"""Undoes a fault of release 0.1.0, which multiplied a long strip's peso price by the UDI."""

from dataclasses import replace

import numpy as np

from curvecli.conventions.arrays import Floats
from curvecli.instruments.security_types import in_udis
from curvecli.pricing.present_value import dirty_price
from curvecli.securities.contracts import bond_terms, has_terms, vendor_cashflows
from curvecli.securities.held import Securities

_SAME_RATIO = 0.01


def with_peso_prices(stored: Securities) -> tuple[Securities, Floats]:
    """The securities of a stored valuation, and the factor by which each price was too high."""
    quotes, methodology = stored.quotes, stored.methodology
    udi = methodology.input.udi or 1
    wrong = in_udis(quotes.type) & ~np.isnan(quotes.rate + quotes.days)
    if wrong.any():
        own = quotes.take(wrong)
        wrong[wrong] = has_terms(own, bond_terms(own, methodology), methodology)
    if wrong.any():
        flows = vendor_cashflows(bond_terms(quotes.take(wrong), methodology), methodology)
        ratio = stored.price[wrong] / dirty_price(flows, quotes.rate[wrong] / 100)
        wrong[wrong] = np.abs(ratio / udi - 1) < _SAME_RATIO
    excess = np.where(wrong, udi, 1)
    quotes = replace(quotes, clean=quotes.clean / excess, dirty=quotes.dirty / excess)
    return replace(stored, quotes=quotes, price=stored.price / excess), excess
