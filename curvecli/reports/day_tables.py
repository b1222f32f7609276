"""The node tables of a closed day, as `curves.csv` and the day's workbook have them."""

import datetime as dt
from collections.abc import Sequence
from contextlib import suppress

import numpy as np

from curvecli.calibration.closed_day import ClosedDay, DayCurve
from curvecli.conventions.arrays import add_days
from curvecli.errors import InputError
from curvecli.table import Column, Table, stacked


def day_nodes(one: DayCurve) -> Table:
    """`days, maturity, rate, zero, discount`, with rates in percent.

    The last two columns are blank where the curve has no discount factor.
    """
    days, curve = one.days, one.curves[0]
    digits, derived = curve.methodology.output, np.full((2, len(days)), np.nan)
    with suppress(InputError):
        if not one.is_breakeven:
            derived = np.array([curve.zero(days), curve.discount(days)])
    derived[:, ~np.isfinite(derived).all(axis=0)] = np.nan
    return [
        Column("days", days, 0),
        Column("maturity", add_days(np.full(len(days), curve.date, "datetime64[D]"), days)),
        Column("rate", one.rates(days), 6 if one.is_breakeven else digits.decimals),
        Column("zero", derived[0], digits.decimals),
        Column("discount", derived[1], digits.discount_decimals),
    ]


def long_tables(date: dt.date, curves: Sequence[DayCurve]) -> list[Table]:
    """The rows of `curves.csv`, curve by curve, since each has its own decimals."""
    return [
        [
            Column("date", np.full(len(one.days), date, "datetime64[D]")),
            Column("curve", np.full(len(one.days), one.name, dtype=object)),
            *day_nodes(one),
        ]
        for one in curves
    ]


def long_table(day: ClosedDay) -> Table:
    """The rows of `curves.csv` as one table, rounded as they are in the file."""
    tables = long_tables(day.date, day.built)
    return stacked([[Column(c.name, c.shown()) for c in table] for table in tables])
