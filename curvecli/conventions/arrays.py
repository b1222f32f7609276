"""Names for the array types that the layers pass to one another."""

from collections.abc import Callable
from typing import TypeAlias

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


def days_between(start: Dates, end: Dates) -> Floats:
    """Calendar days, or NaN where either date is missing."""
    return np.asarray((end - start) / np.timedelta64(1, "D"), dtype=np.float64)


def add_days(dates: Dates, days: Floats | Ints) -> Dates:
    """The dates that many whole days later; missing where the days are NaN."""
    return np.asarray(dates + np.round(days).astype("timedelta64[D]"))
