"""The terms of corporate and bank paper, worked out from what a vector says of it.

No vendor publishes these rules, so each row is later checked against the vendor's own figures.
"""

import datetime as dt
import re
from collections.abc import Mapping
from dataclasses import replace

import numpy as np

from curvecli.conventions.arrays import (
    Dates,
    Flags,
    Floats,
    Texts,
    add_days,
    days_between,
    distinct,
)
from curvecli.conventions.calendars import Calendar
from curvecli.conventions.currencies import UDIS
from curvecli.instruments.security_types import CORPORATE_FACES, SECURITY_TYPES
from curvecli.market_data.quotes import Quotes
from curvecli.market_data.vendor_figures import VendorFigures
from curvecli.securities.floater_indexes import IndexRates, floater_types

_PERIODS = np.array([28.0, 91.0, 182.0])
_SHORTEST_STUB = 5
"""Fewer days than these between a coupon date and maturity are paid with that coupon."""
_UDI_NAME = re.compile(r".*_[^_]*\d[^_]*U[A-Z]?|\dU_.*", re.IGNORECASE)

StatedIndexes = Mapping[dt.date | None, IndexRates]
"""By date, the indexes that the vectors' rows of type `TR` give."""


def with_corporate_terms(
    quotes: Quotes, vendor: VendorFigures, indexes: StatedIndexes, calendar: Calendar
) -> Quotes:
    """Gives each row of corporate or bank paper a general type, a period and its coupon dates."""
    corporate = np.isin(quotes.type, list(CORPORATE_FACES)) & (quotes.days > 0)
    pays = corporate & (quotes.coupon > 0)
    period = np.where(
        np.isnan(quotes.period_days), coupon_periods(quotes, vendor), quotes.period_days
    )
    types = _coupon_types(quotes, vendor, pays, period, indexes)
    usual = np.array([SECURITY_TYPES[code].period_days for code in types], np.float64)
    faces = np.array([CORPORATE_FACES.get(code, np.nan) for code in quotes.type], np.float64)
    quotes = replace(
        quotes,
        type=np.where(pays, types, np.where(corporate, "DISCOUNT", quotes.type)),
        face=np.where(corporate & np.isnan(quotes.face), faces, quotes.face),
        period_days=np.where(pays, np.where(np.isnan(period), usual, period), quotes.period_days),
    )
    start, end = vendor.coupon_start, vendor.coupon_end
    undecided = (
        pays & (start <= quotes.date) & np.isnat(quotes.first_coupon) & np.isnat(quotes.last_coupon)
    )
    if not len(rows := np.flatnonzero(undecided & (quotes.days < 1e5))):
        return quotes
    own = _with_coupon_dates(quotes.take(rows), start[rows], end[rows], calendar)
    own = _with_last_compounding(own, start[rows], vendor.coupons_left[rows])
    columns = {}
    for name in ("issue", "first_coupon", "last_coupon", "period_days"):
        columns[name] = getattr(quotes, name).copy()
        columns[name][rows] = getattr(own, name)
    return replace(quotes, **columns)


def coupon_periods(quotes: Quotes, vendor: VendorFigures) -> Floats:
    """The usual period nearest to the current one, or else to the mean of those that are left."""
    current = days_between(vendor.coupon_start, vendor.coupon_end)
    mean = (quotes.days + days_between(vendor.coupon_start, quotes.date)) / vendor.coupons_left
    days = np.where(current > 0, current, mean)
    ratios = np.where(days > 0, days, 1)[:, None] / _PERIODS
    return np.where(days > 0, _PERIODS[np.abs(np.log(ratios)).argmin(axis=1)], np.nan)


def pays_udis(quotes: Quotes, vendor: VendorFigures) -> Flags:
    """By the currency or, where the file gives none, by a `U` in the series or the type."""
    named = np.array([bool(_UDI_NAME.fullmatch(name)) for name in quotes.instrument], bool)
    return np.asarray(np.where(vendor.currency == "", named, vendor.currency == UDIS))


def _coupon_types(
    quotes: Quotes, vendor: VendorFigures, pays: Flags, period: Floats, indexes: StatedIndexes
) -> Texts:
    in_udis = pays_udis(quotes, vendor)
    types = np.where(in_udis, "CORPORATE-UDI", "CORPORATE").astype(object)
    in_pesos, dates = pays & ~in_udis & ~vendor.foreign, quotes.date.view(np.int64)
    types[in_pesos & (np.abs(quotes.margin) > 0)] = "CORPORATE-FLOATER"
    for date in distinct(dates[in_pesos]):
        rows = np.flatnonzero(in_pesos & (dates == date))
        stated = indexes.get(quotes.date[rows[0]].item(), IndexRates())
        floaters = floater_types(
            quotes.reference_rate[rows], quotes.days[rows], period[rows], stated
        )
        types[rows] = np.where(floaters == "", types[rows], floaters)
    return types


def _with_coupon_dates(quotes: Quotes, start: Dates, end: Dates, calendar: Calendar) -> Quotes:
    """Coupons step back from maturity if that gives the current one, and otherwise on from it."""
    maturity, period = add_days(quotes.date, quotes.days), quotes.period_days

    def on_cycle(dates: Dates) -> Flags:
        due = add_days(maturity, -np.round(days_between(dates, maturity) / period) * period)
        return np.asarray((calendar.following(due) == dates) | (due == dates))

    passed = np.floor(days_between(start, quotes.date) / period)
    given = (end > quotes.date) & (end <= maturity)
    end = np.where(given, end, np.minimum(add_days(start, (passed + 1) * period), maturity))
    regular = on_cycle(start) & (on_cycle(end) | ~given)
    stub = days_between(end, maturity) % period
    end = np.where(days_between(end, maturity) < _SHORTEST_STUB, maturity, end)
    merged = (stub > 0) & (stub < _SHORTEST_STUB) & (end < maturity)
    return replace(
        quotes,
        issue=np.where(regular, quotes.issue, start),
        first_coupon=np.where(regular, quotes.first_coupon, end),
        last_coupon=np.where(
            merged & ~regular, add_days(maturity, -stub - period), quotes.last_coupon
        ),
    )


def _with_last_compounding(quotes: Quotes, start: Dates, coupons_left: Floats) -> Quotes:
    """With one payment left, the count of coupons does not give the period, but the price does.

    The yield then compounds over the usual period, over the coupon's own, or not at all.
    """
    whole = days_between(start, quotes.date) + quotes.days
    periods = np.array([quotes.period_days, whole, quotes.days])
    with np.errstate(all="ignore"):
        growth = (1 + quotes.rate * periods / 36000) ** (quotes.days / periods)
    gaps = np.abs(quotes.face * (1 + quotes.coupon * whole / 36000) / growth - quotes.dirty)
    best = np.take_along_axis(periods, np.nan_to_num(gaps).argmin(axis=0)[None], axis=0)[0]
    single = (coupons_left == 1) & (quotes.type == "CORPORATE")
    maturity = add_days(quotes.date, quotes.days)
    return replace(
        quotes,
        period_days=np.where(single, best, quotes.period_days),
        issue=np.where(single, start, quotes.issue),
        first_coupon=np.where(single, maturity, quotes.first_coupon),
        last_coupon=np.where(single, np.datetime64("NaT", "D"), quotes.last_coupon),
    )
