"""The holdings that no file prices: those that have matured, and those that are unknown."""

import datetime as dt

import numpy as np

from curvecli.instruments.security_types import SECURITY_TYPES
from curvecli.market_data.tickers import family, key_maturity, key_type
from curvecli.messages.message import Message
from curvecli.messages.text import listed
from curvecli.portfolio.position_values import PositionValues
from curvecli.portfolio.previous import PreviousValuation
from curvecli.portfolio.products.bonds import HOLDINGS, due_by
from curvecli.securities.vendor_agreement import CASH_FLOWS

_JUST_MATURED = dt.timedelta(7)


def account_for_unpriced(
    valued: PositionValues, previous: PreviousValuation | None, has_prices: bool
) -> None:
    """Names each such holding. One that is known to have matured is worth 0."""
    positions, market = valued.positions, valued.market
    unknown = positions.product == HOLDINGS.name
    unknown &= market.securities.rows_of(positions.instrument) < 0
    if not unknown.any():
        return
    names = np.array([name.upper() for name in positions.instrument], object)
    repaid = previous.positions.instrument[due_by(previous, market.date)] if previous else ()
    matured = {
        "repaid": {name.upper() for name in repaid},
        "matured.holdings": {
            name for name in set(names[unknown]) if _is_just_due(name, market.date)
        },
    }
    for key, own in matured.items():
        rows = unknown & np.array([name in own for name in names], bool)
        valued.methods[rows], valued.has_risk[rows] = CASH_FLOWS, True
        valued.price[rows] = valued.value[rows] = valued.spread_dv01[rows] = 0
        valued.flag(key, rows)
        unknown &= ~rows
    if missing := list(dict.fromkeys(positions.instrument[unknown])):
        key = "unknown-holding" if has_prices else "unknown-holding.no-prices"
        valued.messages.append(Message(key, names=listed(missing, 12)))


def _is_just_due(name: str, date: dt.date) -> bool:
    """The series of government paper is its maturity. An older one is likelier to be mistyped."""
    maturity = key_maturity(name) if family(key_type(name)) in SECURITY_TYPES else None
    return maturity is not None and date - _JUST_MATURED < maturity <= date
