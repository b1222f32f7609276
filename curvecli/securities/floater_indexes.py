"""Which of a vector's bonds float, and on what. The file does not say, but its yields show it.

A vendor quotes a floater's yield as the day's index plus a spread, so all the floaters on one index
share the same yield minus spread. F-TIIE appears compounded over the coupon's period, and since
2025 Banxico has set TIIE 28 at F-TIIE compounded over 28 days, plus 24 bp.
"""

from dataclasses import dataclass

import numpy as np

from curvecli.conventions.arrays import Flags, Floats, Texts, distinct

_TIIE_OVER_FTIIE = 0.24
_ROUNDING = 5.1e-5
"""Of a yield in percent with four decimals."""
_LONGER_COMPOUNDING = 0.004
"""How much more F-TIIE earns over a calendar month than over 28 days."""
_FEWEST_MATURITIES, _LEAST_SPAN_DAYS, _LEAST_SHARE = 3, 60, 0.75
_PERIOD_SLACK = np.arange(-4.0, 5)
"""The days by which a quarter or a half year may differ from 91 or 182."""
_FAR_FROM_INDEX = 0.5
"""In percentage points. No floater's reference rate lies further from the day's indexes."""


@dataclass(frozen=True)
class IndexRates:
    """One day's indexes, in percent."""

    overnight: tuple[float, ...] = ()
    """F-TIIE."""
    tiie: tuple[float, ...] = ()
    """TIIE 28."""
    longer: tuple[float, ...] = ()
    """TIIE 91 and TIIE 182."""

    def __bool__(self) -> bool:
        return bool(self.overnight or self.tiie)

    def with_implied(self, reference: Floats, period: Floats) -> "IndexRates":
        """These, and the indexes that the reference rates of the day's monthly bonds show."""
        monthly = reference[~(period > 28)]
        behind_tiie = np.array(_commonest_overnight(monthly - _TIIE_OVER_FTIIE))
        tiie = compounded_rate(behind_tiie) + _TIIE_OVER_FTIIE
        overnight = *self.overnight, *_commonest_overnight(monthly)
        return IndexRates(overnight, (*self.tiie, *tiie.tolist()), self.longer)

    def floater_types(self, reference: Floats, period: Floats) -> Texts:
        """The type of each bond whose yield minus spread is one of these; blank for the others."""
        types, monthly = np.full(len(reference), "", object), ~(period > 28)
        # A fixed bond's benchmark is in whole basis points, and may equal an index by chance.
        telling = np.abs(reference - np.round(reference, 2)) > _ROUNDING
        days: Floats = np.where(monthly, 28.0, period)[:, None] + _PERIOD_SLACK

        def equals(rates: Floats | float) -> Flags:
            return np.asarray((np.abs(reference[:, None] - rates) < _ROUNDING).any(axis=1))

        for rate in self.longer:
            types[equals(rate) & telling] = "CORPORATE-FLOATER"
        for rate in self.tiie:
            longer = equals(compounded_rate(overnight_rate(np.array(rate)), days)) & ~monthly
            types[(equals(rate) & (monthly | telling)) | (longer & telling)] = "TIIE-FLOATER"
        for rate in self.overnight:
            excess = reference - compounded_rate(np.array(rate))
            of_month = monthly & (excess > 0) & (excess < _LONGER_COMPOUNDING)
            longer = equals(compounded_rate(np.array(rate), days)) & ~monthly & telling
            types[(np.abs(excess) < _ROUNDING) | of_month | longer] = "FTIIE-FLOATER"
            types[monthly & equals(rate)] = "CORPORATE-FLOATER"
        return types

    def rule_out(self, reference: Floats) -> Flags:
        """Which reference rates are far from every index, and so are a fixed bond's benchmark."""
        gaps = np.abs(reference[:, None] - np.array([*self.overnight, *self.tiie]))
        return np.asarray((gaps > _FAR_FROM_INDEX).all(axis=1) & bool(self))


def floater_types(reference: Floats, days: Floats, period: Floats, stated: IndexRates) -> Texts:
    """The type of each floater among one date's bonds; blank for the others.

    `reference` is each yield minus its spread, in percent.
    """
    types, monthly = (
        stated.with_implied(reference, period).floater_types(reference, period),
        ~(period > 28),
    )
    shared = np.round(reference, 4)
    for rate in distinct(shared[monthly & ~np.isnan(shared)]):
        # Fixed bonds also share a rate, that of their benchmark, but they pay less often.
        own = shared == rate
        apart = len(distinct(days[own])) >= _FEWEST_MATURITIES
        if apart and np.ptp(days[own]) > _LEAST_SPAN_DAYS and monthly[own].mean() >= _LEAST_SHARE:
            types[own & (types == "")] = "CORPORATE-FLOATER"
    return types


def compounded_rate(overnight: Floats, days: Floats | float = 28) -> Floats:
    """The simple rate over those days that an overnight rate earns. Both are in percent."""
    return np.asarray(((1 + overnight / 36000) ** days - 1) * 36000 / days)


def overnight_rate(rate: Floats) -> Floats:
    """The overnight rate that earns this one over 28 days. Both are in percent."""
    with np.errstate(invalid="ignore"):
        return np.asarray(((1 + rate * 28 / 36000) ** (1 / 28) - 1) * 36000)


def _commonest_overnight(rates: Floats) -> tuple[float, ...]:
    """The overnight rate, in whole basis points, whose compounding gives most of these, if any."""
    rates = rates[(rates > 0) & (rates < 100)]
    overnight = np.round(overnight_rate(rates), 2)
    found = overnight[np.abs(compounded_rate(overnight) - rates) < _ROUNDING]
    values, counts = np.unique(found, return_counts=True)
    return (float(values[counts.argmax()]),) if len(values) else ()
