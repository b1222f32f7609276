"""The dates in a file of positions: the day that it is of, or the day that each lot was bought."""

import datetime as dt
import re
from collections import Counter
from dataclasses import dataclass

import numpy as np

from curvecli.conventions.arrays import NO_DATE, Dates, Flags, days_between, distinct
from curvecli.errors import InputError
from curvecli.messages.language import Text
from curvecli.messages.message import Message
from curvecli.messages.text import listed, plain
from curvecli.methodology.schema import Input
from curvecli.portfolio.positions import Positions
from curvecli.portfolio.products.swaps import SWAPS
from curvecli.readers.positions.headings import (
    ANY_DATE,
    CLOSING_DATE,
    OPENING_DATE,
    OTHER_DATE,
    PORTFOLIO,
    VALUATION_DATE,
    other_columns,
)
from curvecli.readers.tables.columns import Columns
from curvecli.readers.tables.dates import daily_steps, parse_dates
from curvecli.readers.tables.raw_table import RawTable

_DATE = re.compile(r"\d{1,4}[-/]\d{1,2}[-/]\d{1,4}\b|20\d{6}$")
_SEVERAL = 3


@dataclass(frozen=True, eq=False)
class RowDates:
    """A table's column of dates."""

    heading: str
    dates: Dates


def row_dates(columns: Columns, today: dt.date, settings: Input) -> RowDates:
    """The column that may say which day each row is of. With none, every date is missing.

    Under an unknown heading, it is one whose dates end on the valuation's.
    """
    for form in (VALUATION_DATE, ANY_DATE):
        for field in _fields(columns.table, form, settings):
            readings = columns.date_columns([field], settings.date_order)[field].readings
            dates = max(readings.values(), key=lambda one: _closeness(one, today))
            return RowDates(columns.table.headings[field], dates)
    for field, heading in other_columns(columns.table, settings):
        if not OTHER_DATE.fullmatch(heading) and _DATE.match(str(columns.table.cells[field][0])):
            for dates in parse_dates(columns.table.cells[field]).readings.values():
                if _closeness(dates, today)[:2] == (True, True):
                    return RowDates(columns.table.headings[field], dates)
    return RowDates("", columns.no_dates())


def _closeness(dates: Dates, today: dt.date) -> tuple[bool, bool, float]:
    """Day first or month first: the likelier has the valuation's date, or ends just before it."""
    ages = days_between(dates[~np.isnat(dates)], np.array([today], "datetime64[D]"))
    return bool((ages == 0).any()), bool((ages >= 0).all()), -np.abs(ages).min(initial=np.inf)


def sure_dates(table: RawTable, field: str, order: str | None) -> Dates:
    """A column's dates, without those that cannot be read or could be read in two ways."""
    if field not in table.cells:
        return np.full(len(table), NO_DATE)
    first, *others = parse_dates(table.cells[field], order).readings.values()
    return np.where(first == others[0], first, NO_DATE) if others else first


def unheld_warnings(table: RawTable, today: dt.date, settings: Input) -> list[Message]:
    """For the rows that were bought after the valuation's date, or sold by then."""
    messages, day = [], np.datetime64(today)
    for form, unheld in ((OPENING_DATE, np.greater), (CLOSING_DATE, np.less_equal)):
        for field in _fields(table, form, settings):
            if (rows := unheld(sure_dates(table, field, settings.date_order), day)).any():
                numbers = np.array(table.rows)[rows].tolist()
                messages.append(_unheld(table.name, table.headings[field], numbers, today))
    return messages


def _unheld(name: str, heading: str, rows: list[int], today: dt.date) -> Message:
    return Message(
        "positions-date.unheld", name=name, heading=heading, rows=listed(rows), date=today
    )


def _fields(table: RawTable, form: re.Pattern[str], settings: Input) -> list[str]:
    return [field for field, heading in other_columns(table, settings) if form.fullmatch(heading)]


def rows_of_the_day(
    positions: Positions, column: RowDates, today: dt.date, messages: list[Message]
) -> tuple[Flags, dt.date | None]:
    """Which of a file's rows are held on the valuation's date, and the day that they are of.

    A heading such as `Fecha` may be either. Its dates are those of several days' holdings if the
    same securities come under each, and otherwise they are the dates of lots.
    """
    name, dates, day = positions.place[0], column.dates, np.datetime64(today)
    every, undated = np.ones(len(positions), bool), np.isnat(dates)
    stated, own = bool(VALUATION_DATE.fullmatch(plain(column.heading))), distinct(dates[~undated])
    starts = np.full(len(positions), NO_DATE)
    starts[positions.product == SWAPS.name] = positions.terms[SWAPS.name].start
    lag = days_between(dates, starts)[~undated]
    # Swaps are traded before they start.
    if not len(own) or (not stated and (lag >= 0).all() and own[-1] < day):
        return every, None
    if len(own) == 1:
        return every, own[0].item()
    if not stated and not _repeats_its_holdings(positions, dates):
        messages.append(Message("lot-dates", name=name, heading=column.heading))
        if (later := dates > day).any():
            messages.append(
                _unheld(name, column.heading, positions.row[later].astype(int).tolist(), today)
            )
        return every, None
    if day not in own:
        raise InputError(
            Text(
                "{name} has the positions of {dates}, and the valuation is of {date}",
                name=name,
                dates=listed(own.tolist()),
                date=today,
            ),
            Text(
                "Give that day's positions or, if these are the dates of lots, head them trade date"
            ),
        )
    kept = undated | (dates == day)
    portfolios = np.array(_portfolios(positions), object)
    is_plain = stated and set(portfolios[~kept]) <= set(portfolios[kept])
    key = "rows-of-the-date" if is_plain else "positions-date.several"
    messages.append(
        Message(key, name=name, heading=column.heading, count=(~kept).sum(), date=today)
    )
    return kept, today


def _portfolios(positions: Positions) -> list[str]:
    columns = [one for name, one in positions.others.items() if PORTFOLIO.fullmatch(plain(name))]
    return ["|".join(row) for row in zip(*columns, strict=True)] or [""] * len(positions)


def _repeats_its_holdings(positions: Positions, dates: Dates) -> bool:
    """Lots of one bond repeat too, but seldom daily, in one amount, or for several bonds."""
    dated = ~np.isnat(dates)
    keys = list(
        zip(np.array(_portfolios(positions))[dated], positions.instrument[dated], strict=True)
    )
    days, count = dates[dated].tolist(), len(distinct(dates[dated]))
    seen = Counter(key for key, _ in set(zip(keys, days, strict=True)))
    repeated = {key for key, times in seen.items() if times > count / 2}
    if sum(key in repeated for key in keys) < len(keys) / 2:
        return False
    amounts = set(zip(keys, positions.quantity[dated].tolist(), strict=True))
    unchanged = sum(key in repeated for key, _ in amounts) == len(repeated)
    several = len(repeated) >= _SEVERAL or 1 < len(repeated) == len(seen)
    return unchanged or several or daily_steps(dates) == count - 1
