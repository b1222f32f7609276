"""Whether a curve's quotes are those of its day: the market was open, and they copy no other's."""

from collections.abc import Mapping, Sequence
from contextlib import suppress
from pathlib import Path
from typing import Any

import numpy as np

from curvecli.errors import CurveError
from curvecli.market_data.market_data import MarketData
from curvecli.market_data.matching import matching_rows
from curvecli.market_data.quotes import Quotes
from curvecli.messages.message import Message
from curvecli.methodology.schema import Methodology
from curvecli.store.manifest import MALFORMED
from curvecli.store.run import saved_run
from curvecli.store.seal import open_sealed
from curvecli.store.write_run import Run

_LEAST_IN_COMMON = 4
"""Fewer quotes than this may all return to an earlier day's by chance."""


def date_warnings(run: Run, neighbours: Sequence[Path]) -> list[Message]:
    """Warns of a holiday, or of quotes copied from one of `neighbours`, the nearest first."""
    market, methodology = run.read.markets, run.calibration.methodology
    messages = []
    if methodology.conventions.business_days.preceding(market.dates)[0] != market.dates[0]:
        messages.append(Message("not-a-business-day", date=market.date()))
    if methodology.checks.min_changed and all(one.code != "unchanged" for one in run.messages):
        for folder in neighbours:
            if copied := _copy_warning(market, methodology, folder):
                return [*messages, copied]
    return messages


def _copy_warning(market: MarketData, methodology: Methodology, folder: Path) -> Message | None:
    """A neighbour that is absent or damaged is no reason to fail this day; `verify` reports it."""
    with suppress(CurveError, *MALFORMED):
        opened = open_sealed(folder)
        if _may_repeat(market, opened.report):
            other = saved_run(opened).markets
            if count := _repeated_count(market, other, methodology):
                return Message("unchanged.other-day", count=count, date=other.date())
    return None


def _may_repeat(market: MarketData, stored: Mapping[str, Any]) -> bool:
    """A quick test that rules out most days: one instrument's rate differs."""
    rates = dict(zip(market.quotes.instrument, market.quotes.rate.tolist(), strict=True))
    given = (one for one in stored["quotes"] if "rate" in one)
    if not any(abs(rates.get(one["instrument"], np.nan) - one["rate"]) > 0 for one in given):
        return True
    own, other = market.related.get("discount"), stored.get("related", {}).get("discount")
    return bool(own and other and _may_repeat(own, other))


def _repeated_count(market: MarketData, other: MarketData, methodology: Methodology) -> int:
    """The number of shared quotes, if all are equal. If not, that of the discount curve."""
    match = matching_rows(other, market, swaps=methodology.conventions.quote == "par")
    own, others = market.quotes.take(match >= 0), other.quotes.take(match[match >= 0])
    if len(own) >= _LEAST_IN_COMMON and _figures(own) == _figures(others):
        return len(own)
    if "discount" in market.related and "discount" in other.related:
        pair = market.related["discount"], other.related["discount"]
        return _repeated_count(*pair, methodology.related["discount"])
    return 0


def _figures(quotes: Quotes) -> list[float]:
    """Each quote's rate or, if it has none, its price."""
    prices = np.where(np.isnan(quotes.clean), quotes.dirty, quotes.clean)
    return list(np.where(np.isnan(quotes.rate), prices, quotes.rate))
