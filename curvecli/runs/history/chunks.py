"""Building some of a history's dates, in this process or in another."""

import datetime as dt
from collections.abc import Mapping
from dataclasses import dataclass, replace
from pathlib import Path

import numpy as np

from curvecli.conventions.arrays import Floats
from curvecli.errors import InputError
from curvecli.market import Markets
from curvecli.methodology.schema import Methodology
from curvecli.notices import Findings, Notice, warning_lines
from curvecli.outputs.tables import Column, Table, table_bytes
from curvecli.runs.built import Built
from curvecli.runs.checks.changes import check_moves
from curvecli.runs.checks.curve import check_curve
from curvecli.runs.checks.quotes import check_quotes
from curvecli.runs.construct import Curves, construct, without_failures
from curvecli.runs.history.ledger import Ledger
from curvecli.runs.node_tables import Form, node_table
from curvecli.runs.one_date import grid_of, shown_notes
from curvecli.runs.record import sha256


@dataclass(frozen=True)
class Chunk:
    """Dates to build, with what is already known of them."""

    markets: Markets
    notices: dict[dt.date, list[Notice]]
    methodology: Methodology
    form: Form
    strict: bool
    staging: Path | None
    """Where node tables are written, if anywhere."""
    before: Mapping[str, float] | None = None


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


def anchor(parameters: Mapping[str, float]) -> str:
    """Stands for the parameters that a stable fit started from."""
    return sha256(repr(sorted(parameters.items())).encode())[:16]


def build_chunk(chunk: Chunk) -> Ledger:
    """Builds, checks and stages each date, by the same steps as a single build."""
    methodology, findings = chunk.methodology, Findings()
    findings.notices.update({date: list(told) for date, told in chunk.notices.items()})
    curves = construct(chunk.markets, methodology, findings, chunk.before)
    markets, dates = curves.markets, curves.markets.dates.tolist()
    check_quotes(markets, methodology, findings)
    check_moves(markets, markets.quotes.previous, methodology.checks, findings)

    hashes = [""] * len(dates)
    writes = chunk.staging is not None and methodology.grid.days != ()
    for place, date in enumerate(dates):
        try:
            if writes or methodology.gives_discounts:
                built = curves.built(place)
                check_curve(built, date, grid_of(built, methodology), methodology, findings)
                findings.notices[date] += shown_notes(built, methodology, chunk.form)
            if chunk.strict and (warned := warning_lines(findings.notices[date])):
                raise InputError(warned)
            if chunk.staging and writes:
                data = table_bytes(
                    dated_table(built, date, methodology, chunk.form), chunk.form.format, "nodes"
                )
                (chunk.staging / node_file(date, chunk.form)).write_bytes(data)
                hashes[place] = sha256(data)
        except InputError as error:
            findings.fail(date, error)
            if chunk.before is not None:
                # Later dates must not lean on one that is not in the history.
                return _without_failed(chunk, findings)
    return _ledger(chunk, curves, hashes, findings)


def _without_failed(chunk: Chunk, findings: Findings) -> Ledger:
    rest = build_chunk(replace(chunk, markets=without_failures(chunk.markets, findings)))
    return replace(rest, failures=rest.failures | causes(findings))


def causes(findings: Findings) -> dict[dt.date, str]:
    """Each failure as one line."""
    return {date: "; ".join(error.lines()[:3]) for date, error in findings.failures.items() if date}


def _ledger(chunk: Chunk, curves: Curves, hashes: list[str], findings: Findings) -> Ledger:
    markets = curves.markets
    by_date = {
        "nodes": np.array(hashes, object),
        "key_rates": _key_rates(curves, chunk.methodology),
    }
    ledger = Ledger(
        chunk.markets.keep(np.isin(chunk.markets.dates, markets.dates)),
        {"yield": markets.quotes.rate, "quoted": curves.quoted, "model": curves.model},
        by_date,
        curves.parameters,
        {date: told for date in markets.dates.tolist() if (told := findings.about(date))},
        causes(findings),
    )
    if chunk.before is not None and curves.least_errors is not None:
        earlier = [chunk.before, *map(ledger.parameters_at, range(len(markets) - 1))]
        by_date |= {
            "after": np.array(list(map(anchor, earlier)), object),
            "least_error": curves.least_errors,
        }
    return ledger.keep(np.array(findings.sound(ledger.dates), bool))


def _key_rates(curves: Curves, methodology: Methodology) -> Floats:
    """(date, key term) in percent, for the history's page. NaN well past a date's last node."""
    markets, days = curves.markets, np.array(methodology.output.key_days, dtype=np.float64)
    reach = np.maximum(markets.quotes.days[markets.bounds[1:] - 1], methodology.last_node.days or 0)
    return np.where(days <= 1.1 * reach[:, None], np.round(100 * curves.rates_at(days), 4), np.nan)
