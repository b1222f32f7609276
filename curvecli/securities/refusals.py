"""Errors that name the rows of a file which cannot be used."""

from collections.abc import Sequence

import numpy as np

from curvecli.conventions.arrays import Flags, Ints
from curvecli.errors import InputError
from curvecli.errors.advice import set_option
from curvecli.market_data.quotes import Quotes
from curvecli.messages.language import Text
from curvecli.methodology.schema import Methodology


def refuse(rows: Flags, quotes: Quotes, cause: str, hint: str = "") -> None:
    """Raises an error that names each of those rows, if there are any."""
    if rows.any():
        raise InputError(
            [
                Text("{named} {cause}", named=named(quotes, index), cause=cause)
                for index in np.flatnonzero(rows)
            ],
            hint,
        )


def refuse_unsettled(rows: Flags, quotes: Quotes) -> None:
    """Refuses the bonds that mature before they settle."""
    if rows.any():
        option = set_option("select.min_days", int(quotes.days[rows].max()) + 1)
        refuse(
            rows,
            quotes,
            Text("matures before it settles"),
            Text("Leave it out with {option}", option=option),
        )


def exclusion(quotes: Quotes, rows: Ints | Sequence[int], methodology: Methodology) -> str:
    """The option that leaves those rows out, as well as those that already are."""
    names = dict.fromkeys([*methodology.select.exclude, *quotes.instrument[rows]])
    return set_option("select.exclude", list(names))


def named(quotes: Quotes, index: int | np.integer) -> str:
    """An instrument and its row, for a message."""
    row = quotes.row[index]
    return f"{quotes.instrument[index]}" + (
        "" if np.isnan(row) else Text(" (row {row:.0f})", row=row)
    )
