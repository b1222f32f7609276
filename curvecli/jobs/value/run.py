"""One valuation, from its files to every measure that was asked for."""

import datetime as dt
from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np

from curvecli.conventions.arrays import Ints, Texts
from curvecli.errors import UsageError
from curvecli.instruments.security_types import SECURITY_TYPES
from curvecli.jobs.value.curves import GivenCurves
from curvecli.jobs.value.fixings import FixingFiles
from curvecli.jobs.value.history import market_history
from curvecli.jobs.value.inputs import market_data_of, position_files, position_sources, with_udi
from curvecli.jobs.value.job import USUAL_LEVEL, ValueJob
from curvecli.jobs.value.position_checks import date_messages, maturity_warnings, repeat_warnings
from curvecli.jobs.value.previous import previous_snapshot
from curvecli.jobs.value.prices import DayPrices, reading_messages
from curvecli.market_data.positions import Positions
from curvecli.market_data.provenance import InputFile
from curvecli.market_data.tickers import family, key_maturity, key_type
from curvecli.messages.language import Text
from curvecli.messages.message import Message, without_repeats
from curvecli.messages.text import listed, plain, quoted
from curvecli.methodology.loading import reading_methodology
from curvecli.methodology.schema import Methodology
from curvecli.methodology.unused import overridden, unused_without_curve
from curvecli.readers.files.source import open_source
from curvecli.readers.positions.rows import PositionsFile
from curvecli.risk.methods import CASH_FLOWS
from curvecli.risk.portfolio.ladder import ladder_of
from curvecli.risk.portfolio.market import Market
from curvecli.risk.portfolio.pnl import profit_and_loss
from curvecli.risk.portfolio.result import PortfolioRisk
from curvecli.risk.portfolio.scenarios import scenario_changes
from curvecli.risk.portfolio.securities import MISSING, Securities, securities_of
from curvecli.risk.portfolio.snapshot import Snapshot
from curvecli.risk.portfolio.valuation import Valued, value_positions
from curvecli.risk.portfolio.var import historical_changes

_LEAST_MOVING_SHARE = 0.5
_JUST_MATURED = dt.timedelta(7)


@dataclass(frozen=True)
class ValuedPortfolio:
    """A portfolio's risk, with what it rests on."""

    risk: PortfolioRisk
    securities: Securities
    files: dict[str, PositionsFile]
    inputs: list[InputFile]
    before: Snapshot | None
    """The valuation that its P&L runs from."""

    @property
    def snapshot(self) -> Snapshot:
        """What a later run needs for its P&L. It may have to put floaters on the nominal curve."""
        valued, market = self.risk.valued, self.risk.valued.market
        kept = {use.name for use in valued.uses}
        kept |= {market.curve_for("nominal")} if any(self.securities.index) else set()
        return Snapshot(
            date=market.date,
            positions=valued.positions,
            methods=valued.methods,
            value=valued.value,
            spread=valued.spread,
            security=valued.security,
            quotes=self.securities.quotes,
            curves={name: one for name, one in market.curves.items() if name in kept},
            udi=self.securities.methodology.input.udi,
        )


