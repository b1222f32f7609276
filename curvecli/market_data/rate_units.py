"""Whether some numbers are in percent or in decimals, by their size or beside a known rate."""

from collections.abc import Mapping, Sequence

import numpy as np

from curvecli.conventions.arrays import Floats
from curvecli.conventions.indexes import INDEXES
from curvecli.market_data.tickers import family
from curvecli.messages.message import Message

HIGHEST_RATE = 1000
LOWEST_RATE = -50
"""In percent. No market has had rates beyond these two."""
LARGE = 150
"""Rates this large are likelier to be basis points than percent."""
FAR_FROM_PAR = 10
"""In points. Peso swap rates have ranged from about 3% to 12%, so no contract is further off."""
SMALL = 0.25
"""Rates that are all smaller than this could be decimals, in any market."""
SMALL_IN_PESOS = 1.0
"""No nominal peso curve has been under 1%, and long simple zero rates pass 25%."""


def all_small(rates: Floats, small: float = SMALL) -> bool:
    """Whether these could be decimals. No rate is as low as −25%, whatever `small` is."""
    given = rates[~np.isnan(rates)]
    return bool(given.any() and given.max() < small and given.min() > -min(small, SMALL))


def as_percent(decimals: Floats) -> Floats:
    """The percent figures, free of the noise that multiplying leaves."""
    return np.round(np.clip(decimals, -1e12, 1e12) * 100, 12)


def likelier_units(rates: Floats, guide: Floats) -> str | None:
    """The reading that puts `rates` near `guide`, which is in percent, if one clearly does."""
    both = ~np.isnan(rates) & np.isfinite(guide)
    if not both.any():
        return None
    percent, decimal = (np.median(np.abs(rates * scale - guide)[both]) for scale in (1, 100))
    if min(percent, decimal) > max(percent, decimal) / 2:
        return None
    return "percent" if percent < decimal else "decimal"


_PESO_TYPES = frozenset(("BI", "M", "MS", "MP", "MC", "LD", "LF", "LG", "IM", "IQ", "IS", *INDEXES))


def decimal_threshold(types: Sequence[str]) -> float:
    """The size under which rates of these security types could be decimals."""
    known = {family(code) for code in set(types)} - {""}
    return SMALL_IN_PESOS if known and known <= _PESO_TYPES else SMALL


def rate_size_warnings(rates: Mapping[str, float | None], small: float = SMALL) -> list[Message]:
    """Warnings for the options, in percent, that look like decimals or like basis points."""
    return [
        Message("low-rates.option", option=option, rate=rate, percent=100 * rate)
        if abs(rate) < small
        else Message("high-rates.option", option=option, rate=rate)
        for option, rate in rates.items()
        if rate and not small <= abs(rate) < LARGE
    ]
