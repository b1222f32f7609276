"""A column of dates, whose order of day and month is decided from the whole column."""

import datetime as dt
import re
from collections.abc import Sequence
from contextlib import suppress
from dataclasses import dataclass

import numpy as np

from curvecli.conventions.arrays import Dates, Flags, as_dates, distinct
from curvecli.messages.text import plain
from curvecli.readers.files.cells import Cell, is_gap, text

ORDERS = ("dmy", "mdy")
CENTURY_PIVOT = 69
"""Two-digit years from this one on are of the 1900s, as in POSIX."""

_MONTH_NAMES = (
    "enero january, febrero february, marzo march, abril april, mayo may, junio june, julio july,"
    "agosto august, septiembre setiembre september, octubre october, noviembre november,"
    "diciembre december"
)
_MONTHS = {
    name[:length]: month
    for month, names in enumerate(_MONTH_NAMES.split(","), 1)
    for name in names.split()
    for length in (3, 4, None)
}
_TIME = r"(?i)[T ]\s*\d{1,2}:\d{2}(:\d{2}(\.\d+)?)?\s*([ap]\.? ?m\.?|Z|[-+]\d\d:?\d\d)?$"
_ISO = re.compile(r"(\d{4})([-/.]?)(\d\d?)\2(\d\d?)")
_GROUPED = re.compile(r"\d\d([,.'\s])\d{3}\1\d{3}")
_FULL_ISO = re.compile(r"(19|20|21)[0-9]{2}-[0-9]{2}-[0-9]{2}")
_NUMERIC = re.compile(r"(\d\d?)[-/.](\d\d?)[-/.](\d{4}|\d\d)")
_DAY_FIRST = (
    r"(?P<day>\d\d?)[-/. ]*(de )?(?P<month>[a-z]{3,10})[-/., ]*(del? )?(?P<year>\d{4}|\d\d)"
)
_MONTH_FIRST = r"(?P<month>[a-z]{3,10})[-/. ]+(?P<day>\d\d?)[-/, ]+(de )?(?P<year>\d{4}|\d\d)"
_WEEKDAY = r"([^\W\d]{3,9},? )??"
_WORDED = [_WEEKDAY + form for form in (_DAY_FIRST, _MONTH_FIRST)]
_EXCEL_EPOCH = dt.date(1899, 12, 30)
_FIRST_SERIAL = 18_264
"""From 1950 on. A smaller number is likelier a term than a date."""


@dataclass(frozen=True, eq=False)
class DateColumn:
    """The ways in which a column can be read."""

    readings: dict[str, Dates]
    """By order: both where the column does not show which it has."""
    order: str | None
    """The order that the column shows, if it does."""
    short_year: Flags
    bad: list[int]

    def read(self, order: str) -> Dates:
        """The dates in that order, unless the column shows the other."""
        return self.readings.get(order, next(iter(self.readings.values())))

    @property
    def ambiguous(self) -> bool:
        """Whether the order changes a date."""
        first, *others = self.readings.values()
        return any(not np.array_equal(first, other, equal_nan=True) for other in others)


def parse_dates(cells: Sequence[Cell], forced_order: str | None = None) -> DateColumn:
    """Reads a column of dates in any of the forms that people and spreadsheets write.

    >>> parse_dates(["30-ene-09", "20090130", 39843.0, "30/01/2009"]).readings["dmy"].tolist()[0]
    datetime.date(2009, 1, 30)
    """
    place_of = {cell: place for place, cell in enumerate(dict.fromkeys(cells))}
    indices = np.fromiter(map(place_of.__getitem__, cells), np.int64, len(cells))
    if (iso := _iso_dates(list(place_of))) is not None:
        return DateColumn({"dmy": iso[indices]}, None, np.zeros(len(cells), dtype=bool), [])
    parsed = [_readings(cell) for cell in place_of]
    readings = {
        order: as_dates([one[side] for one in parsed])[indices] for side, order in enumerate(ORDERS)
    }
    unread = {order: int(np.isnat(dates).sum()) for order, dates in readings.items()}
    shown = min(ORDERS, key=unread.__getitem__) if len(set(unread.values())) > 1 else None
    if order := forced_order or shown:
        readings = {order: readings[order]}
    missing = np.flatnonzero(np.logical_or.reduce([np.isnat(d) for d in readings.values()]))
    short_years = np.array([one[2] for one in parsed], dtype=bool)[indices]
    bad = [index for index in missing.tolist() if not is_gap(cells[index])]
    return DateColumn(readings, shown, short_years, bad)


