"""Finding the security that a holding names, also where Excel has mangled its series.

Excel drops the zeros of `00621`, and takes `20-2` for the twentieth of February.
"""

import datetime as dt
import re
from collections import defaultdict
from collections.abc import Iterable

from curvecli.market_data.tickers import family

_MONTHS = "ene jan|feb|mar|abr apr|may|jun|jul|ago aug|sep sept set|oct|nov|dic dec".split("|")  # noqa: SIM905
_MONTH = {word: number for number, words in enumerate(_MONTHS, 1) for word in words.split()}
_SERIALS = range(36_526, 55_000)
"""Excel's numbers for the dates from 2000 to 2050."""

Form = tuple[int, ...]


class SecurityNames:
    """The names in a day's price files."""

    def __init__(self, names: Iterable[str]) -> None:
        self._exact: dict[tuple[str, ...], str] = {}
        self._forms: dict[tuple[str, str, Form], set[str]] = defaultdict(set)
        self._written = {name.upper(): name for name in names}
        for name in self._written.values():
            self._exact.setdefault(parts := _parts(name), name)
            if len(parts) == 3 and (form := _numbers(parts[2])):
                self._forms[parts[0], parts[1], form].add(name)

    def exact(self, name: str) -> str | None:
        """The security of that name, in any case, and under any code of its type."""
        return self._written.get(name.upper()) or self._exact.get(_parts(name))

    def repairs(self, name: str) -> list[str]:
        """The securities of the same type and issuer whose series Excel would mangle into this."""
        if len(parts := _parts(name)) != 3:
            return []
        found = (self._forms.get((parts[0], parts[1], form), ()) for form in _origins(parts[2]))
        return sorted({one for names in found for one in names})


def _parts(name: str) -> tuple[str, ...]:
    parts = [part.strip() for part in name.upper().split("_" if "_" in name else None, 2)]
    return (family(parts[0]), *parts[1:]) if len(parts) == 3 else (name.upper(),)


def _numbers(series: str) -> Form:
    is_numbers = re.fullmatch(r"[0-9]{1,12}(-[0-9]{1,4})?", series)
    return tuple(map(int, series.split("-"))) if is_numbers else ()


def _origins(series: str) -> list[Form]:
    """What the series may have been: one number, or two with a hyphen between them."""
    if number := re.fullmatch(r"([0-9]{1,3}(?:[, ][0-9]{3})+|[0-9]{1,12})(\.0+)?", series):
        whole = int(re.sub("[, ]", "", number[1]))
        date = dt.date(1899, 12, 30) + dt.timedelta(whole) if whole in _SERIALS else None
        return [(whole,), *(_pairs(date.year, date.month, date.day) if date else ())]
    words = re.split(r"[-/ ]", series.lower().replace(".", "").removesuffix(" 00:00:00"))
    numbers = [
        int(word) if re.fullmatch("[0-9]{1,4}", word) else _MONTH.get(word) for word in words
    ]
    match numbers:
        case [int(one), int(other)] if not all(map(str.isdecimal, words)):
            return [(one, other), (other, one)]
        case [int(year), int(month), int(day)] if year > 1900:
            return _pairs(year, month, day)
        case [int(one), int(other), int(year)]:
            return _pairs(year, one, other) + _pairs(year, other, one)
    return []


def _pairs(year: int, month: int, day: int) -> list[Form]:
    """Two numbers become a day and a month of this year, or the first of a month and a year."""
    of_year: list[Form] = [(month, year % 100), (year % 100, month)] if day == 1 else []
    return [(day, month), (month, day), *of_year]
