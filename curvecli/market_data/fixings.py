"""The past rates of an index."""

import datetime as dt
from collections.abc import Mapping
from dataclasses import dataclass


@dataclass(frozen=True)
class Fixings:
    """Rates in percent, by the day on which each was fixed."""

    name: str
    """Of the file."""
    rates: Mapping[dt.date, float]
    faults: Mapping[dt.date | None, list[str]]
    """Why a date's rate cannot be used, or under None why any may be missing. They matter only
    for a rate that is needed."""
    names_index: bool = True
    """False for a column such as `rate`, which could be that of either index."""
