"""The value, par rate and DV01 of a swap or an FRA, projected and discounted on one curve."""

from dataclasses import dataclass

import numpy as np

from curvecli.calibration.sourced_curve import SourcedCurve
from curvecli.conventions.arrays import add_days
from curvecli.conventions.schedule import Schedule
from curvecli.curves.curve import Curve
from curvecli.curves.curve_set import CurveSet
from curvecli.errors import InputError
from curvecli.instruments.swap import fixed_leg, floating_leg
from curvecli.pricing.present_value import par_rate, present_value
from curvecli.pricing.projection import projected
from curvecli.risk.dv01 import parallel_dv01
from curvecli.table import Column, Table


@dataclass(frozen=True)
class SwapValuation:
    """Amounts are the holder's: what it receives less what it pays. Rates are in percent."""

    value: float
    fixed_rate: float
    par_rate: float
    dv01: float
    periods: Table
    """A row for each period that is still to be paid."""

    @property
    def summary(self) -> Table:
        """One row."""
        figures = ("value", self.value, 6), ("par_rate", self.par_rate, 8), ("dv01", self.dv01, 6)
        return [Column(name, np.array([figure]), decimals) for name, figure, decimals in figures]


def value_swap(
    curve: SourcedCurve,
    periods: Schedule,
    rate: float | None,
    notional: float,
    fixing: float | None,
) -> SwapValuation:
    """The swap that pays `rate`, or else par, on a `notional` that is negative for its receiver."""
    conventions = curve.methodology.conventions
    fixed = fixed_leg(periods, conventions.year_days)
    overnight = conventions.floating == "overnight"
    floating = floating_leg(periods, conventions.year_days, fixing and fixing / 100, overnight)
    curves = CurveSet(curve, curve)
    with np.errstate(all="ignore"):
        interest, discount = projected(floating, curves).amount, curves.discount(periods.end)
    if not np.isfinite(interest).all():
        raise InputError(f"{curve.location}: the curve has no positive discount factor that far")
    par = float(par_rate(fixed, floating, curves)[0])
    strike = par if rate is None else rate / 100

    def value(on: Curve) -> float:
        both = CurveSet(on, on)
        spread = par_rate(fixed, floating, both) - strike
        return notional * float((spread * present_value(fixed, both))[0])

    today, paid = np.array([curve.date], "datetime64[D]"), -notional * strike * fixed.amount
    table = [
        Column("start", add_days(today, periods.start)),
        Column("end", add_days(today, periods.end)),
        Column("days", periods.end, 0),
        Column("floating_rate", 100 * interest / fixed.amount, 8),
        Column("fixed", paid, 6),
        Column("floating", notional * interest, 6),
        Column("discount", discount, 12),
        Column("present_value", (paid + notional * interest) * discount, 6),
    ]
    return SwapValuation(value(curve), 100 * strike, 100 * par, parallel_dv01(curve, value), table)
