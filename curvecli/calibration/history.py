"""The calibrated curves of many dates, with the quotes that each was built from."""

import datetime as dt
from collections import ChainMap
from collections.abc import Collection, Sequence
from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import Any, Self

import numpy as np
from numpy.typing import NDArray

from curvecli.calibration.calibrate import calibrate
from curvecli.calibration.error_metrics import error_metrics
from curvecli.calibration.result import Calibration, parameters_at
from curvecli.conventions.arrays import Flags, Floats
from curvecli.errors.findings import Findings
from curvecli.market_data.market_data import MarketData, Span, among, within
from curvecli.messages.message import Message
from curvecli.methodology.schema import Methodology

Columns = dict[str, NDArray[Any]]


@dataclass(frozen=True, eq=False)
class CurveHistory:
    """Some dates that were built by one configuration, with their results."""

    markets: MarketData = field(default_factory=MarketData.none)
    """As they were read."""
    by_quote: Columns = field(default_factory=dict)
    """`yield`, `quoted` and `model`."""
    by_date: Columns = field(default_factory=dict)
    """`nodes` (a file's hash), `key_rates`, and the `format` of the release that built it. For
    `fit.stable`, also `least_error` and the parameters that the fit had as its `start`."""
    parameters: Columns = field(default_factory=dict)
    messages: dict[dt.date, list[Message]] = field(default_factory=dict)
    """What was found in building each date, without regard to any other."""

    def __len__(self) -> int:
        return len(self.markets)

    @cached_property
    def dates(self) -> list[dt.date]:
        """In order."""
        dates: list[dt.date] = self.markets.dates.tolist()
        return dates

    def column(self, name: str) -> NDArray[Any]:
        """One of `by_date`, which a history of no dates lacks."""
        return self.by_date[name] if len(self) else np.empty(0)

    @property
    def with_yields(self) -> MarketData:
        """The markets with a rate for every quote."""
        quotes = replace(self.markets.quotes, rate=self.by_quote.get("yield", np.empty(0)))
        return replace(self.markets, quotes=quotes)

    def parameters_at(self, index: int) -> dict[str, float]:
        """One date's parameters; none for the index before the first."""
        return parameters_at(self.parameters, index)

    @cached_property
    def metrics(self) -> dict[str, Floats]:
        """MAE, MAPE, RMSE, RMSPE and the largest error, by date."""
        quoted, model = (self.by_quote.get(name, np.empty(0)) for name in ("quoted", "model"))
        return error_metrics(quoted, quoted - model, self.markets.bounds[:-1])

    def recalibrated(
        self, methodology: Methodology, start: int, end: int, findings: Findings
    ) -> Calibration:
        """The dates from one index up to another, with the numbers that were stored.

        They are all of one format, and each stable fit among them starts from the one before.
        """
        markets = self.markets.between(start, end)
        if self.by_date["format"][start] == 1:
            from curvecli.calibration.format_1_corrections import as_in_format_1

            markets, methodology = as_in_format_1(markets, methodology)
        before = self.by_date["start"][start] if "start" in self.by_date else None
        return calibrate(markets, methodology, findings, before)

    def calibration(self, methodology: Methodology, date: dt.date) -> Calibration:
        """One date's curve, from its stored quotes."""
        index, findings = self.dates.index(date), Findings()
        calibration = self.recalibrated(methodology, index, index + 1, findings)
        findings.raise_first()
        return calibration

    def disagrees_with(self, calibration: Calibration) -> Flags:
        """For each date of a calibration of these quotes, whether it is not the one stored."""
        stored = self.keep(np.isin(self.markets.dates, calibration.markets.dates))
        moved = ~(np.abs(calibration.model - stored.by_quote["model"]) < 2e-6)
        wrong: Flags = np.logical_or.reduceat(moved, stored.markets.bounds[:-1])
        for name, values in calibration.parameters.items():
            wrong |= ~np.isclose(
                values, stored.parameters.get(name, np.nan), 1e-3, 1e-3, equal_nan=True
            )
        return wrong

    def keep(self, dates: Flags) -> Self:
        """Those dates alone."""
        if dates.all():
            return self
        rows, kept = dates[self.markets.date_index], set(self.markets.dates[dates].tolist())
        return replace(
            self,
            markets=self.markets.keep(dates),
            by_quote={name: values[rows] for name, values in self.by_quote.items()},
            by_date={name: values[dates] for name, values in self.by_date.items()},
            parameters={name: values[dates] for name, values in self.parameters.items()},
            messages={date: messages for date, messages in self.messages.items() if date in kept},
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


def merged(histories: Sequence[CurveHistory]) -> CurveHistory:
    """One history in order of date. Where several have a date, the last one stands."""
    parts: list[CurveHistory] = []
    later: set[dt.date] = set()
    for curves in reversed(histories):
        parts.insert(0, curves.without(later))
        later.update(curves.dates)
    if not (parts := [part for part in parts if len(part)]):
        return CurveHistory()

    markets, by_date, by_quote = MarketData.joined([part.markets for part in parts])
    names = max((list(part.parameters) for part in parts), key=len)
    padded = [
        {n: part.parameters.get(n, np.full(len(part.markets), np.nan)) for n in names}
        for part in parts
    ]
    parameters = _joined(padded, by_date)
    messages = dict(ChainMap(*(part.messages for part in parts)))
    return CurveHistory(
        markets,
        _joined([part.by_quote for part in parts], by_quote),
        _joined([part.by_date for part in parts], by_date),
        {name: values for name, values in parameters.items() if not np.isnan(values).all()},
        {date: messages[date] for date in sorted(messages)},
    )


def _joined(parts: Sequence[Columns], order: NDArray[np.int64]) -> Columns:
    return {name: np.concatenate([part[name] for part in parts])[order] for name in parts[0]}
