"""The funding rate of each curve's date, from a number or a dated table."""

import datetime as dt
import math
from collections.abc import Mapping
from dataclasses import dataclass, field

import numpy as np

from curvecli.conventions.arrays import Dates, Floats
from curvecli.errors import InputError, listed, quoted
from curvecli.inputs.cells import plain
from curvecli.inputs.layouts import FUNDING_HEADINGS
from curvecli.inputs.numbers import parse_numbers
from curvecli.inputs.series import Series, SeriesTable, read_series
from curvecli.inputs.source import Source
from curvecli.inputs.units import all_small, as_percent, likelier_units
from curvecli.methodology.schema import Input
from curvecli.notices import Findings

HIGHEST_RATE = 1000
LOWEST_RATE = -50


def funding_number(given: object) -> float | None:
    """The rate that `--funding` states, or None if it names a table."""
    if isinstance(given, str) and given.strip().lower() not in ("nan", "inf", "-inf", ""):
        rate = float(parse_numbers([given]).values[0])
        if math.isnan(rate):
            return None
    elif isinstance(given, str) or (hasattr(given, "__float__") and not hasattr(given, "index")):
        rate = float(given or math.nan) if isinstance(given, str) else float(given)
    else:
        return None
    if not LOWEST_RATE < rate < HIGHEST_RATE:
        raise InputError(f"--funding: {quoted(given)} is not a rate in percent")
    return rate


@dataclass(frozen=True)
class Funding:
    """One rate for every date, a table of them, or neither."""

    rate: float | None = None
    table: SeriesTable | None = None
    stored: Mapping[dt.date, float] = field(default_factory=dict)
    """The rates in percent that a history already has, for dates that the table lacks."""

    def __bool__(self) -> bool:
        return self.rate is not None or self.table is not None

    def on(self, dates: Dates, settings: Input, findings: Findings) -> tuple[Floats, bool]:
        """The rate of each date, never a neighbour's, and whether it is known to be in percent."""
        if self.table is None:
            return np.full(len(dates), np.nan if self.rate is None else self.rate), True
        name = self.table.table.name
        if np.isnat(dates).any():
            raise InputError(
                f"{name}: the quotes have no date, so no row of this table can be chosen",
                "Add --date YYYY-MM-DD, or give --funding as a rate",
            )
        findings.general += self.table.table.notices
        series = self.table.series(
            _heading(self.table, settings, findings),
            settings.date_order,
            lambda read: (
                0
                if self.table and self.table.table.layout.date_order
                else int(np.isin(dates, read).sum())
            ),
        )
        places: dict[dt.date, list[int]] = {}
        for place, date in enumerate(series.dates.tolist()):
            places.setdefault(date, []).append(place)
        rates, known = (
            np.full(len(dates), np.nan),
            series.in_percent or not all_small(series.values),
        )
        for index, date in enumerate(dates.tolist()):
            if date in self.stored and date not in places and date not in series.faults:
                rates[index] = self.stored[date] / (1 if known else 100)
                continue
            try:
                rates[index] = _rate_on(date, series, places.get(date, []), name)
            except InputError as error:
                findings.fail(date, error)
        return rates, known


def read_funding(source: Source, settings: Input) -> Funding:
    """Reads a funding table."""
    return Funding(table=read_series(source, settings.funding_sheet, "input.funding_sheet"))


def in_percent_beside(
    funding: Floats, short_rates: Floats, settings: Input, findings: Findings
) -> Floats:
    """A table's small rates in percent, judged by the shortest quotes of the same dates."""
    units = likelier_units(funding, short_rates) or settings.units
    if units is None and not np.isnan(funding).all():
        raise InputError(
            "the funding table could be in percent or in decimals",
            "Settle it with --set input.units=decimal (0.07 is 7%) or percent",
        )
    if units != "decimal":
        return funding
    findings.tell_all("decimals.funding")
    return as_percent(funding)


def _heading(table: SeriesTable, settings: Input, findings: Findings) -> str:
    by_name = {plain(heading): heading for heading in table.headings}
    chosen = settings.columns.get("funding")
    for name in [chosen] if chosen else FUNDING_HEADINGS.split(","):
        if plain(name) in by_name:
            return by_name[plain(name)]
    if len(by_name) == 1 and not chosen:
        findings.tell_all("funding-series", heading=table.headings[0])
        return table.headings[0]
    cause = (
        f"no column is headed {quoted(chosen)}" if chosen else "no column is a known funding rate"
    )
    raise InputError(
        f"{table.table.name}: {cause}; it has {listed([quoted(h) for h in table.headings], 9)}",
        "Choose one with --set input.columns.funding=HEADING",
    )


def _rate_on(date: dt.date, series: Series, places: list[int], name: str) -> float:
    if date in series.faults:
        raise InputError(series.faults[date])
    if not places:
        distances = np.abs(series.dates - np.datetime64(date))
        nearest = f"; the nearest is {series.dates[distances.argmin()]}" if len(distances) else ""
        raise InputError(
            [
                f'{name}: no funding rate for {date} in column "{series.heading}"{nearest}',
                *series.faults.get(None, []),
            ],
            "Add that date's row, or give --funding as a rate",
        )
    rates = series.values[places]
    rows = listed([series.rows[place] for place in places])
    if (rates != rates[0]).any():
        raise InputError(f"{name}, rows {rows}: more than one funding rate for {date}")
    if not LOWEST_RATE < rates[0] < HIGHEST_RATE:
        raise InputError(f"{name}, row {rows}: {rates[0]:g} is not a rate in percent")
    return float(rates[0])
