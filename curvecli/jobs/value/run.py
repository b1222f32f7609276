"""One valuation, from its files to every measure that was asked for."""

from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np

from curvecli.conventions.arrays import Ints, Texts
from curvecli.errors import UsageError
from curvecli.jobs.value.curves import choice_messages
from curvecli.jobs.value.fixings import FixingFiles
from curvecli.jobs.value.history import market_history
from curvecli.jobs.value.inputs import market_data_of, position_files, position_sources, with_udi
from curvecli.jobs.value.job import ValueJob
from curvecli.jobs.value.position_checks import (
    date_messages,
    maturity_warnings,
    name_warnings,
    repeat_warnings,
)
from curvecli.jobs.value.previous import previous_valuation
from curvecli.jobs.value.prices import DayPrices, reading_messages
from curvecli.jobs.value.unpriced import account_for_unpriced
from curvecli.market_data.provenance import InputFile
from curvecli.messages.language import Text
from curvecli.messages.message import Message, without_repeats
from curvecli.messages.text import listed, plain, quoted
from curvecli.methodology.curve_kind import NOMINAL
from curvecli.methodology.loading import reading_methodology
from curvecli.methodology.unused import overridden, unused_without_curve
from curvecli.portfolio.market import Market
from curvecli.portfolio.market_curves import MarketCurves
from curvecli.portfolio.measures.ladder import ladder_of
from curvecli.portfolio.measures.pnl import profit_and_loss
from curvecli.portfolio.measures.scenarios import scenario_changes
from curvecli.portfolio.measures.var import historical_changes
from curvecli.portfolio.position_values import PositionValues
from curvecli.portfolio.positions import Positions
from curvecli.portfolio.previous import PreviousValuation
from curvecli.portfolio.products import PRODUCTS
from curvecli.portfolio.products.swaps import SWAPS
from curvecli.portfolio.result import PortfolioRisk
from curvecli.portfolio.valuation import value_positions
from curvecli.readers.files.source import open_source
from curvecli.readers.positions.rows import PositionsFile
from curvecli.securities.held import securities_of

_LEAST_MOVING_SHARE = 0.5


@dataclass(frozen=True, kw_only=True)
class ValuedPortfolio:
    """A portfolio's risk, with what it rests on."""

    risk: PortfolioRisk
    files: dict[str, PositionsFile]
    inputs: list[InputFile]
    previous: PreviousValuation | None
    """The valuation that its P&L runs from."""

    @property
    def as_previous(self) -> PreviousValuation:
        """What a later run needs for its P&L. It may have to put floaters on the nominal curve."""
        valued, market = self.risk.valued, self.risk.valued.market
        kept = set(valued.curve_names)
        kept |= {market.curves.name_for(NOMINAL)} if any(market.securities.index) else set()
        curves = {name: one for name, one in market.curves.items() if name in kept}
        return PreviousValuation(
            positions=valued.positions,
            methods=valued.methods,
            value=valued.value,
            spread=valued.spread,
            market=market.with_curves(MarketCurves(curves)),
        )


