"""The zero-coupon bond that stands for a row whose cash flows are not known."""

from dataclasses import dataclass

import numpy as np

from curvecli.conventions.arrays import Flags, Floats, Ints, days_between
from curvecli.instruments.cashflows import Cashflows
from curvecli.market_data.quotes import Quotes
from curvecli.market_data.vendor_figures import VendorFigures

_PERIOD_DAYS = 182
_DURATION_GAP = 0.01


@dataclass(frozen=True, eq=False)
class StandIns:
    """One entry a security."""

    days: Floats
    period_days: Floats
    """Over which its yield compounds. A simple yield does so over all its days."""
    duration: Floats
    """The vendor's or, for a zero that has none, that of its simple yield."""

    def cashflows(self, rows: Ints, price: Floats, yields: Floats) -> Cashflows:
        """The one payment that each of those prices grows to, at its yield in percent."""
        days, period = self.days[rows], self.period_days[rows]
        with np.errstate(invalid="ignore"):
            amount = price * (1 + yields * period / 36000) ** (days / period)
        return Cashflows(np.arange(len(rows)), days, amount, days / period, period / 360, 0 * days)


def stand_ins(quotes: Quotes, vendor: VendorFigures, reset_days: Floats) -> StandIns:
    """A floater runs to its next reset, a zero to maturity, and the rest for their duration.

    `reset_days` is NaN for paper that does not float.
    """
    simple = _simple_zeros(quotes, vendor) & np.isnan(reset_days)
    term = 360 * vendor.duration * (1 + quotes.rate * _PERIOD_DAYS / 36000)
    days = np.maximum(np.round(np.where(simple, quotes.days, np.fmin(reset_days, term))), 1)
    duration = np.where(simple & np.isnan(vendor.duration), _zero_duration(quotes), vendor.duration)
    return StandIns(days, np.where(simple, days, _PERIOD_DAYS), duration)


def days_to_reset(quotes: Quotes, vendor: VendorFigures, period: Floats) -> Floats:
    """To the end of the current coupon: as the file gives it, or a period after its start."""
    to_end = days_between(quotes.date, vendor.coupon_end)
    from_start = period - np.nan_to_num(days_between(vendor.coupon_start, quotes.date)) % period
    return np.fmin(np.where(to_end > 0, to_end, from_start), quotes.days)


def _simple_zeros(quotes: Quotes, vendor: VendorFigures) -> Flags:
    """The rows with the duration of one payment at a simple yield, or else with a coupon of 0."""
    duration = _zero_duration(quotes)
    confirmed = np.abs(duration - vendor.duration) < _DURATION_GAP * vendor.duration
    stated = (quotes.coupon == 0) & ~(quotes.stated_accrued > 0) & np.isnan(vendor.duration)
    return np.asarray(~(quotes.coupon > 0) & (duration > 0) & (confirmed | stated))


def _zero_duration(quotes: Quotes) -> Floats:
    growth = 1 + quotes.rate * quotes.days / 36000
    return np.asarray(quotes.days / 360 / np.where(growth > 0, growth, np.nan))
