"""One day's curves, as its tables, its workbook and its report show them."""

import datetime as dt
from collections.abc import Sequence
from contextlib import suppress
from dataclasses import dataclass, field
from functools import cached_property
from typing import Literal

import numpy as np

from curvecli.calibration.sourced_curve import SourcedCurve
from curvecli.conventions.arrays import Floats, add_days
from curvecli.conventions.compounding import Compounding
from curvecli.curves.breakeven import breakeven_rates
from curvecli.errors import CurveError, InputError
from curvecli.market_data.provenance import InputFile
from curvecli.messages.message import Message
from curvecli.reports.node_table import grid_of, node_values
from curvecli.table import Column, Table, stacked

Status = Literal["published", "corrected", "unchanged", "kept", "failed", "absent"]
"""`unchanged` was built again from the same quotes; `kept` had none in the latest run's files."""


@dataclass(frozen=True)
class Change:
    """A quote or a setting that a correction changed. None is one that was not there."""

    item: str
    before: float | str | None
    after: float | str | None


@dataclass(frozen=True)
class DayCurve:
    """One curve of a day, or why there is none."""

    name: str
    status: Status
    curves: tuple[SourcedCurve, ...] = ()
    """The curve; for breakeven inflation, the nominal and the real one."""
    previous: tuple[SourcedCurve, ...] = ()
    """The same, of the latest earlier day that has them."""
    messages: Sequence[Message] = ()
    error: CurveError | None = None
    inputs: Sequence[InputFile] = ()
    replaced: tuple[SourcedCurve, ...] = ()
    """The same, before this version of the day corrected them."""
    changes: Sequence[Change] = ()

    @property
    def is_breakeven(self) -> bool:
        """Whether it is the gap between two curves, and no curve itself."""
        return len(self.curves) == 2

    @cached_property
    def days(self) -> Floats:
        """The terms of its node table."""
        first, *others = (grid_of(curve, curve.methodology) for curve in self.curves)
        return np.intersect1d(first, others[0]) if others else first

    @property
    def family(self) -> Literal["nominal", "real", "swaps"]:
        """Which curves it is drawn with."""
        conventions = self.curves[-1].methodology.conventions
        return (
            "real"
            if self.curves[-1].methodology.is_real
            else "swaps"
            if conventions.quote == "par"
            else "nominal"
        )

    def rates(self, days: Floats, comparable: bool = False) -> Floats:
        """Its `rate` column in percent, or that rate as its market's quotes compound."""
        return _rates(self.curves, days, comparable)

    def moves(self, days: Floats, comparable: bool = False) -> Floats:
        """The changes since the previous day in basis points; NaN where none can be told."""
        return self._since(self.previous, days, comparable)

    def correction(self) -> tuple[float, float]:
        """The largest change that the correction made to a node, in basis points, and its day."""
        changes = np.nan_to_num(self._since(self.replaced, self.days, False))
        if not len(changes):
            return 0.0, 0.0
        largest = np.abs(changes).argmax()
        return float(changes[largest]), float(self.days[largest])

    def _since(self, before: tuple[SourcedCurve, ...], days: Floats, comparable: bool) -> Floats:
        kinds = [[one.methodology.rate_kind for one in side] for side in (self.curves, before)]
        if kinds[0] != kinds[1]:
            return np.full(len(days), np.nan)
        return 100 * (self.rates(days, comparable) - _rates(before, days, comparable))

    @cached_property
    def nodes(self) -> Table:
        """`days, maturity, rate, zero, discount`; the last two are blank where it has none."""
        days, curve = self.days, self.curves[0]
        digits, derived = curve.methodology.output, np.full((2, len(days)), np.nan)
        with suppress(InputError):
            if not self.is_breakeven:
                derived = np.array([node_values(curve, one, days) for one in ("zero", "discount")])
        derived[:, ~np.isfinite(derived).all(axis=0)] = np.nan
        return [
            Column("days", days, 0),
            Column("maturity", add_days(np.full(len(days), curve.date, "datetime64[D]"), days)),
            Column("rate", self.rates(days), 6 if self.is_breakeven else digits.decimals),
            Column("zero", derived[0], digits.decimals),
            Column("discount", derived[1], digits.discount_decimals),
        ]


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
class Stated:
    """A figure of the day, and the file that it came from; none if it was given."""

    value: float
    source: str = ""


@dataclass(frozen=True)
class Day:
    """All of one date's curves."""

    date: dt.date
    curves: Sequence[DayCurve]
    messages: Sequence[Message] = ()
    """Those that concern no single curve."""
    unread: Sequence[CurveError] = ()
    """Why each file that could not be read was not."""
    inputs: Sequence[InputFile] = ()
    funding: Stated | None = None
    udi: Stated | None = None
    superseded: Sequence[str | None] = field(default_factory=tuple)
    """The digest of each earlier version; None for one that was damaged when it was replaced."""

    @property
    def built(self) -> list[DayCurve]:
        """The curves that it has."""
        return [one for one in self.curves if one.curves]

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
        """The key tenors of all its methodologies."""
        days = {day for one in self.built for day in one.curves[0].methodology.output.key_days}
        return np.array(sorted(days), dtype=np.float64)

    def at_key_days(self, moves: bool, comparable: bool) -> dict[str, Floats]:
        """Each curve's rates or moves at the key tenors that its node table reaches."""
        days, found = self.key_days, {}
        for one in self.built:
            values = (one.moves if moves else one.rates)(days, comparable)
            found[one.name] = np.where(days <= one.days.max(initial=0), values, np.nan)
        return found


def long_tables(date: dt.date, curves: Sequence[DayCurve]) -> list[Table]:
    """The rows of `curves.csv`, curve by curve, since each has its own decimals."""
    return [
        [
            Column("date", np.full(len(one.days), date, "datetime64[D]")),
            Column("curve", np.full(len(one.days), one.name, dtype=object)),
            *one.nodes,
        ]
        for one in curves
    ]


def long_table(day: Day) -> Table:
    """Those rows as one table, each rounded as in the file."""
    tables = long_tables(day.date, day.built)
    return stacked([[Column(c.name, c.shown()) for c in table] for table in tables])
