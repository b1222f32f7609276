"""Swaps of a fixed rate for an index, which are worth what the index's curve gives."""

from dataclasses import dataclass, replace

import numpy as np

from curvecli.conventions.arrays import Dates, Flags, Floats, Ints, Texts
from curvecli.conventions.indexes import INDEXES
from curvecli.curves.curve_set import CurveSet
from curvecli.errors import InputError
from curvecli.market_data.rate_units import FAR_FROM_PAR
from curvecli.messages.language import Text
from curvecli.messages.message import Message
from curvecli.messages.text import listed
from curvecli.portfolio.factors import ZeroCurve
from curvecli.portfolio.groups import PositionGroup
from curvecli.portfolio.market import Market
from curvecli.portfolio.position_values import PositionValues
from curvecli.portfolio.positions import Positions, ProductTerms
from curvecli.portfolio.previous import PreviousValuation
from curvecli.portfolio.product import Product, Revaluation
from curvecli.risk.shared_periods import SharedPeriods, shared_periods
from curvecli.securities.vendor_agreement import CASH_FLOWS


@dataclass(frozen=True, eq=False, kw_only=True)
class SwapContracts(ProductTerms):
    """The terms of each swap. Its notional is its position's quantity."""

    index: Texts
    start: Dates
    maturity: Dates
    """Not yet rolled over a holiday, where a tenor gives it."""
    rate: Floats
    """In percent."""
    margin_bp: Floats
    pays_fixed: Flags

    @property
    def net_rate(self) -> Floats:
        """The margin minus the fixed rate, as a decimal."""
        return self.margin_bp / 1e4 - self.rate / 100


def value_swaps(positions: Positions, market: Market) -> PositionValues:
    """To the side that pays fixed, a swap is worth its floating leg plus its net rate's annuity."""
    return _values_and_payments(positions, market, since=0)[0]


def revalue_swaps(previous: PreviousValuation, market: Market) -> Revaluation:
    """A swap has no spread, so the curves explain all of its change."""
    since = (previous.date - market.date).days
    today, payments = _values_and_payments(previous.positions_on(market), market, since)
    explained = (previous.methods == CASH_FLOWS) & (today.methods == CASH_FLOWS)
    rolled, carried = market.with_curves(previous.market.curves), np.full(len(explained), np.nan)
    carried[explained] = value_swaps(previous.take(explained).positions_on(rolled), rolled).value
    return Revaluation(
        value=today.value,
        payments=payments,
        ended=np.zeros(len(explained), bool),
        explained=explained,
        on_earlier_curves=carried,
        on_todays_curves=today.value,
        messages=[one for one in today.messages if one.code in ("no-fixing", "fixing-far")],
        fixed_indexes=today.fixed_indexes,
    )


def _values_and_payments(
    positions: Positions, market: Market, since: int
) -> tuple[PositionValues, Floats]:
    """The values, and what each swap has paid after the day `since`, counted from the market's."""
    swaps: SwapContracts = positions.terms[SWAPS.name]
    valued, payments = PositionValues.unknown(positions, market), np.full(len(positions), np.nan)
    currencies = np.array([INDEXES[index].currency for index in swaps.index.tolist()], object)
    valued.curves, valued.messages = market.curves.choose(
        positions, currencies, swaps.index, needs_index=True
    )
    notional = positions.quantity * np.where(swaps.pays_fixed, 1, -1)
    for name in sorted(set(valued.curves) - {""}):
        rows = np.flatnonzero(valued.curves == name)
        periods = _periods(valued, rows, name, since)
        if not len(rows := rows[~periods.unfixed]):
            continue
        periods = replace(periods, ranges=periods.ranges[:, ~periods.unfixed])
        _add_values(valued, rows, notional[rows], periods, name)
        interest, years = periods.paid()
        payments[rows] = notional[rows] * (interest + swaps.net_rate[rows] * years)
    return valued, payments


def _periods(valued: PositionValues, rows: Ints, name: str, since: int) -> SharedPeriods:
    """The periods of the swaps on one curve. What is doubtful in them is added to `valued`."""
    swaps, market = valued.positions.terms[SWAPS.name], valued.market
    curve = market.curves[name]
    index = INDEXES[curve.methodology.kind.index]
    periods = shared_periods(
        market.date,
        starts=swaps.start[rows],
        maturities=swaps.maturity[rows],
        period_days=index.period_days,
        conventions=curve.methodology.swap_conventions,
        fixings=market.fixings(curve),
        since=since,
    )
    valued.fixed_indexes |= {index.name} if periods.fixings else set()
    valued.flag("no-fixing", rows[periods.unfixed], cause=next(iter(periods.causes), ""))
    valued.flag("odd-period.many", rows[periods.odd])
    valued.flag("matured.swaps", rows[~periods.unpaid])
    limit, level = curve.methodology.checks.max_funding_gap_bp, curve.rate(index.period_days)
    gaps_bp = {day: 100 * abs(rate - level) for day, rate in periods.fixings.items()}
    if far := [day for day, gap in gaps_bp.items() if limit and gap > limit]:
        valued.messages.append(Message("fixing-far", dates=listed(far), limit=limit, level=level))
    return periods


def _add_values(
    valued: PositionValues, rows: Ints, notional: Floats, periods: SharedPeriods, name: str
) -> None:
    swaps: SwapContracts = valued.positions.terms[SWAPS.name]
    curve = valued.market.curves[name]
    discounting, projection = ZeroCurve(name, curve.discounted_on is not None), ZeroCurve(name)
    net_rate, last_day = swaps.net_rate[rows], int(periods.floating.days.max(initial=1))

    def legs(market: Market) -> tuple[Floats, Floats]:
        return periods.present_values(
            CurveSet(
                market.discounts(discounting, last_day), market.discounts(projection, last_day)
            )
        )

    def prices(market: Market) -> Floats:
        floating, annuity = legs(market)
        return floating + net_rate * annuity

    group = PositionGroup(
        rows=rows,
        instrument=np.arange(len(rows)),
        quantity=notional,
        factors=(discounting, projection),
        prices=prices,
        size=len(rows) + len(periods.fixed.days),
        last_day=last_day,
        needs_own_history=True,
    )
    if not np.isfinite(values := group.values(valued.market)).all():
        raise InputError(
            Text(
                "{location}: the curve has no positive discount factor that far",
                location=curve.location,
            )
        )
    valued.groups.append(group)
    valued.methods[rows], valued.value[rows], valued.has_risk[rows] = CASH_FLOWS, values, True
    floating, annuity = legs(valued.market)
    index_alone = floating / np.where(annuity > 0, annuity, np.nan)
    valued.par_rate[rows] = 100 * index_alone + swaps.margin_bp[rows] / 100
    far = np.abs(swaps.rate[rows] - valued.par_rate[rows]) > FAR_FROM_PAR
    valued.flag("far-from-par", rows[far], limit=FAR_FROM_PAR)


SWAPS = Product(name="swap", terms=SwapContracts, value=value_swaps, revalue=revalue_swaps)
