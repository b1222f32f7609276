"""Quoted rates on one compounding, which is how the checks compare them."""

import numpy as np

from curvecli.conventions.arrays import Floats
from curvecli.conventions.compounding import Compounding
from curvecli.instruments.security_types import SECURITY_TYPES
from curvecli.market_data.quotes import Quotes
from curvecli.methodology.schema import Conventions

_DISCOUNT_TYPES = frozenset(code for code, one in SECURITY_TYPES.items() if one.kind == "discount")


def compounded_rates(quotes: Quotes, conventions: Conventions) -> Floats:
    """The rates in percent, with each simple one past the compounding period compounded over it.

    A simple rate grows with its term: 31.7% at 30 years is 8% compounded every 182 days. One that
    would lose the whole principal stays as it is.
    """
    if conventions.quote in ("par", "continuous-zero"):
        return quotes.rate
    simple = quotes.days > conventions.compounding_days
    if conventions.quote != "simple-zero":
        simple &= np.fromiter(map(_DISCOUNT_TYPES.__contains__, quotes.type), bool, len(quotes))
    if not simple.any():
        return quotes.rate
    growth = Compounding("simple", conventions.year_days).log_growth(quotes.rate / 100, quotes.days)
    periodic = Compounding("periodic", conventions.year_days, conventions.compounding_days)
    rates = 100 * periodic.rate(growth, quotes.days)
    return np.where(simple & np.isfinite(growth), rates, quotes.rate)
