"""The funding rate of each curve's date, from a number, a dated table or a vector."""

import datetime as dt
import math
from collections.abc import Mapping
from dataclasses import dataclass, field

import numpy as np

from curvecli.conventions.arrays import Dates, Floats, distinct
from curvecli.errors import InputError
from curvecli.errors.advice import ADD_DATE, set_option
from curvecli.errors.findings import Findings
from curvecli.market_data.rate_units import (
    HIGHEST_RATE,
    LOWEST_RATE,
    all_small,
    as_percent,
    likelier_units,
)
from curvecli.messages.language import Text
from curvecli.messages.text import listed, plain, quoted
from curvecli.methodology.schema import Input, Methodology
from curvecli.readers.files.source import Source
from curvecli.readers.quotes.units import units_hint
from curvecli.readers.reference_rates import (
    GOVERNMENT_FUNDING,
    ReferenceRates,
    read_reference_rates,
)
from curvecli.readers.tables.dates import daily_steps, parse_dates
from curvecli.readers.tables.layouts import FUNDING_HEADINGS
from curvecli.readers.tables.numbers import parse_numbers
from curvecli.readers.tables.series import Series, SeriesTable, read_series

_DATE_ORDER = "input.funding_date_order"


def funding_number(given: object) -> float | None:
    """The rate that `--funding` states, or None if it names a table."""
    if isinstance(given, str) and given.strip().lower() not in ("nan", "inf", "-inf", ""):
        rate = float(parse_numbers([given], rates=True).values[0])
        if math.isnan(rate):
            return None
    elif isinstance(given, str) or (hasattr(given, "__float__") and not hasattr(given, "index")):
        rate = float(given or math.nan) if isinstance(given, str) else float(given)
    else:
        return None
    if not LOWEST_RATE < rate < HIGHEST_RATE:
        raise InputError(Text("--funding: {given} is not a rate in percent", given=quoted(given)))
    return rate


@dataclass(frozen=True)
class Funding:
    """One rate for every date, a file of them, or neither."""

    rate: float | None = None
    name: str = ""
    file: SeriesTable | ReferenceRates | None = None
    stored: Mapping[dt.date, float] = field(default_factory=dict)
    """The rates in percent that a history already has, for dates that the file lacks."""

    def __bool__(self) -> bool:
        return self.rate is not None or self.file is not None

    def on(
        self, dates: Dates, methodology: Methodology, small: float, findings: Findings
    ) -> tuple[Floats, bool]:
        """The rate of each date, and whether it is known to be in percent, by being over `small`.

        A table gives the date's own row, never a neighbour's. A vector is sent before its day's
        rate is known, so it gives its latest, and a message says of which day that is.
        """
        if self.file is None:
            return np.full(len(dates), np.nan if self.rate is None else self.rate), True
        if np.isnat(dates).any():
            raise InputError(
                Text(
                    "{name}: the quotes have no date, so none of its rates can be chosen",
                    name=self.name,
                ),
                Text("{add_date}, or the rate itself, as in --funding 7.70", add_date=ADD_DATE),
            )
        series = self._series(dates, methodology.input, findings)
        indices: dict[dt.date, list[int]] = {}
        for place, date in enumerate(series.dates.tolist()):
            indices.setdefault(date, []).append(place)
        known = series.in_percent or not all_small(series.values, small)
        rates = np.full(len(dates), np.nan)
        for index, date in enumerate(dates.tolist()):
            dated = date
            if isinstance(self.file, ReferenceRates):
                dated = max((day for day in indices if day <= date), default=date)
            if date in self.stored and dated not in indices and dated not in series.faults:
                rates[index] = self.stored[date] / (1 if known else 100)
                continue
            try:
                rates[index] = _rate_on(dated, series, indices.get(dated, []), self)
            except InputError as error:
                findings.fail(date, error)
                continue
            if isinstance(self.file, ReferenceRates):
                _report_its_date(series, rates[index], dated, date, methodology, findings)
        return rates, known

    def _series(self, dates: Dates, settings: Input, findings: Findings) -> Series:
        order = settings.funding_date_order or settings.date_order
        if isinstance(self.file, ReferenceRates):
            return self.file.series(settings.columns.get("funding", GOVERNMENT_FUNDING), order)
        assert self.file
        table = self.file.table
        findings.general += table.messages

        def agreement(read: Dates) -> int:
            """A funding rate is daily. Only a lone date is judged by the curve's own."""
            if len(distinct(read)) > 1:
                return daily_steps(read)
            return 0 if table.layout.date_order else int(np.isin(dates, read).any())

        heading = _heading(self.file, settings, findings)
        return self.file.series(heading, order, agreement, _DATE_ORDER, rates=True)


