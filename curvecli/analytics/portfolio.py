"""The immunised portfolio of most expected return, and the portfolio of least variance."""

import datetime as dt
import math
from dataclasses import dataclass

import numpy as np

from curvecli.analytics.factors import Factors
from curvecli.analytics.forecast import dynamics_of
from curvecli.analytics.needs import failed_dates, require_fit
from curvecli.analytics.signals import Gap, gaps_of, mean_spacing
from curvecli.analytics.weights import Room
from curvecli.conventions.arrays import Floats, Texts
from curvecli.errors import InputError, UsageError, listed, quoted
from curvecli.notices import Findings, Notice
from curvecli.outputs.analysis import Analysis, Figure, Plot
from curvecli.outputs.tables import Column
from curvecli.runs.bonds import refuse
from curvecli.runs.fits.targets import Prices, market_prices
from curvecli.runs.history.saved import History, rebuilt

OBJECTIVES = ("max-return", "min-variance")

_SIGNIFICANCE = 0.05


@dataclass(frozen=True)
class Mandate:
    """What the portfolio is for, and its limits. Weights are shares of its value."""

    objective: str
    horizon: int
    span: tuple[dt.date | None, dt.date | None] = (None, None)
    target: float | None = None
    """The return over the horizon, in percent."""
    model: str = "ar1"
    max_weight: float = 1
    short: bool = False
    limits: tuple[str, ...] = ()
    """Each `NAME=MAX` or `NAME=MIN:MAX`."""
    max_m2: float | None = None


def portfolio(history: History, mandate: Mandate) -> Analysis:
    """Among the bonds quoted on the last date. Duration and M² are on the fitted curve."""
    immunised = mandate.objective == "max-return"
    if immunised and mandate.target is not None:
        raise UsageError("--target goes with --objective min-variance")
    require_fit(history, "this portfolio", factors=not immunised, prices=True)
    gaps = gaps_of(history, mandate.span, "a portfolio")
    ledger, year_days = history.ledger, history.methodology.conventions.year_days
    dates = ledger.within(mandate.span).markets.dates
    place = int(np.searchsorted(ledger.markets.dates, dates[-1]))
    quotes = ledger.with_yields.quotes.take(ledger.markets.rows(place))
    prices = market_prices(quotes, history.methodology)
    row_years = mean_spacing(dates) / year_days
    years = mandate.horizon * row_years

    flows, times = prices.flows, prices.days / year_days
    values = flows.amount * rebuilt(
        ledger, history.methodology, place, place + 1, Findings()
    ).built(0).discounts.discount(prices.days)
    duration, m2 = (
        flows.total(values * by) / flows.total(values) for by in (times, (times - years) ** 2)
    )

    refuse(
        ~np.isfinite(duration),
        quotes,
        "pays beyond the last positive discount factor of its curve",
        "Leave it out of the history with select.exclude",
    )

    room, figures = _room(quotes.instrument, mandate), []
    notices = failed_dates([history], mandate.span)
    if immunised:
        returns = (
            100 * np.array([gap.expected_change(mandate.horizon) for gap in gaps]) / prices.dirty
        )
        weights = _capped(_immunised(room, duration, years, row_years), m2, mandate.max_m2).most(
            returns
        )
        held = [gap for gap, weight in zip(gaps, weights, strict=True) if abs(weight) > 1e-9]
        early = [gap.instrument for gap in held if gap.matures_within(mandate.horizon)]
        doubtful = [
            gap.instrument
            for gap in held
            if gap.instrument not in early and gap.signal(_SIGNIFICANCE) == "no signal"
        ]
        for key, names in (("unsure-gaps", doubtful), ("matures-early", early)):
            if names:
                notices.append(Notice(key, names=listed(names)))
    else:
        returns, covariance = _return_moments(history, prices, gaps, mandate, years, notices)
        weights = _targeted(
            _capped(room, m2, mandate.max_m2), returns, mandate.target
        ).least_variance(covariance)
        figures.append(Figure("volatility", math.sqrt(weights @ covariance @ weights), 4))

    columns = {"weight": weights, "expected_return": returns, "duration": duration, "m2": m2}
    table = [
        Column("instrument", quotes.instrument),
        *(Column(name, column, 8) for name, column in columns.items()),
    ]
    figures = [
        Figure("expected_return", weights @ returns, 4),
        *figures,
        Figure("duration", float(weights @ duration), 3),
        Figure("m2", float(weights @ m2), 3),
    ]
    plots = [
        Plot("plot.weights", "axis.weight", "names", quotes.instrument, {"": weights}),
        Plot("plot.returns", "axis.rate", "names", quotes.instrument, {"": returns}),
    ]
    about = (
        f"about.{mandate.objective}",
        {"date": dates[-1], "horizon": mandate.horizon, "years": years},
    )
    return Analysis("portfolio", [str(history.folder)], table, about, figures, plots, notices)