def value_portfolio(job: ValueJob) -> ValuedPortfolio:
    """Raises for bad input. What merely cannot be valued is left blank, and named in a warning."""
    methodology, (scenarios, inputs) = reading_methodology(job.settings), job.all_scenarios()
    messages = overridden(list(job.settings)) + unused_without_curve(list(job.settings))
    sources = position_sources(job)
    date, given, price_files = market_data_of(job, methodology)
    market, prices = Market(date, given.curves), DayPrices.of(price_files, date)

    files = position_files(sources, methodology, market)
    rows = Positions.joined([one.positions for one in files.values()])
    positions, apart = rows.take(rows.apart == ""), rows.take(rows.apart != "")
    messages += [message for one in files.values() for message in one.messages]
    inputs += [source.as_input("positions") for source in sources]
    inputs += [file for book in price_files.books for file in book.inputs]

    before = previous_snapshot(job, date, given.archives, inputs, messages)
    methodology = with_udi(methodology, job, given, prices, messages)
    positions, security, earlier, securities = _held(
        positions, before, prices, methodology, messages
    )
    messages += reading_messages(price_files.books, securities.quotes.instrument)
    messages += date_messages(files, date, methodology.conventions.business_days)
    messages += repeat_warnings(positions, _blocks(files)[rows.apart == ""])
    messages += maturity_warnings(positions, security, securities)

    fixings = FixingFiles([open_source(one) for one in job.fixings], job.fixings_dated)
    inputs += [source.as_input("fixings") for source in fixings.sources]
    valued = value_positions(positions, security, securities, market, fixings)
    _account_for_the_rest(valued, apart, before, bool(job.prices))
    risk = PortfolioRisk(
        valued,
        apart,
        ladder_of(valued),
        methodology.input.udi,
        messages,
        _groupings(job.by, valued),
    )
    messages += valued.messages + _curve_messages(valued, given)
    inputs += [file for use in valued.uses if (file := market.curves[use.name].file)]

    if scenarios:
        changes, found = scenario_changes(valued, scenarios)
        risk = replace(
            risk, scenarios={one.name: row for one, row in zip(scenarios, changes, strict=True)}
        )
        messages += found
    if job.history:
        risk = _with_var(risk, job, inputs)
    fixed_indexes = valued.fixed_indexes
    if before:
        pnl = profit_and_loss(before, earlier, securities, market, fixings)
        risk, fixed_indexes = replace(risk, pnl=pnl), fixed_indexes | pnl.fixed_indexes
        messages += pnl.messages
    risk = replace(risk, messages=without_repeats(messages + fixings.messages(fixed_indexes)))
    return ValuedPortfolio(risk, securities, files, list(dict.fromkeys(inputs)), before)


def _blocks(files: dict[str, PositionsFile]) -> Ints:
    """For each row of the files in turn, a number that changes with its file and its header."""
    return np.concatenate([one.blocks * len(files) + at for at, one in enumerate(files.values())])


def _held(
    positions: Positions,
    before: Snapshot | None,
    prices: DayPrices,
    methodology: Methodology,
    messages: list[Message],
) -> tuple[Positions, Ints, Ints, Securities]:
    """The positions under the vendor's names; the security of each, and of each earlier one."""

    def rows_of(own: Positions) -> tuple[Ints, list[Message]]:
        rows = np.full(len(own), -1)
        rows[~own.is_swap], found = prices.rows_of(own.instrument[~own.is_swap])
        return rows, found

    rows, found = rows_of(positions)
    earlier = rows_of(before.positions)[0] if before else np.empty(0, np.int64)
    held = np.setdiff1d(np.append(rows, earlier), [-1])
    securities, checks = securities_of(prices, held, methodology)
    messages += found + checks
    names = positions.instrument.copy()
    names[rows >= 0] = prices.quotes.instrument[rows[rows >= 0]]
    labels = np.where(positions.position == positions.instrument, names, positions.position)
    today, then = (np.where(own >= 0, np.searchsorted(held, own), -1) for own in (rows, earlier))
    return replace(positions, instrument=names, position=labels), today, then, securities


def _account_for_the_rest(
    valued: Valued, apart: Positions, before: Snapshot | None, has_prices: bool
) -> None:
    """Names each row that has no value. A bond that is known to have matured is worth 0."""
    positions, date = valued.positions, valued.market.date
    unknown = (valued.methods == MISSING) & ~positions.is_swap & (valued.security < 0)
    names = {name.upper() for name in positions.instrument[unknown]}
    matured = {
        "repaid": set[str](),
        "matured.holdings": {one for one in names if _is_just_due(one, date)},
    }
    if before:
        gone = before.positions.instrument[before.matured(date) | before.settled]
        matured["repaid"] = {name.upper() for name in gone}
    for key, own in matured.items() if names else ():
        repaid = unknown & np.array([name.upper() in own for name in positions.instrument], bool)
        valued.methods[repaid], valued.has_risk[repaid] = CASH_FLOWS, True
        valued.price[repaid] = valued.value[repaid] = valued.spread_dv01[repaid] = 0
        valued.flag(key, repaid)
        unknown &= ~repaid
    if unknown.any():
        key = "unknown-holding" if has_prices else "unknown-holding.no-prices"
        lacking = list(dict.fromkeys(positions.instrument[unknown]))
        valued.messages.append(Message(key, names=listed(lacking, 12)))
    for reason, count in Counter(apart.apart.tolist()).items():
        valued.messages.append(Message(f"not-a-holding.{reason}", count=count))
    labelled = positions.position[positions.is_swap & (positions.position != positions.instrument)]
    if twice := [name for name, count in Counter(labelled.tolist()).items() if count > 1]:
        valued.messages.append(Message("repeated-position", names=listed(twice)))