def value_portfolio(job: ValueJob) -> ValuedPortfolio:
    """Raises for bad input. What merely cannot be valued is left blank, and named in a warning."""
    methodology, (scenarios, inputs) = reading_methodology(job.settings), job.all_scenarios()
    messages = overridden(list(job.settings)) + unused_without_curve(list(job.settings))
    sources = position_sources(job)
    date, given, price_files = market_data_of(job, methodology)
    prices = DayPrices.of(price_files, date)

    files = position_files(sources, methodology, date, given.curves)
    rows = Positions.joined([one.positions for one in files.values()])
    positions, excluded = rows.take(rows.excluded == ""), rows.take(rows.excluded != "")
    messages += [message for one in files.values() for message in one.messages]
    inputs += [source.as_input("positions") for source in sources]
    inputs += [file for bonds in price_files.lists for file in bonds.inputs]

    previous = previous_valuation(job, date, given.archives, inputs, messages)
    methodology = with_udi(methodology, job, given, prices, messages)
    positions, held, found = prices.look_up(positions)
    if previous:
        earlier, held_before, _ = prices.look_up(previous.positions)
        previous, held = previous.renamed(earlier.instrument), np.union1d(held, held_before)
    securities, checks = securities_of(prices, held, methodology)
    messages += found + checks + reading_messages(price_files.lists, securities.quotes.instrument)
    messages += date_messages(files, date, methodology.conventions.business_days)
    messages += repeat_warnings(positions, _blocks(files)[rows.excluded == ""])
    messages += maturity_warnings(positions, securities)

    fixings = FixingFiles([open_source(one) for one in job.fixings], job.fixings_dated)
    inputs += [source.as_input("fixings") for source in fixings.sources]
    market = Market(date=date, curves=given.curves, securities=securities, fixings=fixings)
    valued = value_positions(positions, market)
    account_for_unpriced(valued, previous, bool(job.prices))
    messages += valued.messages
    for reason, count in Counter(excluded.excluded.tolist()).items():
        messages.append(Message(f"not-a-holding.{reason}", count=count))
    messages += name_warnings(positions) + choice_messages(valued, given)
    inputs += [file for name in valued.curve_names if (file := market.curves[name].file)]

    risk = PortfolioRisk(
        valued=valued,
        excluded=excluded,
        ladder=ladder_of(valued),
        messages=messages,
        by=_groupings(job.by, valued),
    )
    if scenarios:
        changes, found = scenario_changes(valued, scenarios)
        names = (scenario.name for scenario in scenarios)
        risk = replace(risk, scenarios=dict(zip(names, changes, strict=True)))
        messages += found
    if job.history:
        risk = _with_var(risk, job, inputs)
    fixed_indexes = valued.fixed_indexes
    if previous:
        pnl = profit_and_loss(previous, market, PRODUCTS)
        risk, fixed_indexes = replace(risk, pnl=pnl), fixed_indexes | pnl.fixed_indexes
        messages += pnl.messages
    risk = replace(risk, messages=without_repeats(messages + fixings.messages(fixed_indexes)))
    inputs = list(dict.fromkeys(inputs))
    return ValuedPortfolio(risk=risk, files=files, inputs=inputs, previous=previous)


def _blocks(files: dict[str, PositionsFile]) -> Ints:
    """For each row of the files in turn, a number that changes with its file and its header."""
    return np.concatenate([one.blocks * len(files) + at for at, one in enumerate(files.values())])


def _groupings(headings: Sequence[str], valued: PositionValues) -> dict[str, Texts]:
    positions = valued.positions
    own = {
        "position": positions.position,
        "instrument": positions.instrument,
        "curve": valued.curves,
        "method": valued.methods,
    }
    columns = {**own, **positions.others}
    if headings:
        index = positions.term(SWAPS.name, "index")
        types = np.array([name.partition("_")[0] for name in positions.instrument], object)
        columns.setdefault("type", np.where(index == "", types, index))
        columns.setdefault("index", index)
    by_name = {plain(name): name for name in reversed(columns)}
    for heading in headings:
        if plain(heading) not in by_name:
            raise UsageError(
                Text("--by: no column is headed {heading}", heading=quoted(heading)),
                Text("Choose from {known}", known=listed(list(columns), 30)),
            )
    return {by_name[plain(one)]: columns[by_name[plain(one)]] for one in headings}


def _with_var(risk: PortfolioRisk, job: ValueJob, inputs: list[InputFile]) -> PortfolioRisk:
    valued, levels = risk.valued, job.levels
    past = market_history(valued, job.history, job.window)
    history = historical_changes(valued, past.dates, past.curve)
    inputs += past.inputs
    risk.messages.extend([*past.messages, Message("spreads-held")])
    if len(history.changes) * (100 - max(levels)) < 100 - 1e-9:
        risk.messages.append(Message("short-history", days=len(history.changes), level=max(levels)))
    sizes = np.abs(np.nan_to_num(valued.value))
    moving = sum(sizes[group.rows].sum() for group in valued.groups_on_curves)
    if moving < _LEAST_MOVING_SHARE * sizes.sum():
        risk.messages.append(Message("little-moves", share=np.floor(100 * moving / sizes.sum())))
    return replace(risk, history=history, levels=levels)
