"""The zero curve that reprices each date's bonds or swaps."""

from dataclasses import dataclass, replace
from itertools import repeat

import numpy as np

from curvecli.calibration.bond_quotes import taken_as_par
from curvecli.calibration.bootstrap_solver import Equations, UnrepricedError, solve_pillars
from curvecli.calibration.end_nodes import first_node
from curvecli.calibration.interpolate import clash, clash_hint, refuse_unless_joinable
from curvecli.calibration.new_curve import new_curve
from curvecli.calibration.quoted_instruments import QuotedInstruments, quoted_instruments
from curvecli.conventions.arrays import Floats, Ints
from curvecli.curves.curve import Curve
from curvecli.curves.discounts import Pillars, ZeroInterpolation
from curvecli.curves.nodes import EndRule, Node
from curvecli.errors import DoubtfulRatesError, InputError, prefix_errors
from curvecli.errors.advice import set_option
from curvecli.instruments.cashflows import Cashflows, interleave
from curvecli.market_data.market_data import MarketData
from curvecli.market_data.quotes import Quotes
from curvecli.messages.language import Text
from curvecli.messages.message import Day
from curvecli.methodology.schema import Bootstrap, Methodology
from curvecli.securities.refusals import exclusion, named


@dataclass(frozen=True, eq=False)
class BootstrapProblem:
    """Each date's instruments: a deposit overnight, if there is a funding rate, then its quotes."""

    instruments: QuotedInstruments
    rows: Ints
    """The quote behind each pillar. A deposit has that of the pillar after it."""
    deposits: list[list[Node]]
    """One or none, for each date."""
    rates: Floats
    """One a pillar, as decimals."""
    equations: Equations


def bootstrap_quotes(
    markets: MarketData, methodology: Methodology, method: Bootstrap
) -> tuple[list[Curve], QuotedInstruments]:
    """Each date's curve, whose `rate` is its zero rate, and the instruments that they reprice.

    One date that has no curve fails them all.
    """
    quotes, problem = markets.quotes, bootstrap_problem(markets, methodology, method)
    discounting = _discount_curves(markets, methodology)
    equations = replace(problem.equations, discounting=discounting)
    year, period = methodology.conventions.year_days, methodology.conventions.compounding_days
    try:
        solved = solve_pillars(equations, np.log1p(problem.rates * period / year) / period)
    except UnrepricedError as error:
        raise _unrepriced(quotes, int(problem.rows[error.instrument]), methodology) from error

    curves, names = [], quotes.instrument[problem.rows].tolist()
    for index, (pillars, deposits) in enumerate(zip(solved, problem.deposits, strict=True)):
        quoted = map(Node, pillars.days, repeat(0), names[equations.rows[index]])
        nodes = deposits + list(quoted)[len(deposits) :]
        curve = _curve_through(pillars, nodes, markets.date(index), methodology)
        curves.append(replace(curve, discounted_on=discounting[index]) if discounting else curve)
    return curves, problem.instruments


def _unrepriced(quotes: Quotes, row: int, methodology: Methodology) -> InputError:
    """Zero rates that are taken for par yields fail at the long end, and are wrong before it."""
    cause = Text(
        "no zero curve reprices {named} together with the shorter instruments",
        named=named(quotes, row),
    )
    option = exclusion(quotes, [row], methodology)
    if methodology.conventions.quote != "yield" or not taken_as_par(quotes, methodology)[row]:
        return InputError(
            cause, Text("Check its quote, or leave it out with {exclusion}", exclusion=option)
        )
    hint = Text(
        "What are these rates? No coupons are given, so they were taken as par yields. If they are"
        " simple zero rates, as a vendor's curve is, add {simple}; if they are continuous ones,"
        " write continuous-zero there. If they are yields, check that quote",
        simple=set_option("conventions.quote", "simple-zero"),
    )
    return DoubtfulRatesError(cause, hint)


