"""The zero curve that reprices one date's bonds or swaps."""

from dataclasses import dataclass, replace

import numpy as np

from curvecli.conventions.arrays import Flags, Floats, Ints
from curvecli.curves.bootstrap import UnrepricedError, ZeroShape, bootstrap
from curvecli.curves.curve import Curve, Node
from curvecli.curves.discounts import Discounts
from curvecli.errors import InputError, listed
from curvecli.instruments.flows import Flows, interleave
from curvecli.instruments.par import fixed_leg_flows, par_bond_flows, zero_coupon_flows
from curvecli.instruments.pricing import dirty_price
from curvecli.instruments.solving import solve_yield
from curvecli.instruments.swaps import spot_days, swap_flows, swap_schedule
from curvecli.market import Quotes
from curvecli.methodology.schema import Bootstrap, Methodology
from curvecli.notices import Notice
from curvecli.runs.bonds import (
    bond_flows,
    bond_terms,
    exclusion,
    lacks_coupon,
    named,
    refuse,
    refuse_unsettled,
)
from curvecli.runs.built import Built, Market
from curvecli.runs.interpolating import (
    clash,
    clash_hint,
    first_node,
    refuse_unless_joinable,
    whole_days,
)


@dataclass(frozen=True)
class _Instruments:
    """The quotes as flows and prices, paid `start` days after the curve's date."""

    flows: Flows
    prices: Floats
    start: float
    schedules: list[Floats]
    """Each swap's dates; none for bonds."""

    @property
    def pillars(self) -> Floats:
        return self.start + self.flows.days[self.flows.last]


def bootstrap_quotes(market: Market, methodology: Methodology, method: Bootstrap) -> Built:
    """The curve's `rate` is its zero rate, compounded as `output.compounding` says."""
    conventions, quotes = methodology.conventions, market.quotes
    instruments = _instruments(market, methodology)
    rows = _distinct_pillars(quotes, instruments, methodology)
    refuse_unless_joinable(method.scheme, quotes)
    first = first_node(market, Node(instruments.pillars.min(), 0, ""), methodology)
    deposits = [node for node in first if node.source == "funding"]

    shape = ZeroShape(
        method.scheme,
        method.variable,
        conventions.year_days,
        methodology.held_compounding,
    )
    pillars, discounts = _solve(market, methodology, instruments, rows, deposits, shape)

    def rate(days: Floats) -> Floats:
        return discounts.zero(days, methodology.zero_compounding)

    sources = [("funding", False)] * len(deposits) + [
        (name, True) for name in quotes.instrument[rows]
    ]
    nodes = [
        Node(day, zero, *source)
        for day, zero, source in zip(pillars.tolist(), rate(pillars).tolist(), sources, strict=True)
    ]
    beyond = "flat" if shape.held else "flat-forward"
    if (
        (last := methodology.last_node.days)
        and last > pillars[-1]
        and methodology.last_node.rule != "none"
    ):
        nodes.append(Node(last, float(rate(np.array([float(last)]))[0]), beyond, quoted=False))
    curve = Curve(
        tuple(nodes),
        rate,
        method.scheme,
        beyond,
        method.scheme if shape.joins_logs else "flat",
    )
    model = 100 * _model_rates(instruments, discounts, methodology)
    return Built(curve, quotes.rate, model, lambda: discounts, par_notes(quotes, methodology))


def par_notes(quotes: Quotes, methodology: Methodology) -> list[Notice]:
    """Says which yields stand in for a missing coupon."""
    if methodology.conventions.quote != "yield":
        return []
    missing = taken_as_par(quotes, methodology)
    if missing.all():
        return [Notice("par-yields")]
    return [Notice("par-yields.some", names=listed(quotes.instrument[missing].tolist()))] * bool(
        missing.any()
    )


def taken_as_par(quotes: Quotes, methodology: Methodology) -> Flags:
    """Which quotes are of coupon bonds whose coupon is not given."""
    if (
        np.isnan(quotes.coupon).all()
        and set(quotes.type) <= {"", "M", "S"}
        and not any(quotes.payments)
    ):
        return np.ones(len(quotes), dtype=bool)
    return lacks_coupon(bond_terms(quotes, methodology))


