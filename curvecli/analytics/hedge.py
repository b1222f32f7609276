"""The hedge of level, slope and curvature that costs nothing (Alberti, 2019, formulas 13 to 15)."""

import datetime as dt
import math
from collections.abc import Mapping, Sequence

import numpy as np

from curvecli.analytics.analysis import Analysis, Figure, Plot
from curvecli.analytics.factors import Factors
from curvecli.analytics.needs import failed_dates, require_dates
from curvecli.calibration.history import CurveHistory
from curvecli.calibration.market_prices import market_prices
from curvecli.conventions.arrays import Dates, Floats, Ints, add_days, days_between
from curvecli.errors import InputError, UsageError
from curvecli.messages.message import Message
from curvecli.messages.text import listed, quoted
from curvecli.table import Column

_COLLINEAR = 400
"""The condition number past which a hedge is mostly two large positions that cancel."""


def parse_holdings(text: str) -> dict[str, float]:
    """Reads `AA21=2000,AA26=3000`."""
    holdings: dict[str, float] = {}
    for part in text.split(","):
        name, _, units = part.rpartition("=")
        try:
            amount = float(units)
        except ValueError:
            amount = math.nan
        if not name.strip() or not math.isfinite(amount):
            raise UsageError(
                f"--hold: {quoted(part)} is not NAME=UNITS",
                "For example: --hold AA21=2000,AA26=3000",
            )
        holdings[name.strip()] = holdings.get(name.strip(), 0) + amount
    return holdings


def hedge(
    factors: Factors,
    held: Mapping[str, float],
    hedges: Sequence[str],
    span: tuple[dt.date | None, dt.date | None],
) -> Analysis:
    """Rebalances on each date on which all these bonds are quoted."""
    conditions = factors.betas.shape[1] + 1
    if len(set(hedges)) < max(conditions, len(hedges)):
        raise UsageError(
            "--with:"
            f" {conditions - 1} factors and no cost take {conditions} different bonds or more"
        )
    curves = factors.history.curves.within(span)
    rows, skipped = _rows(curves, [*held, *hedges], factors)
    dates = curves.markets.quotes.date[rows[:, 0]]
    on_curve, at_market, sensitivities, paid = _valued(curves, rows, dates, factors)

    own, holdings = len(held), np.array(list(held.values()))
    system = np.concatenate([on_curve[:, None, own:], sensitivities[:, :, own:]], axis=1)
    wanted = np.column_stack([np.zeros(len(dates)), -sensitivities[:, :, :own] @ holdings])
    sizes = np.linalg.norm(system, axis=2)
    system, wanted = system / sizes[..., None], wanted / sizes
    condition = np.linalg.cond(system)
    if not condition.max() < 1e12:
        raise InputError(
            f"on {dates[condition.argmax()]} these bonds are collinear,"
            " and no mix of them is a hedge",
            "Choose bonds whose terms differ more",
        )
    units = (np.linalg.pinv(system) @ wanted[..., None])[..., 0]

    value = np.abs(holdings) @ on_curve[:, :own].T
    if not value[0] > 0:
        raise UsageError("--hold: nothing is held")
    results = {}
    for suffix, prices in (("", on_curve), ("_market", at_market)):
        gains = np.diff(prices, axis=0) + paid[:-1]
        unhedged = gains[:, :own] @ holdings
        for name, daily in (
            ("unhedged", unhedged),
            ("hedged", unhedged + (gains[:, own:] * units[:-1]).sum(axis=1)),
        ):
            results[name + suffix] = (
                100 * np.append(0, daily.cumsum()) / (np.abs(holdings) @ prices[0, :own])
            )
    leverage = (np.abs(units) * on_curve[:, own:]).sum(axis=1) / value
    turnover = (np.abs(np.diff(units, axis=0, prepend=units[:1])) * on_curve[:, own:]).sum(
        axis=1
    ) / value

    messages = [Message("skipped-dates", dates=listed(skipped.tolist()))] * bool(len(skipped))
    messages += failed_dates([factors.history], span)
    if collinear := int((condition > _COLLINEAR).sum()):
        messages.append(Message("collinear", count=collinear, leverage=leverage.max()))
    positions = dict(zip(hedges, units.T, strict=True))
    table = [
        Column("date", dates),
        *(Column(name, column, 4) for name, column in positions.items()),
        *(
            Column(name, column, 6)
            for name, column in {"leverage": leverage, **results, "turnover": turnover}.items()
        ),
    ]
    figures = [Figure(name, results[name][-1]) for name in ("unhedged", "hedged", "hedged_market")]
    figures += [Figure("leverage", leverage.max(), 1), Figure("turnover", turnover[1:].mean())]
    plots = [
        Plot(
            "plot.on_curve",
            "axis.rate",
            "dates",
            dates,
            {name: results[name] for name in ("unhedged", "hedged")},
        ),
        Plot(
            "plot.at_market",
            "axis.rate",
            "dates",
            dates,
            {name: results[f"{name}_market"] for name in ("unhedged", "hedged")},
        ),
        Plot(
            "plot.leverage",
            "axis.times",
            "dates",
            dates,
            {"leverage": leverage, "turnover": turnover},
        ),
        Plot("plot.units", "axis.units", "dates", dates, positions),
    ]
    words = {
        "held": ", ".join(f"{units:,g} {name}" for name, units in held.items()),
        "hedges": ", ".join(hedges),
        "first": dates[0],
        "last": dates[-1],
    }
    return Analysis(
        "hedge",
        table,
        ("about.hedge", dict(words)),
        figures,
        plots,
        messages,
    )


