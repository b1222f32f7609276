"""The hedge of level, slope and curvature that costs nothing (Alberti, 2019, formulas 13 to 15)."""

import math
from collections.abc import Mapping, Sequence
from dataclasses import dataclass

import numpy as np

from curvecli.analytics.factors import Factors
from curvecli.analytics.requirements import failed_dates, require_dates
from curvecli.analytics.result import Analysis, Figure, Plot
from curvecli.calibration.history import CurveHistory
from curvecli.calibration.market_prices import market_prices
from curvecli.conventions.arrays import Dates, Floats, Ints, add_days, days_between
from curvecli.errors import InputError, UsageError
from curvecli.market_data.market_data import Span
from curvecli.messages.language import Text
from curvecli.messages.message import Message
from curvecli.messages.text import listed, quoted
from curvecli.table import Column, columns_of

_COLLINEAR = 400
"""The condition number past which a hedge is mostly two large positions that cancel."""


@dataclass(frozen=True, eq=False)
class _Bonds:
    """Arrays by date and bond, with the bonds that are held first. Prices are dirty."""

    dates: Dates
    on_curve: Floats
    at_market: Floats
    sensitivities: Floats
    """(date, factor, bond): the derivative of `on_curve` by each factor."""
    paid: Floats
    """Up to the next date."""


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
                Text("--hold: {part} is not NAME=UNITS", part=quoted(part)),
                Text("For example: --hold AA21=2000,AA26=3000"),
            )
        holdings[name.strip()] = holdings.get(name.strip(), 0) + amount
    return holdings


def hedge(
    factors: Factors,
    held: Mapping[str, float],
    hedges: Sequence[str],
    span: Span,
) -> Analysis:
    """Rebalances on each date on which all these bonds are quoted."""
    conditions = factors.betas.shape[1] + 1
    if len(set(hedges)) < max(conditions, len(hedges)):
        raise UsageError(
            Text(
                "--with: {conditions} factors and no cost take {needed} different bonds or more",
                conditions=conditions - 1,
                needed=conditions,
            )
        )
    curves = factors.history.curves.within(span)
    rows, skipped = _rows(curves, [*held, *hedges], factors)
    bonds, holdings = _valued(curves, rows, factors), np.array(list(held.values()))
    units, condition = _hedge_units(bonds, holdings)
    risks = _leverage_and_turnover(bonds, holdings, units)
    on_curve = _cumulative_returns(bonds.on_curve, bonds.paid, holdings, units)
    at_market = _cumulative_returns(bonds.at_market, bonds.paid, holdings, units)
    returns = on_curve | {f"{name}_market": values for name, values in at_market.items()}

    messages = [Message("skipped-dates", dates=listed(skipped.tolist()))] if len(skipped) else []
    messages += failed_dates([factors.history], span)
    dates = bonds.dates
    leverage = risks["leverage"]
    positions = dict(zip(hedges, units.T, strict=True))
    if collinear := int((condition > _COLLINEAR).sum()):
        messages.append(Message("collinear", count=collinear, leverage=leverage.max()))
    table = [Column("date", dates), *columns_of(positions, 4)]
    table += columns_of({"leverage": leverage} | returns | risks, 6)
    figures = [Figure(name, returns[name][-1]) for name in ("unhedged", "hedged", "hedged_market")]
    figures.append(Figure("leverage", leverage.max(), 1))
    figures.append(Figure("turnover", risks["turnover"][1:].mean()))
    plots = [
        Plot("on_curve", "rate", "dates", dates, on_curve),
        Plot("at_market", "rate", "dates", dates, at_market),
        Plot("leverage", "times", "dates", dates, risks),
        Plot("units", "units", "dates", dates, positions),
    ]
    names = ", ".join(f"{count:,g} {name}" for name, count in held.items())
    about = {"held": names, "hedges": ", ".join(hedges), "first": dates[0], "last": dates[-1]}
    paths = {"unhedged": returns["unhedged_market"], "hedged": returns["hedged_market"]}
    swings = {f"{name}_swing": np.diff(path).std() for name, path in paths.items()}
    outcome = "helps" if swings["hedged_swing"] < swings["unhedged_swing"] else "fails"
    finding = f"finding.hedge.{outcome}", swings | {name: path[-1] for name, path in paths.items()}
    return Analysis("hedge", table, finding, ("about.hedge", about), figures, plots, messages)


