"""Newton's method on all the pillars of a zero curve, through the pricer that values trades.

Many dates are priced together, but each takes its own steps, so none depends on its company.
"""

from collections.abc import Iterable, Sequence
from contextlib import suppress
from dataclasses import dataclass
from functools import cached_property, lru_cache
from itertools import pairwise

import numpy as np

from curvecli.calibration.indexed_flows import IndexedFlows
from curvecli.conventions.arrays import ByDays, Flags, Floats, Ints
from curvecli.curves.curve_set import CurveSet, DiscountFactors
from curvecli.curves.discounts import Pillars, ZeroInterpolation
from curvecli.instruments.cashflows import Cashflows
from curvecli.pricing.present_value import present_value
from curvecli.pricing.sensitivities import log_sensitivities

_MOST_STEPS = 60
_MOST_HALVINGS = 12
_BUMP = 1e-7


class UnrepricedError(ArithmeticError):
    """No curve was found. `instrument` is the first that cannot be repriced."""

    def __init__(self, instrument: int) -> None:
        super().__init__(instrument)
        self.instrument = instrument


@dataclass(frozen=True, eq=False)
class Equations:
    """For each instrument, the pricer's value equals its price.

    Instruments are in order of date and then of maturity. Each has a pillar at its last payment.
    """

    flows: Cashflows
    prices: Floats
    date_index: Ints
    settlement: Floats
    """For each date, in days after it."""
    interpolations: Sequence[ZeroInterpolation]
    discounting: Sequence[DiscountFactors] = ()
    """A curve for each date, or none where the curve that is sought also discounts."""

    @cached_property
    def pillars(self) -> Floats:
        return self.settlement[self.date_index] + self.flows.days[self.flows.last]

    @cached_property
    def bounds(self) -> Ints:
        """Where each date's instruments start, and where the last date's end."""
        return self.date_index.searchsorted(np.arange(len(self.settlement) + 1))

    @cached_property
    def rows(self) -> list[slice]:
        """Each date's instruments."""
        return [slice(*ends) for ends in pairwise(self.bounds.tolist())]

    @cached_property
    def _indexed(self) -> IndexedFlows:
        return IndexedFlows.of(self.flows, self.date_index, self.settlement)

    @cached_property
    def _known_discounts(self) -> Floats | None:
        return self._indexed.factors(self.discounting) if self.discounting else None

    @cached_property
    def _weights(self) -> list[Floats | None]:
        """Where the scheme is linear: what each pillar adds to ln D on each day that is read."""
        dates = zip(self.interpolations, self.rows, self._indexed.days, strict=True)
        return [
            _unit_curves(one, tuple(self.pillars[rows].tolist()))(days) if one.is_linear else None
            for one, rows, days in dates
        ]

    @cached_property
    def _sizes(self) -> Floats:
        return np.where(self.prices > 0, self.prices, 1)

    def _log_discounts(self, date: int, logs: Floats) -> Floats:
        if (weights := self._weights[date]) is not None:
            return logs @ weights
        curve = self.interpolations[date].bind(self.pillars[self.rows[date]], logs)
        return curve(self._indexed.days[date])

    def _curves(self, logs: Floats) -> CurveSet:
        each = [self._log_discounts(date, logs[..., rows]) for date, rows in enumerate(self.rows)]
        trial, known = np.exp(np.concatenate(each, axis=-1)), self._known_discounts
        return self._indexed.curves(trial if known is None else known, trial)

    def residuals(self, logs: Floats) -> Floats:
        """Value minus price, per unit of price or notional. NaN if the curve cannot be drawn."""
        with np.errstate(all="ignore"):
            value = present_value(self._indexed.flows, self._curves(logs))
        return np.asarray((value - self.prices) / self._sizes)

    def jacobians(self, logs: Floats, dates: Iterable[int]) -> list[Floats]:
        """For each of those dates, its residuals' derivatives by ln D at its pillars."""
        firsts, jacobians = self._indexed.bounds[self.date_index], []
        widths = np.diff(self._indexed.bounds)[self.date_index]
        # A row for each instrument, with a cell for each day that its date reads.
        ends = np.append(0, widths.cumsum())
        with np.errstate(all="ignore"):
            flows, curves = self._indexed.flows, self._curves(logs)
            settlement = self._indexed.settlement[self.date_index]
            found = log_sensitivities(flows, curves, not self.discounting, settlement)
            cells = (ends[:-1] - firsts).take(found.instrument) + found.days
            by_day = np.bincount(cells, found.amount, ends[-1])
            for date in dates:
                rows = self.rows[date]
                count = rows.stop - rows.start
                if (weights := self._weights[date]) is None:
                    moved = self._log_discounts(date, logs[rows] + _BUMP * np.eye(count + 1, count))
                    weights = (moved[:-1] - moved[-1]) / _BUMP
                own = by_day[ends[rows.start] : ends[rows.stop]].reshape(count, -1)
                jacobians.append(own @ weights.T / self._sizes[rows, None])
        return jacobians


