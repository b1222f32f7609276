"""P&L of an earlier valuation's positions: the change in their value, plus what they have paid.

`carry` moves the date, with each curve's zero rates by term and each spread held. It includes the
payments and the change in the UDI. `curves` then moves to today's curves, and `spread` is the rest.
"""

import datetime as dt
from collections.abc import Mapping
from dataclasses import replace

import numpy as np

from curvecli.calibration.quoted_bonds import bond_terms
from curvecli.calibration.sourced_curve import SourcedCurve
from curvecli.conventions.arrays import Dates, Flags, Floats, Ints, Texts
from curvecli.instruments.bond_cashflows import bond_cashflows
from curvecli.instruments.security_types import COMPOUNDED, in_udis
from curvecli.market_data.positions import Positions
from curvecli.market_data.quotes import Quotes
from curvecli.messages.message import Message
from curvecli.messages.text import listed
from curvecli.methodology.schema import Methodology
from curvecli.pricing.projection import at_reference_rates
from curvecli.record import record
from curvecli.risk.methods import CASH_FLOWS
from curvecli.risk.portfolio.market import Market
from curvecli.risk.portfolio.securities import MISSING, Securities
from curvecli.risk.portfolio.valuation import FixingsOf, value_positions


@record
class Snapshot:
    """What a valuation leaves for a later one: its positions, their securities and its curves."""

    date: dt.date
    positions: Positions
    methods: Texts
    value: Floats
    spread: Floats
    security: Ints
    quotes: Quotes
    curves: Mapping[str, SourcedCurve]

    def matured(self, date: dt.date) -> Flags:
        """Which of its securities have been repaid by that date."""
        maturities: Dates = self.quotes.date + np.nan_to_num(self.quotes.days).astype(
            "timedelta64[D]"
        )
        return np.asarray((self.quotes.days > 0) & (maturities <= np.datetime64(date)))


@record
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


def profit_and_loss(
    before: Snapshot, security: Ints, securities: Securities, market: Market, fixings: FixingsOf
) -> ProfitAndLoss:
    """`security` gives each earlier position's row among today's `securities`."""
    positions, since = before.positions, (before.date - market.date).days
    was_bond, had = before.security >= 0, before.security[before.security >= 0]
    repaid = np.zeros(len(positions), bool)
    repaid[was_bond] = before.matured(market.date)[had]
    security = np.where(repaid, -1, security)
    today = value_positions(positions, security, securities, market, fixings, since=since)

    # A margin is part of the contract, so the noise in an implied one is no carry.
    margins, both = (
        securities.quotes.margin.copy(),
        was_bond & (security >= 0) & (before.methods == CASH_FLOWS),
    )
    margins[security[both]] = before.quotes.margin[before.security[both]]
    held = replace(securities, quotes=replace(securities.quotes, margin=margins))
    explained = (before.methods == CASH_FLOWS) & (today.methods == CASH_FLOWS)
    stages = []
    for curves in (Market(market.date, before.curves), market):
        staged = value_positions(
            positions, np.where(explained, security, -1), held, curves, fixings, before.spread
        )
        stages.append(np.where(staged.has_risk, staged.value, np.nan))

    payments, estimated = _bond_payments(before, -since, securities.methodology)
    payments = np.where(positions.is_swap, today.payments, payments)
    gain = np.where(repaid, 0, today.value) - before.value
    total = np.where(repaid & np.isnan(payments), np.nan, gain + np.nan_to_num(payments))
    carry = np.where(
        explained, stages[0] - before.value + payments, np.where(repaid, total, 0 * total)
    )
    curves_part = np.where(explained, stages[1] - stages[0], 0 * total)

    named = {
        "unknown-payments": ~positions.is_swap
        & np.isnan(payments)
        & ~np.isnan(total)
        & (before.methods != MISSING),
        "estimated-payments": estimated,
        "no-pnl": np.isnan(total),
        "unexplained-pnl": ~np.isnan(total) & np.isnan(carry + curves_part),
    }
    messages = [one for one in today.messages if one.code in ("no-fixing", "fixing-far")]
    for key, rows in named.items():
        if rows.any():
            messages.append(
                Message(key, names=listed(list(dict.fromkeys(positions.position[rows]))))
            )
    rest = total - carry - curves_part
    return ProfitAndLoss(
        before.date, positions, total, carry, curves_part, rest, payments, messages
    )


def _bond_payments(before: Snapshot, days: int, methodology: Methodology) -> tuple[Floats, Flags]:
    """What each bond has paid in that many days, and whether any of it rests on an assumed rate.

    Paper in UDIs pays at today's UDI, and a floater's index stays at its earlier reference rate.
    """
    payments, estimated = (
        np.full(len(before.positions), np.nan),
        np.zeros(len(before.positions), bool),
    )
    if not (rows := (before.security >= 0) & (before.methods == CASH_FLOWS)).any():
        return payments, estimated
    held, security = np.unique(before.security[rows], return_inverse=True)
    quotes = before.quotes.take(held)
    terms = bond_terms(quotes, methodology)
    flows = bond_cashflows(terms, methodology.conventions.business_days)
    paid = flows.days <= days
    amounts = flows.total(at_reference_rates(flows, terms).amount * paid)
    real = in_udis(quotes.type)
    floating = np.zeros(len(paid)) if flows.floating is None else flows.floating * paid
    # The overnight rate of the earlier day itself is the one that its vector gave.
    unsure = (floating != 0) & (
        (flows.days > 1) | ~np.isin(terms.kind, COMPOUNDED)[flows.instrument]
    )
    unsure |= real[flows.instrument] & (flows.days < days)
    amounts[real & (amounts != 0) & (methodology.input.udi is None)] = np.nan
    payments[rows] = amounts[security] * before.positions.quantity[rows]
    estimated[rows] = (flows.total(unsure.astype(np.float64)) > 0)[security]
    return payments, estimated
