"""One valuation, from its files to every measure that was asked for."""

import datetime as dt
from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass, field, replace

import numpy as np

from curvecli.conventions.arrays import Ints, Texts
from curvecli.errors import InputError, UsageError
from curvecli.instruments.swap import SwapConventions
from curvecli.jobs.value.curves import GivenCurves, given_curves, past_of
from curvecli.jobs.value.job import USUAL_LEVEL, ValueJob
from curvecli.jobs.value.prices import DayPrices, read_prices, reading_messages
from curvecli.market_data.fixings import Fixings
from curvecli.market_data.positions import Positions
from curvecli.market_data.provenance import InputFile
from curvecli.messages.language import Text
from curvecli.messages.message import Message, without_repeats
from curvecli.messages.text import listed, plain, quoted
from curvecli.methodology.loading import reading_methodology, with_settings
from curvecli.methodology.schema import Methodology
from curvecli.methodology.unused import overridden, unused_without_curve
from curvecli.readers.files.source import Source, open_source
from curvecli.readers.fixings import read_fixings
from curvecli.readers.positions.rows import PositionsFile, read_positions
from curvecli.readers.positions.table import refuse_too_many
from curvecli.record import record
from curvecli.risk.methods import CASH_FLOWS
from curvecli.risk.portfolio.ladder import ladder_of
from curvecli.risk.portfolio.market import Market
from curvecli.risk.portfolio.pnl import Snapshot, profit_and_loss
from curvecli.risk.portfolio.result import PortfolioRisk
from curvecli.risk.portfolio.scenarios import scenario_changes
from curvecli.risk.portfolio.securities import MISSING, Securities, securities_of
from curvecli.risk.portfolio.valuation import Valued, value_positions
from curvecli.risk.portfolio.var import historical_changes
from curvecli.risk.valuation import Book
from curvecli.store.valuation import open_snapshot

_SAME_UDI = 1e-5


@record
class ValuedPortfolio:
    """A portfolio's risk, with what it rests on."""

    risk: PortfolioRisk
    securities: Securities
    files: dict[str, PositionsFile]
    inputs: list[InputFile]

    @property
    def snapshot(self) -> Snapshot:
        """What a later run needs for its P&L."""
        valued = self.risk.valued
        used = {use.name for use in valued.uses}
        curves = {name: one for name, one in valued.market.curves.items() if name in used}
        by_position = valued.positions, valued.methods, valued.value, valued.spread, valued.security
        return Snapshot(valued.market.date, *by_position, self.securities.quotes, curves)


@dataclass
class _FixingFiles:
    """Gives each index its fixings, from the one file that has them."""

    sources: Sequence[Source]
    dated_by: str | None
    messages: list[Message] = field(default_factory=list)

    def __call__(self, conventions: SwapConventions, level: float) -> Fixings:
        read = [read_fixings(source, conventions, self.dated_by, level) for source in self.sources]
        having = [one for one in read if one[0].rates]
        if len(having) > 1:
            names = listed([fixings.name for fixings, _ in having])
            raise InputError(
                Text(
                    "more than one file has {index} fixings: {names}",
                    index=conventions.index,
                    names=names,
                ),
                Text("Give only one of them"),
            )
        fixings, found = next(iter(having or read), (Fixings("--fixings", {}, {}), []))
        self.messages += found
        return fixings


def value_portfolio(job: ValueJob) -> ValuedPortfolio:
    """Raises for bad input. What merely cannot be valued is left blank, and named in a warning."""
    methodology, (scenarios, inputs) = reading_methodology(job.settings), job.all_scenarios()
    messages = overridden(list(job.settings)) + unused_without_curve(list(job.settings))
    files = _position_files(job, methodology, inputs)
    rows = Positions.joined([one.positions for one in files.values()])
    positions, apart = rows.take(rows.apart == ""), rows.take(rows.apart != "")
    messages += [message for one in files.values() for message in one.messages]

    date, given, books = _market_data(job, methodology)
    market, prices = Market(date, given.curves), DayPrices.of(books, date)
    inputs += [file for book in books for file in book.inputs]
    before = _previous(job, date, inputs)
    methodology = _with_udi(methodology, job, given, prices, messages)
    positions, security, earlier, securities = _held(
        positions, before, prices, methodology, messages
    )
    messages += reading_messages(books, securities.quotes.instrument)

    fixings = _FixingFiles([open_source(one) for one in job.fixings], job.fixings_dated)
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
    if before:
        risk = replace(
            risk, pnl=(pnl := profit_and_loss(before, earlier, securities, market, fixings))
        )
        messages += pnl.messages
        if before.date == date:
            messages.append(Message("date-not-advanced.pnl", name=job.previous))
    risk = replace(risk, messages=without_repeats(messages + fixings.messages))
    return ValuedPortfolio(risk, securities, files, list(dict.fromkeys(inputs)))


def _position_files(
    job: ValueJob, methodology: Methodology, inputs: list[InputFile]
) -> dict[str, PositionsFile]:
    files, seen = dict[str, PositionsFile](), dict[bytes, str]()
    for source in map(open_source, job.positions):
        if source.data in seen:
            raise InputError(
                Text(
                    "{seen} and {name} hold the same positions",
                    seen=seen[source.data],
                    name=source.name,
                )
            )
        seen[source.data] = source.name
        name = source.name if source.name not in files else f"{source.name} {len(files) + 1}"
        files[name] = read_positions(replace(source, name=name), methodology.input)
        inputs.append(source.as_input("positions"))
        refuse_too_many(sum(len(one.positions) for one in files.values()))
    return files