@lru_cache(maxsize=32)
def _unit_curves(interpolation: ZeroInterpolation, pillars: tuple[float, ...]) -> ByDays:
    """A curve for each pillar, through one there and zero at the others.

    Swaps are quoted by tenor, so most dates of a history have the same pillars as an earlier one.
    """
    return interpolation.bind(np.array(pillars), np.eye(len(pillars)))


def solve_pillars(equations: Equations, guess: Floats) -> list[Pillars]:
    """The curve of each date.

    `guess` holds a continuous daily rate for each pillar. One pass from short to long would not do
    for a scheme that is not local, so this is Newton's method on all pillars, halving a step that
    does not help.
    """
    logs, firsts = -guess * equations.pillars, equations.bounds[:-1]
    residuals, going = equations.residuals(logs), np.ones(len(firsts), bool)
    for _ in range(_MOST_STEPS):
        going &= ~(np.maximum.reduceat(np.abs(residuals), firsts) <= 1e-14)
        if not going.any():
            break
        logs, residuals, going = _improve(equations, logs, residuals, going)
    if not (np.abs(residuals) < 1e-11).all():
        raise UnrepricedError(int(np.argmax(np.nan_to_num(np.abs(residuals), nan=np.inf))))
    days, values = equations.pillars.tolist(), logs.tolist()
    return [
        Pillars(interpolation, tuple(days[rows]), tuple(values[rows]))
        for interpolation, rows in zip(equations.interpolations, equations.rows, strict=True)
    ]


def _improve(
    equations: Equations, logs: Floats, residuals: Floats, going: Flags
) -> tuple[Floats, Floats, Flags]:
    """A step on each date that is `going`. Gives the logs, their residuals, and which improved."""
    step, dates = np.full(len(logs), np.nan), np.flatnonzero(going).tolist()
    for date, jacobian in zip(dates, equations.jacobians(logs, dates), strict=True):
        with suppress(np.linalg.LinAlgError):
            rows = equations.rows[date]
            step[rows] = np.linalg.solve(jacobian, -residuals[rows])
    firsts, date_index = equations.bounds[:-1], equations.date_index
    length = np.maximum.reduceat(np.abs(step), firsts)
    trying, improved = np.isfinite(length), np.zeros(len(firsts), bool)
    step = np.where(trying[date_index], step, 0) / np.fmax(length, 1)[date_index]
    before = np.add.reduceat(np.abs(residuals), firsts)
    for _ in range(_MOST_HALVINGS):
        if not trying.any():
            break
        tried = equations.residuals(logs + step)
        better = trying & (np.add.reduceat(np.abs(tried), firsts) < before)
        taken = better[date_index]
        logs, residuals = np.where(taken, logs + step, logs), np.where(taken, tried, residuals)
        trying, improved, step = trying & ~better, improved | better, step / 2
    return logs, residuals, improved
