"""What one valuation reads: positions, curves, prices and the UDI."""

import datetime as dt
from collections.abc import Sequence
from dataclasses import replace

from curvecli.errors import InputError
from curvecli.jobs.value.curves import GivenCurves, given_curves
from curvecli.jobs.value.job import ValueJob
from curvecli.jobs.value.prices import DayPrices, PriceFiles, read_prices
from curvecli.messages.language import Text
from curvecli.messages.message import Message
from curvecli.messages.text import listed
from curvecli.methodology.curve_kind import SWAP_KINDS
from curvecli.methodology.loading import with_settings
from curvecli.methodology.schema import Methodology
from curvecli.portfolio.market_curves import MarketCurves
from curvecli.readers.files.source import Readable, Source, open_source
from curvecli.readers.positions.rows import PositionsFile, read_positions
from curvecli.readers.positions.table import refuse_too_many

_SAME_UDI = 1e-5


def position_sources(job: ValueJob) -> list[Source]:
    """Each file of positions. Two with the same bytes are refused."""
    sources: dict[bytes, Source] = {}
    for source in _named_apart(job.positions):
        if source.data in sources:
            raise InputError(
                Text(
                    "{seen} and {name} hold the same positions",
                    seen=sources[source.data].name,
                    name=source.name,
                )
            )
        sources[source.data] = source
    return list(sources.values())


def _named_apart(files: Sequence[Readable]) -> list[Source]:
    """The files, each under a name of its own. All DataFrames would have the same."""
    sources: dict[str, Source] = {}
    for number, source in enumerate(map(open_source, files), 1):
        name = f"{source.name} {number}" if source.name in sources else source.name
        sources[name] = replace(source, name=name)
    return list(sources.values())


def position_files(
    sources: Sequence[Source], methodology: Methodology, date: dt.date, curves: MarketCurves
) -> dict[str, PositionsFile]:
    """The positions that each file holds on that date."""
    conventions = {
        index: curves[name].methodology.swap_conventions
        for index, kind in SWAP_KINDS.items()
        if (name := curves.name_for(kind))
    }
    files: dict[str, PositionsFile] = {}
    for source in sources:
        files[source.name] = read_positions(source, methodology.input, date, conventions)
        refuse_too_many(sum(len(one.positions) for one in files.values()))
    return files


def market_data_of(
    job: ValueJob, methodology: Methodology
) -> tuple[dt.date, GivenCurves, PriceFiles]:
    """The date is the one given, or the curves' own; or else, for an archive, the prices'."""
    sources, prices = _named_apart(job.prices), None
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
