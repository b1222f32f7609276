"""What one valuation reads: positions, curves, prices, fixings, the UDI and an earlier run."""

import datetime as dt
from collections.abc import Sequence
from dataclasses import dataclass, field, replace

from curvecli.errors import InputError
from curvecli.instruments.swap import SwapConventions
from curvecli.jobs.value.curves import GivenCurves, given_curves
from curvecli.jobs.value.job import ValueJob
from curvecli.jobs.value.prices import DayPrices, PriceFiles, read_prices
from curvecli.market_data.fixings import Fixings
from curvecli.market_data.provenance import InputFile
from curvecli.messages.language import Text
from curvecli.messages.message import Message
from curvecli.messages.text import listed
from curvecli.methodology.loading import with_settings
from curvecli.methodology.schema import Methodology
from curvecli.readers.files.source import Source, open_source
from curvecli.readers.fixings import read_fixings
from curvecli.readers.positions.rows import PositionsFile, read_positions
from curvecli.readers.positions.table import refuse_too_many
from curvecli.risk.portfolio.pnl import Snapshot
from curvecli.store.valuation import open_snapshot

_SAME_UDI = 1e-5


@dataclass
class FixingFiles:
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


def position_files(
    job: ValueJob, methodology: Methodology, inputs: list[InputFile]
) -> dict[str, PositionsFile]:
    """Each file of positions, by a name of its own. Two with the same content are refused."""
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


def market_data_of(
    job: ValueJob, methodology: Methodology
) -> tuple[dt.date, GivenCurves, PriceFiles]:
    """The date is the one given, or the curves' own; or else, for an archive, the prices'."""
    sources, prices = [open_source(one) for one in job.prices], None
    try:
        given = given_curves(job.curves, job.date)
    except InputError:
        prices = read_prices(sources, methodology, job.date)
        if job.date or len(prices.dates) != 1:
            raise
        given = given_curves(job.curves, prices.dates[0])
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
    prices = prices or read_prices(sources, methodology, date)
    if not date and len(prices.dates) != 1:
        raise InputError(
            Text("the prices are of {dates}", dates=listed(prices.dates) or Text("no date")),
            Text("Choose one date with --date"),
        )
    return date or prices.dates[0], given, prices


def previous_snapshot(job: ValueJob, date: dt.date, inputs: list[InputFile]) -> Snapshot | None:
    """The earlier valuation that P&L starts from, if one is given."""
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


def with_udi(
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
