"""The curves that a history has published, with the quotes that each was built from."""

import datetime as dt
from collections.abc import Collection, Sequence
from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import Any, Self

import numpy as np
from numpy.typing import NDArray

from curvecli.conventions.arrays import Dates, Flags
from curvecli.market import Markets
from curvecli.notices import Notice

Span = tuple[dt.date | None, dt.date | None]
Columns = dict[str, NDArray[Any]]


def within(dates: Dates, span: Span) -> Flags:
    """Which dates are from the first of `span` to its last, both included."""
    return np.asarray(
        (dates >= np.datetime64(span[0] or dt.date.min))
        & (dates <= np.datetime64(span[1] or dt.date.max))
    )


@dataclass(frozen=True)
class Ledger:
    """Some dates that were built by one recipe, with their results."""

    markets: Markets = field(default_factory=Markets.none)
    """As they were read."""
    by_quote: Columns = field(default_factory=dict)
    """`yield`, `quoted` and `model`."""
    by_date: Columns = field(default_factory=dict)
    """`nodes` (a file's hash), `key_rates`, and the `format` of the release that built it. For
    `fit.stable`, also `least_error` and the parameters that the fit had as its `start`."""
    parameters: Columns = field(default_factory=dict)
    notices: dict[dt.date, list[Notice]] = field(default_factory=dict)
    """What was found in building each date, without regard to any other."""

    def __len__(self) -> int:
        return len(self.markets)

    @cached_property
    def dates(self) -> list[dt.date]:
        """In order."""
        dates: list[dt.date] = self.markets.dates.tolist()
        return dates

    def column(self, name: str) -> NDArray[Any]:
        """One of `by_date`, which a ledger of no dates lacks."""
        return self.by_date[name] if len(self) else np.empty(0)

    @property
    def with_yields(self) -> Markets:
        """The markets with a rate for every quote."""
        return replace(
            self.markets,
            quotes=replace(self.markets.quotes, rate=self.by_quote.get("yield", np.empty(0))),
        )

    def parameters_at(self, place: int) -> dict[str, float]:
        """One date's parameters; none for the place before the first."""
        found = (
            {name: float(values[place]) for name, values in self.parameters.items()}
            if place >= 0
            else {}
        )
        return {name: value for name, value in found.items() if not np.isnan(value)}

    def keep(self, dates: Flags) -> Self:
        """Those dates alone."""
        if dates.all():
            return self
        rows, kept = dates[self.markets.owner], set(self.markets.dates[dates].tolist())
        return replace(
            self,
            markets=self.markets.keep(dates),
            by_quote={name: values[rows] for name, values in self.by_quote.items()},
            by_date={name: values[dates] for name, values in self.by_date.items()},
            parameters={name: values[dates] for name, values in self.parameters.items()},
            notices={date: told for date, told in self.notices.items() if date in kept},
        )

    def within(self, span: Span) -> Self:
        """The dates of a span."""
        return self.keep(within(self.markets.dates, span))

    def only(self, dates: Collection[dt.date]) -> Self:
        """Those of its dates that are among these."""
        return self.keep(among(self.markets, dates))

    def without(self, dates: Collection[dt.date]) -> Self:
        """Its other dates."""
        return self.keep(~among(self.markets, dates))


def among(markets: Markets, dates: Collection[dt.date]) -> Flags:
    """Which dates of a stack are among these."""
    return np.array([date in dates for date in markets.dates.tolist()], dtype=bool)


def merged(ledgers: Sequence[Ledger]) -> Ledger:
    """One ledger in order of date. Where several have a date, the last one stands."""
    parts: list[Ledger] = []
    later: set[dt.date] = set()
    for ledger in reversed(ledgers):
        parts.insert(0, ledger.without(later))
        later.update(ledger.dates)
    if not (parts := [part for part in parts if len(part)]):
        return Ledger()

    markets, by_date, by_quote = Markets.joined([part.markets for part in parts])
    names = max((list(part.parameters) for part in parts), key=len)
    padded = [
        {n: part.parameters.get(n, np.full(len(part.markets), np.nan)) for n in names}
        for part in parts
    ]
    parameters = _joined(padded, by_date)
    return Ledger(
        markets,
        _joined([part.by_quote for part in parts], by_quote),
        _joined([part.by_date for part in parts], by_date),
        {name: values for name, values in parameters.items() if not np.isnan(values).all()},
        dict(
            sorted(
                (item for part in parts for item in part.notices.items()), key=lambda item: item[0]
            )
        ),
    )


def _joined(parts: Sequence[Columns], order: NDArray[np.int64]) -> Columns:
    return {name: np.concatenate([part[name] for part in parts])[order] for name in parts[0]}
