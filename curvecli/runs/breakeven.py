"""The inflation at which a nominal and a real curve earn the same."""

import numpy as np

from curvecli.conventions.compounding import Compounding
from curvecli.errors import InputError
from curvecli.methodology.grid import grid_keys
from curvecli.methodology.loading import with_settings
from curvecli.notices import Notice
from curvecli.outputs.tables import Column, Table
from curvecli.runs.checks.curve import reach_notices
from curvecli.runs.one_date import grid_of
from curvecli.runs.saved import SavedRun

_ANNUAL = Compounding("periodic", 365, 365)
"""Inflation is by the calendar year, whatever the curves' day count."""


def breakeven(nominal: SavedRun, real: SavedRun, grid: str | None) -> tuple[Table, list[Notice]]:
    """`(1 + nominal)/(1 + real) − 1` on annually compounded zero rates, by term."""
    if nominal.methodology.conventions.real:
        raise InputError(
            f"{nominal.folder} is a real curve",
            "Give the nominal run first, and the real one second",
        )
    dates = nominal.markets.date(0), real.markets.date(0)
    if all(dates) and dates[0] != dates[1]:
        raise InputError(
            f"the curves are of different dates: {nominal.folder} of {dates[0]},"
            f" and {real.folder} of {dates[1]}"
        )
    settings = [("grid", grid_keys(grid))] if grid else []
    one, other = (
        grid_of(run.built, with_settings(run.methodology, settings)) for run in (nominal, real)
    )
    if not len(days := np.intersect1d(one, other)):
        raise InputError(
            "the two runs have no term in common", "Give the terms, as in --grid 365,1825"
        )

    rates = [run.built.discounts.zero(days, _ANNUAL) for run in (nominal, real)]
    if not np.isfinite(rates).all():
        raise InputError(
            "these curves have no positive discount factor that far", "End the grid sooner"
        )
    figures = {
        "nominal": rates[0],
        "real": rates[1],
        "breakeven": (1 + rates[0]) / (1 + rates[1]) - 1,
    }
    notices = [*nominal.corrections, *real.corrections, *nominal.built.notes, *real.built.notes]
    notices += [
        notice
        for run in (nominal, real)
        for notice in reach_notices(run.built, days[-1], run.methodology)
    ]
    if not real.methodology.conventions.real:
        notices.append(Notice("not-real", name=real.folder))
    return [
        Column("days", days, 0),
        *(Column(name, 100 * rate, 6) for name, rate in figures.items()),
    ], notices
