"""The quotes and funding rates of one date or of many."""

import datetime as dt
from collections.abc import Collection, Mapping, Sequence
from dataclasses import dataclass, field, fields, replace
from functools import cache, cached_property
from typing import Any, Self

import numpy as np

from curvecli.conventions.arrays import Dates, Flags, Floats, Ints
from curvecli.errors.findings import Findings
from curvecli.market_data.quotes import Quotes
from curvecli.messages.message import Day


@dataclass(frozen=True, eq=False)
class MarketData:
    """A stack of dates, each with its quotes and funding rate. One date is a stack of one."""

    quotes: Quotes
    """In order of date and then of term."""
    dates: Dates
    funding: Floats
    related: "Mapping[str, MarketData]" = field(default_factory=dict)
    """By role, the other quotes that these dates' curves need: `discount` or `basis`."""

    def __len__(self) -> int:
        return len(self.dates)

    @classmethod
    @cache
    def none(cls) -> Self:
        """The stack of no dates."""
        return cls(Quotes.of(0), np.array([], "datetime64[D]"), np.empty(0))

    @cached_property
    def date_index(self) -> Ints:
        """For each quote, the index of its date."""
        return np.searchsorted(self.dates.view(np.int64), self.quotes.date.view(np.int64))

    @cached_property
    def bounds(self) -> Ints:
        """Where each date's quotes start, and where the last date's end."""
        return np.searchsorted(self.date_index, np.arange(len(self) + 1))

    def date(self, index: int = 0) -> dt.date | None:
        """One of the dates; None if the file gave none."""
        date: dt.date | None = self.dates[index].item()
        return date

    def funding_rate(self, index: int = 0) -> float | None:
        """One date's funding rate; None if it has none."""
        return None if np.isnan(self.funding[index]) else float(self.funding[index])

    def at(self, index: int) -> Self:
        """One date alone."""
        return self.between(index, index + 1)

    def rows(self, index: int) -> slice:
        """Where one date's quotes are."""
        return slice(self.bounds[index], self.bounds[index + 1])

    def between(self, start: int, end: int) -> Self:
        """The dates from one index up to another."""
        quotes = self.quotes.take(slice(self.bounds[start], self.bounds[min(end, len(self))]))
        related = {role: one.between(start, end) for role, one in self.related.items()}
        return type(self)(quotes, self.dates[start:end], self.funding[start:end], related)

    def of_role(self, role: str) -> "MarketData":
        """The related quotes of a role, which may be none."""
        return self.related.get(role) or MarketData(Quotes.of(0), self.dates, self.funding)

    @classmethod
    def joined(cls, parts: Sequence[Self]) -> tuple[Self, Ints, Ints]:
        """One stack from several with no date in common, and the order of its dates and quotes."""
        filled = [part for part in parts if len(part)]
        if len(filled) == 1:
            return filled[0], np.arange(len(filled[0])), np.arange(len(filled[0].quotes))
        quotes = Quotes.joined([part.quotes for part in filled or parts])
        dates = np.concatenate([part.dates for part in parts])
        by_date, by_quote = np.argsort(dates, kind="stable"), np.argsort(quotes.date, kind="stable")
        funding = np.concatenate([part.funding for part in parts])
        roles = dict.fromkeys(role for part in filled for role in part.related)
        related = {
            role: MarketData.joined([one.of_role(role) for one in filled])[0] for role in roles
        }
        return (
            cls(quotes.take(by_quote), dates[by_date], funding[by_date], related),
            by_date,
            by_quote,
        )

    def keep(self, dates: Flags) -> Self:
        """The stack of those dates alone."""
        if dates.all():
            return self
        quotes = self.quotes.take(dates[self.date_index])
        related = {role: one.keep(dates) for role, one in self.related.items()}
        return type(self)(quotes, self.dates[dates], self.funding[dates], related)


def unchanged(new: MarketData, old: MarketData) -> Flags:
    """For each date of `new`, whether `old` has it with the same quotes and funding.

    A row's position in its file is no part of a quote.
    """
    if not len(old) or not len(new):
        return np.zeros(len(new), dtype=bool)
    index = np.minimum(np.searchsorted(old.dates, new.dates), len(old) - 1)
    same = (old.dates[index] == new.dates) & (np.diff(old.bounds)[index] == np.diff(new.bounds))
    same &= _equal(old.funding[index], new.funding)
    for role in {*old.related, *new.related}:
        same &= unchanged(new.of_role(role), old.of_role(role))
    if not len(old.quotes):
        return np.asarray(same)
    within_date = np.arange(len(new.quotes)) - new.bounds[new.date_index]
    rows = np.minimum(old.bounds[index][new.date_index] + within_date, len(old.quotes) - 1)
    for name in (f.name for f in fields(Quotes) if f.name != "row"):
        same[
            new.date_index[~_equal(getattr(old.quotes, name)[rows], getattr(new.quotes, name))]
        ] = False
    return np.asarray(same)


def _equal(one: Any, other: Any) -> Flags:
    return np.asarray((one == other) | ((one != one) & (other != other)))


Span = tuple[dt.date | None, dt.date | None]


def within(dates: Dates, span: Span) -> Flags:
    """Which dates are from the first of `span` to its last, both included."""
    first, last = np.datetime64(span[0] or dt.date.min), np.datetime64(span[1] or dt.date.max)
    return np.asarray((dates >= first) & (dates <= last))


def among(markets: MarketData, dates: Collection[Day]) -> Flags:
    """Which dates of a stack are among these."""
    own = markets.dates.tolist() if dates else ()
    return np.fromiter(map(dates.__contains__, own), bool) if own else np.zeros(len(markets), bool)


def shifted(market: MarketData, points: Floats | float) -> MarketData:
    """The market with its rates moved. Its prices are dropped, and follow from the rates."""
    quotes = market.quotes.with_prices_of(np.zeros(len(market.quotes), dtype=bool))
    return replace(market, quotes=replace(quotes, rate=quotes.rate + points))


def without_failures(markets: MarketData, findings: Findings) -> MarketData:
    """The dates that have not failed."""
    return markets.keep(~among(markets, findings.failures))