def _market_data(
    job: ValueJob, methodology: Methodology
) -> tuple[dt.date, GivenCurves, list[Book]]:
    """The date is the one given, or the curves' own; or else, for an archive, the prices'."""
    sources, books = [open_source(one) for one in job.prices], None
    try:
        given = given_curves(job.curves, job.date)
    except InputError:
        books = read_prices(sources, methodology, job.date)
        if job.date or len(dates := {date for book in books for date in book.dates}) != 1:
            raise
        given = given_curves(job.curves, dates.pop())
    curves = list(given.curves.values())
    date = job.date or next((one.date for one in curves if one.date), None)
    if other := next((one for one in curves if one.date != date or not date), None):
        first = next(
            (
                Text("{location} is of {date}", location=one.location, date=date)
                for one in curves
                if one.date and one.date == date
            ),
            Text("the valuation is of {date}", date=date),
        )
        cause = Text(
            "{location} is a curve of {date}",
            location=other.location,
            date=other.date or Text("no date"),
        )
        raise InputError(
            Text("{cause}, and {first}", cause=cause, first=first) if date else cause,
            Text("Give the curves of one day"),
        )
    books = read_prices(sources, methodology, date) if books is None else books
    if not date and len(dates := {date for book in books for date in book.dates}) != 1:
        raise InputError(
            Text("the prices are of {dates}", dates=listed(sorted(dates)) or Text("no date")),
            Text("Choose one date with --date"),
        )
    return date or books[0].dates[0], given, books


def _previous(job: ValueJob, date: dt.date, inputs: list[InputFile]) -> Snapshot | None:
    if job.previous is None:
        return None
    before, file = open_snapshot(job.previous)
    if before.date > date:
        raise InputError(
            Text(
                "{previous} is a valuation of {date}, which is after {other_date}",
                previous=job.previous,
                date=before.date,
                other_date=date,
            )
        )
    inputs.append(file)
    return before


def _with_udi(
    methodology: Methodology,
    job: ValueJob,
    given: GivenCurves,
    prices: DayPrices,
    messages: list[Message],
) -> Methodology:
    """The UDI that was given, else the one that the prices imply, else that of the day's curves."""
    stated, implied = job.udi or methodology.input.udi, prices.udi(methodology)
    if stated and implied and abs(stated / implied - 1) > _SAME_UDI:
        messages.append(Message("other-udi", given=stated, implied=implied))
    udi = stated or implied or (given.udi.value if given.udi else None)
    return with_settings(methodology, [("input.udi", udi)])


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
    securities, checks = securities_of(
        prices.quotes.take(held), prices.vendor.take(held), methodology
    )
    messages += found + checks
    names = positions.instrument.copy()
    names[rows >= 0] = prices.quotes.instrument[rows[rows >= 0]]
    labels = np.where(positions.position == positions.instrument, names, positions.position)
    today, then = (np.where(own >= 0, np.searchsorted(held, own), -1) for own in (rows, earlier))
    return replace(positions, instrument=names, position=labels), today, then, securities


def _account_for_the_rest(
    valued: Valued, apart: Positions, before: Snapshot | None, has_prices: bool
) -> None:
    """Names each row that has no value. A bond that the earlier valuation saw mature is worth 0."""
    positions = valued.positions
    unknown = (valued.methods == MISSING) & ~positions.is_swap & (valued.security < 0)
    if before:
        gone = {
            name.upper() for name in before.quotes.instrument[before.matured(valued.market.date)]
        }
        repaid = unknown & np.array([name.upper() in gone for name in positions.instrument], bool)
        valued.methods[repaid], valued.has_risk[repaid] = CASH_FLOWS, True
        valued.price[repaid] = valued.value[repaid] = valued.spread_dv01[repaid] = 0
        valued.flag("repaid", repaid)
        unknown &= ~repaid
    if unknown.any():
        names = listed(list(dict.fromkeys(positions.instrument[unknown])), 12)
        valued.messages.append(
            Message("unknown-holding" if has_prices else "unknown-holding.no-prices", names=names)
        )
    for reason, count in Counter(apart.apart.tolist()).items():
        valued.messages.append(Message(f"not-a-holding.{reason}", count=count))
    labelled = positions.position[positions.is_swap & (positions.position != positions.instrument)]
    if twice := [name for name, count in Counter(labelled.tolist()).items() if count > 1]:
        valued.messages.append(Message("repeated-position", names=listed(twice)))


def _curve_messages(valued: Valued, given: GivenCurves) -> list[Message]:
    """Where the choice of a curve was not plain."""
    market, messages = valued.market, []
    for name in dict.fromkeys(
        valued.curves[(valued.positions.curve == "") & (valued.curves != "")]
    ):
        methodology = market.curves[name].methodology
        if others := market.candidates(methodology.market)[1:]:
            messages.append(Message("chosen-curve", name=name, others=listed(others)))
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
    past, levels = (
        past_of(risk.valued, job.history, job.window),
        list(dict.fromkeys(job.levels)) or [USUAL_LEVEL],
    )
    history = historical_changes(risk.valued, past.dates, past.curve)
    inputs += past.inputs
    risk.messages.extend([*past.messages, Message("spreads-held")])
    if len(history.changes) * (100 - max(levels)) < 100 - 1e-9:
        risk.messages.append(Message("short-history", days=len(history.changes), level=max(levels)))
    return replace(risk, history=history, levels=levels)
