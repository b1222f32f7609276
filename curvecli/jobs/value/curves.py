"""The curves that `--curves` gives a portfolio."""

from collections.abc import Sequence
from dataclasses import dataclass, field
from pathlib import Path

import numpy as np

from curvecli.calibration.sourced_curve import SourcedCurve
from curvecli.curves.curve import Curve
from curvecli.errors import InputError
from curvecli.jobs.steps.load import CurveSource, load_curve
from curvecli.market_data.provenance import StatedValue
from curvecli.messages.language import Text
from curvecli.messages.message import Day, Message
from curvecli.messages.text import listed
from curvecli.portfolio.market_curves import MarketCurves
from curvecli.portfolio.position_values import PositionValues
from curvecli.store.archive import SavedDay, day_of, is_archive, open_day
from curvecli.store.consistent_reads import read_consistently
from curvecli.store.manifest import REPORT, kind_of, run_folder

_SAME_RATE = 1e-8
"""A ten-thousandth of a basis point, which is more than a solver's noise."""


@dataclass
class GivenCurves:
    """Curves by name."""

    curves: MarketCurves = field(default_factory=MarketCurves)
    of_days: set[str] = field(default_factory=set)
    """Those that came with a whole day, and were not chosen one by one."""
    udi: StatedValue | None = None
    archives: list[Path] = field(default_factory=list)
    """The folders that hold those days."""

    def add(self, curve: SourcedCurve) -> None:
        """A name must tell which curve it is."""
        other = self.curves.setdefault(curve.name, curve)
        if other is not curve and (other.digest is None or other.digest != curve.digest):
            raise InputError(
                Text(
                    "two curves are named {name}: {location} and {other_location}",
                    name=curve.name,
                    location=other.location,
                    other_location=curve.location,
                ),
                Text("Give only one of them"),
            )


def given_curves(sources: Sequence[CurveSource], date: Day) -> GivenCurves:
    """`date` chooses the day of an archive or of a history."""
    given = GivenCurves()
    for source in sources:
        if found := _day_in(source, date):
            day, curves = found
            for curve in curves:
                given.add(curve)
            given.archives.append(day.folder.parent)
            given.of_days |= set(day.names)
            given.udi = given.udi or (day.udi and StatedValue(day.udi.value, str(day.folder)))
        else:
            given.add(load_curve(source, None, "--date ", date))
    return given


def _day_in(source: CurveSource, date: Day) -> tuple[SavedDay, list[SourcedCurve]] | None:
    """The day that a folder is or holds, with all its curves, of one version."""
    if isinstance(source, Curve):
        return None
    folder = run_folder(source)

    def read() -> tuple[SavedDay, list[SourcedCurve]] | None:
        if is_archive(folder):
            day = day_of(folder, date, "--date ")
        elif kind_of(folder / REPORT) == "close":
            day = open_day(folder)
        else:
            return None
        return day, [day.curve(name) for name in day.names]

    # Only the day that is read has to stand still, in an archive of thousands.
    return read_consistently(folder / str(date) if (folder / str(date)).is_dir() else folder, read)


def same_discounts(one: Curve, other: Curve) -> bool:
    """Whether two curves have the same discount factors at the nodes of both."""
    days = np.array([node.days for curve in (one, other) for node in curve.nodes], np.float64)
    gaps = np.abs(one.log_discount(days) - other.log_discount(days))
    return not (gaps > _SAME_RATE * days / 360).any()


def choice_messages(valued: PositionValues, given: GivenCurves) -> list[Message]:
    """Where the choice of a curve was not plain."""
    curves, messages = given.curves, []
    for name in dict.fromkeys(
        valued.curves[(valued.positions.curve == "") & (valued.curves != "")]
    ):
        methodology = curves[name].methodology
        if others := curves.candidates(methodology.kind)[1:]:
            # A day whose F-TIIE quotes came late also keeps the curve that stood in until then.
            stands_in = (name, others) == ("tiie-28-ois", ["tiie-28"])
            key = "chosen-curve" if stands_in else "ambiguous-curve"
            messages.append(Message(key, name=name, others=listed(others)))
        if curves.has_odd_periods(name):
            days = methodology.conventions.compounding_days
            messages.append(
                Message(
                    "ambiguous-curve.periods", name=name, index=methodology.kind.index, days=days
                )
            )
        if name in given.of_days and not methodology.role:
            messages.append(Message("no-zero-curve", name=name))
    unquoted = [curves[name] for name in valued.curve_names if curves[name].market is None]
    return messages + [Message("no-quotes", name=curve.location) for curve in unquoted]
