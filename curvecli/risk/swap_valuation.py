"""The value, par rate, accrued interest and DV01 of a swap or an FRA."""

import math
from collections.abc import Callable
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from curvecli.calibration.jacobian import moved_market, rebuilt, unrounded
from curvecli.calibration.sourced_curve import SourcedCurve
from curvecli.conventions.arrays import add_days
from curvecli.conventions.schedule import Schedule
from curvecli.curves.curve import Curve
from curvecli.curves.curve_set import CurveSet
from curvecli.errors import InputError, prefix_errors
from curvecli.instruments.swap import running_legs
from curvecli.market_data.market_data import MarketData
from curvecli.messages.language import Text
from curvecli.pricing.present_value import par_rate, present_value
from curvecli.pricing.projection import projected
from curvecli.risk.known_interest import KnownInterest
from curvecli.table import Column, Table


@dataclass(frozen=True)
class Swap:
    """A contract, with its periods in days from the curve's date."""

    schedule: Schedule
    rate: float | None
    """In percent; None is par."""
    notional: float
    pay: str
    margin_bp: float

    @cached_property
    def unpaid(self) -> Schedule:
        """The periods that are paid after the curve's date, each of which counts in full."""
        return self.schedule.only(self.schedule.paid > 0)


@dataclass(frozen=True)
class SwapValuation:
    """Amounts are the holder's: what it receives less what it pays. Rates are in percent."""

    value: float
    par_rate: float
    dv01: float
    accrued: float
    """The part of `value` that is interest for the days before the curve's date."""
    fixed_rate: float
    periods: Table
    """A row for each period that is still to be paid."""


def value_swap(curve: SourcedCurve, swap: Swap, known: KnownInterest) -> SwapValuation:
    """Projects on the curve, and discounts on the curve that its methodology names."""
    periods, year_days = swap.unpaid, curve.methodology.conventions.year_days
    notional, margin = swap.notional * (1 if swap.pay == "fixed" else -1), swap.margin_bp / 1e4
    fixed, floating = running_legs(periods, year_days, known.earned, known.until, margin)
    curves = CurveSet.for_swaps(curve)
    with np.errstate(all="ignore"):
        interest, discount = projected(floating, curves).amount, curves.discount(periods.paid)
    if not np.isfinite(interest * discount).all():
        raise InputError(
            Text(
                "{location}: the curve has no positive discount factor that far",
                location=curve.location,
            )
        )
    par = float(par_rate(fixed, floating, curves)[0])
    strike = par if swap.rate is None else swap.rate / 100

    def value(on: Curve) -> float:
        both = CurveSet.for_swaps(on)
        spread = par_rate(fixed, floating, both) - strike
        return notional * float((spread * present_value(fixed, both))[0])

    years_gone = (np.clip(0, periods.start, periods.end) - periods.start).sum() / year_days
    accrued = notional * float(known.accrued.sum() + (margin - strike) * years_gone)
    today, paid = np.array([curve.date], "datetime64[D]"), -notional * strike * fixed.amount
    table = [
        Column("start", add_days(today, periods.start)),
        Column("end", add_days(today, periods.end)),
        Column("days", periods.paid, 0),
        Column("floating_rate", 100 * interest / fixed.amount, 8),
        Column("fixed", paid, 6),
        Column("floating", notional * interest, 6),
        Column("discount", discount, 12),
        Column("present_value", (paid + notional * interest) * discount, 6),
        Column("payment", add_days(today, periods.paid)),
    ]
    dv01 = parallel_dv01(curve, value)
    return SwapValuation(value(curve), 100 * par, dv01, accrued, 100 * strike, table)


def parallel_dv01(curve: SourcedCurve, value: Callable[[Curve], float]) -> float:
    """A central difference: the quotes and the funding rate move, and the curve is built again.

    The quotes of its discount curve move too, but not a basis between them.
    It is NaN for a curve that has no quotes to move.
    """
    if curve.market is None:
        return math.nan
    with prefix_errors(curve.location):
        versions = [_moved(curve.market, points) for points in (-0.01, 0.01)]
        down, up = map(value, rebuilt(versions, unrounded(curve.methodology)))
    return (down - up) / 2


def _moved(market: MarketData, points: float) -> MarketData:
    related = dict(market.related)
    if "discount" in related:
        related["discount"] = _moved(related["discount"], points)
    return replace(moved_market(market, points, points), related=related)
