"""Options that the commands and the Python functions share, checked once."""

import datetime as dt
import os
from collections.abc import Iterable, Sequence

from curvecli.errors import UsageError, quoted
from curvecli.inputs.dates import parse_dates
from curvecli.methodology.grid import grid_keys
from curvecli.methodology.loading import Setting, load_methodology
from curvecli.methodology.schema import Methodology


def chosen_methodology(
    name: str | os.PathLike[str],
    settings: Iterable[Setting],
    grid: str | Sequence[int] | None = None,
) -> Methodology:
    """The methodology with its overrides. The grid is one, so that a report records it."""
    if grid is not None:
        text = grid if isinstance(grid, str) else ",".join(map(str, grid))
        settings = [*settings, ("grid", grid_keys(text))]
    return load_methodology(name, settings)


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
