"""The terms that a curve is asked for, as days from its date."""

import datetime as dt
from numbers import Real

import numpy as np

from curvecli.conventions.arrays import Floats
from curvecli.errors import InputError, UsageError
from curvecli.messages.language import Text
from curvecli.messages.text import quoted

_MOST_DAYS = 1_000_000


def as_days(terms: object, origin: dt.date | None) -> Floats:
    """Days for a date, an ISO string, a number of days, or an array of these, in the same shape."""
    given = np.asarray(terms, object if isinstance(terms, list | tuple) else None)
    if given.dtype.kind not in "fiu":
        each = given.astype("datetime64[D]").flat if given.dtype.kind == "M" else given.flat
        given = np.reshape([_days_to(term, origin) for term in each], given.shape)
    days = given.astype(np.float64, copy=False)
    if days.size and not (days.min() >= 0 and days.max() <= _MOST_DAYS):
        wrong = days[~((days >= 0) & (days <= _MOST_DAYS))].flat[0]
        raise InputError(
            Text(
                "a term is 0 to {most_days:,} days from the curve, not {wrong:g}",
                most_days=_MOST_DAYS,
                wrong=wrong,
            )
        )
    return days


def _days_to(term: object, origin: dt.date | None) -> float:
    if isinstance(term, Real) and not isinstance(term, bool | np.timedelta64):
        return float(term)
    try:
        date = dt.datetime.fromisoformat(str(term)).date()
    except ValueError:
        raise UsageError(
            Text("{term} is neither a date as YYYY-MM-DD, nor days", term=quoted(term))
        ) from None
    if origin is None:
        raise InputError(Text("the curve has no date, so its terms must be in days"))
    return (date - origin).days