def _rows(curves: CurveHistory, names: list[str], factors: Factors) -> tuple[Ints, Dates]:
    """(date, bond) rows of the quotes, and the dates left out for want of one."""
    markets, history = curves.markets, factors.history
    known = list(dict.fromkeys(history.curves.markets.quotes.instrument))
    if unknown := [name for name in names if name not in known]:
        raise InputError(f"{history.folder} has no {listed(unknown)}; it has {listed(known, 20)}")
    rows = np.full((len(markets), len(names)), -1)
    for column, name in enumerate(names):
        own = np.flatnonzero(markets.quotes.instrument == name)
        rows[markets.date_index[own], column] = own
        if (
            len(own)
            and np.ptp(add_days(markets.quotes.date[own], markets.quotes.days[own]).view(np.int64))
            > 7
        ):
            raise InputError(
                f"{history.folder}: the maturity of {name} moves with the date,"
                " so it cannot be held"
            )
    complete = (rows >= 0).all(axis=1)
    if complete.sum() < 2 <= len(markets):
        rarest = (rows >= 0).sum(axis=0).argmin()
        raise InputError(
            f"{history.folder}: these bonds are quoted together on {complete.sum()} of these dates,"
            f" and {names[rarest]} on {(rows[:, rarest] >= 0).sum()}",
            "Choose other bonds, or other dates with --from and --to",
        )
    require_dates(history, int(complete.sum()), 2, "a hedge")
    return rows[complete], markets.dates[~complete]


def _valued(
    curves: CurveHistory, rows: Ints, dates: Dates, factors: Factors
) -> tuple[Floats, Floats, Floats, Floats]:
    """By date and bond: dirty prices on the curve and in the market, the former's derivative by
    each factor (date, factor, bond), and what is paid up to the next date."""
    prices = market_prices(
        curves.with_yields.quotes.take(rows.ravel()), factors.history.methodology
    )
    flows, day = prices.flows, prices.flows.instrument // rows.shape[1]
    betas = factors.betas[np.searchsorted(factors.dates, dates)][day]
    # Per point of each factor, the fall in ln D from settlement to each payment.
    exposures = (
        sum(
            sign * factors.loadings(days) * days[:, None]
            for sign, days in ((1, prices.days), (-1, prices.lag[flows.instrument]))
        )
        / factors.year_days
        / 100
    )
    values = flows.amount * np.exp(-np.sum(exposures * betas, axis=1))
    sensitivities = (
        -flows.total(values * np.transpose(exposures)).reshape(-1, *rows.shape).transpose(1, 0, 2)
    )
    settles = days_between(dates[:1], dates)[:, None] + prices.lag.reshape(rows.shape)
    until_next = np.diff(settles, axis=0, append=settles[-1:]).ravel()
    paid = flows.total(flows.amount * (flows.days <= until_next[flows.instrument]))
    return (
        flows.total(values).reshape(rows.shape),
        prices.dirty.reshape(rows.shape),
        sensitivities,
        paid.reshape(rows.shape),
    )
