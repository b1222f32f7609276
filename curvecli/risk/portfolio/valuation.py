"""Each position's value, and the groups through which it is revalued."""

from collections.abc import Callable, Iterable
from dataclasses import dataclass, field

import numpy as np

from curvecli.calibration.checks.curve import past_quotes_warnings
from curvecli.calibration.sourced_curve import SourcedCurve
from curvecli.conventions.arrays import Flags, Floats, Ints, Texts
from curvecli.conventions.tenors import SWAP_PERIOD_DAYS
from curvecli.errors import InputError
from curvecli.market_data.fixings import Fixings
from curvecli.market_data.positions import Positions
from curvecli.market_data.rate_units import FAR_FROM_PAR
from curvecli.messages.language import Text
from curvecli.messages.message import Message
from curvecli.messages.text import listed, quoted
from curvecli.pricing.duration import BASIS_POINT
from curvecli.risk.methods import CASH_FLOWS, DURATION, PRICE_ONLY
from curvecli.risk.portfolio.bond_groups import BondGroup, bond_groups
from curvecli.risk.portfolio.market import CurveUse, Group, Market
from curvecli.risk.portfolio.securities import MISSING, Securities
from curvecli.risk.portfolio.swap_book import SwapBook, swap_book

FixingsOf = Callable[[SourcedCurve], Fixings]
"""The fixings of a curve's index."""


@dataclass
class Valued:
    """One entry a position. What does not apply to it, or is not known, is NaN."""

    positions: Positions
    market: Market
    security: Ints
    """Its row among the securities; −1 for a swap, or for a holding that no file prices."""
    methods: Texts
    curves: Texts
    price: Floats
    value: Floats
    spread: Floats
    """As a decimal. For a row marked `duration` it is that of the bond which stands for it."""
    spread_dv01: Floats
    par_rate: Floats
    payments: Floats
    """What a swap has paid its holder since the day that was asked for."""
    has_risk: Flags
    """Whether its rate risk is known, though that may be none."""
    groups: list[Group] = field(default_factory=list)
    messages: list[Message] = field(default_factory=list)
    fixed_indexes: set[str] = field(default_factory=set)
    """The indexes of which any fixing was used."""

    @property
    def last_day(self) -> int:
        """The longest term that any curve is read at, or has a node at."""
        curves = [use.of(self.market.curves[use.name]) for use in self.uses]
        curves += [one.discounted_on for one in curves if one.discounted_on]
        pillars = (curve.quoted_nodes[-1].days + 1 for curve in curves)
        return int(max([1, *pillars, *(group.last_day for group in self.groups)]))

    @property
    def uses(self) -> list[CurveUse]:
        """The curves that any value depends on."""
        return list(dict.fromkeys(use for group in self.groups for use in group.uses))

    def reach(self, name: str) -> int:
        """The longest term at which one of the curves that it uses is read."""
        return max(one.last_day for one in self.groups if any(use.name == name for use in one.uses))

    def flag(self, key: str, rows: Flags | Ints, **values: object) -> None:
        """Adds a message that names those positions, if there are any."""
        if names := list(dict.fromkeys(self.positions.position[rows].tolist())):
            self.messages.append(Message(key, names=listed(names), **values))


def value_positions(
    positions: Positions,
    security: Ints,
    securities: Securities,
    market: Market,
    fixings: FixingsOf,
    since: float = 0,
) -> Valued:
    """Bonds are worth the vendor's price, and swaps what the curves give.

    `since` is the day, counted from the market's, after which swaps' payments are added up.
    """
    count = len(positions)
    methods, curves = np.full(count, MISSING, object), np.full(count, "", object)
    blanks = np.full((6, count), np.nan)
    valued = Valued(positions, market, security, methods, curves, *blanks, np.zeros(count, bool))  # type: ignore[call-arg]
    _refuse_unknown_curves(positions, market)
    _value_bonds(valued, securities)
    _value_swaps(valued, fixings, since)
    for name in dict.fromkeys(use.name for use in valued.uses):
        curve, reach = market.curves[name], valued.reach(name)
        valued.messages += [*curve.messages, *curve.unaccepted]
        valued.messages += past_quotes_warnings(curve, reach, curve.methodology)
    return valued


def _refuse_unknown_curves(positions: Positions, market: Market) -> None:
    unknown = ~np.isin(positions.curve, ["", *market.curves])
    if lines := _about(
        positions,
        unknown,
        (Text("no curve is named {name}", name=quoted(name)) for name in positions.curve[unknown]),
    ):
        raise InputError(
            lines,
            Text("The curves are {curves}", curves=listed(list(market.curves), 12))
            if market.curves
            else Text("Add --curves"),
        )


def _about(positions: Positions, rows: Flags | Ints, causes: Iterable[str]) -> list[str]:
    places = zip(positions.place[rows], positions.row[rows], causes, strict=True)
    return [
        Text("{place}, row {row:.0f}: {cause}", place=place, row=row, cause=cause)
        for place, row, cause in places
    ]


