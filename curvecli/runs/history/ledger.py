"""What a history knows of each date, in memory and as `history.json`."""

import datetime as dt
from collections.abc import Collection, Sequence
from dataclasses import dataclass, field, fields, replace
from typing import Any, Self

import numpy as np
from numpy.typing import NDArray
from pydantic_core import from_json, to_json

from curvecli.conventions.arrays import Dates, Flags, Floats
from curvecli.market import Markets, Quotes
from curvecli.notices import Notice

LEDGER = "history.json"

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
    """The dates that were built, with their results, and the causes of those that were not."""

    markets: Markets = field(default_factory=Markets.none)
    """As they were read."""
    by_quote: Columns = field(default_factory=dict)
    """`yield`, `quoted` and `model`."""
    by_date: Columns = field(default_factory=dict)
    """`nodes` (a file's hash), `key_rates` and, for `fit.stable`, `after` and `least_error`."""
    parameters: Columns = field(default_factory=dict)
    notices: dict[dt.date, list[Notice]] = field(default_factory=dict)
    failures: dict[dt.date, str] = field(default_factory=dict)

    @property
    def dates(self) -> list[dt.date]:
        """Those that were built."""
        dates: list[dt.date] = self.markets.dates.tolist()
        return dates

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
        """Those of the built dates alone, and every failure."""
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

    def without(self, dates: Collection[dt.date]) -> Self:
        """The ledger that knows nothing of those dates."""
        failures = {date: cause for date, cause in self.failures.items() if date not in dates}
        kept = np.array([date not in dates for date in self.dates], dtype=bool)
        return replace(self.keep(kept), failures=failures)


def merged(ledgers: Sequence[Ledger]) -> Ledger:
    """One ledger in order of date. Where several know a date, the last one stands."""
    parts: list[Ledger] = []
    later: set[dt.date] = set()
    for ledger in reversed(ledgers):
        parts.insert(0, ledger.without(later))
        later |= {*ledger.dates, *ledger.failures}
    failures = dict(sorted(item for part in parts for item in part.failures.items()))
    if not (parts := [part for part in parts if len(part.markets)]):
        return Ledger(failures=failures)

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
        failures,
    )


def _joined(parts: Sequence[Columns], order: NDArray[np.int64]) -> Columns:
    return {name: np.concatenate([part[name] for part in parts])[order] for name in parts[0]}


def ledger_bytes(ledger: Ledger) -> bytes:
    """JSON with a list for each column. Text that repeats is listed once and referred to."""
    markets = ledger.markets
    quotes = {name: values for name, values in vars(markets.quotes).items() if name != "date"}
    told = {
        str(date): tuple(notice.saved() for notice in notices)
        for date, notices in ledger.notices.items()
        if notices
    }
    document = {
        "dates": markets.dates.tolist(),
        "funding": markets.funding.tolist(),
        "counts": np.diff(markets.bounds).tolist(),
        "quotes": {
            name: _encoded(values) for name, values in quotes.items() if not _all_missing(values)
        },
        "by_quote": {name: values.tolist() for name, values in ledger.by_quote.items()},
        "by_date": {name: values.tolist() for name, values in ledger.by_date.items()},
        "parameters": {name: values.tolist() for name, values in ledger.parameters.items()},
        "notices": {"dates": list(told), **_coded(list(told.values()))},
        "failures": ledger.failures,
    }
    return to_json(document, inf_nan_mode="null") + b"\n"


def read_ledger(data: bytes) -> Ledger:
    """The inverse of `ledger_bytes`."""
    document = from_json(data)
    dates = np.array(document["dates"], "datetime64[D]")
    columns = {name: _decoded(name, saved) for name, saved in document["quotes"].items()}
    known = {
        name: values for name, values in columns.items() if name in {f.name for f in fields(Quotes)}
    }
    quotes = Quotes.of(sum(document["counts"]), date=np.repeat(dates, document["counts"]), **known)
    told = [
        [Notice.restored(*saved) for saved in notices] for notices in document["notices"]["values"]
    ]
    return Ledger(
        Markets(quotes, dates, _numbers(document["funding"])),
        {name: _numbers(values) for name, values in document["by_quote"].items()},
        {
            name: np.array(values, object) if name in ("nodes", "after") else _numbers(values)
            for name, values in document["by_date"].items()
        },
        {name: _numbers(values) for name, values in document["parameters"].items()},
        {
            dt.date.fromisoformat(date): told[code]
            for date, code in zip(
                document["notices"]["dates"], document["notices"]["codes"], strict=True
            )
        },
        {dt.date.fromisoformat(date): cause for date, cause in document["failures"].items()},
    )


def _numbers(values: list[Any]) -> Floats:
    return np.array(values, dtype=np.float64)


def _all_missing(values: NDArray[Any]) -> bool:
    return bool(
        np.isnan(values).all() if values.dtype.kind in "fM" else not values.astype(bool).any()
    )


def _encoded(values: NDArray[Any]) -> Any:
    return values.tolist() if values.dtype.kind in "fb" else _coded(values.tolist())


def _coded(values: list[Any]) -> dict[str, list[Any]]:
    codes = {value: code for code, value in enumerate(dict.fromkeys(values))}
    return {"values": list(codes), "codes": list(map(codes.__getitem__, values))}


def _decoded(name: str, saved: Any) -> Any:
    if isinstance(saved, list):
        return np.array(saved, bool if name == "unnamed" else np.float64)
    values = saved["values"]
    if name == "payments":
        values = [
            tuple((dt.date.fromisoformat(date), amount) for date, amount in flows)
            for flows in values
        ]
    return getattr(Quotes.of(len(values), **{name: values}), name)[saved["codes"]]
