"""Options that the commands and the Python functions share, checked once.

A command and its Python function give their options the same names. Each hands them on as one
mapping, and `from_options` puts each option in the job's field of that name.
"""

import datetime as dt
import os
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, field, fields
from pathlib import Path
from typing import Any, TypeVar

import numpy as np

from curvecli.errors import UsageError
from curvecli.errors.policy import Policy
from curvecli.market_data.market_data import Span
from curvecli.market_data.provenance import InputFile
from curvecli.messages.language import Text
from curvecli.messages.message import Message, ignored
from curvecli.messages.text import quoted
from curvecli.methodology.grid import grid_keys
from curvecli.methodology.loading import Setting, load_methodology
from curvecli.methodology.model_settings import with_stable_fit
from curvecli.methodology.paths import at_home
from curvecli.methodology.revisions import FORMER
from curvecli.methodology.schema import Methodology
from curvecli.methodology.unused import overridden, unused_by_curve
from curvecli.readers.files.source import Readable, Source
from curvecli.readers.tables.dates import parse_dates
from curvecli.reports.node_table import OutputOptions

MEXICO_CITY = "America/Mexico_City"

Options = Mapping[str, Any]
"""Options by their Python keywords. `settings` is a list of pairs, and `output` a `Path`."""

Job = TypeVar("Job")


def python_options(arguments: Mapping[str, Any]) -> dict[str, Any]:
    """The options of a public function, which passes `locals()` before it assigns anything."""
    settings, output = arguments.get("settings"), arguments.get("output")
    if settings is not None and not isinstance(settings, Mapping):
        raise UsageError(Text('settings is a mapping, such as {"output.decimals": 4}'))
    return {
        **arguments,
        "settings": list((settings or {}).items()),
        "output": None if output is None else Path(at_home(output)),
    }


def from_options(job_class: type[Job], options: Options, /, **converted: Any) -> Job:
    """A dataclass in which each field is the option of its name, unless it is in `converted`."""
    names = {one.name for one in fields(job_class)}  # type: ignore[arg-type]
    unchanged = {name: options[name] for name in names if name in options}
    return job_class(**unchanged | converted)


def policy_of(options: Options) -> Policy:
    """What `--strict`, `--accept` and `--reason` do with a warning."""
    return Policy.of(options["strict"], options["accept"], options["reason"])


def with_udi(settings: Iterable[Setting], udi: float | None) -> list[Setting]:
    """The settings, and then the one that `--udi` stands for. The UDI is in pesos."""
    return [*settings] if udi is None else [*settings, ("input.udi", udi)]


def curve_job_fields(options: Options) -> dict[str, Any]:
    """The fields that the jobs of `build` and `batch` both make out of several options."""
    return {
        "choice": choose_methodology(
            options["methodology"],
            with_udi(options["settings"], options.get("udi")),
            options["grid"],
            options.get("stable", False),
        ),
        "output": OutputOptions.of(
            options["columns"], options["format"], options["lang"], options["html"]
        ),
        "policy": policy_of(options),
        "folder": options["output"],
    }


@dataclass(frozen=True)
class MethodologyChoice:
    """A methodology as it was asked for."""

    methodology: Methodology
    files: list[InputFile]
    """The user's own YAML files."""
    name: str | os.PathLike[str]
    settings: list[Setting]

    def former(self) -> list[Methodology]:
        """The methodology that the same options gave in each earlier release."""
        return [load_methodology(self.name, self.settings, revision) for revision in FORMER]

    def unused(self, output: OutputOptions, history: bool = False) -> list[Message]:
        """Warnings for the options that cannot apply to this methodology's curve."""
        messages = overridden(self.settings)
        messages += unused_by_curve(self.settings, self.methodology, history)
        if self.methodology.grid.days == () and output.columns != OutputOptions().columns:
            messages.append(ignored("--columns", "no-grid"))
        return messages


@dataclass(frozen=True, kw_only=True)
class CurveJob:
    """What `build` and `batch` are both asked."""

    choice: MethodologyChoice
    output: OutputOptions
    funding: "float | Readable | None" = None
    instruments: "Readable | None" = None
    expect_date: dt.date | str | None = None
    policy: Policy = field(default_factory=Policy)
    folder: Path | None = None
    force: bool = False
    messages: Sequence[Message] = ()
    """What the caller has already found of the options."""


def choose_methodology(
    name: str | os.PathLike[str],
    settings: Iterable[Setting],
    grid: str | Sequence[int] | None = None,
    stable: bool = False,
) -> MethodologyChoice:
    """Loads a methodology. `grid` and `stable` become settings, so that a report records them."""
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


def as_span(first: dt.date | str | None, last: dt.date | str | None) -> Span:
    """The dates of `--from` and `--to`, both included."""
    start, end = as_date(first, "--from"), as_date(last, "--to")
    if start and end and start > end:
        raise UsageError(Text("--from comes after --to"))
    return start, end


def as_date(given: dt.date | str | None, option: str = "--date") -> dt.date | None:
    """Reads a date, and refuses one that could be read in two ways."""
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
