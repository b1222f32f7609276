"""Terms as the market writes them: 28D, 3M, 10 años, 13x1."""

import re

SWAP_PERIOD_DAYS = 28
"""The `1` of `13x1`. It is the meaning of the notation, whatever a methodology compounds over."""

SWAP_YEAR_DAYS = 13 * SWAP_PERIOD_DAYS
"""In such a year, months stand for whole periods: 3M is 3x1, and 1Y is 13x1."""

_PERIODS = re.compile(r"(\d{1,4})\s*[x×*]\s*1")
_COUNTED = re.compile(r"x?(\d{1,6}(?:[.,]\d{1,2})?)\s*-?\s*([a-zñí]+)\.?")
_OVERNIGHT = ("on", "o/n", "overnight")
_UNIT_WORDS = {
    "days": "d day days dia dias día días",
    "weeks": "w wk wks week weeks s sem semana semanas",
    "months": "m mo mos month months mes meses",
    "years": "y yr yrs year years a año años ano anos",
}
_UNITS = {word: unit for unit, words in _UNIT_WORDS.items() for word in words.split()}


def unit_days(unit: str, year_days: float) -> float:
    """The days in one of `days`, `weeks`, `months` or `years`; a month is a twelfth of a year."""
    return {"days": 1, "weeks": 7, "months": year_days / 12, "years": year_days}[unit]


def tenor_days(text: str, year_days: float = 365) -> float | None:
    """The days in a tenor, or None if the text is not one.

    >>> [tenor_days(text) for text in ("13 × 1", "52W", "1.5 Month", "10 años", "28")]
    [364, 364.0, 45.625, 3650.0, None]
    """
    text = text.strip().lower()
    if text in _OVERNIGHT:
        return 1
    if periods := _PERIODS.fullmatch(text):
        return int(periods[1]) * SWAP_PERIOD_DAYS
    if (counted := _COUNTED.fullmatch(text)) and counted[2] in _UNITS:
        count, unit = float(counted[1].replace(",", ".")), _UNITS[counted[2]]
        if unit == "months" and year_days == SWAP_YEAR_DAYS:
            return _periods_in(count) * SWAP_PERIOD_DAYS
        return count * unit_days(unit, year_days)
    return None


def _periods_in(months: float) -> float:
    """Twelve months are 13 periods. Valmer names 195x1 and 390x1 in months of 30 days.

    >>> [_periods_in(months) for months in (3.0, 9.0, 84.0, 182.0, 364.0)]
    [3.0, 9.0, 91.0, 195.0, 390.0]
    """
    exact = months % 12 and not 30 * months % SWAP_PERIOD_DAYS
    return 30 * months / SWAP_PERIOD_DAYS if exact else max(13 * months // 12, 1)


def months_meant_as_periods(tenor: str) -> int | None:
    """The count in a tenor such as 130M, which a broker's screen often uses for 130x1."""
    counted = _COUNTED.fullmatch(tenor.strip().lower())
    if not counted or _UNITS.get(counted[2]) != "months" or not counted[1].isdecimal():
        return None
    months = int(counted[1])
    return months if months % 13 == 0 and months % 12 and months % 14 else None
