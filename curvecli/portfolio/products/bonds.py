"""Bonds, and whatever else a vendor prices by the title. Each is worth the vendor's price.

A bond stands on one curve at the spread that gives that price, and keeps the spread when the curve
moves. That curve both projects and discounts a floater, so its spread is over its own index.
"""

import datetime as dt
from dataclasses import dataclass, replace
from functools import partial
from typing import NamedTuple

import numpy as np

from curvecli.conventions.arrays import Dates, Flags, Floats, Ints, Texts
from curvecli.curves.curve_set import CurveSet
from curvecli.instruments.cashflows import Cashflows
from curvecli.messages.message import Message
from curvecli.methodology.curve_kind import SWAP_KINDS, CurveKind
from curvecli.portfolio.factors import ExchangeRate, Prices, Spreads, ZeroCurve
from curvecli.portfolio.groups import PositionGroup
from curvecli.portfolio.market import Market
from curvecli.portfolio.position_values import PositionValues
from curvecli.portfolio.positions import Positions, ProductTerms
from curvecli.portfolio.previous import PreviousValuation
from curvecli.portfolio.product import Product, Revaluation
from curvecli.pricing.duration import BASIS_POINT
from curvecli.pricing.present_value import present_values
from curvecli.pricing.projection import projected
from curvecli.pricing.z_spread import solve_spread, zero_rates
from curvecli.securities.held import MISSING
from curvecli.securities.payments import falls_due, has_been_repaid, payments_since
from curvecli.securities.same_terms import on_the_same_terms
from curvecli.securities.vendor_agreement import CASH_FLOWS, DURATION, PRICE_ONLY


@dataclass(frozen=True, eq=False, kw_only=True)
class Holdings(ProductTerms):
    """A holding's contract is its security's. Its file may state a part of that, as a check."""

    maturity: Dates


def value_holdings(positions: Positions, market: Market) -> PositionValues:
    """A holding that no file prices is left unknown."""
    valued, securities = PositionValues.unknown(positions, market), market.securities
    security = securities.rows_of(positions.instrument)
    valued.methods = np.append(securities.methods, MISSING)[security]
    valued.price = np.append(securities.price, np.nan)[security]
    valued.value, valued.has_spread[:] = valued.price * positions.quantity, True

    plain = valued.methods == PRICE_ONLY
    valued.has_risk[plain], valued.spread_dv01[plain] = True, 0
    for currency in sorted(set(securities.currency[security[plain]])):
        rows = np.flatnonzero(plain & (securities.currency[security] == currency))
        valued.groups.append(_price_group(positions, rows, security[rows], market))

    has_rates = np.isin(valued.methods, (CASH_FLOWS, DURATION))
    valued.curves[has_rates], valued.messages = _curves(positions.take(has_rates), market)
    _add_spreads(valued, security)
    by_vendor = valued.methods == DURATION
    duration = securities.stand_ins.duration[security[by_vendor]]
    valued.spread_dv01[by_vendor] = valued.value[by_vendor] * duration * BASIS_POINT

    rows = np.flatnonzero(~np.isnan(valued.spread) & (positions.curve == ""))
    indexes = securities.index[security[rows]]
    for index in sorted(set(indexes) - {""}):
        if not market.curves.name_for(SWAP_KINDS[index]):
            valued.flag("no-index-curve", rows[indexes == index], index=index)
    return valued


def _curves(positions: Positions, market: Market) -> tuple[Texts, list[Message]]:
    securities, rows = market.securities, market.securities.rows_of(positions.instrument)
    return market.curves.choose(
        positions, securities.currency[rows], securities.index[rows], needs_index=False
    )


def _price_group(positions: Positions, rows: Ints, security: Ints, today: Market) -> PositionGroup:
    """Securities of one currency that have no rate risk."""
    held, instrument = np.unique(security, return_inverse=True)
    currency = today.securities.currency[held[0]]
    own_prices = today.securities.price[held] / today.exchange_rate(currency)

    def prices(market: Market) -> Floats:
        growth = np.exp(market.security_moves(Prices(), held))
        return own_prices * growth * market.exchange_rate(currency)

    return PositionGroup(
        rows=rows,
        instrument=instrument,
        quantity=positions.quantity[rows],
        factors=(Prices(), ExchangeRate(currency)),
        prices=prices,
        size=len(held),
    )


