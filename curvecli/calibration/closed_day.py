"""All the curves of one date, as `close` found them, beside those of the day before."""

import datetime as dt
from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import Literal

import numpy as np

from curvecli.calibration.sourced_curve import SourcedCurve
from curvecli.conventions.arrays import Floats
from curvecli.conventions.compounding import Compounding
from curvecli.curves.breakeven import breakeven_rates
from curvecli.errors import CurveError
from curvecli.market_data.provenance import InputFile, StatedValue
from curvecli.messages.message import Message
from curvecli.methodology.grid import grid_of

CurveStatus = Literal["published", "corrected", "unchanged", "kept", "failed", "absent"]
"""An `unchanged` curve was built again from the same quotes. A `kept` one had no new quotes."""


@dataclass(frozen=True)
class CorrectedItem:
    """A quote or a setting that a correction changed. None means that it was not there."""

    item: str
    before: float | str | None
    after: float | str | None


@dataclass(frozen=True)
class DayCurve:
    """One curve of a day, or why there is none."""

    name: str
    status: CurveStatus
    curves: tuple[SourcedCurve, ...] = ()
    """The curve itself or, for breakeven inflation, the nominal and the real curve."""
    previous: tuple[SourcedCurve, ...] = ()
    """Those curves on the latest earlier day that has them."""
    messages: Sequence[Message] = ()
    error: CurveError | None = None
    inputs: Sequence[InputFile] = ()
    replaced: tuple[SourcedCurve, ...] = ()
    """Those curves as they were before this version of the day corrected them."""
    changes: Sequence[CorrectedItem] = ()

    @property
    def is_breakeven(self) -> bool:
        """Whether it is breakeven inflation, which is the gap between two curves."""
        return len(self.curves) == 2

    @cached_property
    def days(self) -> Floats:
        """The terms of its node table, in days."""
        first, *others = (grid_of(curve, curve.methodology) for curve in self.curves)
        return np.intersect1d(first, others[0]) if others else first

    @property
    def family(self) -> Literal["nominal", "real", "swaps"]:
        """The group of curves that share its chart."""
        conventions = self.curves[-1].methodology.conventions
        return (
            "real"
            if self.curves[-1].methodology.is_real
            else "swaps"
            if conventions.quote == "par"
            else "nominal"
        )

    def rates(self, days: Floats, comparable: bool = False) -> Floats:
        """Its `rate` column in percent. A `comparable` zero rate compounds as its quotes do."""
        return _rates(self.curves, days, comparable)

    def moves(self, days: Floats, comparable: bool = False) -> Floats:
        """The changes since the previous day in basis points. They are NaN if it has none."""
        return self._change_bp(self.previous, days, comparable)

    def largest_correction(self) -> tuple[float, float]:
        """The largest change that the correction made to a node, in basis points, and its day."""
        changes = np.nan_to_num(self._change_bp(self.replaced, self.days, False))
        if not len(changes):
            return 0.0, 0.0
        largest = np.abs(changes).argmax()
        return float(changes[largest]), float(self.days[largest])

    def _change_bp(
        self, before: tuple[SourcedCurve, ...], days: Floats, comparable: bool
    ) -> Floats:
        kinds = [[one.methodology.rate_kind for one in side] for side in (self.curves, before)]
        if kinds[0] != kinds[1]:
            return np.full(len(days), np.nan)
        return 100 * (self.rates(days, comparable) - _rates(before, days, comparable))


def _rates(curves: tuple[SourcedCurve, ...], days: Floats, comparable: bool) -> Floats:
    """A simple rate grows without bound with its term, so it compares with no other."""
    if len(curves) == 2:
        return 100 * breakeven_rates(*curves, days)[2]
    curve = curves[0]
    if not comparable or not curve.methodology.rate_kind.endswith("-zero"):
        return np.asarray(curve.rate(days))
    periodic = Compounding("periodic", curve.compounding.year_days, curve.period_days)
    return 100 * periodic.rate(-curve.log_discount(days), days)


@dataclass(frozen=True)
class ClosedDay:
    """All of one date's curves."""

    date: dt.date
    curves: Sequence[DayCurve]
    messages: Sequence[Message] = ()
    """The warnings and notes that concern no single curve."""
    unread: Sequence[CurveError] = ()
    """The error of each file that could not be read."""
    inputs: Sequence[InputFile] = ()
    funding: StatedValue | None = None
    """In percent."""
    udi: StatedValue | None = None
    """In pesos."""
    superseded: Sequence[str | None] = ()
    """The digest of each earlier version; None for one that was damaged when it was replaced."""

    @property
    def built(self) -> list[DayCurve]:
        """The curves that are neither failed nor absent."""
        return [one for one in self.curves if one.curves]

    @property
    def previous_dates(self) -> list[str]:
        """The dates that its curves are compared with, in order."""
        return sorted({str(one.previous[0].date) for one in self.built if one.previous})

    @property
    def failed(self) -> bool:
        """Whether any part of the work failed."""
        return bool(self.unread) or any(one.status == "failed" for one in self.curves)

    @property
    def all_messages(self) -> dict[Message, list[str]]:
        """Each message once, with the curves that have it; those of the whole day come first."""
        found: dict[Message, list[str]] = {message: [] for message in self.messages}
        for one in self.curves:
            for message in one.messages:
                found.setdefault(message, []).append(one.name)
        return found

    @property
    def key_days(self) -> Floats:
        """The key tenors of all its methodologies, in days."""
        days = {day for one in self.built for day in one.curves[0].methodology.output.key_days}
        return np.array(sorted(days), dtype=np.float64)

    def at_key_days(self, moves: bool, comparable: bool) -> dict[str, Floats]:
        """Each curve's rates in percent, or moves in basis points. NaN is past its last node."""
        days, found = self.key_days, {}
        for one in self.built:
            values = (one.moves if moves else one.rates)(days, comparable)
            found[one.name] = np.where(days <= one.days.max(initial=0), values, np.nan)
        return found
