"""P&L of an earlier valuation's positions: the change in their value, plus what they have paid.

`carry` moves the date, with each curve's zero rates by term and each spread held. It includes the
payments and the exchange rates. `curves` then moves to today's curves, and `spread` is the rest.
"""

import datetime as dt
from collections.abc import Iterable
from dataclasses import dataclass

import numpy as np

from curvecli.conventions.arrays import Floats
from curvecli.messages.message import Message
from curvecli.portfolio.market import Market
from curvecli.portfolio.positions import Positions
from curvecli.portfolio.previous import PreviousValuation
from curvecli.portfolio.product import Product, Revaluation


@dataclass(frozen=True, eq=False, kw_only=True)
class ProfitAndLoss:
    """In pesos, for each of the earlier positions; NaN for what cannot be told."""

    since: dt.date
    positions: Positions
    total: Floats
    carry: Floats
    curves: Floats
    spread: Floats
    payments: Floats
    messages: list[Message]
    fixed_indexes: set[str]
    """The indexes of which any fixing was used."""


def profit_and_loss(
    previous: PreviousValuation, market: Market, products: Iterable[Product]
) -> ProfitAndLoss:
    """Each of the `products` revalues its own positions on today's market."""
    positions, messages, fixed_indexes = previous.positions, [], set[str]()
    total, carry, curves, payments = (np.full(len(positions), np.nan) for _ in range(4))
    for product in products:
        if (rows := positions.product == product.name).any():
            today = product.revalue(previous.take(rows), market)
            total[rows], carry[rows], curves[rows] = _parts(previous.value[rows], today)
            payments[rows] = today.payments
            messages += today.messages
            fixed_indexes |= today.fixed_indexes
    messages += positions.messages("no-pnl", np.isnan(total))
    messages += positions.messages("unexplained-pnl", ~np.isnan(total) & np.isnan(carry + curves))
    return ProfitAndLoss(
        since=previous.date,
        positions=positions,
        total=total,
        carry=carry,
        curves=curves,
        spread=total - carry - curves,
        payments=payments,
        messages=messages,
        fixed_indexes=fixed_indexes,
    )


def _parts(before: Floats, today: Revaluation) -> tuple[Floats, Floats, Floats]:
    """The total, the carry and the curves' part. All that a repaid position earned is carry."""
    total = (
        today.value - before + np.where(today.ended, today.payments, np.nan_to_num(today.payments))
    )
    carry = np.where(
        today.explained,
        today.on_earlier_curves - before + today.payments,
        np.where(today.ended, total, 0 * total),
    )
    moved = today.on_todays_curves - today.on_earlier_curves
    return total, carry, np.where(today.explained, moved, 0 * total)
