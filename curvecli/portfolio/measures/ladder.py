"""DV01 by quote: each position revalued along the Jacobian of its curves, in both directions."""

from dataclasses import dataclass

import numpy as np

from curvecli.calibration.jacobian import Jacobian, quote_jacobian
from curvecli.conventions.arrays import Floats, Ints
from curvecli.errors import prefix_errors
from curvecli.portfolio.factors import ZeroCurve
from curvecli.portfolio.market import Market
from curvecli.portfolio.position_values import PositionValues

_SMALLEST = 5e-7
"""A DV01 that prints as zero has no row."""

Quote = tuple[str, str]
"""A curve, and the name of one of its quotes."""


@dataclass(frozen=True, eq=False)
class Ladder:
    """The pesos that are lost when one quote rises a basis point, for each position and quote."""

    quotes: list[Quote]
    days: Floats
    """The term of each quote, in days."""
    position: Ints
    quote: Ints
    amount: Floats
    dv01: Floats
    """Each position's sum; NaN where its risk is not known."""

    @property
    def by_quote(self) -> Floats:
        """The portfolio's own ladder."""
        return np.bincount(self.quote, self.amount, len(self.quotes)).astype(np.float64)


def ladder_of(valued: PositionValues) -> Ladder:
    """A position on a curve that has no quotes to move has no DV01."""
    market, last_day = valued.market, valued.last_day
    jacobians = {}
    for name in valued.curve_names:
        if (curve := market.curves[name]).market:
            with prefix_errors(curve.location):
                jacobians[name] = quote_jacobian(curve, curve.market, curve.methodology, last_day)
    terms: dict[Quote, float] = {}
    effects = {
        factor: _effects(factor, jacobians[factor.name], market, terms)
        for factor in valued.zero_curves
        if factor.name in jacobians
    }
    order = {name: index for index, name in enumerate(market.curves)}
    quotes = sorted(terms, key=lambda one: (order.get(one[0], len(order)), one[0], terms[one]))

    dv01 = np.where(valued.has_risk, 0.0, np.nan)
    parts = [(np.empty(0, np.int64), np.empty(0, np.int64), np.empty(0))]
    for group in valued.groups_on_curves:
        if not all(factor in effects for factor in group.curves):
            dv01[group.rows] = np.nan
            continue
        own = [
            index
            for index, one in enumerate(quotes)
            if any(one in effects[factor] for factor in group.curves)
        ]
        still = np.zeros(last_day + 1)
        up = {
            factor: np.array([effects[factor].get(quotes[index], still) for index in own])
            for factor in group.curves
        }
        amounts = group.changes(market, {factor: -moves for factor, moves in up.items()})
        amounts -= group.changes(market, up)
        amounts = amounts.T / 2
        dv01[group.rows] = amounts.sum(axis=1)
        rows, columns = np.nonzero(np.abs(amounts) >= _SMALLEST)
        parts.append((group.rows[rows], np.array(own)[columns], amounts[rows, columns]))
    position, quote, amount = map(np.concatenate, zip(*parts, strict=True))
    rank = np.argsort(position, kind="stable")
    return Ladder(
        quotes=quotes,
        days=np.array([terms[one] for one in quotes]),
        position=position[rank],
        quote=quote[rank],
        amount=amount[rank],
        dv01=dv01,
    )


def _effects(
    factor: ZeroCurve, jacobian: Jacobian, market: Market, terms: dict[Quote, float]
) -> dict[Quote, Floats]:
    """How each quote moves ln D of that factor. `terms` collects the quotes' days."""
    sources = [] if factor.discounting else [(factor.name, jacobian, jacobian.logs)]
    if (other := jacobian.discount) and jacobian.through_discount is not None:
        logs = other.logs if factor.discounting else jacobian.through_discount
        sources.append((market.curves.discount_name(factor.name), other, logs))
    effects: dict[Quote, Floats] = {}
    for name, own, logs in sources:
        for quote, days, row in zip(own.quotes, own.days.tolist(), logs, strict=True):
            effects[name, quote], terms[name, quote] = effects.get((name, quote), 0) + row, days
    return effects
