"""An index's fixings, from a plain table or a download from Banxico's SIE."""

import datetime as dt
import re

import numpy as np

from curvecli.calibration.sourced_curve import SourcedCurve
from curvecli.conventions.arrays import NO_DATE
from curvecli.conventions.indexes import FTIIE, TIIE28
from curvecli.conventions.tenors import SWAP_PERIOD_DAYS
from curvecli.errors import InputError, prefixed
from curvecli.market_data.fixings import Fixings
from curvecli.market_data.rate_units import (
    LARGE,
    LOWEST_RATE,
    SMALL_IN_PESOS,
    all_small,
    as_percent,
    likelier_units,
)
from curvecli.messages.language import Text
from curvecli.messages.message import Message
from curvecli.messages.text import listed, plain
from curvecli.readers.files.source import Source
from curvecli.readers.tables.dates import daily_steps
from curvecli.readers.tables.layouts import FIXINGS, UNHEADED_RATE
from curvecli.readers.tables.series import read_series

DATED_BY = ("fixing", "start")
_HEADINGS = {
    FTIIE.name: ("FTIIE", "TIIE de fondeo", "TIIE fondeo", "TIIEF", "TFD1", "SF331451"),
    TIIE28.name: (
        "TIIE28",
        "TIIE 28 días",
        "TIIE a 28 días",
        "TIIE 28D",
        "TIIE",
        "SF43783",
        "SF60648",
    ),
}
_ANY_INDEX = ("rate", "tasa", "fixing", UNHEADED_RATE)
_DATED_BY_START = ("SF43783",)
"""Banxico dates this series by its publication, the business day after it is fixed."""
_DAILY_SERIES = {FTIIE.name: "SF331451", TIIE28.name: "SF43783"}
_MONTHLY_AVERAGES = ("SF331450", "SF283")
_SAME_RATE, _FAR_FROM_QUOTE = 5e-5, 0.05
"""In percentage points."""


def read_fixings(
    source: Source, curve: SourcedCurve, dated_by: str | None
) -> tuple[Fixings, list[Message]]:
    """The column of the curve's index. The curve's short rate settles its units."""
    conventions, level = curve.methodology.swap_conventions, curve.rate(SWAP_PERIOD_DAYS)
    table = read_series(source, schema=FIXINGS)
    by_name = {plain(heading): heading for heading in table.headings}
    known = (
        *_HEADINGS.get(conventions.index, [conventions.index]),
        *(_ANY_INDEX if len(by_name) == 1 else ()),
    )
    if (
        heading := next((by_name[plain(one)] for one in known if plain(one) in by_name), None)
    ) is None:
        cause = Text(
            "no column is headed {index}; it has {headings}",
            index=conventions.index,
            headings=listed(table.headings, 9),
        )
        if set(_MONTHLY_AVERAGES) & set(table.headings):
            daily = _DAILY_SERIES.get(conventions.index, conventions.index)
            cause += Text(". These are monthly averages; the daily series is {daily}", daily=daily)
        return Fixings(source.name, {}, {None: [prefixed(source.name, cause)]}), []
    try:
        series = table.series(heading, None, daily_steps, rates=True)
    except InputError as error:
        raise InputError(error.causes, Text("Write its dates as YYYY-MM-DD")) from error

    values, messages = series.values, list(table.table.messages)
    if not series.in_percent and all_small(values, SMALL_IN_PESOS):
        if (units := likelier_units(values, np.full(len(values), level))) is None:
            cause = Text("{name}: the fixings could be percent or decimals", name=source.name)
            raise InputError(cause, Text("Write them with a percent sign"))
        if units == "decimal":
            values = as_percent(values)
            messages.append(Message("decimals.fixings"))
    by_start = dated_by == "start" or (dated_by is None and heading.upper() in _DATED_BY_START)
    is_series, names_index = (
        re.fullmatch(r"SF\d+", heading.upper()),
        plain(heading) not in _ANY_INDEX,
    )
    if dated_by is None and (is_series or not conventions.overnight):
        name = heading if is_series else source.name
        messages.append(Message(f"fixings-dated.{'start' if by_start else 'fixing'}", name=name))

    days = np.array([*series.dates, *filter(None, series.faults)], "datetime64[D]")
    fixed, calendar = days, conventions.calendar
    if by_start:
        # A row for a weekend or a holiday only repeats another.
        fixed = np.where(calendar.following(days) == days, calendar.advance(days, -1), NO_DATE)
    fixed_on = dict(zip(days.tolist(), fixed.tolist(), strict=True))
    faults = {fixed_on.get(day): lines for day, lines in series.faults.items()}
    rates: dict[dt.date, float] = {}
    for day, rate, row in zip(series.dates.tolist(), values.tolist(), series.rows, strict=True):
        if (day := fixed_on[day]) and rates.setdefault(day, rate) != rate:
            faults[day] = [
                Text(
                    "{name}, row {row}: more than one fixing for {day}",
                    name=source.name,
                    row=row,
                    day=day,
                )
            ]
        elif day and not LOWEST_RATE < rate < LARGE:
            faults[day] = [
                Text(
                    "{name}, row {row}: {rate:g} is not a rate in percent",
                    name=source.name,
                    row=row,
                    rate=rate,
                )
            ]
    fixings = Fixings(source.name, rates, faults, names_index)
    return fixings, messages + _dating_warnings(fixings, curve, by_start)


def _dating_warnings(fixings: Fixings, curve: SourcedCurve, by_start: bool) -> list[Message]:
    """A term rate's quote of one period is that day's fixing, so it checks the file's dates."""
    conventions = curve.methodology.swap_conventions
    if (
        conventions.overnight
        or not curve.market
        or not curve.date
        or curve.date not in fixings.rates
    ):
        return []
    quotes = curve.market.quotes
    if not len(rates := quotes.rate[quotes.days == SWAP_PERIOD_DAYS]):
        return []
    quote, own = float(rates[0]), fixings.rates[curve.date]
    today = np.array([curve.date], "datetime64[D]")
    other_day = conventions.calendar.advance(today, -1 if by_start else 1)[0].item()
    is_a_day_off = abs(fixings.rates.get(other_day, np.inf) - quote) < _SAME_RATE
    if abs(own - quote) < (_SAME_RATE if is_a_day_off else _FAR_FROM_QUOTE):
        return []
    dating = "fixing" if by_start else "start"
    values = {"date": curve.date, "rate": own, "quote": quote, "dating": dating}
    return [Message("fixings-misdated", name=fixings.name, **values)]
