"""`curvecli.load`, and the option `--curve`: a curve from a folder or a vendor's file."""

import datetime as dt
import os
import re
import stat
import warnings
from collections.abc import Collection
from dataclasses import replace
from pathlib import Path
from typing import TypeAlias

from curvecli.calibration.new_curve import new_curve
from curvecli.calibration.sourced_curve import SourcedCurve
from curvecli.curves.curve import Curve
from curvecli.curves.nodes import Node
from curvecli.curves.rates import InterpolatedRates
from curvecli.errors import InputError, UsageError
from curvecli.errors.advice import argument
from curvecli.jobs.steps.options import as_date
from curvecli.market_data.rate_units import SMALL, all_small
from curvecli.messages.language import Text
from curvecli.messages.message import Day
from curvecli.messages.text import listed
from curvecli.methodology.curve_kind import NOMINAL, CurveKind
from curvecli.methodology.loading import load_methodology
from curvecli.readers.files.source import Source, open_source
from curvecli.readers.nodes import read_nodes
from curvecli.store.archive import SavedDay, day_of, is_archive, saved_day
from curvecli.store.consistent_reads import read_consistently
from curvecli.store.manifest import run_folder
from curvecli.store.run import saved_run
from curvecli.store.seal import SealedFolder, open_sealed

CurveSource: TypeAlias = Curve | str | os.PathLike[str]

_VENDOR_CURVES = {
    r"f-?tiie|tiie.*(fondeo|\b1d\b|ois)": "ftiie",
    r"tiie": "tiie-28",
    r"udi|\breal": "udibonos-zero",
    r"": "bonos-zero",
}
"""By the name in a vendor's node file: the methodology whose conventions its trades follow."""


def load(source: CurveSource, date: dt.date | str | None = None, name: str | None = None) -> Curve:
    """The curve of a run folder, of one `date` of a history, or of a vendor's node file.

    From an archive, or one of its days, it is the curve of that `name`; by default, the nominal
    zero curve. A vendor's rates are simple Act/360 zero rates, and are joined by straight lines.
    Where the source has a date or a name of its own, they must be those given. If this release
    would correct the stored curve, or its date has since failed a check, a Python warning says so.
    """
    curve = load_curve(source, date, "date=", name=name)
    for message in curve.warnings:
        warnings.warn(message.line(), stacklevel=2)
    return curve


def load_curve(
    source: CurveSource,
    given: dt.date | str | None,
    option: str,
    usual: Day = None,
    name: str | None = None,
    roles: Collection[CurveKind] = (NOMINAL,),
) -> SourcedCurve:
    """`option` is how the user gives the date. A history falls back on the `usual` date.

    Without a `name`, a day gives its only curve that has one of the `roles`.
    """
    date = as_date(given, option.strip("= "))
    if isinstance(source, Curve) and not isinstance(source, SourcedCurve):
        raise UsageError(Text("the curve must come from curvecli.load or from build(...).curve"))
    if isinstance(source, SourcedCurve):
        curve = source
    elif _is_file(path := run_folder(source)):
        curve = _vendor_curve(open_source(path))
    else:
        curve = read_consistently(
            path, lambda: _stored_curve(path, date or usual, option, name, roles)
        )
    if date and date != curve.date:
        raise InputError(
            Text(
                "{location} is a curve of {date}, not of {other_date}",
                location=curve.location,
                date=curve.date or Text("no date"),
                other_date=date,
            )
        )
    if name and name != curve.name:
        raise InputError(
            Text(
                "{location} is the curve {name}, not {other_name}",
                location=curve.location,
                name=curve.name,
                other_name=name,
            )
        )
    return curve


def _is_file(path: Path) -> bool:
    """It looks once, since a day's folder may be gone for a moment. A pipe counts as a file."""
    try:
        return not stat.S_ISDIR(path.stat().st_mode)
    except (OSError, ValueError):
        return str(path) == "-"


def _stored_curve(
    folder: Path, date: Day, option: str, name: str | None, roles: Collection[CurveKind]
) -> SourcedCurve:
    if is_archive(folder):
        return _curve_of_day(day_of(folder, date, option), name, roles)
    opened = open_sealed(folder)
    if opened.kind == "batch":
        return _curve_of_history(opened, date, option)
    if opened.kind == "close":
        opened.require_intact("close")
        return _curve_of_day(saved_day(opened), name, roles)
    opened.require_intact("build")
    return saved_run(opened).curve


def _curve_of_history(opened: SealedFolder, date: Day, option: str) -> SourcedCurve:
    if date:
        from curvecli.store.history.saved import saved_history

        return saved_history(opened).curve(date)
    folder, last = opened.folder, opened.report.get("date")
    hint = Text("Choose one of its dates, as in {option}{report}", option=option, report=last)
    raise InputError(
        Text("{path} is a history, and does not hold the curve of one date", path=folder), hint
    )


def _curve_of_day(day: SavedDay, name: str | None, roles: Collection[CurveKind]) -> SourcedCurve:
    if name:
        return day.curve(name)
    suited = [one for one in day.names if day.run(one).methodology.role in roles]
    if len(suited) != 1:
        raise InputError(
            Text(
                "{folder} does not tell which curve is meant: it has {names}",
                folder=day.folder,
                names=listed(day.names, 12),
            ),
            Text(
                "Give that curve's folder, as in {folder}",
                folder=argument(day.folder / (suited or day.names)[0]),
            ),
        )
    return day.curve(suited[0])


def _vendor_curve(source: Source) -> SourcedCurve:
    table = read_nodes(source)
    if not table.from_vendor:
        raise InputError(
            Text("{name} is a bare table, and does not say what its rates are", name=source.name),
            Text("Give the run folder that holds it, or a vendor's node file"),
        )
    name, *others = table.names
    if others:
        names = listed(table.names)
        raise InputError(
            Text("{name}: it holds more than one curve: {names}", name=source.name, names=names)
        )
    if table.date is None:
        raise InputError(
            Text("{name}: its nodes' dates, minus their days, are not one date", name=source.name)
        )
    if all_small(table.rates):
        raise InputError(
            Text(
                "{name}: every rate is under {small:g}, so may not be in percent",
                name=source.name,
                small=SMALL,
            )
        )
    like = next(one for key, one in _VENDOR_CURVES.items() if re.search(key, name, re.I))
    settings = {"name": name, "conventions.quote": "simple-zero"}
    methodology = load_methodology(like, settings.items())
    nodes = list(map(Node, table.days.tolist(), (table.rates / 100).tolist()))
    rates = InterpolatedRates("linear", methodology.conventions.quoted_as)
    curve = new_curve(methodology, table.date, nodes, rates)
    sourced = SourcedCurve.of(curve, methodology, None, source.name)
    return replace(sourced, file=source.as_input("curve"))
