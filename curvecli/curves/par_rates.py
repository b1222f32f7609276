"""From discount factors to par rates, and back."""

from itertools import pairwise

import numpy as np

from curvecli.conventions.arrays import ByDays, Floats


def from_par_rates(rate: ByDays, period_days: int, year_days: int) -> ByDays:
    """The ln D(t) whose par rate is `rate` on every day.

    Terms a whole number of periods apart share their coupon dates, so along each such chain
    `D(T) = (1 − earlier coupons' value) / (1 + k)`. That is a linear recurrence in the running sum
    of D, solved here by cumulative products. NaN once D is not positive.
    """

    def log_discount(days: Floats) -> Floats:
        terms = _by_period(days.max(initial=1), period_days)
        interest = rate(terms.ravel()).reshape(terms.shape) * period_days / year_days
        with np.errstate(all="ignore"):
            stub = np.expm1(np.log1p(interest) * (terms[0] / period_days))
            factors = np.ones(1 + terms.size)
            first, rest = np.split(factors[1:].reshape(terms.shape), [1])
            first[:] = 1 / (1 + stub[0])
            # What each term's bond has left to pay for after its odd first coupon.
            left = 1 - stub[1:] * first
            each = 1 + interest[1:]
            growth = _accumulated(np.multiply, each.copy())
            later = _accumulated(np.add, growth / each * left) / growth
            rest[:1], rest[1:] = later[:1], later[1:] - later[:-1]
            logs = np.log(factors)
        whole = days.astype(np.int64)
        if (whole == days).all():
            return np.asarray(logs.take(whole))
        return np.asarray(np.interp(days, np.append(0, terms), logs))

    return log_discount


def _accumulated(operation: np.ufunc, rows: Floats) -> Floats:
    """`operation.accumulate(rows)` in place, which is several times faster a row at a time."""
    for before, row in pairwise(rows):
        operation(before, row, row)
    return rows


def _by_period(longest: float, period_days: int) -> Floats:
    """Every day up to `longest` or a little more, a row a period."""
    rows = int(np.ceil(longest / period_days))
    return np.arange(1.0, rows * period_days + 1).reshape(rows, period_days)


def par_rates(discount_factor: ByDays, days: Floats, period_days: int, year_days: int) -> Floats:
    """The coupon at which a bond of each term is worth its face.

    Coupons step back from maturity. With k a period's interest, an odd first period of s
    days pays `(1 + k)^(s/period) − 1`, so a flat yield curve is its own par curve.
    """
    discount = discount_factor(_by_period(days.max(), period_days).ravel())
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
