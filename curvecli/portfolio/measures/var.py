"""Historical VaR: each past day's change in zero rates, term by term, on today's curves.

A change in the continuous zero rate at a term is a change in ln D there, so no rate is computed.
"""

import datetime as dt
import math
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from fractions import Fraction

import numpy as np

from curvecli.conventions.arrays import Floats
from curvecli.curves.curve import Curve
from curvecli.errors import InputError
from curvecli.messages.language import Text
from curvecli.portfolio.position_values import PositionValues

_DAYS_AT_ONCE = 100


@dataclass(frozen=True, eq=False)
class HistoricalChanges:
    """The portfolio's change in value, in pesos, under each past day's move."""

    dates: list[dt.date]
    """On which each move ended."""
    changes: Floats

    def var(self, level: float) -> tuple[float, float]:
        """The k-th worst loss, and the mean of those k, where k is n·(100 − level)/100 rounded up.

        >>> HistoricalChanges([], -np.arange(1.0, 201)).var(99)
        (199.0, 199.5)
        """
        count = math.ceil(len(self.changes) * (100 - Fraction(str(level))) / 100)
        worst = -np.sort(self.changes)[:count]
        return float(worst[-1]), float(worst.mean())


def historical_changes(
    valued: PositionValues, dates: Sequence[dt.date], past_curve: Callable[[str, dt.date], Curve]
) -> HistoricalChanges:
    """`past_curve` gives the curve of a name on one of the `dates`."""
    days, changes = np.arange(valued.last_day + 1.0), []
    for start in range(0, len(dates) - 1, _DAYS_AT_ONCE):
        some = dates[start : start + _DAYS_AT_ONCE + 1]
        past = {name: [past_curve(name, date) for date in some] for name in valued.curve_names}
        with np.errstate(all="ignore"):
            moves = {
                factor: np.diff(
                    [factor.within(curve).log_discount(days) for curve in past[factor.name]], axis=0
                )
                for factor in valued.zero_curves
            }
        totals = [group.total_changes(valued.market, moves) for group in valued.groups_on_curves]
        changes.append(np.sum([np.zeros(len(some) - 1), *totals], axis=0))
    found = HistoricalChanges(list(dates[1:]), np.concatenate(changes))
    if not (finite := np.isfinite(found.changes)).all():
        raise InputError(
            Text(
                "the history's move to {dates} leaves no discount factor",
                dates=found.dates[finite.argmin()],
            )
        )
    return found