def _room(names: Texts, mandate: Mandate) -> Room:
    high = np.full(len(names), float(mandate.max_weight))
    low = -high if mandate.short else 0 * high
    for limit in mandate.limits:
        name, _, bounds = limit.rpartition("=")
        try:
            *floor, ceiling = map(float, bounds.split(":", 1))
        except ValueError:
            floor, ceiling = [], math.nan
        if (
            not name
            or not all(map(math.isfinite, [*floor, ceiling]))
            or any(one > ceiling for one in floor)
        ):
            raise UsageError(f"--limit: {quoted(limit)} is not NAME=MAX or NAME=MIN:MAX")
        if name not in names:
            raise InputError(
                f"--limit: {name} is not quoted on the last date;"
                f" there are {listed(names.tolist(), 20)}"
            )
        high[names == name], low[names == name] = (
            ceiling,
            floor[0] if floor else -abs(ceiling) if mandate.short else min(ceiling, 0),
        )
    if not low.sum() - 1e-9 <= 1 <= high.sum() + 1e-9:
        raise InputError(
            f"infeasible: within these limits the weights sum to between {low.sum():g} and"
            f" {high.sum():g}, and must sum to 1"
        )
    return Room(low, high)


def _immunised(room: Room, duration: Floats, years: float, row_years: float) -> Room:
    low, high = room.span(duration)
    if not low - 1e-9 <= years <= high + 1e-9:
        first, last = max(math.ceil(low / row_years), 1), math.floor(high / row_years)
        raise InputError(
            f"infeasible: the horizon is {years:.3f} years,"
            f" and the duration can be from {low:.3f} to {high:.3f}",
            f"The feasible range of --horizon is {first:,} to {last:,} rows",
        )
    return room.with_equal(duration, years)


def _capped(room: Room, m2: Floats, cap: float | None) -> Room:
    if cap is None:
        return room
    low, high = room.span(m2)
    if cap < low - 1e-9:
        raise InputError(
            f"infeasible: --max-m2 is {cap:g},"
            f" and the feasible range of M² is {low:.4f} to {high:.4f}"
        )
    return room.with_cap(m2, cap)


def _targeted(room: Room, returns: Floats, target: float | None) -> Room:
    if target is None:
        return room
    low, high = room.span(returns)
    if not low - 1e-9 <= target <= high + 1e-9:
        raise InputError(
            f"infeasible: --target is {target:g}%,"
            f" and the feasible range is {low:.4f} to {high:.4f}%"
        )
    return room.with_equal(returns, target)


def _return_moments(
    history: History,
    prices: Prices,
    gaps: list[Gap],
    mandate: Mandate,
    years: float,
    notices: list[Notice],
) -> tuple[Floats, Floats]:
    """Each bond's return on the curve over the horizon, in percent, to first order in the factors.

    Payments before the horizon are held as cash, so a bond that matures by then has a sure return
    on its market price. The factors give a covariance of rank three, so
    each bond's own variance about the curve is added.
    """
    factors = Factors.of(history, "this portfolio", mandate.span[1])
    dynamics = dynamics_of(factors, mandate.model, None, mandate.span[0], mandate.horizon)
    mean, covariance = dynamics.forecast(mandate.horizon)
    notices += dynamics.doubts(mandate.horizon)
    flows = prices.flows

    def exposures(days: Floats) -> Floats:
        return factors.loadings(days) * days[:, None] / factors.year_days / 100

    today = flows.total(flows.amount * np.exp(-exposures(prices.days) @ factors.betas[-1]))
    alive = prices.days[flows.last] > years * factors.year_days
    today = np.where(alive, today, prices.dirty)
    later = exposures(np.maximum(prices.days - years * factors.year_days, 0))
    values = flows.amount * np.exp(-later @ mean)
    slopes = -100 * flows.total(values * later.T) / today
    own = np.array([gap.values.var() for gap in gaps]) * (100 / today) ** 2 * alive
    return 100 * (flows.total(values) / today - 1), slopes.T @ covariance @ slopes + np.diag(own)
