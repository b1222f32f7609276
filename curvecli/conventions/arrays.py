"""Names for the array types that the layers pass to one another."""

from collections.abc import Callable, Iterable
from typing import Any, TypeAlias, TypeVar

import numpy as np
from numpy.typing import NDArray

Floats: TypeAlias = NDArray[np.float64]
Ints: TypeAlias = NDArray[np.int64]
Flags: TypeAlias = NDArray[np.bool_]
Dates: TypeAlias = NDArray[np.datetime64]
Texts: TypeAlias = NDArray[np.object_]
ByDays: TypeAlias = Callable[[Floats], Floats]
"""A function of the term in days."""

NO_DATE = np.datetime64("NaT", "D")
ONE_DAY = np.timedelta64(1, "D")
_NO_GAP = np.iinfo(np.int64).min
_EPOCH = 719_163
"""The ordinal of 1970-01-01."""

_Scalar = TypeVar("_Scalar", bound=np.generic)


def distinct(values: NDArray[_Scalar]) -> NDArray[_Scalar]:
    """`np.unique`, without the masked arrays that it imports: 4% of an end-of-day run."""
    return np.unique(values, return_counts=True)[0]


def median(values: Floats) -> float:
    """`np.median` of some numbers with no NaN among them, which likewise imports them.

    >>> median(np.array([9.0, 1, 2])), median(np.array([9.0, 1, 2, 4]))
    (2.0, 3.0)
    """
    middle = [(len(values) - 1) // 2, len(values) // 2]
    return float(np.partition(values, middle)[middle].mean())


def days_between(start: Dates, end: Dates) -> Floats:
    """Calendar days, or NaN where either date is missing."""
    gaps = np.asarray(end - start).astype("timedelta64[D]", copy=False).view(np.int64)
    return np.where(gaps == _NO_GAP, np.nan, gaps)


def add_days(dates: Dates, days: Floats | Ints) -> Dates:
    """The dates that many whole days later; missing where the days are NaN."""
    return np.asarray(dates + np.round(days).astype("timedelta64[D]"))


def as_dates(dates: Iterable[Any]) -> Dates:
    """`np.array(dates, "datetime64[D]")` for dates or None, which is ten times slower."""
    days = [date.toordinal() - _EPOCH if date else _NO_GAP for date in dates]
    return np.array(days, np.int64).view("datetime64[D]")