def _is_just_due(name: str, date: dt.date) -> bool:
    """The series of government paper is its maturity. An older one is likelier to be mistyped."""
    maturity = key_maturity(name) if family(key_type(name)) in SECURITY_TYPES else None
    return maturity is not None and date - _JUST_MATURED < maturity <= date


def _curve_messages(valued: Valued, given: GivenCurves) -> list[Message]:
    """Where the choice of a curve was not plain."""
    market, messages = valued.market, []
    for name in dict.fromkeys(
        valued.curves[(valued.positions.curve == "") & (valued.curves != "")]
    ):
        methodology = market.curves[name].methodology
        if others := market.candidates(methodology.market)[1:]:
            # A day whose F-TIIE quotes came late also keeps the curve that stood in until then.
            stands_in = (name, others) == ("tiie-28-ois", ["tiie-28"])
            key = "chosen-curve" if stands_in else "ambiguous-curve"
            messages.append(Message(key, name=name, others=listed(others)))
        if market.is_unusual(name):
            days = methodology.conventions.compounding_days
            messages.append(
                Message("ambiguous-curve.periods", name=name, index=methodology.market, days=days)
            )
        if name in given.of_days and not methodology.role:
            messages.append(Message("no-zero-curve", name=name))
    unquoted = [curve for use in valued.uses if (curve := market.curves[use.name]).market is None]
    return messages + [Message("no-quotes", name=curve.location) for curve in unquoted]


def _groupings(headings: Sequence[str], valued: Valued) -> dict[str, Texts]:
    positions = valued.positions
    own = {
        "position": positions.position,
        "instrument": positions.instrument,
        "curve": valued.curves,
        "method": valued.methods,
    }
    kinds = np.array(
        [name.partition("_")[0] for name in positions.instrument] if headings else [], object
    )
    columns = {**own, **positions.others}
    if headings:
        columns.setdefault("type", np.where(positions.is_swap, positions.index, kinds))
        columns.setdefault("index", positions.index)
    by_name = {plain(name): name for name in reversed(columns)}
    for heading in headings:
        if plain(heading) not in by_name:
            raise UsageError(
                Text("--by: no column is headed {heading}", heading=quoted(heading)),
                Text("Choose from {known}", known=listed(list(columns), 30)),
            )
    return {by_name[plain(one)]: columns[by_name[plain(one)]] for one in headings}


def _with_var(risk: PortfolioRisk, job: ValueJob, inputs: list[InputFile]) -> PortfolioRisk:
    valued, levels = risk.valued, list(dict.fromkeys(job.levels)) or [USUAL_LEVEL]
    past = market_history(valued, job.history, job.window)
    history = historical_changes(valued, past.dates, past.curve)
    inputs += past.inputs
    risk.messages.extend([*past.messages, Message("spreads-held")])
    if len(history.changes) * (100 - max(levels)) < 100 - 1e-9:
        risk.messages.append(Message("short-history", days=len(history.changes), level=max(levels)))
    sizes = np.abs(np.nan_to_num(valued.value))
    moving = sum(sizes[group.rows].sum() for group in valued.groups)
    if moving < _LEAST_MOVING_SHARE * sizes.sum():
        risk.messages.append(Message("little-moves", share=np.floor(100 * moving / sizes.sum())))
    return replace(risk, history=history, levels=levels)
