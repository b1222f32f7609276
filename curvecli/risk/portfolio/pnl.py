"""P&L of an earlier valuation's positions: the change in their value, plus what they have paid.

`carry` moves the date, with each curve's zero rates by term and each spread held. It includes the
payments and the change in the UDI. `curves` then moves to today's curves, and `spread` is the rest.
"""

import datetime as dt
from dataclasses import dataclass, replace

import numpy as np

from curvecli.conventions.arrays import Flags, Floats, Ints, Texts
from curvecli.market_data.positions import Positions
from curvecli.messages.message import Message
from curvecli.messages.text import listed
from curvecli.methodology.loading import with_settings
from curvecli.risk.methods import CASH_FLOWS
from curvecli.risk.portfolio.bond_groups import bond_groups
from curvecli.risk.portfolio.bond_payments import bond_payments
from curvecli.risk.portfolio.market import Market
from curvecli.risk.portfolio.securities import MISSING, Securities
from curvecli.risk.portfolio.snapshot import Snapshot
from curvecli.risk.portfolio.valuation import FixingsOf, Valued, value_positions

_LAST_PRICE = 0.9
"""A bond that is listed on its last day above this share of its earlier price is being repaid."""


@dataclass(frozen=True)
class ProfitAndLoss:
    """An entry for each of the earlier positions; NaN for what cannot be told."""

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
    before: Snapshot, security: Ints, securities: Securities, market: Market, fixings: FixingsOf
) -> ProfitAndLoss:
    """`security` gives each earlier position's row among today's `securities`, or −1."""
    positions, days = before.positions, (market.date - before.date).days
    repaid = _repaid(before, security, securities, market.date)
    security = np.where(repaid, -1, security)
    today = value_positions(_on(positions, market), security, securities, market, fixings, -days)
    explained = (before.methods == CASH_FLOWS) & (today.methods == CASH_FLOWS)
    carried, moved = _staged_values(before, today, explained, securities, fixings)

    paid = bond_payments(before, days, security, securities)
    payments = np.where(positions.is_swap, today.payments, np.where(before.settled, 0, paid.amount))
    gain = np.where(repaid, 0, today.value) - before.value
    total = np.where(repaid & np.isnan(payments), np.nan, gain + np.nan_to_num(payments))
    carry = np.where(
        explained, carried - before.value + payments, np.where(repaid, total, 0 * total)
    )
    curves = np.where(explained, moved - carried, 0 * total)

    named = {
        "unknown-payments": ~positions.is_swap
        & np.isnan(payments)
        & ~np.isnan(total)
        & (before.methods != MISSING),
        "unknown-payments.principal": paid.doubted,
        "estimated-payments": paid.estimated,
        "partly-repaid": paid.partly_repaid,
        "no-pnl": np.isnan(total),
        "unexplained-pnl": ~np.isnan(total) & np.isnan(carry + curves),
    }
    messages = [one for one in today.messages if one.code in ("no-fixing", "fixing-far")]
    messages += [
        Message(key, names=listed(list(dict.fromkeys(positions.position[rows]))))
        for key, rows in named.items()
        if rows.any()
    ]
    return ProfitAndLoss(
        since=before.date,
        positions=positions,
        total=total,
        carry=carry,
        curves=curves,
        spread=total - carry - curves,
        payments=payments,
        messages=messages,
        fixed_indexes=today.fixed_indexes,
    )


def _repaid(before: Snapshot, security: Ints, securities: Securities, date: dt.date) -> Flags:
    """The bonds that have matured. One that the vendor goes on pricing has not been paid."""
    price, days = (
        np.append(figure, np.nan)[security] for figure in (securities.price, securities.quotes.days)
    )
    earlier = np.append(before.prices, np.nan)[before.security]
    gone = (security < 0) | ((days == 0) & (price > _LAST_PRICE * earlier))
    return np.asarray((before.matured(date) | before.settled) & gone)


