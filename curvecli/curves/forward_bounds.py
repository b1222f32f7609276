"""Bounds on the daily forward rates of many curves, at a fraction of the cost of the forwards.

A bound is rigorous, so a curve whose bounds pass a check needs no closer look. Forwards here are
the fall in ln D over one day. Where nothing can be proved, the bounds are infinite.
"""

from collections import defaultdict
from collections.abc import Sequence

import numpy as np

from curvecli.conventions.arrays import Floats
from curvecli.curves.curve import Curve
from curvecli.curves.discounts import FromParRates, FromZeroRates
from curvecli.curves.models import model_for
from curvecli.curves.rates import ModelRates

_CELLS_AT_ONCE = 600_000
_ROUNDING = 1e-12
"""More than binary arithmetic can move a discount factor or a day's forward."""


def forward_bounds(curves: Sequence[Curve], last_day: int) -> tuple[Floats, Floats]:
    """For each curve, a floor to its forwards from day 0 to `last_day`, and a ceiling.

    The ceiling holds as far as the curve's last quote. An end rule may make them leap after it.
    """
    lowest, highest = np.full(len(curves), -np.inf), np.full(len(curves), np.inf)
    of_par_rates = defaultdict(list)
    for index, curve in enumerate(curves):
        if isinstance(curve.discounts, FromParRates):
            of_par_rates[curve.discounts].append(index)
        elif isinstance(curve.discounts, FromZeroRates) and isinstance(curve.rates, ModelRates):
            lowest[index] = _model_floor(curve, curve.rates, curve.discounts, last_day)
    at_once = max(_CELLS_AT_ONCE // last_day, 1)
    for par, indices in of_par_rates.items():
        for start in range(0, len(indices), at_once):
            own = indices[start : start + at_once]
            lowest[own], highest[own] = _par_bounds([curves[i] for i in own], par, last_day)
    return lowest, highest


def _model_floor(curve: Curve, rates: ModelRates, zero: FromZeroRates, last_day: int) -> float:
    """A day's forward is an average of the model's instantaneous ones."""
    model = model_for(rates.model, len(curve.nodes), len(rates.shapes) - 1)
    if model.lowest_forward is None or zero.compounding.kind != "continuous":
        return -np.inf
    floor = model.lowest_forward(rates.coefficients, rates.shapes, last_day / rates.year_days)
    return floor / zero.compounding.year_days - _ROUNDING


def _par_bounds(curves: list[Curve], par: FromParRates, last_day: int) -> tuple[Floats, Floats]:
    """`from_par_rates` for all the curves at once, with a series for each odd first coupon.

    That coupon is (1 + k)^a − 1, with k a period's interest and a from 0 to 1. For k ≥ 0, four
    terms of its binomial series miss by under k⁵/32. The recurrence damps earlier errors, so after
    n periods a discount factor is out by under (1 + n·k) times as much.
    """
    period = par.period_days
    periods = -(-last_day // period)
    days = np.arange(1.0, periods * period + 1)
    interest = np.empty((periods, len(curves), period))
    for column, curve in enumerate(curves):
        rates = curve.decimal_rate(days).reshape(periods, period)
        np.multiply(rates, period / par.year_days, out=interest[:, column])

    with np.errstate(all="ignore"):
        share = days[:period] / period
        first = np.exp(-share * np.log1p(interest[0]))
        # The series' terms for a coupon that is discounted by `first`, without their powers of k.
        terms = [first * share]
        for power in range(1, 4):
            terms.append(terms[-1] * (share - power) / (power + 1))

        annuity, before = terms[0], np.ones(len(curves))
        most, least = np.zeros(first.shape), np.full(first.shape, np.inf)
        ratio = np.empty(first.shape)
        last_quotes = np.array([[curve.quoted_nodes[-1].days] for curve in curves])
        quoted_periods = last_quotes.min() // period
        for number, k in enumerate(interest):
            own = first
            if number:
                own = (1 - k * (annuity + k * (terms[1] + k * (terms[2] + k * terms[3])))) / (1 + k)
                annuity += own
            # Each factor over the day before's, which for a period's first is in the last period.
            np.divide(own.ravel()[1:], own.ravel()[:-1], out=ratio.ravel()[1:])
            ratio[:, 0], before = own[:, 0] / before, own[:, -1]
            np.maximum(most, ratio, out=most)
            if number >= quoted_periods:
                ratio[(days[:period] + number * period > last_quotes) & (ratio > 0)] = 1
            np.minimum(least, ratio, out=least)

        top, bottom = interest.max(axis=0).max(axis=1), interest.min(axis=0).min(axis=1)
        most, least = most.max(axis=1), least.min(axis=1)
        # No factor is below the last one by more than the largest rise allows.
        smallest = before / np.maximum(most, 1) ** len(days)
        error = (top**5 / 32 * (1 + periods * top) + _ROUNDING) / smallest
        proved = (bottom >= 0) & (least > 0) & (error < 0.01)
        return (
            np.where(proved, -np.log(most) - 3 * error, -np.inf),
            np.where(proved, -np.log(least) + 3 * error, np.inf),
        )
