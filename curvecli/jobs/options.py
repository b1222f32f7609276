"""Options that the commands and the Python functions share, checked once."""

import datetime as dt
import os
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import numpy as np

from curvecli.errors import UsageError
from curvecli.market_data.provenance import InputFile
from curvecli.messages.language import Text
from curvecli.messages.message import Message, ignored
from curvecli.messages.text import quoted
from curvecli.methodology.grid import grid_keys
from curvecli.methodology.loading import Setting, load_methodology
from curvecli.methodology.model_settings import with_stable_fit
from curvecli.methodology.revisions import FORMER
from curvecli.methodology.schema import Methodology
from curvecli.methodology.unused import overridden, unused_by_curve
from curvecli.readers.files.source import Source
from curvecli.readers.tables.dates import parse_dates
from curvecli.reports.node_table import OutputOptions

MEXICO_CITY = "America/Mexico_City"


@dataclass(frozen=True)
class MethodologyChoice:
    """A methodology as it was asked for."""

    methodology: Methodology
    files: list[InputFile]
    """The user's own YAML files."""
    name: str | os.PathLike[str]
    settings: list[Setting]

    def former(self) -> list[Methodology]:
        """What the same options meant in each earlier release."""
        return [load_methodology(self.name, self.settings, revision) for revision in FORMER]

    def unused(self, output: OutputOptions, history: bool = False) -> list[Message]:
        """Warnings for the options that cannot apply to this methodology's curve."""
        messages = overridden(self.settings)
        messages += unused_by_curve(self.settings, self.methodology, history)
        if self.methodology.grid.days == () and output.columns != OutputOptions().columns:
            messages.append(ignored("--columns", "no-grid"))
        return messages


def choose_methodology(
    name: str | os.PathLike[str],
    settings: Iterable[Setting],
    grid: str | Sequence[int] | None = None,
    stable: bool = False,
) -> MethodologyChoice:
    """The methodology with its overrides. The grid is one, so that a report records it."""
    if not isinstance(name, str | os.PathLike):
        raise UsageError(
            Text("a methodology is a name or a path; its settings go in the argument settings")
        )
    settings, read = list(settings), dict[Path, bytes]()
    if grid is not None:
        text = str(grid) if isinstance(grid, str | int) else ",".join(map(str, grid))
        settings.append(("grid", grid_keys(text)))
    methodology = load_methodology(name, settings, files=read)
    if stable:
        methodology = with_stable_fit(methodology)
        settings.append(("fit.stable", True))
    files = [Source(str(path), data).as_input("methodology") for path, data in read.items()]
    return MethodologyChoice(methodology, files, name, settings)


def curve_date(
    given: dt.date | str | None, methodology: Methodology, option: str = "--date"
) -> dt.date | None:
    """A date, or `today`: the latest business day in Mexico City, by the methodology's calendar."""
    if not isinstance(given, str) or given.strip().lower() not in ("today", "hoy"):
        return as_date(given, option)
    from zoneinfo import ZoneInfo

    today = np.array([dt.datetime.now(ZoneInfo(MEXICO_CITY)).date()], "datetime64[D]")
    latest: dt.date = methodology.conventions.business_days.preceding(today)[0].item()
    return latest


def setting_pairs(settings: Mapping[str, Any] | None) -> list[Setting]:
    """The `settings` of a Python call."""
    if settings is not None and not isinstance(settings, Mapping):
        raise UsageError(Text('settings is a mapping, such as {"output.decimals": 4}'))
    return list((settings or {}).items())


def as_span(
    first: dt.date | str | None, last: dt.date | str | None
) -> tuple[dt.date | None, dt.date | None]:
    """The dates of `--from` and `--to`, both included."""
    start, end = as_date(first, "--from"), as_date(last, "--to")
    if start and end and start > end:
        raise UsageError(Text("--from comes after --to"))
    return start, end


def as_date(given: dt.date | str | None, option: str = "--date") -> dt.date | None:
    """A date in any form that can be read only one way."""
    if given is None:
        return None
    column = parse_dates([given])
    date: dt.date | None = next(iter(column.readings.values()))[0].item()
    if date is None or column.ambiguous or column.short_year[0]:
        raise UsageError(
            Text("{option}: cannot read {given} as a date", option=option, given=quoted(given)),
            Text("Write it as YYYY-MM-DD"),
        )
    return date