def date_in_text(words: str, order: str | None = None) -> dt.date | None:
    """The one date that a title or a file's name spells out.

    >>> date_in_text("Niveles_de_Valuacion_20090130.xlsx"), date_in_text("al 30 de Enero de 2009")
    (datetime.date(2009, 1, 30), datetime.date(2009, 1, 30))
    """
    forms = (r"(19|20)\d\d-?\d\d-?\d\d", r"\d\d?[-/.]\d\d?[-/.]\d{4}", _DAY_FIRST, _MONTH_FIRST)
    found = set()
    for form in forms:
        for match in re.finditer(rf"(?<!\d)(?:{form})(?!\d)", words.lower().replace("_", "-")):
            readings = _readings(match[0])[:2]
            possible = set(readings) - {None}
            found |= {readings[ORDERS.index(order)]} if order and len(possible) > 1 else possible
    return found.pop() if len(found) == 1 else None


def daily_steps(dates: Dates) -> int:
    """How many of the dates follow another by four days or less, as a daily series does.

    >>> daily_steps(np.array(["2026-03-06", "2026-03-09", "2026-04-09"], "datetime64[D]"))
    1
    """
    return int((np.diff(distinct(dates[~np.isnat(dates)])).astype(np.int64) <= 4).sum())


def month_start(cell: Cell) -> dt.date | None:
    """The first day of a month that is written with no day.

    >>> month_start("1970-01"), month_start("Ene 2006"), month_start("2006-01-31")
    (datetime.date(1970, 1, 1), datetime.date(2006, 1, 1), None)
    """
    written = text(cell).lower()
    if numeric := re.fullmatch(r"([0-9]{4})[-/m]([0-9]{1,2})", written):
        return _date(int(numeric[1]), int(numeric[2]), 1)
    worded = re.fullmatch(r"([a-z]+)[-/. ]+(?:de )?([0-9]{4})", written)
    return _date(int(worded[2]), _MONTHS[worded[1]], 1) if worded and worded[1] in _MONTHS else None


def in_century_after(date: dt.date, earliest: dt.date) -> dt.date:
    """A date known by its two-digit year, placed in the hundred years from `earliest`."""
    year = earliest.year + (date.year - earliest.year) % 100
    if (year, date.month, date.day) < (earliest.year, earliest.month, earliest.day):
        year += 100
    return _date(year, date.month, date.day) or date


def _iso_dates(cells: list[Cell]) -> Dates | None:
    """The common case at once: every cell is YYYY-MM-DD."""
    if all(isinstance(cell, str) and _FULL_ISO.fullmatch(cell) for cell in cells):
        with suppress(ValueError):
            return np.array(cells, dtype="datetime64[D]")
    return None


def _readings(cell: Cell) -> tuple[dt.date | None, dt.date | None, bool]:
    """The date read day first and month first, and whether its year had two digits."""
    if isinstance(cell, dt.date):
        date = _date(cell.year, cell.month, cell.day)
        return date, date, False
    written = text(cell)[:60]
    written = (
        (re.sub(_TIME, "", written) if ":" in written else written)
        .removeprefix("'")
        .removesuffix(".0")
        .strip()
    )
    if _GROUPED.fullmatch(written):
        written = re.sub(r"\D", "", written)
    if (iso := _ISO.fullmatch(written)) and (iso[2] or len(written) == 8):
        date = _date(int(iso[1]), int(iso[3]), int(iso[4]))
        return date, date, False
    if numeric := _NUMERIC.fullmatch(written):
        first, second, year = int(numeric[1]), int(numeric[2]), _year(numeric[3])
        return _date(year, second, first), _date(year, first, second), len(numeric[3]) == 2
    if (serial := re.fullmatch(r"(\d{5})([.,]\d+)?", written)) and int(serial[1]) >= _FIRST_SERIAL:
        date = _EXCEL_EPOCH + dt.timedelta(int(serial[1]))
        return date, date, False
    for form in _WORDED:
        if (worded := re.fullmatch(form, written.lower())) and plain(worded["month"]) in _MONTHS:
            date = _date(_year(worded["year"]), _MONTHS[worded["month"]], int(worded["day"]))
            return date, date, len(worded["year"]) == 2
    return None, None, False


def _year(digits: str) -> int:
    year = int(digits)
    return year if len(digits) > 2 else year + (1900 if year >= CENTURY_PIVOT else 2000)


def _date(year: int, month: int, day: int) -> dt.date | None:
    try:
        return dt.date(year, month, day) if 1900 <= year <= 2400 else None
    except ValueError:
        return None
