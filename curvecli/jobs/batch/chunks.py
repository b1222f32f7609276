"""Building some of a history's dates, in this process or in another."""

import datetime as dt
from collections.abc import Mapping
from dataclasses import dataclass
from pathlib import Path

import numpy as np

from curvecli.calibration.calibrate import calibrate
from curvecli.calibration.checks.curve import check_curves, check_market
from curvecli.calibration.history import CurveHistory
from curvecli.calibration.result import Calibration
from curvecli.conventions.arrays import Floats
from curvecli.errors import InputError
from curvecli.errors.findings import Findings
from curvecli.market_data.market_data import MarketData, among
from curvecli.methodology.grid import grid_of
from curvecli.methodology.schema import Methodology
from curvecli.reports.node_table import shown_notes
from curvecli.store.history.config import BatchConfig
from curvecli.store.history.folder import Stager
from curvecli.store.history.tables import dated_table
from curvecli.store.manifest import FORMAT_VERSION


@dataclass(frozen=True, eq=False)
class Chunk:
    """Dates to build."""

    markets: MarketData
    config: BatchConfig
    staging: Path | None
    """Where node tables are written, if anywhere."""
    before: Mapping[str, float] | None = None
    """For `fit.stable`, the parameters of the last date that passed."""


@dataclass(frozen=True)
class ChunkResult:
    """The dates of a chunk that have a curve, and why the others have none."""

    curves: CurveHistory
    errors: dict[dt.date, InputError]


def build_chunk(chunk: Chunk) -> ChunkResult:
    """Builds, checks and stages each date, by the same steps as a single build."""
    methodology, findings = chunk.config.methodology, Findings()
    calibration = calibrate(chunk.markets, methodology, findings, chunk.before)
    markets, dates = calibration.markets, calibration.markets.dates.tolist()
    as_read = chunk.markets.keep(among(chunk.markets, set(dates)))
    check_market(as_read, calibration, findings)

    staging, hashes = chunk.staging if methodology.grid.days != () else None, {}
    if staging or methodology.gives_discounts:
        hashes = _check_and_stage(calibration, chunk.config, staging, findings)

    by_date = {
        "nodes": np.array([hashes.get(date, "") for date in dates], object),
        "key_rates": _key_rates(calibration, methodology),
        "format": np.full(len(dates), float(FORMAT_VERSION)),
    }
    by_quote = {
        "yield": markets.quotes.rate,
        "quoted": calibration.quoted,
        "model": calibration.model,
    }
    messages = {date: found for date in dates if (found := findings.about(date))}
    curves = CurveHistory(
        as_read, by_quote, by_date, parameters=calibration.parameters, messages=messages
    )
    if chunk.before is not None and calibration.least_errors is not None:
        starts = [chunk.before, *map(curves.parameters_at, range(len(dates) - 1))]
        by_date |= {"start": np.array(starts, object), "least_error": calibration.least_errors}
    errors = {date: error for date, error in findings.failures.items() if date}
    return ChunkResult(curves.without(errors), errors)


def _check_and_stage(
    calibration: Calibration, config: BatchConfig, staging: Path | None, findings: Findings
) -> dict[dt.date, str]:
    """The hash of each table that is staged."""
    methodology, markets = calibration.methodology, calibration.markets
    dates, curves, grids, hashes = markets.dates.tolist(), {}, [], {}
    for index, date in enumerate(dates):
        with findings.failing(date):
            curve = calibration.curve_at(index)
            grids.append(grid_of(curve, methodology))
            curves[index] = curve
    check_curves(list(curves.values()), grids, methodology, findings)
    stager = Stager(staging, config) if staging else None
    for index, curve in curves.items():
        with findings.failing(date := dates[index]):
            findings.messages[date] += shown_notes(calibration, config.output, index)
            if stager:
                hashes[date] = stager.stage(date, dated_table(curve, methodology, config.output))
    return hashes


def _key_rates(calibration: Calibration, methodology: Methodology) -> Floats:
    """(date, key term) in percent, for the history's report. NaN well past a date's last node."""
    markets, days = calibration.markets, np.array(methodology.output.key_days, dtype=np.float64)
    reach = np.maximum(markets.quotes.days[markets.bounds[1:] - 1], methodology.last_node.days or 0)
    return np.where(days <= 1.1 * reach[:, None], np.round(calibration.rates_at(days), 4), np.nan)