def _hedge_units(bonds: _Bonds, holdings: Floats) -> tuple[Floats, Floats]:
    """By date: the fewest units that offset each factor at no cost, and the condition number."""
    own = len(holdings)
    system = np.concatenate([bonds.on_curve[:, None, own:], bonds.sensitivities[..., own:]], axis=1)
    wanted = np.column_stack([np.zeros(len(system)), -bonds.sensitivities[..., :own] @ holdings])
    sizes = np.linalg.norm(system, axis=2)
    system, wanted = system / sizes[..., None], wanted / sizes
    condition = np.linalg.cond(system)
    if not condition.max() < 1e12:
        date = bonds.dates[condition.argmax()]
        cause = Text(
            "on {date} these bonds are collinear, and no mix of them is a hedge", date=date
        )
        raise InputError(cause, Text("Choose bonds whose terms differ more"))
    return (np.linalg.pinv(system) @ wanted[..., None])[..., 0], condition


def _leverage_and_turnover(bonds: _Bonds, holdings: Floats, units: Floats) -> dict[str, Floats]:
    """The gross value of the hedges, and of each day's trades, over that of the holdings."""
    held, hedges = np.split(bonds.on_curve, [len(holdings)], axis=1)
    if not (value := held @ np.abs(holdings))[0] > 0:
        raise UsageError(Text("--hold: nothing is held"))
    amounts = {"leverage": units, "turnover": np.diff(units, axis=0, prepend=units[:1])}
    return {name: (np.abs(one) * hedges).sum(axis=1) / value for name, one in amounts.items()}


def _cumulative_returns(
    prices: Floats, paid: Floats, holdings: Floats, units: Floats
) -> dict[str, Floats]:
    """Gains and payments, with and without the hedge, in percent of the holdings' first value."""
    own, gains = len(holdings), np.diff(prices, axis=0) + paid[:-1]
    unhedged, first_value = gains[:, :own] @ holdings, np.abs(holdings) @ prices[0, :own]
    daily = {"unhedged": unhedged, "hedged": unhedged + (gains[:, own:] * units[:-1]).sum(axis=1)}
    return {name: 100 * np.append(0, one.cumsum()) / first_value for name, one in daily.items()}


def _rows(curves: CurveHistory, names: list[str], factors: Factors) -> tuple[Ints, Dates]:
    """(date, bond) rows of the quotes, and the dates left out for want of one."""
    markets, history = curves.markets, factors.history
    known = list(dict.fromkeys(history.curves.markets.quotes.instrument))
    if unknown := [name for name in names if name not in known]:
        raise InputError(
            Text(
                "{folder} has no {unknown}; it has {known}",
                folder=history.folder,
                unknown=listed(unknown),
                known=listed(known, 20),
            )
        )
    rows = np.full((len(markets), len(names)), -1)
    for column, name in enumerate(names):
        own = np.flatnonzero(markets.quotes.instrument == name)
        rows[markets.date_index[own], column] = own
        maturities = add_days(markets.quotes.date[own], markets.quotes.days[own])
        if len(own) and np.ptp(maturities.view(np.int64)) > 7:
            raise InputError(
                Text(
                    "{folder}: the maturity of {name} moves with the date, so it cannot be held",
                    folder=history.folder,
                    name=name,
                )
            )
    complete = (rows >= 0).all(axis=1)
    if complete.sum() < 2 <= len(markets):
        rarest = (rows >= 0).sum(axis=0).argmin()
        raise InputError(
            Text(
                "{folder}: these bonds are quoted together on {count} of these dates, and"
                " {names} on {fewest}",
                folder=history.folder,
                count=complete.sum(),
                names=names[rarest],
                fewest=(rows[:, rarest] >= 0).sum(),
            ),
            Text("Choose other bonds, or other dates with --from and --to"),
        )
    require_dates(history, int(complete.sum()), 2, Text("a hedge"))
    return rows[complete], markets.dates[~complete]


def _valued(curves: CurveHistory, rows: Ints, factors: Factors) -> _Bonds:
    dates, shape = curves.markets.quotes.date[rows[:, 0]], rows.shape
    prices = market_prices(
        curves.with_yields.quotes.take(rows.ravel()), factors.history.methodology
    )
    flows = prices.flows
    betas = factors.betas[np.searchsorted(factors.dates, dates)][flows.instrument // shape[1]]
    exposures = factors.exposures(prices.days) - factors.exposures(prices.lag[flows.instrument])
    values = flows.amount * np.exp(-np.sum(exposures * betas, axis=1))
    sensitivities = -flows.total(values * exposures.T).reshape(-1, *shape).transpose(1, 0, 2)

    settles = days_between(dates[:1], dates)[:, None] + prices.lag.reshape(shape)
    until_next = np.diff(settles, axis=0, append=settles[-1:]).ravel()
    paid = flows.total(flows.amount * (flows.days <= until_next[flows.instrument])).reshape(shape)
    return _Bonds(
        dates, flows.total(values).reshape(shape), prices.dirty.reshape(shape), sensitivities, paid
    )
