"""The curves that `--curves` gives a portfolio."""

from collections.abc import Sequence
from dataclasses import dataclass, field
from pathlib import Path

import numpy as np

from curvecli.calibration.sourced_curve import SourcedCurve
from curvecli.curves.curve import Curve
from curvecli.errors import InputError
from curvecli.jobs.load import CurveSource, load_curve
from curvecli.messages.language import Text
from curvecli.messages.message import Day
from curvecli.reports.day import Stated
from curvecli.store.archive import SavedDay, day_of, is_archive, open_day
from curvecli.store.manifest import REPORT, listed_files, read_report, run_folder

_SAME_RATE = 1e-8
"""A ten-thousandth of a basis point, which is more than a solver's noise."""


@dataclass
class GivenCurves:
    """Curves by name."""

    curves: dict[str, SourcedCurve] = field(default_factory=dict)
    of_days: set[str] = field(default_factory=set)
    """Those that came with a whole day, and were not chosen one by one."""
    udi: Stated | None = None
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
        if day := _day_in(source, date):
            for name in day.names:
                given.add(day.curve(name))
            given.archives.append(day.folder.parent)
            given.of_days |= set(day.names)
            given.udi = given.udi or (day.udi and Stated(day.udi.value, str(day.folder)))
        else:
            given.add(load_curve(source, None, "--date ", date))
    return given


def _day_in(source: CurveSource, date: Day) -> SavedDay | None:
    if isinstance(source, Curve) or not (folder := run_folder(source)).is_dir():
        return None
    if is_archive(folder):
        return day_of(folder, date, "--date ")
    is_day = listed_files(folder / REPORT) and read_report(folder).get("kind") == "close"
    return open_day(folder) if is_day else None


def same_discounts(one: Curve, other: Curve) -> bool:
    """Whether two curves have the same discount factors at the nodes of both."""
    days = np.array([node.days for curve in (one, other) for node in curve.nodes], np.float64)
    gaps = np.abs(one.log_discount(days) - other.log_discount(days))
    return not (gaps > _SAME_RATE * days / 360).any()