def _choose_curves(valued: Valued, rows: Ints, kinds: Texts, indexes: Texts) -> Flags:
    """Gives each row its own curve, or its usual one. Returns which rows have one."""
    market = valued.market
    chosen = market.curves_of(valued.positions.curve[rows], kinds, indexes)
    of_market = {name: curve.methodology.market for name, curve in market.curves.items()}
    for name, kind in sorted(set(zip(chosen, kinds, strict=True))):
        own = rows[(chosen == name) & (kinds == kind)]
        if not name:
            valued.flag(f"no-curve.{kind}", own)
        elif of_market[name] != kind and (kind != "nominal" or of_market[name] == "real"):
            cause = Text(
                "{name} holds {of_market} rates, and this position needs {kind} ones",
                name=name,
                of_market=Text(of_market[name]),
                kind=Text(kind),
            )
            raise InputError(_about(valued.positions, own, [cause] * len(own)))
    valued.curves[rows] = chosen
    return np.asarray(chosen != "")


def _value_bonds(valued: Valued, securities: Securities) -> None:
    rows, quantity = np.flatnonzero(valued.security >= 0), valued.positions.quantity
    security = valued.security[rows]
    valued.methods[rows], valued.price[rows] = (
        securities.methods[security],
        securities.price[security],
    )
    valued.value[rows] = valued.price[rows] * quantity[rows]
    plain = valued.methods == PRICE_ONLY
    valued.has_risk[plain], valued.spread_dv01[plain] = True, 0

    rows = rows[np.isin(valued.methods[rows], (CASH_FLOWS, DURATION))]
    security = valued.security[rows]
    rows = rows[
        _choose_curves(valued, rows, securities.market[security], securities.index[security])
    ]

    def groups_of(own: Ints) -> list[BondGroup]:
        terms = valued.security[own], quantity[own], valued.curves[own]
        return bond_groups(own, *terms, securities, valued.market)

    bonds = groups_of(rows)
    if unsolved := [row for one in bonds for row in one.group.rows[np.isnan(one.spread)]]:
        valued.flag("no-spread", np.array(unsolved))
        bonds = groups_of(rows := np.setdiff1d(rows, unsolved))
    for one in bonds:
        own = one.group.rows
        valued.groups.append(one.group)
        valued.spread[own], valued.spread_dv01[own], valued.has_risk[own] = (
            one.spread,
            one.spread_dv01,
            True,
        )
    by_vendor = valued.methods == DURATION
    duration = securities.stand_ins.duration[valued.security[by_vendor]]
    valued.spread_dv01[by_vendor] = valued.value[by_vendor] * duration * BASIS_POINT
    rows = rows[valued.positions.curve[rows] == ""]
    indexes = securities.index[valued.security[rows]]
    for index in sorted(set(indexes) - {""}):
        if not valued.market.curve_for(index):
            valued.flag("no-index-curve", rows[indexes == index], index=index)


def _value_swaps(valued: Valued, fixings: FixingsOf, since: float) -> None:
    positions, market = valued.positions, valued.market
    rows = np.flatnonzero(positions.is_swap)
    _choose_curves(valued, rows, positions.index[rows], positions.index[rows])
    for name in sorted(set(valued.curves[rows]) - {""}):
        own, curve = positions.is_swap & (valued.curves == name), market.curves[name]
        conventions, level = curve.methodology.conventions.swap, curve.rate(SWAP_PERIOD_DAYS)
        book = swap_book(positions.take(own), market.date, conventions, fixings(curve), since)
        here = np.flatnonzero(own)
        valued.fixed_indexes |= {conventions.index} if book.fixings else set()
        valued.flag("no-fixing", here[book.unfixed], cause=book.causes[0] if book.causes else "")
        valued.flag("odd-period.many", here[book.odd])
        valued.flag("matured.swaps", here[~book.unpaid])
        limit = curve.methodology.checks.max_funding_gap_bp
        if far := [
            day for day, rate in book.fixings.items() if limit and 100 * abs(rate - level) > limit
        ]:
            valued.messages.append(
                Message("fixing-far", dates=listed(far), limit=limit, level=level)
            )
        if not book.unfixed.all():
            _add_swaps(valued, here[~book.unfixed], book.take(~book.unfixed), name)


def _add_swaps(valued: Valued, rows: Ints, book: SwapBook, name: str) -> None:
    positions, market = valued.positions, valued.market
    notional = positions.quantity[rows] * np.where(positions.pays_fixed[rows], 1, -1)
    uses = CurveUse(name, market.curves[name].discounted_on is not None), CurveUse(name)
    last_day = int(book.floating.days.max(initial=1))
    group = Group(
        rows,
        np.arange(len(rows)),
        notional,
        *uses,
        book.values,
        len(rows) + len(book.years),
        max(last_day, 1),
    )
    if not np.isfinite(values := group.values(market)).all():
        raise InputError(
            Text(
                "{location}: the curve has no positive discount factor that far",
                location=market.curves[name].location,
            )
        )
    valued.groups.append(group)
    valued.methods[rows], valued.value[rows], valued.has_risk[rows] = CASH_FLOWS, values, True
    valued.par_rate[rows] = (
        100 * book.floating_par_rates(group.curve_set(market)) + positions.margin_bp[rows] / 100
    )
    far = np.abs(positions.rate[rows] - valued.par_rate[rows]) > FAR_FROM_PAR
    valued.flag("far-from-par", rows[far], limit=FAR_FROM_PAR)
    valued.payments[rows] = notional * book.payments()