def _curve_through(
    pillars: Pillars, nodes: list[Node], date: Day, methodology: Methodology
) -> Curve:
    """The curve, with the end rule's node after these, and with its own rate at each."""
    end = methodology.last_node
    if end.days and end.days > nodes[-1].days and end.rule != "none":
        nodes = [*nodes, Node(end.days, 0, rule=EndRule(end.rule))]
    days = np.array([node.days for node in nodes], np.float64)
    rates = new_curve(methodology, date, nodes, pillars).zero(days) / 100
    nodes = [
        Node(node.days, rate, node.instrument, node.rule)
        for node, rate in zip(nodes, rates.tolist(), strict=True)
    ]
    return new_curve(methodology, date, nodes, pillars)


def _discount_curves(markets: MarketData, methodology: Methodology) -> list[Curve]:
    """The curves that must be built first, if any, from the same dates' other quotes."""
    if not (other := methodology.related.get("discount")):
        return []
    assert other.bootstrap
    with prefix_errors(Text("the discount curve {name}", name=other.name)):
        if not np.diff((own := markets.of_role("discount")).bounds).all():
            raise InputError(Text("it has no quotes"))
        return bootstrap_quotes(own, other, other.bootstrap)[0]


def _distinct_pillars(
    markets: MarketData, pillars: Floats, prices: Floats, methodology: Methodology
) -> Ints:
    """The quotes in order of pillar. Two on one day are one if they are the same instrument."""
    quotes, order = markets.quotes, np.lexsort((pillars, markets.date_index))
    tied = (np.diff(pillars[order]) == 0) & (np.diff(markets.date_index) == 0)
    differ = (np.diff(quotes.rate[order]) != 0) | (np.diff(prices[order]) != 0)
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
    markets: MarketData, methodology: Methodology, method: Bootstrap
) -> BootstrapProblem:
    """The equations of every date, as if the curve that is sought also discounted."""
    quotes, instruments = markets.quotes, quoted_instruments(markets, methodology)
    flows, spots = instruments.flows, instruments.settlement
    pillars = spots[markets.date_index] + flows.days[flows.last]
    rows = _distinct_pillars(markets, pillars, instruments.prices, methodology)
    refuse_unless_joinable(method.scheme, quotes)
    firsts = markets.date_index[rows].searchsorted(np.arange(len(markets)))
    deposits = []
    for index, shortest in enumerate(pillars[rows[firsts]].tolist()):
        first = first_node(markets.funding_rate(index), Node(shortest, 0), methodology)
        deposits.append([node for node in first if node.rule == EndRule.FUNDING])

    flows, rates, prices = flows.take(rows), quotes.rate[rows] / 100, instruments.prices[rows]
    if funded := [index for index, nodes in enumerate(deposits) if nodes]:
        at, funding = firsts[funded], np.array([deposits[index][0].rate for index in funded])
        places = at + np.arange(len(at))
        others = np.delete(np.arange(len(rows) + len(at)), places)
        flows = interleave(
            [(others, flows), (places, _deposits(funding, spots[funded], methodology))]
        )
        rates, prices = np.insert(rates, at, funding), np.insert(prices, at, 0)
        rows = np.insert(rows, at, rows[at])
    year, held = methodology.conventions.year_days, methodology.held_compounding
    shapes = [
        ZeroInterpolation(method.scheme, method.variable, year, held, knot)
        for knot in (spots.tolist() if method.first_knot == "spot" else [0] * len(spots))
    ]
    equations = Equations(flows, prices, markets.date_index[rows], spots, shapes)
    return BootstrapProblem(instruments, rows, deposits, rates, equations)


def _deposits(rates: Floats, spots: Floats, methodology: Methodology) -> Cashflows:
    """Lending one unit overnight at the funding rate is worth nothing, as a swap at par is."""
    repaid = np.exp(methodology.funding_compounding.log_growth(rates, 1))
    days = (np.array([0.0, 1.0]) - spots[:, None]).ravel()
    amounts = np.column_stack([-np.ones(len(rates)), repaid]).ravel()
    deposit, year = np.arange(len(rates)).repeat(2), methodology.conventions.year_days
    return Cashflows.compounded(deposit, days, amounts, 1, year)