def _instruments(market: Market, methodology: Methodology) -> _Instruments:
    conventions, quotes = methodology.conventions, market.quotes
    calendar, rates, days = conventions.business_days, quotes.rate / 100, whole_days(quotes)
    start = spot_days(market.date, conventions.settlement_days, calendar)
    if conventions.quote == "par":
        ends = np.where(np.isnat(quotes.maturity), start + days, days)
        refuse(ends <= start, quotes, "matures before it starts")
        schedules = [
            swap_schedule(market.date, start, end, conventions.compounding_days, calendar)
            for end in ends
        ]
        return _Instruments(
            fixed_leg_flows(schedules, rates, conventions.year_days),
            np.ones(len(days)),
            start,
            schedules,
        )

    if conventions.quote != "yield":
        flows, start = zero_coupon_flows(days, conventions.quoted_as), 0
    else:
        refuse_unsettled(days <= start, quotes)
        at_par = taken_as_par(quotes, methodology)
        parts = []
        if at_par.any():
            bonds = par_bond_flows(
                days[at_par] - start,
                rates[at_par],
                conventions.compounding_days,
                conventions.year_days,
            )
            parts.append((np.flatnonzero(at_par), bonds))
        if not at_par.all():
            real = quotes.take(~at_par)
            parts.append(
                (
                    np.flatnonzero(~at_par),
                    bond_flows(real, bond_terms(real, methodology), methodology),
                )
            )
        flows = interleave(parts)
    prices = dirty_price(flows, rates)
    refuse(~(prices > 0), quotes, "has a rate that gives no positive price")
    return _Instruments(flows, prices, start, [])


def _distinct_pillars(quotes: Quotes, instruments: _Instruments, methodology: Methodology) -> Ints:
    """The quotes in order of pillar. Two on one date are one if they are the same instrument."""
    pillars = instruments.pillars
    order = np.argsort(pillars, kind="stable")
    tied = np.diff(pillars[order]) == 0
    differ = (np.diff(quotes.rate[order]) != 0) | (np.diff(instruments.prices[order]) != 0)
    if lines := [
        clash(quotes, order[i], order[i + 1], f"two pillars on day {pillars[order[i]]:,.0f}")
        for i in np.flatnonzero(tied & differ).tolist()
    ]:
        raise InputError(lines, clash_hint(quotes, order[1:][tied & differ], methodology))
    return np.asarray(order[np.append(True, ~tied)])


def _solve(
    market: Market,
    methodology: Methodology,
    instruments: _Instruments,
    rows: Ints,
    deposits: list[Node],
    shape: ZeroShape,
) -> tuple[Floats, Discounts]:
    one_day, count = np.ones(len(deposits)), len(deposits)
    funding = np.array([node.rate for node in deposits])
    parts = [
        (np.arange(count), zero_coupon_flows(one_day, methodology.funding_compounding)),
        (count + np.arange(len(rows)), instruments.flows.take(rows)),
    ]
    prices = np.append(
        np.exp(-methodology.funding_compounding.log_growth(funding, one_day)),
        instruments.prices[rows],
    )
    starts = np.append(0 * one_day, np.full(len(rows), instruments.start))
    rates = np.append(funding, market.quotes.rate[rows] / 100)
    try:
        return bootstrap(
            interleave(parts), prices, starts, shape, np.log1p(rates) / shape.year_days
        )
    except UnrepricedError as error:
        quotes, row = market.quotes, rows[max(error.instrument - count, 0)]
        raise InputError(
            f"no zero curve reprices {named(quotes, row)} together with the shorter instruments",
            f"Check its quote, or leave it out with {exclusion(quotes, [row], methodology)}",
        ) from error


def _model_rates(
    instruments: _Instruments, discounts: Discounts, methodology: Methodology
) -> Floats:
    """Each quote as the curve gives it back."""
    log_discount, flows = discounts.log_discount, instruments.flows
    if instruments.schedules:
        year_days = methodology.conventions.year_days
        legs = (
            swap_flows(dates, log_discount, year_days, None, False)
            for dates in instruments.schedules
        )
        return np.array([leg.par_rate for leg in legs])
    if methodology.conventions.quote != "yield":
        return discounts.zero(flows.days, methodology.conventions.quoted_as)
    logs = log_discount(instruments.start + flows.days) - log_discount(
        np.array([instruments.start])
    )
    return solve_yield(flows, flows.total(flows.amount * np.exp(logs)))


def rates_off(discounts: Discounts, market: Market, methodology: Methodology) -> Floats:
    """The rates, in percent, that a curve gives for instruments that need not be its own."""
    return 100 * _model_rates(_instruments(market, methodology), discounts, methodology)


def derived_discounts(curve: Curve, market: Market, methodology: Methodology) -> Discounts:
    """The zero curve behind a curve of yields: its bonds, with their coupons, at its yields."""
    _, distinct = np.unique(whole_days(market.quotes), return_index=True)
    quotes = market.quotes.take(distinct)
    quotes = replace(quotes, rate=100 * curve.rate(whole_days(quotes)))
    return bootstrap_quotes(
        replace(market, quotes=quotes), methodology, methodology.derive
    ).discounts
