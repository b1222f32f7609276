"""Bonds on a curve, each at the spread that gives its price, which is held when curves move."""

from dataclasses import dataclass
from functools import partial

import numpy as np

from curvecli.conventions.arrays import Floats, Ints, Texts
from curvecli.curves.curve_set import CurveSet
from curvecli.instruments.cashflows import Cashflows
from curvecli.pricing.duration import BASIS_POINT
from curvecli.pricing.present_value import present_values
from curvecli.pricing.projection import projected
from curvecli.pricing.z_spread import solve_spread, zero_rates
from curvecli.risk.portfolio.market import CurveUse, Group, Market
from curvecli.risk.portfolio.securities import Securities


@dataclass(frozen=True)
class BondGroup:
    """A group, with each position's spread as a decimal and what one more basis point costs."""

    group: Group
    spread: Floats
    spread_dv01: Floats


def bond_groups(
    rows: Ints,
    security: Ints,
    quantity: Floats,
    curves: Texts,
    securities: Securities,
    market: Market,
    spreads: Floats | None = None,
) -> list[BondGroup]:
    """The positions in `rows`, each with its security and the name of its curve.

    That one curve both projects and discounts a floater, so its spread is over its own index. With
    `spreads`, the bonds take those and not the ones that their prices give.
    """
    groups = []
    for name in sorted(set(curves)):
        own = curves == name
        held, first, instrument = np.unique(security[own], return_index=True, return_inverse=True)
        flows, spread = securities.cashflows(held), np.zeros(len(held))
        uses = CurveUse(name), CurveUse(name)
        last_day = int(max(flows.days.max(), 0 if flows.end is None else flows.end.max()))
        prices = partial(_prices, flows, spread)
        group = Group(
            rows[own], instrument, quantity[own], *uses, prices, len(flows.days), last_day
        )
        today = group.curve_set(market)
        if spreads is None:
            spread[:] = solve_spread(
                projected(flows, today), zero_rates(flows, today), securities.price[held]
            )
        else:
            spread[:] = spreads[own][first]
        down, up = (_prices(flows, spread + move, today) for move in (-BASIS_POINT, BASIS_POINT))
        groups.append(
            BondGroup(group, spread[instrument], (down - up)[instrument] / 2 * quantity[own])
        )
    return groups


def _prices(flows: Cashflows, spread: Floats, curves: CurveSet) -> Floats:
    rates = zero_rates(flows, curves) + spread[flows.instrument]
    return flows.total(present_values(projected(flows, curves), rates))
