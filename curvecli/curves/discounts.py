"""Discount factors, and the zero, forward and par rates that follow from them."""

from dataclasses import dataclass

import numpy as np

from curvecli.conventions.arrays import ByDays, Floats
from curvecli.conventions.compounding import Compounding


@dataclass(frozen=True)
class Discounts:
    """Every rate here comes from the one function ln D(t), so they agree with one another."""

    log_discount: ByDays

    def discount(self, days: Floats) -> Floats:
        """The value today of one unit paid then."""
        with np.errstate(over="ignore"):
            return np.exp(self.log_discount(days))

    def zero(self, days: Floats, compounding: Compounding) -> Floats:
        """The rate from today to each term."""
        return compounding.rate(-self.log_discount(days), days)

    def forward(self, days: Floats, compounding: Compounding) -> Floats:
        """The rate from each term to the day after."""
        return compounding.rate(self.log_discount(days) - self.log_discount(days + 1), 1)

    def par(self, days: Floats, period_days: int, year_days: int) -> Floats:
        """The coupon at which a bond of each term is worth its face.

        Coupons step back from maturity. With k a period's interest, an odd first period of s
        days pays `(1 + k)^(s/period) − 1`, so a flat yield curve is its own par curve.
        """
        discount = self.discount(_by_period(days.max(), period_days).ravel())
        discount = discount.reshape(-1, period_days)
        period, first_day = np.divmod(days.astype(np.int64) - 1, period_days)
        first, last = discount[0, first_day], discount[period, first_day]
        later = np.cumsum(discount, axis=0)[period, first_day] - first
        share = (first_day + 1) / period_days

        interest = np.zeros(len(days))
        with np.errstate(all="ignore"):
            for _ in range(30):
                stub = np.expm1(share * np.log1p(interest))
                gap = stub * first + interest * later + last - 1
                slope = share * (1 + stub) / (1 + interest) * first + later
                interest = interest - gap / slope
        return interest * year_days / period_days


def from_zero_rates(rate: ByDays, compounding: Compounding) -> Discounts:
    """Zero rates convert directly."""
    return Discounts(lambda days: -compounding.log_growth(rate(days), days))


def from_par_rates(rate: ByDays, period_days: int, year_days: int) -> Discounts:
    """The discount factors whose `par` is `rate` on every day.

    Terms a whole number of periods apart share their coupon dates, so along each such chain
    `D(T) = (1 − earlier coupons' value) / (1 + k)`. That is a linear recurrence in the running sum
    of D, solved here by cumulative products. NaN once D is not positive.
    """

    def log_discount(days: Floats) -> Floats:
        terms = _by_period(days.max(initial=1), period_days)
        interest = rate(terms.ravel()).reshape(terms.shape) * period_days / year_days
        with np.errstate(all="ignore"):
            stub = np.expm1(np.log1p(interest) * (terms[0] / period_days))
            first = 1 / (1 + stub[0])
            # What each term's bond has left to pay for after its odd first coupon.
            left = 1 - stub * first
            growth = np.cumprod(1 + interest[1:], axis=0)
            later = np.cumsum(growth / (1 + interest[1:]) * left[1:], axis=0) / growth
            logs = np.log(np.concatenate([[1], first, np.diff(later, axis=0, prepend=0).ravel()]))
        whole = days.astype(np.int64)
        return (
            logs[whole]
            if (whole == days).all()
            else np.asarray(np.interp(days, np.append(0, terms), logs))
        )

    return Discounts(log_discount)


def _by_period(longest: float, period_days: int) -> Floats:
    """Every day up to `longest` or a little more, a row a period."""
    rows = int(np.ceil(longest / period_days))
    return np.arange(1.0, rows * period_days + 1).reshape(rows, period_days)
