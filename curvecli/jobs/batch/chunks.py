"""Building some of a history's dates, in this process or in another."""

import datetime as dt
from collections.abc import Mapping
from pathlib import Path

import numpy as np

from curvecli.calibration.calibrate import calibrate
from curvecli.calibration.checks.curve import check_curves, check_market
from curvecli.calibration.history import CurveHistory
from curvecli.calibration.result import Calibration
from curvecli.conventions.arrays import Floats
from curvecli.errors import CurveError, InputError
from curvecli.errors.findings import Findings
from curvecli.market_data.market_data import MarketData, among
from curvecli.messages.language import joined
from curvecli.methodology.schema import Methodology
from curvecli.record import record
from curvecli.reports.node_table import OutputOptions, grid_of, shown_notes
from curvecli.reports.table_formats import table_bytes
from curvecli.store.history.config import BatchConfig
from curvecli.store.history.folder import node_file
from curvecli.store.history.tables import dated_table
from curvecli.store.locking import share
from curvecli.store.manifest import FORMAT_VERSION, sha256


@record
class Chunk:
    """Dates to build."""

    markets: MarketData
    config: BatchConfig
    staging: Path | None
    """Where node tables are written, if anywhere."""
    before: Mapping[str, float] | None = None
    """For `fit.stable`, the parameters of the last date that passed."""


@record
class ChunkResult:
    """The dates of a chunk that have a curve, and why the others have none."""

    curves: CurveHistory
    errors: dict[dt.date, InputError]


def stage_table(calibration: Calibration, output: OutputOptions, staging: Path) -> str:
    """Writes a date's table where it waits for its verdict, and returns its hash."""
    bom = calibration.methodology.output.bom
    data = table_bytes(dated_table(calibration, output), output.format, "nodes", bom)
    path = staging / node_file(calibration.markets.dates[0].item(), output)
    path.write_bytes(data)
    share(path, staging)
    return sha256(data)


def build_chunk(chunk: Chunk) -> ChunkResult:
    """Builds, checks and stages each date, by the same steps as a single build."""
    methodology, findings = chunk.config.methodology, Findings()
    calibration = calibrate(chunk.markets, methodology, findings, chunk.before)
    markets, dates = calibration.markets, calibration.markets.dates.tolist()
    as_read = chunk.markets.keep(among(chunk.markets, set(dates)))
    check_market(as_read, calibration, findings)

    staging, hashes = chunk.staging if methodology.grid.days != () else None, {}
    if staging or methodology.gives_discounts:
        hashes = _check_and_stage(calibration, chunk.config.output, staging, findings)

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
    curves = CurveHistory(as_read, by_quote, by_date, calibration.parameters, messages)
    if chunk.before is not None and calibration.least_errors is not None:
        starts = [chunk.before, *map(curves.parameters_at, range(len(dates) - 1))]
        by_date |= {"start": np.array(starts, object), "least_error": calibration.least_errors}
    errors = {date: error for date, error in findings.failures.items() if date}
    return ChunkResult(curves.without(errors), errors)


def _check_and_stage(
    calibration: Calibration, output: OutputOptions, staging: Path | None, findings: Findings
) -> dict[dt.date, str]:
    """The hash of each table that is staged."""
    methodology, dated, grids, hashes = calibration.methodology, {}, [], {}
    for index, date in enumerate(calibration.markets.dates.tolist()):
        with findings.failing(date):
            one = calibration.at(index)
            grids.append(grid_of(one.curve, methodology))
            dated[date] = one
    check_curves([one.curve for one in dated.values()], grids, methodology, findings)
    for date, one in dated.items():
        with findings.failing(date):
            findings.messages[date] += shown_notes(one, output)
            if staging:
                hashes[date] = stage_table(one, output, staging)
    return hashes


def cause_of(error: CurveError) -> str:
    """A failure as one line."""
    return joined("; ", error.lines()[:3])


def _key_rates(calibration: Calibration, methodology: Methodology) -> Floats:
    """(date, key term) in percent, for the history's report. NaN well past a date's last node."""
    markets, days = calibration.markets, np.array(methodology.output.key_days, dtype=np.float64)
    reach = np.maximum(markets.quotes.days[markets.bounds[1:] - 1], methodology.last_node.days or 0)
    return np.where(days <= 1.1 * reach[:, None], np.round(calibration.rates_at(days), 4), np.nan)
