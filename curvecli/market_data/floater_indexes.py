"""Which of a vector's bonds float, and on what. The file does not say, but its yields show it.

A vendor quotes a floater's yield as the day's index plus a spread, so all the floaters on one index
share the same yield minus spread. F-TIIE appears compounded over 28 days, and since 2025 Banxico
has set TIIE 28 at that rate plus 24 bp.
"""

import numpy as np

from curvecli.conventions.arrays import Flags, Floats, Texts, distinct

_TIIE_OVER_FTIIE = 0.24
_ROUNDING = 5.1e-5
"""Of a yield in percent with four decimals."""
_LONGER_COMPOUNDING = 0.004
"""How much more F-TIIE earns over a calendar month than over 28 days."""
_FEWEST_MATURITIES, _LEAST_SPAN_DAYS, _LEAST_SHARE = 3, 60, 0.75


def floater_types(reference: Floats, days: Floats, every_28_days: Flags) -> Texts:
    """The type of each floater among one date's bonds; blank for the others.

    `reference` is each yield minus its spread, in percent.
    """
    types = np.full(len(reference), "", object)
    shared = np.round(reference, 4)
    for rate in distinct(shared[every_28_days & ~np.isnan(shared)]):
        # Fixed bonds also share a rate, that of their benchmark, but they pay less often.
        own = shared == rate
        apart = len(distinct(days[own])) >= _FEWEST_MATURITIES
        if (
            apart
            and np.ptp(days[own]) > _LEAST_SPAN_DAYS
            and every_28_days[own].mean() >= _LEAST_SHARE
        ):
            types[own] = "CORPORATE-FLOATER"
    if (overnight := _commonest_overnight(reference[every_28_days] - _TIIE_OVER_FTIIE)) is not None:
        tiie = _compounded(overnight) + _TIIE_OVER_FTIIE
        types[np.abs(reference - tiie) < _ROUNDING] = "TIIE-FLOATER"
    if (overnight := _commonest_overnight(reference[every_28_days])) is not None:
        excess = reference - _compounded(overnight)
        monthly = every_28_days & (excess > 0) & (excess < _LONGER_COMPOUNDING)
        types[(np.abs(excess) < _ROUNDING) | monthly] = "FTIIE-FLOATER"
        types[every_28_days & (np.abs(reference - overnight) < _ROUNDING)] = "CORPORATE-FLOATER"
    return types


def _compounded(overnight: Floats) -> Floats:
    return np.asarray(((1 + overnight / 36000) ** 28 - 1) * 36000 / 28)


def _commonest_overnight(rates: Floats) -> Floats | None:
    """The overnight rate, in whole basis points, whose compounding gives most of these rates."""
    rates = rates[(rates > 0) & (rates < 100)]
    overnight = np.round(((1 + rates * 28 / 36000) ** (1 / 28) - 1) * 36000, 2)
    found = overnight[np.abs(_compounded(overnight) - rates) < _ROUNDING]
    values, counts = np.unique(found, return_counts=True)
    return values[counts.argmax()] if len(values) else None
