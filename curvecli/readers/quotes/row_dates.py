"""Each row's date, maturity and days, from whatever the file says of them."""

import datetime as dt
from dataclasses import dataclass

import numpy as np

from curvecli.conventions.arrays import (
    NO_DATE,
    Dates,
    Flags,
    Floats,
    Texts,
    add_days,
    as_dates,
    days_between,
    distinct,
)
from curvecli.market_data.tickers import key_maturity
from curvecli.messages.language import Text
from curvecli.methodology.paths import file_name
from curvecli.readers.tables.columns import Columns
from curvecli.readers.tables.dates import daily_steps, date_in_text, in_century_after
from curvecli.readers.tables.raw_table import RawTable

_JUST_MATURED = dt.timedelta(31)
"""A two-digit maturity this little before the quote is a matured bond, not a century bond."""
_OLDEST_KEY = dt.timedelta(20 * 365)
_OTHER_DATES = ("issue", "first_coupon", "last_coupon", "coupon_start", "coupon_end")


@dataclass(frozen=True, eq=False)
class RowDates:
    """The dates of a table, and where the quote date came from."""

    date: Dates
    maturity: Dates
    keyed: Dates
    """The maturity in each key."""
    others: dict[str, Dates]
    """Those of its other columns of dates that the table has."""
    origin: str
    own: dt.date | None


def read_dates(
    columns: Columns, names: Texts, days: Floats, order: str | None, wanted: dt.date | None
) -> RowDates:
    """The quote date is the file's own, else `wanted`, else each maturity minus its days.

    Failing those, it is the date in a title, or in the file's name.
    """
    by_name = {name: key_maturity(name) for name in set(names)}
    keyed = _date_of_each(by_name, names)
    days = np.where(np.abs(days) < 1e6, days, np.nan)

    def agreement(dates: dict[str, Dates]) -> int:
        maturity = dates.get("maturity", keyed)
        implied = add_days(maturity, -days)
        date = dates.get("date", np.datetime64(wanted) if wanted else _commonest(implied))
        asked_for = wanted is not None and bool((date == np.datetime64(wanted)).any())
        if asked_for and "date" in parsed:
            # To hold the date asked for proves nothing of a reading that breaks up a daily series.
            asked_for = daily_steps(dates["date"]) == max(
                map(daily_steps, parsed["date"].readings.values())
            )
        return int((implied == date).sum() + (maturity == keyed).sum()) + asked_for

    parsed = columns.date_columns(("date", "maturity", *_OTHER_DATES), order)
    dates = columns.settle_order(parsed, agreement)
    maturity = dates.get("maturity", columns.no_dates())
    implied = add_days(np.where(np.isnat(maturity), keyed, maturity), -days)
    own = None
    if (date := _stated_dates(columns, dates.get("date"))) is not None:
        origin = "column"
    else:
        own, origin = _own_date(columns.table, implied, order)
        date = np.full(len(names), np.datetime64(wanted or own or "NaT", "D"))
        origin = "option" if wanted else origin

    keyed = _in_century(keyed, ~np.isnat(keyed), date, _OLDEST_KEY)
    if "maturity" in parsed:
        from_key = parsed["maturity"].short_year & (maturity == keyed)
        maturity = _in_century(
            maturity, parsed["maturity"].short_year & ~from_key, date, _JUST_MATURED
        )
    maturity = np.where(np.isnat(maturity), keyed, maturity)
    others = {name: dates[name] for name in _OTHER_DATES if name in dates}
    return RowDates(date, maturity, keyed, others, origin, own)


def _stated_dates(columns: Columns, stated: Dates | None) -> Dates | None:
    if stated is None or (blank := np.isnat(stated)).all():
        return None
    if blank.any() and len(distinct(stated[~blank])) == 1:
        stated = np.full(len(stated), stated[~blank][0])
    columns.fault_rows(np.isnat(stated) & ~columns.faulty, "date", Text("the date is blank"))
    return stated


def _own_date(table: RawTable, implied: Dates, order: str | None) -> tuple[dt.date | None, str]:
    """The date of a table that has no column for it, and where that came from."""
    order = order or table.layout.date_order
    if isinstance(date := _commonest(implied).item(), dt.date):
        return date, "maturities"
    titles = " | ".join(title for before, _, title in table.titles if before == 0)
    for origin, words in (("title", titles), ("name", file_name(table.name))):
        if date := date_in_text(words, order):
            return date, origin
    return None, "none"


def _commonest(dates: Dates) -> np.datetime64:
    values, counts = np.unique(dates[~np.isnat(dates)], return_counts=True)
    commonest: np.datetime64 = values[counts.argmax()] if len(values) else NO_DATE
    return commonest


def _date_of_each(by_name: dict[str, dt.date | None], names: Texts) -> Dates:
    indices = {name: index for index, name in enumerate(by_name)}
    dates = as_dates(by_name.values())
    return dates[np.fromiter(map(indices.__getitem__, names), np.int64, len(names))]


def _in_century(maturity: Dates, short: Flags, date: Dates, grace: dt.timedelta) -> Dates:
    """Moves maturities with two-digit years into the century that starts at the quote date."""
    ahead = days_between(date, maturity) + grace.days
    placed = maturity.copy()
    for index in np.flatnonzero(short & ((ahead < 0) | (ahead >= 36524))):
        placed[index] = in_century_after(maturity[index].item(), date[index].item() - grace)
    return placed