def _add_spreads(valued: PositionValues, security: Ints) -> None:
    """Puts each holding on its curve, and finds what one more basis point of spread costs."""
    market, quantity = valued.market, valued.positions.quantity
    valued.spread, groups = _on_curves(security, quantity, valued.curves, market)
    if (unsolved := np.isnan(valued.spread) & (valued.curves != "")).any():
        valued.flag("no-spread", unsolved)
        groups = _on_curves(security, quantity, np.where(unsolved, "", valued.curves), market)[1]
    both_ways = np.outer([-BASIS_POINT, BASIS_POINT], np.ones(len(market.securities.price)))
    for group in groups:
        down, up = group.changes(market, {Spreads(): both_ways})
        valued.spread_dv01[group.rows], valued.has_risk[group.rows] = (down - up) / 2, True
    valued.groups += groups


def _on_curves(
    security: Ints, quantity: Floats, curves: Texts, market: Market, spreads: Floats | None = None
) -> tuple[Floats, list[PositionGroup]]:
    """Each holding's spread as a decimal, and a group for each curve that is named.

    The spreads are those that the prices give, unless `spreads` are given.
    """
    found, groups, securities = np.full(len(security), np.nan), [], market.securities
    for name in sorted(set(curves) - {""}):
        rows = np.flatnonzero(curves == name)
        held, first, instrument = np.unique(security[rows], return_index=True, return_inverse=True)
        currency = securities.currency[held[0]]
        own_prices = securities.price[held] / market.exchange_rate(currency)
        flows = securities.cashflows(held, own_prices)
        last_day = int(max(flows.days.max(), 0 if flows.end is None else flows.end.max()))
        bonds = _Bonds(held, flows, ZeroCurve(name), currency, last_day)
        spread = bonds.spreads(own_prices, market) if spreads is None else spreads[rows][first]
        found[rows] = spread[instrument]
        groups.append(
            PositionGroup(
                rows=rows,
                instrument=instrument,
                quantity=quantity[rows],
                factors=(bonds.curve, Spreads(), ExchangeRate(currency)),
                prices=partial(bonds.prices, spread),
                size=len(flows.days),
                last_day=last_day,
            )
        )
    return found, groups


class _Bonds(NamedTuple):
    """Distinct securities on one curve, with their cash flows in its currency."""

    rows: Ints
    flows: Cashflows
    curve: ZeroCurve
    currency: str
    last_day: int

    def spreads(self, own_prices: Floats, market: Market) -> Floats:
        return solve_spread(*self._flows_and_rates(market), own_prices)

    def prices(self, spreads: Floats, market: Market) -> Floats:
        flows, rates = self._flows_and_rates(market)
        spreads = spreads + market.security_moves(Spreads(), self.rows)
        own_prices = flows.total(present_values(flows, rates + spreads[..., flows.instrument]))
        return own_prices * market.exchange_rate(self.currency)

    def _flows_and_rates(self, market: Market) -> tuple[Cashflows, Floats]:
        discounts = market.discounts(self.curve, self.last_day)
        curves = CurveSet(discounts, discounts)
        return projected(self.flows, curves), zero_rates(self.flows, curves)


def due_by(previous: PreviousValuation, date: dt.date) -> Flags:
    """Which of its positions are holdings that fall due up to that date, or had been repaid."""
    earlier, is_holding = previous.market.securities, previous.positions.product == HOLDINGS.name
    security = earlier.rows_of(previous.positions.instrument)
    due = falls_due(earlier, security, (date - previous.date).days)
    return np.asarray(is_holding & (_was_repaid(previous, security) | due))


def _was_repaid(previous: PreviousValuation, security: Ints) -> Flags:
    """The holdings that were already worth 0, with no row in their day's vector."""
    return np.asarray((security < 0) & (previous.value == 0))


