"""The zero curve that reprices one date's bonds or swaps."""

from dataclasses import replace

import numpy as np

from curvecli.calibration.bootstrap_solver import Equations, UnrepricedError, solve_pillars
from curvecli.calibration.end_nodes import first_node
from curvecli.calibration.interpolate import clash, clash_hint, refuse_unless_joinable
from curvecli.calibration.new_curve import new_curve
from curvecli.calibration.quoted_bonds import exclusion, named, taken_as_par, whole_days
from curvecli.calibration.quoted_instruments import QuotedInstruments, quoted_instruments
from curvecli.conventions.arrays import Floats, Ints
from curvecli.curves.curve import Curve
from curvecli.curves.discounts import FromParRates, NoDiscounts, ZeroInterpolation
from curvecli.curves.nodes import EndRule, Node
from curvecli.errors import InputError, prefix_errors
from curvecli.instruments.cashflows import Cashflows, interleave
from curvecli.market_data.market_data import MarketData
from curvecli.market_data.quotes import Quotes
from curvecli.messages.language import Text
from curvecli.methodology.schema import Bootstrap, Methodology
from curvecli.record import record


@record
class BootstrapProblem:
    """One date's instruments: an overnight deposit, if there is a funding rate, then its quotes."""

    instruments: QuotedInstruments
    rows: Ints
    """The quote behind each pillar after the deposit."""
    deposits: list[Node]
    rates: Floats
    """One a pillar, as decimals."""
    equations: Equations


def bootstrap_quotes(
    market: MarketData, methodology: Methodology, method: Bootstrap
) -> tuple[Curve, QuotedInstruments]:
    """The curve, whose `rate` is its zero rate, and the instruments that it reprices."""
    quotes, problem = market.quotes, bootstrap_problem(market, methodology, method)
    instruments, rows, deposits = problem.instruments, problem.rows, problem.deposits
    discounting = _discount_curve(market, methodology)
    year, period = methodology.conventions.year_days, methodology.conventions.compounding_days
    guess = np.log1p(problem.rates * period / year) / period
    try:
        pillars = solve_pillars(replace(problem.equations, discounting=discounting), guess)
    except UnrepricedError as error:
        row = rows[max(error.instrument - len(deposits), 0)]
        raise InputError(
            Text(
                "no zero curve reprices {named} together with the shorter instruments",
                named=named(quotes, row),
            ),
            Text(
                "Check its quote, or leave it out with {exclusion}",
                exclusion=exclusion(quotes, [row], methodology),
            ),
        ) from error

    named_days = zip(pillars.days[len(deposits) :], quotes.instrument[rows], strict=True)
    nodes = deposits + [Node(days, 0, name) for days, name in named_days]
    end = methodology.last_node
    if end.days and end.days > nodes[-1].days and end.rule != "none":
        nodes.append(Node(end.days, 0, rule=EndRule(end.rule)))
    curve = new_curve(methodology, market.date(), nodes, pillars)
    rates = curve.zero(np.array([node.days for node in nodes], np.float64)) / 100
    nodes = [
        Node(node.days, rate, node.instrument, node.rule)
        for node, rate in zip(nodes, rates.tolist(), strict=True)
    ]
    return replace(curve, nodes=tuple(nodes), discounted_on=discounting), instruments


def _discount_curve(market: MarketData, methodology: Methodology) -> Curve | None:
    """The curve that must be built first, from the same date's other quotes."""
    if not (other := methodology.related.get("discount")):
        return None
    assert other.bootstrap
    with prefix_errors(Text("the discount curve {name}", name=other.name)):
        if not len((own := market.of_role("discount")).quotes):
            raise InputError(Text("it has no quotes"))
        return bootstrap_quotes(own, other, other.bootstrap)[0]


def with_bond_discounts(curve: Curve, market: MarketData, methodology: Methodology) -> Curve:
    """A curve of yields, with the discount factors that reprice its bonds at those yields.

    Any other curve, and one whose bonds give no coupons, already has its own.
    """
    of_yields = (
        isinstance(curve.discounts, FromParRates) and methodology.conventions.quote == "yield"
    )
    if not of_yields or taken_as_par(market.quotes, methodology).all():
        return curve
    quotes = market.quotes.take(np.unique(whole_days(market.quotes), return_index=True)[1])
    market = replace(market, quotes=replace(quotes, rate=curve.rate(whole_days(quotes))))
    try:
        discounts = bootstrap_quotes(market, methodology, methodology.derive)[0].discounts
    except InputError as error:
        discounts = NoDiscounts(tuple(error.causes), error.hint)
    return replace(curve, discounts=discounts)


def _distinct_pillars(
    quotes: Quotes, instruments: QuotedInstruments, methodology: Methodology
) -> Ints:
    """The quotes in order of pillar. Two on one date are one if they are the same instrument."""
    pillars = instruments.pillars
    order = np.argsort(pillars, kind="stable")
    if not (tied := pillars[order[1:]] == pillars[order[:-1]]).any():
        return order
    differ = (np.diff(quotes.rate[order]) != 0) | (np.diff(instruments.prices[order]) != 0)
    if lines := [
        clash(
            quotes,
            order[i],
            order[i + 1],
            Text("two pillars on day {pillars:,.0f}", pillars=pillars[order[i]]),
        )
        for i in np.flatnonzero(tied & differ).tolist()
    ]:
        raise InputError(lines, clash_hint(quotes, order[1:][tied & differ], methodology))
    return np.asarray(order[np.append(True, ~tied)])


def bootstrap_problem(
    market: MarketData, methodology: Methodology, method: Bootstrap
) -> BootstrapProblem:
    """The equations of one date, as if the curve that is sought also discounted."""
    quotes, instruments = market.quotes, quoted_instruments(market, methodology)
    rows = _distinct_pillars(quotes, instruments, methodology)
    refuse_unless_joinable(method.scheme, quotes)
    first = first_node(market, Node(instruments.pillars.min(), 0), methodology)
    deposits = [node for node in first if node.rule == EndRule.FUNDING]
    year, count = methodology.conventions.year_days, len(deposits)
    parts = [(count + np.arange(len(rows)), instruments.flows.take(rows))]
    for node in deposits:
        # Lending one unit overnight at the funding rate is worth nothing, as a swap at par is.
        repaid = np.exp(methodology.funding_compounding.log_growth(node.rate, 1))
        days, only = np.array([0.0, 1.0]) - instruments.settlement, np.zeros(2, np.int64)
        parts.append((only[:1], Cashflows.compounded(only, days, np.array([-1, repaid]), 1, year)))
    rates = np.append([node.rate for node in deposits], quotes.rate[rows] / 100)
    prices = np.append(np.zeros(count), instruments.prices[rows])
    spot, held = instruments.settlement, methodology.held_compounding
    knot = spot if method.first_knot == "spot" else 0
    shape = ZeroInterpolation(method.scheme, method.variable, year, held, knot)
    equations = Equations(interleave(parts), prices, spot, shape, None)
    return BootstrapProblem(instruments, rows, deposits, rates, equations)
