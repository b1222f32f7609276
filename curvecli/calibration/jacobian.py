"""How a curve's discount factors move with each quote that it was built from.

A bootstrap solves R(x, q, d) = 0 for its pillars x, given its quotes q and its discount curve d. So
dx = −(∂R/∂x)⁻¹·(∂R/∂q·dq + ∂R/∂d·dd), and no curve is built again. Any other curve is.
"""

from collections.abc import Callable
from dataclasses import dataclass, replace

import numpy as np

from curvecli.calibration.bond_discounts import with_bond_discounts
from curvecli.calibration.bootstrap import bootstrap_problem
from curvecli.calibration.calibrate import curves_of
from curvecli.conventions.arrays import Floats
from curvecli.curves.curve import Curve
from curvecli.curves.curve_set import DailyDiscounts
from curvecli.curves.discounts import Pillars
from curvecli.errors import InputError
from curvecli.market_data.market_data import MarketData, shifted
from curvecli.messages.language import Text
from curvecli.methodology.loading import with_settings
from curvecli.methodology.schema import Methodology

FUNDING = "funding"
"""What the funding rate is called among a curve's quotes."""

_STEP = 1e-6
_ONE_BP = 0.01


@dataclass(frozen=True, eq=False)
class Jacobian:
    """The change in ln D on each day from day 0, for a rise of one basis point in each quote."""

    quotes: list[str]
    days: Floats
    """The term of each quote."""
    logs: Floats
    """A row a quote."""
    discount: "Jacobian | None" = None
    """That of the curve which discounts this one's swaps."""
    through_discount: Floats | None = None
    """A row for each of that curve's quotes: how this one moves with it."""


def quote_jacobian(
    curve: Curve, market: MarketData, methodology: Methodology, last_day: int
) -> Jacobian:
    """For the days up to `last_day`, which must reach the curve's own last pillar."""
    days, methodology = np.arange(last_day + 1.0), unrounded(methodology)
    if not (method := methodology.bootstrap):
        return _by_rebuilding(market, methodology, days)
    assert isinstance(curve.discounts, Pillars)
    problem, logs = (
        bootstrap_problem(market, methodology, method),
        np.array(curve.discounts.log_discounts),
    )
    discounting = [curve.discounted_on] if curve.discounted_on else []
    equations = replace(problem.equations, discounting=discounting)

    def with_quotes(points: float) -> Floats:
        moved = bootstrap_problem(moved_market(market, points, points), methodology, method)
        return replace(moved.equations, discounting=discounting).residuals(logs)

    by_pillar = _slope(lambda step: equations.residuals(logs + step * np.eye(len(logs)))).T
    # Each equation holds its own quote alone, so one shift of them all gives the diagonal.
    pushes = np.diag(_slope(lambda step: with_quotes(100 * step)) / 1e4)
    discount = None
    if other := curve.discounted_on:
        settings = methodology.related["discount"]
        discount = quote_jacobian(other, market.of_role("discount"), settings, last_day)
        base, rows = other.log_discount(days), discount.logs

        def with_discounts(step: float) -> Floats:
            moved = DailyDiscounts(base + 1e4 * step * rows)
            return replace(equations, discounting=[moved]).residuals(logs)

        pushes = np.vstack([pushes, _slope(with_discounts) / 1e4])
    pillars = -np.linalg.solve(by_pillar, pushes.T).T
    bind = curve.discounts.interpolation.bind
    moves = _slope(lambda step: bind(equations.pillars, logs + 1e4 * step * pillars)(days)) / 1e4
    names, terms = market.quotes.instrument[problem.rows].tolist(), market.quotes.days[problem.rows]
    if problem.deposits[0]:
        names[0], terms[0] = FUNDING, 1
    own, through = moves[: len(logs)], moves[len(logs) :] if discount else None
    return Jacobian(names, terms, own, discount, through)


def _slope(function: Callable[[float], Floats]) -> Floats:
    return (function(_STEP) - function(-_STEP)) / (2 * _STEP)


def _by_rebuilding(market: MarketData, methodology: Methodology, days: Floats) -> Jacobian:
    """Quotes at one term, which an interpolation needs to be equal, move together."""
    quotes = market.quotes
    apart = methodology.fit is not None
    rows = np.arange(len(quotes)) if apart else np.unique(quotes.days, return_index=True)[1]
    moves = [
        (np.arange(len(quotes)) == row if apart else quotes.days == quotes.days[row], 0)
        for row in rows
    ]
    names, terms = quotes.instrument[rows].tolist(), quotes.days[rows]
    if methodology.uses_funding and market.funding_rate() is not None:
        moves, names, terms = [(0 * moves[0][0], 1), *moves], [FUNDING, *names], np.append(1, terms)
    versions = [
        moved_market(market, sign * own, sign * funding)
        for sign in (_ONE_BP, -_ONE_BP)
        for own, funding in moves
    ]
    up, down = np.split(
        np.array([one.log_discount(days) for one in rebuilt(versions, methodology)]), 2
    )
    return Jacobian(names, terms, (up - down) / 2)


def unrounded(methodology: Methodology) -> Methodology:
    """Truncating day 1 would blur a small shift."""
    if methodology.first_node.decimals is None:
        return methodology
    return with_settings(methodology, [("first_node.decimals", None)])


def moved_market(market: MarketData, points: Floats | float, funding: float) -> MarketData:
    """The market with its own quotes and its funding rate moved, in percentage points."""
    return replace(shifted(market, points), funding=market.funding + funding)


def rebuilt(versions: list[MarketData], methodology: Methodology) -> list[Curve]:
    """The curve of each version of one date's market, with its discount factors."""
    curves = []
    for market, curve in zip(versions, curves_of(versions, methodology), strict=True):
        if curve is None:
            raise InputError(Text("its quotes give no curve once they move"))
        curves.append(with_bond_discounts(curve, market, methodology))
    return curves