def revalue_holdings(previous: PreviousValuation, market: Market) -> Revaluation:
    """A holding pays its coupons, and its principal early or at maturity."""
    positions, earlier = previous.positions, previous.market.securities
    today = value_holdings(previous.positions_on(market), market)
    security, days = earlier.rows_of(positions.instrument), (market.date - previous.date).days
    listed_then, was_repaid = security >= 0, _was_repaid(previous, security)
    ended = was_repaid & (today.methods == MISSING)
    ended[listed_then] = has_been_repaid(earlier, security[listed_then], market.securities, days)

    payments, messages = np.where(was_repaid, 0, np.nan), []
    if len(rows := np.flatnonzero(listed_then & (previous.methods == CASH_FLOWS))):
        held, own = np.unique(security[rows], return_inverse=True)
        paid = payments_since(earlier, held, market.securities, days)
        payments[rows] = paid.amount[own] * positions.quantity[rows]
        messages += positions.messages("unknown-payments.principal", rows[paid.doubted[own]])
        messages += positions.messages("estimated-payments", rows[paid.estimated[own]])
        messages += positions.messages("partly-repaid", rows[paid.partly_repaid[own]])
    unknown = np.isnan(payments) & ~ended & ~np.isnan(today.value - previous.value)

    explained = (previous.methods == CASH_FLOWS) & (today.methods == CASH_FLOWS) & ~ended
    staged = np.full((2, len(positions)), np.nan)
    if (known := explained & listed_then).any():
        staged[:, known] = _at_earlier_spreads(previous.take(known), market)
    return Revaluation(
        value=np.where(ended, 0, today.value),
        payments=payments,
        ended=ended,
        explained=explained,
        on_earlier_curves=staged[0],
        on_todays_curves=staged[1],
        messages=positions.messages("unknown-payments", unknown) + messages,
    )


def _at_earlier_spreads(previous: PreviousValuation, today: Market) -> Floats:
    """Today's value of each holding: a row on the earlier curves, and a row on today's."""
    positions, that_day = previous.positions, previous.market
    then, now = (one.securities.rows_of(positions.instrument) for one in (that_day, today))
    earlier, current = on_the_same_terms(that_day.securities, then, today.securities, now)
    that_day, today = replace(that_day, securities=earlier), replace(today, securities=current)
    old_curves, new_curves = _paired_curves(previous.positions_on(that_day), that_day, today)
    # Each spread is found again, since an earlier release may have measured it on other curves.
    spreads = _on_curves(then, positions.quantity, old_curves, that_day)[0]
    values = np.full((2, len(positions)), np.nan)
    stages = (old_curves, today.with_curves(that_day.curves)), (new_curves, today)
    for own, (curves, market) in zip(values, stages, strict=True):
        for group in _on_curves(now, positions.quantity, curves, market, spreads)[1]:
            own[group.rows] = group.values(market)
    return values


def _paired_curves(positions: Positions, that_day: Market, today: Market) -> tuple[Texts, Texts]:
    """For each bond, its earlier curve and today's of the same rates; blanks where either lacks.

    A spread means nothing on another curve. So a floater stays on its earlier curve, or is put on
    its currency's curve of both days if today lacks that one.
    """
    old, new = that_day.curves, today.curves

    def pair(name: str, currency: str) -> tuple[str, str]:
        kind = old[name].methodology.kind if name else CurveKind(currency)
        if name in new and new[name].methodology.kind == kind:
            return name, name
        found = name, new.name_for(kind)
        if not found[1]:
            found = old.name_for(CurveKind(currency)), new.name_for(CurveKind(currency))
        return found if all(found) else ("", "")

    currencies = that_day.securities.currency[that_day.securities.rows_of(positions.instrument)]
    keys = list(zip(_curves(positions, that_day)[0], currencies, strict=True))
    pairs = {key: pair(*key) for key in set(keys)}
    then, now = np.array([pairs[key] for key in keys], object).T
    return then, now


HOLDINGS = Product(name="bond", terms=Holdings, value=value_holdings, revalue=revalue_holdings)