def _on(positions: Positions, market: Market) -> Positions:
    """The positions, without the names of curves that this market lacks."""
    known = np.isin(positions.curve, list(market.curves))
    return replace(positions, curve=np.where(known, positions.curve, ""))


def _staged_values(
    before: Snapshot, today: Valued, explained: Flags, securities: Securities, fixings: FixingsOf
) -> tuple[Floats, Floats]:
    """Today's value of each `explained` position on the earlier curves, and then on today's."""
    positions = before.positions
    carried, moved = (
        np.full(len(positions), np.nan),
        np.where(positions.is_swap, today.value, np.nan),
    )
    rolled = Market(today.market.date, before.curves)
    if (swaps := explained & positions.is_swap).any():
        own = _on(positions.take(swaps), rolled)
        carried[swaps] = value_positions(
            own, today.security[swaps], securities, rolled, fixings
        ).value

    rows = np.flatnonzero(explained & ~positions.is_swap)
    earlier, current = _on_the_same_terms(before, rows, today.security, securities)
    then, now = _split_curves(before, rows, earlier, today.market)
    rows, then, now = (one[(then != "") & (now != "")] for one in (rows, then, now))
    # Each spread is found again, since an earlier release may have measured it on other curves.
    spreads, quantity = np.full(len(positions), np.nan), positions.quantity[rows]
    that_day = Market(before.date, before.curves)
    for one in bond_groups(rows, before.security[rows], quantity, then, earlier, that_day):
        spreads[one.group.rows] = one.spread
    for values, names, market in ((carried, then, rolled), (moved, now, today.market)):
        for one in bond_groups(
            rows, today.security[rows], quantity, names, current, market, spreads[rows]
        ):
            values[one.group.rows] = one.group.values(market)
    return carried, moved


def _on_the_same_terms(
    before: Snapshot, rows: Ints, security: Ints, securities: Securities
) -> tuple[Securities, Securities]:
    """The earlier securities and today's, with one reading of the contract of each of `rows`.

    The noise in an implied margin is no P&L, and nor is finding that a bond floats.
    """
    then, now = before.security[rows], security[rows]
    types, margins = before.quotes.type.copy(), np.nan_to_num(before.quotes.margin)
    retyped = types[then] != securities.quotes.type[now]
    margins[then[retyped]] = securities.quotes.margin[now[retyped]]
    types[then] = securities.quotes.type[now]
    held_margins = securities.quotes.margin.copy()
    held_margins[now] = margins[then]
    earlier = Securities.modelled(
        replace(before.quotes, type=types, margin=margins),
        before.prices,
        with_settings(securities.methodology, [("input.udi", before.udi)]),
    )
    return earlier, replace(securities, quotes=replace(securities.quotes, margin=held_margins))


def _split_curves(
    before: Snapshot, rows: Ints, earlier: Securities, today: Market
) -> tuple[Texts, Texts]:
    """For each bond, its earlier curve and today's of the same rates; blank where there is none.

    A spread means nothing on another curve. So a floater stays on its earlier curve, or is put on
    the nominal curve of both days if today lacks that one.
    """
    that_day, security = Market(before.date, before.curves), before.security[rows]
    kinds, named = earlier.market[security], _on(before.positions, that_day).curve[rows]
    own = that_day.curves_of(named, kinds, earlier.index[security])

    def pair(name: str, kind: str) -> tuple[str, str]:
        rates = before.curves[name].methodology.market if name else kind
        if name in today.curves and today.curves[name].methodology.market == rates:
            return name, name
        if today.curve_for(rates):
            return name, today.curve_for(rates)
        return that_day.curve_for(kind), today.curve_for(kind)

    keys = list(zip(own, kinds, strict=True))
    pairs = {key: pair(*key) for key in set(keys)}
    then, now = np.array([pairs[key] for key in keys], object).reshape(-1, 2).T
    return then, now
