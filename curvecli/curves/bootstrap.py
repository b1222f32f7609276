"""The zero curve that reprices every instrument, with all its pillars solved together."""

from dataclasses import dataclass
from functools import cached_property
from typing import Literal, TypeAlias

import numpy as np

from curvecli.conventions.arrays import ByDays, Floats, Ints
from curvecli.conventions.compounding import Compounding
from curvecli.curves.discounts import Discounts
from curvecli.curves.interpolation import SCHEMES, from_origin, interpolate
from curvecli.instruments.flows import Flows

Variable: TypeAlias = Literal["simple-zero", "continuous-zero", "log-discount"]

_MOST_STEPS = 60
_BUMP = 1e-7
_CELLS_AT_ONCE = 4_000_000


class UnrepricedError(ArithmeticError):
    """No curve was found. `instrument` is the first that cannot be repriced."""

    def __init__(self, instrument: int) -> None:
        super().__init__(instrument)
        self.instrument = instrument


@dataclass(frozen=True)
class ZeroShape:
    """How a zero curve runs between and beyond its pillars."""

    scheme: str
    variable: Variable
    year_days: int
    held: Compounding | None = None
    """Past the last pillar, the zero rate that compounds so is held; or else the last forward."""

    @property
    def joins_logs(self) -> bool:
        """Whether the scheme runs through ln D, and so starts from D(0) = 1."""
        return self.variable == "log-discount" or SCHEMES[self.scheme].shapes_forwards

    def bind(self, pillars: Floats, logs: Floats) -> ByDays:
        """ln D(t) through `logs`, the values of ln D at the pillars, which may be a stack."""
        inside, last = self._inside(pillars, logs), pillars[-1]
        if held := self.held:
            rate = held.rate(-logs[..., -1:], last)
            return lambda days: np.where(days > last, -held.log_growth(rate, days), inside(days))
        slope = logs[..., -1:] - inside(np.array([last - 1]))
        return lambda days: inside(np.minimum(days, last)) + slope * np.maximum(days - last, 0)

    def _inside(self, pillars: Floats, logs: Floats) -> ByDays:
        if self.joins_logs:
            return from_origin(self.scheme, pillars, logs)
        kind: Literal["simple", "continuous"]
        kind = "simple" if self.variable == "simple-zero" else "continuous"
        compounding = Compounding(kind, self.year_days)
        zero = interpolate(self.scheme, pillars, compounding.rate(-logs, pillars))
        return lambda days: -compounding.log_growth(zero(days), days)


@dataclass(frozen=True)
class _Equations:
    """For each instrument: its flows are worth its price, paid on its start day."""

    flows: Flows
    prices: Floats
    starts: Floats
    shape: ZeroShape

    @cached_property
    def pillars(self) -> Floats:
        return self.starts + self.flows.days[self.flows.last]

    @cached_property
    def _distinct_days(self) -> tuple[Floats, Ints]:
        paid = self.starts[self.flows.bond] + self.flows.days
        return np.unique(np.append(self.starts, paid), return_inverse=True)

    def gaps(self, logs: Floats) -> Floats:
        """Model price over price, less one. NaN for a curve that cannot be drawn."""
        days, place = self._distinct_days
        with np.errstate(all="ignore"):
            discount = np.exp(self.shape.bind(self.pillars, logs)(days))[..., place]
            at_start, when_paid = np.split(discount, [len(self.starts)], axis=-1)
            value = self.flows.total(self.flows.amount * when_paid) / at_start
        return np.asarray(value / self.prices - 1)

    def jacobian(self, logs: Floats, gaps: Floats) -> Floats:
        bumped = logs + _BUMP * np.eye(len(logs))
        chunks = np.array_split(bumped, 1 + len(logs) * len(self.flows.days) // _CELLS_AT_ONCE)
        moved = np.concatenate([self.gaps(chunk) for chunk in chunks if len(chunk)])
        return np.asarray((moved - gaps).T / _BUMP)


def bootstrap(
    flows: Flows, prices: Floats, starts: Floats, shape: ZeroShape, guess: Floats
) -> tuple[Floats, Discounts]:
    """The pillars, one at each instrument's last payment, and the curve through them.

    Instruments are in order of maturity and settle `starts` days after the curve's date. `guess`
    holds a continuous daily rate for each. One pass from short to long would not do for a scheme
    that is not local, so this is Newton's method on all pillars, halving a step that does not help.
    """
    equations = _Equations(flows, prices, starts, shape)
    logs = -guess * equations.pillars
    gaps = equations.gaps(logs)
    for _ in range(_MOST_STEPS):
        if not np.abs(gaps).max() > 1e-14 or not (better := _improve(equations, logs, gaps)):
            break
        logs, gaps = better
    missed = ~(np.abs(gaps) < 1e-11)
    if missed.any():
        raise UnrepricedError(int(np.argmax(np.nan_to_num(np.abs(gaps), nan=np.inf))))
    return equations.pillars, Discounts(shape.bind(equations.pillars, logs))


def _improve(equations: _Equations, logs: Floats, gaps: Floats) -> tuple[Floats, Floats] | None:
    try:
        step = np.linalg.solve(equations.jacobian(logs, gaps), -gaps)
    except np.linalg.LinAlgError:
        return None
    if not np.isfinite(step).all():
        return None
    step /= max(1.0, np.abs(step).max())
    for _ in range(12):
        tried = equations.gaps(logs + step)
        if np.abs(tried).sum() < np.abs(gaps).sum():
            return logs + step, tried
        step /= 2
    return None
