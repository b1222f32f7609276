"""Options that the commands and the Python functions share, checked once."""

import datetime as dt
import os
from collections.abc import Iterable, Mapping, Sequence
from typing import Any

from curvecli.errors import UsageError, quoted
from curvecli.inputs.dates import parse_dates
from curvecli.methodology.grid import grid_keys
from curvecli.methodology.loading import Setting, load_methodology, with_settings
from curvecli.methodology.schema import Methodology


def chosen_methodology(
    name: str | os.PathLike[str],
    settings: Iterable[Setting],
    grid: str | Sequence[int] | None = None,
    stable: bool = False,
) -> Methodology:
    """The methodology with its overrides. The grid is one, so that a report records it."""
    if not isinstance(name, str | os.PathLike):
        raise UsageError("a methodology is a name or a path; its keys go in settings")
    if grid is not None:
        text = str(grid) if isinstance(grid, str | int) else ",".join(map(str, grid))
        settings = [*settings, ("grid", grid_keys(text))]
    methodology = load_methodology(name, settings)
    if stable and not methodology.fit:
        raise UsageError(
            f"--stable steadies a model's parameters, and {methodology.name} fits none"
        )
    return with_settings(methodology, [("fit.stable", True)]) if stable else methodology


def setting_pairs(settings: Mapping[str, Any] | None) -> list[Setting]:
    """The `settings` of a Python call."""
    if settings is not None and not isinstance(settings, Mapping):
        raise UsageError('settings is a mapping, such as {"output.decimals": 4}')
    return list((settings or {}).items())


def as_span(
    first: dt.date | str | None, last: dt.date | str | None
) -> tuple[dt.date | None, dt.date | None]:
    """The dates of `--from` and `--to`, both included."""
    start, end = as_date(first, "--from"), as_date(last, "--to")
    if start and end and start > end:
        raise UsageError("--from comes after --to")
    return start, end


def as_date(given: dt.date | str | None, option: str = "--date") -> dt.date | None:
    """A date in any form that can be read only one way."""
    if given is None:
        return None
    column = parse_dates([given])
    date: dt.date | None = next(iter(column.readings.values()))[0].item()
    if date is None or column.ambiguous or column.short_year[0]:
        raise UsageError(
            f"{option}: cannot read {quoted(given)} as a date", "Write it as YYYY-MM-DD"
        )
    return date
