"""Building some of a history's dates, in this process or in another."""

import datetime as dt
from collections.abc import Mapping
from dataclasses import dataclass
from pathlib import Path

import numpy as np

from curvecli.conventions.arrays import Floats
from curvecli.errors import CurveError, InputError
from curvecli.market import Markets
from curvecli.methodology.schema import Methodology
from curvecli.notices import Findings
from curvecli.outputs.tables import Column, Table, table_bytes
from curvecli.runs.built import Built
from curvecli.runs.checks.changes import check_moves
from curvecli.runs.checks.curve import check_curve
from curvecli.runs.checks.prices import check_prices
from curvecli.runs.checks.quotes import check_quotes
from curvecli.runs.construct import Curves, construct
from curvecli.runs.history.ledger import Ledger
from curvecli.runs.history.recipe import Recipe
from curvecli.runs.node_tables import Form, node_table
from curvecli.runs.one_date import grid_of, shown_notes
from curvecli.runs.record import FORMAT_VERSION, sha256
from curvecli.runs.sharing import share


@dataclass(frozen=True)
class Chunk:
    """Dates to build."""

    markets: Markets
    recipe: Recipe
    staging: Path | None
    """Where node tables are written, if anywhere."""
    before: Mapping[str, float] | None = None
    """For `fit.stable`, the parameters of the last date that passed."""


@dataclass(frozen=True)
class ChunkResult:
    """The dates of a chunk that have a curve, and why the others have none."""

    ledger: Ledger
    errors: dict[dt.date, InputError]


def dates_at_once(methodology: Methodology, writes_nodes: bool) -> int:
    """Enough to share the fitter's work; few enough to keep memory flat and a kill cheap."""
    if writes_nodes or not methodology.fit:
        return 50
    return 120 if methodology.fits_prices else 1500


def node_file(date: dt.date, form: Form) -> str:
    """The name of a date's table, under `nodes/`."""
    return f"{date}.{form.format}"


def dated_table(built: Built, date: dt.date, methodology: Methodology, form: Form) -> Table:
    """A date's nodes. In Parquet they carry the date, so that the files are one dataset."""
    table = node_table(built, grid_of(built, methodology), methodology, form)
    if form.format != "parquet":
        return table
    return [Column("date", np.full(len(table[0].values), np.datetime64(date))), *table]


def stage_table(built: Built, date: dt.date, recipe: Recipe, staging: Path) -> str:
    """Writes a date's table where it waits for its verdict, and returns its hash."""
    table = dated_table(built, date, recipe.methodology, recipe.form)
    data, path = (
        table_bytes(table, recipe.form.format, "nodes"),
        staging / node_file(date, recipe.form),
    )
    path.write_bytes(data)
    share(path, staging)
    return sha256(data)


def build_chunk(chunk: Chunk) -> ChunkResult:
    """Builds, checks and stages each date, by the same steps as a single build."""
    methodology, findings = chunk.recipe.methodology, Findings()
    curves = construct(chunk.markets, methodology, findings, chunk.before)
    markets, dates = curves.markets, curves.markets.dates.tolist()
    as_read = chunk.markets.keep(np.isin(chunk.markets.dates, markets.dates))
    check_prices(as_read, methodology, findings)
    check_quotes(markets, methodology, findings)
    check_moves(markets, markets.quotes.previous, methodology.checks, findings)

    hashes, writes = [""] * len(dates), methodology.grid.days != ()
    looked_at = (writes and chunk.staging) or methodology.gives_discounts
    for place, date in enumerate(dates if looked_at else ()):
        try:
            built = curves.built(place)
            check_curve(built, date, grid_of(built, methodology), methodology, findings)
            findings.notices[date] += shown_notes(built, methodology, chunk.recipe.form)
            if chunk.staging and writes:
                hashes[place] = stage_table(built, date, chunk.recipe, chunk.staging)
        except InputError as error:
            findings.fail(date, error)

    by_date = {
        "nodes": np.array(hashes, object),
        "key_rates": _key_rates(curves, methodology),
        "format": np.full(len(dates), float(FORMAT_VERSION)),
    }
    ledger = Ledger(
        as_read,
        {"yield": markets.quotes.rate, "quoted": curves.quoted, "model": curves.model},
        by_date,
        curves.parameters,
        {date: told for date in dates if (told := findings.about(date))},
    )
    if chunk.before is not None and curves.least_errors is not None:
        starts = [chunk.before, *map(ledger.parameters_at, range(len(dates) - 1))]
        by_date |= {"start": np.array(starts, object), "least_error": curves.least_errors}
    errors = {date: error for date, error in findings.failures.items() if date}
    return ChunkResult(ledger.without(errors), errors)


def cause_of(error: CurveError) -> str:
    """A failure as one line."""
    return "; ".join(error.lines()[:3])


def _key_rates(curves: Curves, methodology: Methodology) -> Floats:
    """(date, key term) in percent, for the history's page. NaN well past a date's last node."""
    markets, days = curves.markets, np.array(methodology.output.key_days, dtype=np.float64)
    reach = np.maximum(markets.quotes.days[markets.bounds[1:] - 1], methodology.last_node.days or 0)
    return np.where(days <= 1.1 * reach[:, None], np.round(100 * curves.rates_at(days), 4), np.nan)
