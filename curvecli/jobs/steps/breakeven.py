"""Breakeven inflation: the rate at which a nominal and a real curve earn the same."""

import numpy as np

from curvecli.calibration.checks.curve import extrapolation_warnings
from curvecli.calibration.sourced_curve import SourcedCurve
from curvecli.conventions.currencies import PESOS, UDIS
from curvecli.curves.breakeven import breakeven_rates
from curvecli.errors import InputError
from curvecli.messages.language import Text
from curvecli.messages.message import Message
from curvecli.methodology.grid import grid_keys, grid_of
from curvecli.methodology.loading import with_settings
from curvecli.store.result import Result
from curvecli.table import Column


def breakeven(nominal: SourcedCurve, real: SourcedCurve, grid: str | None) -> Result:
    """Nominal, real and breakeven rates in percent, at the terms that both curves' grids have."""
    if nominal.methodology.is_real:
        raise InputError(
            Text("{location} is a real curve", location=nominal.location),
            Text("Give the nominal run first, and the real one second"),
        )
    currency, real_currency = nominal.methodology.kind.currency, real.methodology.kind.currency
    if currency != real_currency and (currency, real_currency) != (PESOS, UDIS):
        raise InputError(
            Text(
                "the curves are in {currency} and in {other}, so their gap is no inflation",
                currency=currency,
                other=real_currency,
            )
        )
    if nominal.date and real.date and nominal.date != real.date:
        raise InputError(
            Text(
                "the curves are of different dates: {location} of {date}, and {other_location}"
                " of {other_date}",
                location=nominal.location,
                date=nominal.date,
                other_location=real.location,
                other_date=real.date,
            )
        )
    settings, curves = [("grid", grid_keys(grid))] if grid else [], (nominal, real)
    one, other = (grid_of(curve, with_settings(curve.methodology, settings)) for curve in curves)
    if not len(days := np.intersect1d(one, other)):
        raise InputError(
            Text("the two runs have no term in common"),
            Text("Give the terms, as in --grid 365,1825"),
        )
    rates = breakeven_rates(nominal, real, days)
    if not np.isfinite(rates).all():
        raise InputError(
            Text("these curves have no positive discount factor that far"),
            Text("End the grid sooner"),
        )
    named = zip(("nominal", "real", "breakeven"), rates, strict=True)
    table = [Column("days", days, 0), *(Column(name, 100 * rate, 6) for name, rate in named)]

    messages = nominal.messages + real.messages
    for curve in curves:
        messages += extrapolation_warnings(curve, days[-1], curve.methodology)
    if not real.methodology.is_real:
        messages.append(Message("not-real", name=real.location))
    return Result(
        name="breakeven",
        table=table,
        messages=messages,
        inputs=[nominal.file, real.file],
        curves=[curve.reference for curve in curves],
        bom=nominal.methodology.output.bom,
    )