def read_funding(source: Source, settings: Input) -> Funding:
    """Reads a vector's reference rates, or a funding table."""
    file = read_reference_rates(source, settings) or read_series(
        source, settings.funding_sheet, "input.funding_sheet"
    )
    return Funding(name=source.name, file=file)


def _report_its_date(
    series: Series,
    rate: float,
    dated: dt.date,
    date: dt.date,
    methodology: Methodology,
    findings: Findings,
) -> None:
    day_before = np.array([date - dt.timedelta(1)], "datetime64[D]")
    recent = dated >= methodology.conventions.business_days.preceding(day_before)[0].item()
    key = "funding-date" if recent else "stale-funding"
    findings.add(date, key, name=series.heading, rate=rate, dated=dated, date=date)


def in_percent_beside(
    funding: Floats, short_rates: Floats, settings: Input, findings: Findings
) -> Floats:
    """A table's small rates in percent, judged by the shortest quotes of the same dates."""
    units = likelier_units(funding, short_rates) or settings.units
    if units is None and not np.isnan(funding).all():
        raise InputError(
            Text("the funding table could be in percent or in decimals"),
            units_hint("input.units"),
        )
    if units != "decimal":
        return funding
    findings.add_general("decimals.funding")
    return as_percent(funding)


def _heading(table: SeriesTable, settings: Input, findings: Findings) -> str:
    by_name = {plain(heading): heading for heading in table.headings}
    chosen = settings.columns.get("funding")
    for name in [chosen] if chosen else FUNDING_HEADINGS.split(","):
        if plain(name) in by_name:
            return by_name[plain(name)]
    if len(by_name) == 1 and not chosen:
        findings.add_general("funding-series", heading=table.headings[0])
        return table.headings[0]
    cause = (
        Text("no column is headed {chosen}", chosen=quoted(chosen))
        if chosen
        else Text("no column is a known funding rate")
    )
    raise InputError(
        Text(
            "{name}: {cause}; it has {headings}",
            name=table.table.name,
            cause=cause,
            headings=listed([quoted(h) for h in table.headings], 9),
        ),
        Text(
            "Choose one, as in {option}",
            option=set_option("input.columns.funding", table.headings[0]),
        ),
    )


def _rate_on(date: dt.date, series: Series, indices: list[int], funding: Funding) -> float:
    name = funding.name
    if date in series.faults:
        raise InputError(series.faults[date])
    if not indices:
        distances = np.abs(series.dates - np.datetime64(date))
        nearest = (
            Text("; the nearest is {dates}", dates=series.dates[distances.argmin()])
            if len(distances)
            else ""
        )
        raise InputError(
            [
                Text(
                    '{name}: no funding rate for {date} under "{heading}"{nearest}',
                    name=name,
                    date=date,
                    heading=series.heading,
                    nearest=nearest,
                ),
                *series.faults.get(None, []),
            ],
            _other_order_hint(date, series, funding)
            or Text("Add that date's row, or give the rate itself, as in --funding 7.70"),
        )
    rates = series.values[indices]
    rows = listed([series.rows[index] for index in indices])
    if (rates != rates[0]).any():
        raise InputError(
            Text(
                "{name}, rows {rows}: more than one funding rate for {date}",
                name=name,
                rows=rows,
                date=date,
            )
        )
    if not LOWEST_RATE < rates[0] < HIGHEST_RATE:
        raise InputError(
            Text(
                "{name}, row {row}: {rate:g} is not a rate in percent",
                name=name,
                row=rows,
                rate=rates[0],
            )
        )
    return float(rates[0])


def _other_order_hint(date: dt.date, series: Series, funding: Funding) -> str | None:
    """The advice for a table that would have the date if its days and months changed places."""
    if isinstance(funding.file, SeriesTable):
        column = parse_dates(funding.file.table.cells["date"])
        for order, dates in column.readings.items() if column.ambiguous else ():
            if np.datetime64(date) in dates and not np.isin(series.dates, dates).all():
                first = "day" if order == "dmy" else "month"
                return Text(
                    "If its dates have the {first} first, add {option}",
                    first=Text(first),
                    option=set_option(_DATE_ORDER, order),
                )
    return None
