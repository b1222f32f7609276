"""Whether some numbers are in percent or in decimals, by their size or beside a known rate."""

import numpy as np

from curvecli.conventions.arrays import Floats

HIGHEST_RATE = 1000
LOWEST_RATE = -50
"""In percent. No market has had rates beyond these two."""
LARGE = 150
"""Rates this large are likelier to be basis points than percent."""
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
