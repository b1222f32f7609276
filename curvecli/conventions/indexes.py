"""The rate indexes, each with the market's conventions for its swaps."""

from dataclasses import dataclass

from curvecli.conventions.currencies import PESOS


@dataclass(frozen=True, kw_only=True)
class RateIndex:
    """An index that floating legs pay. Lags are in business days."""

    name: str
    currency: str
    overnight: bool
    """Whether it compounds day by day, and is not fixed once for each period."""
    period_days: int
    day_count: str
    calendar: str
    start_lag: int
    """From a swap's trade to its start. A term rate is fixed as long before each period."""
    payment_lag: int
    """From the end of a period to its payment."""
    standard_curve: str
    """The shipped methodology that values its swaps."""


TIIE28 = RateIndex(
    name="TIIE28",
    currency=PESOS,
    overnight=False,
    period_days=28,
    day_count="act/360",
    calendar="mexico",
    start_lag=1,
    payment_lag=0,
    standard_curve="tiie-28-ois",
)
FTIIE = RateIndex(
    name="FTIIE",
    currency=PESOS,
    overnight=True,
    period_days=28,
    day_count="act/360",
    calendar="mexico",
    start_lag=2,
    payment_lag=2,
    standard_curve="ftiie",
)
INDEXES = {index.name: index for index in (TIIE28, FTIIE)}
