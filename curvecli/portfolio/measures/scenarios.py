"""Scenarios by full revaluation: quotes and the funding rate move, and the curves are rebuilt."""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from curvecli.calibration.jacobian import moved_market, rebuilt, unrounded
from curvecli.conventions.arrays import Floats
from curvecli.curves.curve import Curve
from curvecli.errors import InputError, prefix_errors
from curvecli.market_data.market_data import MarketData
from curvecli.messages.language import Text
from curvecli.messages.message import Message
from curvecli.messages.text import listed, quoted
from curvecli.methodology.scenario_file import EVERY_CURVE, Scenario
from curvecli.portfolio.market import Market
from curvecli.portfolio.position_values import PositionValues

_MOST_CHANGES = 10_000_000


def scenario_changes(
    valued: PositionValues, scenarios: Sequence[Scenario]
) -> tuple[Floats, list[Message]]:
    """Each position's change in value, a row a scenario; NaN where its risk is not known."""
    if len(scenarios) * len(valued.positions) > _MOST_CHANGES:
        raise InputError(
            Text(
                "scenarios times positions is past the limit of {limit:,}",
                limit=_MOST_CHANGES,
            )
        )
    market, days = valued.market, np.arange(valued.last_day + 1.0)
    names = [name for name in valued.curve_names if market.curves[name].market]
    messages = _unused_curves(market, names, scenarios)
    messages += [warning for scenario in scenarios for warning in scenario.warnings]
    base = {name: _moved_curve(market, name, Scenario.parallel(0)) for name in names}
    factors = [factor for factor in valued.zero_curves if factor.name in names]
    changes = np.tile(np.where(valued.has_risk, 0.0, np.nan), (len(scenarios), 1))
    for row, scenario in zip(changes, scenarios, strict=True):
        moved = {name: _moved_curve(market, name, scenario) for name in names}
        moves = {
            factor: (
                factor.within(moved[factor.name]).log_discount(days)
                - factor.within(base[factor.name]).log_discount(days)
            )[None]
            for factor in factors
        }
        for group in valued.groups_on_curves:
            if not all(factor in moves for factor in group.curves):
                row[group.rows] = np.nan
            elif np.isfinite(own := group.changes(market, moves)[0]).all():
                row[group.rows] = own
            else:
                raise InputError(
                    Text(
                        "the scenario {name} leaves a term with no discount factor",
                        name=scenario.name,
                    )
                )
    return changes, messages


def _moved_curve(market: Market, name: str, scenario: Scenario) -> Curve:
    curve = market.curves[name]

    def moved(quotes: MarketData, own: str) -> MarketData:
        days, year_days = np.append(1, quotes.quotes.days), curve.methodology.input.year_days
        points = scenario.points(own, days, year_days)
        return moved_market(quotes, points[1:], float(points[0]))

    assert curve.market
    quotes = moved(curve.market, name)
    if curve.discounted_on:
        discount = moved(quotes.related["discount"], market.curves.discount_name(name))
        quotes = replace(quotes, related={**quotes.related, "discount": discount})
    with prefix_errors(Text("the scenario {name}: {curve}", name=scenario.name, curve=name)):
        return rebuilt([quotes], unrounded(curve.methodology))[0]


def _unused_curves(market: Market, used: list[str], scenarios: Sequence[Scenario]) -> list[Message]:
    """A scenario that moves `bonos-m` does nothing to bonds that are valued on `bonos-zero`."""

    def with_discounts(names: list[str]) -> list[str]:
        return names + [
            market.curves.discount_name(one) for one in names if market.curves[one].discounted_on
        ]

    known, used, messages = with_discounts(list(market.curves)), with_discounts(used), []
    for scenario in scenarios:
        for name in scenario.moves.keys() - {EVERY_CURVE}:
            if name not in known:
                raise InputError(
                    Text(
                        "the scenario {name} moves {curve}, which is no curve here",
                        name=scenario.name,
                        curve=quoted(name),
                    ),
                    Text("The curves are {curves}", curves=listed(list(dict.fromkeys(known)), 12)),
                )
        if idle := sorted(scenario.moves.keys() - {EVERY_CURVE, *used}):
            messages.append(Message("idle-curve", scenario=scenario.name, names=listed(idle)))
    return messages
