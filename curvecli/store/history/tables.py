"""A history's summary tables, `curves.csv` and `fit.csv`."""

import numpy as np

from curvecli.calibration.history import CurveHistory
from curvecli.conventions.arrays import Floats, as_dates
from curvecli.curves.curve import Curve
from curvecli.methodology.grid import grid_of
from curvecli.methodology.schema import Methodology
from curvecli.reports.node_table import OutputOptions, fit_table, node_table
from curvecli.store.history.state import State
from curvecli.table import Column, Table


def curves_table(state: State, curves: CurveHistory) -> Table:
    """One row for each date, failed or not, with the figures of its curve in `curves`."""
    dates = as_dates(state.statuses)
    indices = np.searchsorted(dates, curves.markets.dates)
    statuses = [one.failure or "ok" for one in state.statuses.values()]

    def figures(name: str, values: Floats, decimals: int) -> Column:
        column = np.full(len(dates), np.nan)
        column[indices] = values
        return Column(name, column, decimals)

    return [
        Column("date", dates),
        Column("status", np.array(statuses, object)),
        figures("quotes", np.diff(curves.markets.bounds).astype(np.float64), 0),
        *(figures(name, values, 10) for name, values in curves.parameters.items()),
        *(figures(name, values, 8) for name, values in curves.metrics.items()),
        *state_columns(state),
    ]


def state_columns(state: State) -> Table:
    """For each date: which curve it has, the date it was checked against, and what was accepted."""
    statuses = state.statuses.values()
    curve = ["kept" if one.published else "" if one.failure else "current" for one in statuses]
    accepted = [" ".join(dict(one.policy.accepted)) for one in statuses]
    return [
        Column("curve", np.array(curve, object)),
        Column("checked_against", as_dates(one.checked_against for one in statuses)),
        Column("accepted", np.array(accepted, object)),
    ]


def history_fit_table(curves: CurveHistory, methodology: Methodology) -> Table:
    """Each quote of each date beside the model's value for it."""
    quotes = curves.markets.quotes
    quoted, model = (curves.by_quote.get(name, np.empty(0)) for name in ("quoted", "model"))
    return [Column("date", quotes.date), *fit_table(quotes, quoted, model, methodology)]


def dated_table(curve: Curve, methodology: Methodology, output: OutputOptions) -> Table:
    """A date's nodes. In Parquet they carry the date, so that the files are one dataset."""
    table = node_table(curve, grid_of(curve, methodology), methodology, output)
    if output.format != "parquet":
        return table
    return [Column("date", as_dates([curve.date]).repeat(len(table[0].values))), *table]
