"""The immunised portfolio of most expected return, and the portfolio of least variance."""

import math
from dataclasses import dataclass
from itertools import compress

import numpy as np

from curvecli.analytics.factors import Factors
from curvecli.analytics.forecast import dynamics_of
from curvecli.analytics.history import History
from curvecli.analytics.requirements import failed_dates, require_fit
from curvecli.analytics.result import Analysis, Figure, Plot
from curvecli.analytics.signals import ResidualSeries, mean_spacing, residual_series
from curvecli.analytics.weights import Constraints
from curvecli.calibration.market_prices import MarketPrices, market_prices
from curvecli.conventions.arrays import Floats, Texts
from curvecli.curves.curve import Curve
from curvecli.errors import InputError, UsageError
from curvecli.market_data.market_data import Span
from curvecli.messages.language import Text
from curvecli.messages.message import Message
from curvecli.messages.text import listed, quoted
from curvecli.securities.refusals import refuse
from curvecli.table import Column, columns_of

OBJECTIVES = ("max-return", "min-variance")

_SIGNIFICANCE = 0.05


@dataclass(frozen=True)
class Mandate:
    """What the portfolio is for, and its limits. Weights are shares of its value."""

    objective: str
    horizon: int
    span: Span = (None, None)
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
        raise UsageError(Text("--target goes with --objective min-variance"))
    require_fit(history, Text("this portfolio"), factors=not immunised, prices=True)
    residuals = residual_series(history, mandate.span, Text("a portfolio"))
    curves, year_days = history.curves, history.methodology.conventions.year_days
    dates = curves.within(mandate.span).markets.dates
    calibration = curves.calibration(history.methodology, dates[-1].item())
    quotes, row_years = calibration.markets.quotes, mean_spacing(dates) / year_days
    prices, years = market_prices(quotes, history.methodology), mandate.horizon * row_years
    duration, m2 = _duration_and_m2(prices, calibration.curve, years)
    cause = Text("pays beyond the last positive discount factor of its curve")
    refuse(
        ~np.isfinite(duration),
        quotes,
        cause,
        Text("Leave it out of the history with select.exclude"),
    )

    allowed = _weight_limits(quotes.instrument, mandate)
    messages = failed_dates([history], mandate.span)
    if immunised:
        changes = np.array([series.expected_change(mandate.horizon) for series in residuals])
        returns = 100 * changes / prices.dirty
        allowed = _immunised(allowed, duration, years, row_years)
        weights, figures = _capped(allowed, m2, mandate.max_m2).most(returns), []
        messages += _holding_notes(
            list(compress(residuals, np.abs(weights) > 1e-9)), mandate.horizon
        )
    else:
        returns, covariance = _return_moments(history, prices, residuals, mandate, years, messages)
        allowed = _targeted(_capped(allowed, m2, mandate.max_m2), returns, mandate.target)
        weights = allowed.least_variance(covariance)
        figures = [Figure("volatility", math.sqrt(weights @ covariance @ weights), 4)]

    columns = {"weight": weights, "expected_return": returns, "duration": duration, "m2": m2}
    table = [Column("instrument", quotes.instrument), *columns_of(columns, 8)]
    figures.insert(0, Figure("expected_return", weights @ returns, 4))
    figures += [Figure(name, float(weights @ columns[name]), 3) for name in ("duration", "m2")]
    plots = [
        Plot("weights", "weight", "names", quotes.instrument, {"": weights}),
        Plot("returns", "rate", "names", quotes.instrument, {"": returns}),
    ]
    about = {"date": dates[-1], "horizon": mandate.horizon, "years": years}
    finding = (
        f"finding.{mandate.objective}",
        {
            "gain": weights @ returns,
            "years": years,
            "count": int((np.abs(weights) > 5e-5).sum()),
            "name": quotes.instrument[weights.argmax()],
            "weight": 100 * weights.max(),
        },
    )
    return Analysis(
        "portfolio", table, finding, (f"about.{mandate.objective}", about), figures, plots, messages
    )


def _duration_and_m2(prices: MarketPrices, curve: Curve, horizon: float) -> tuple[Floats, Floats]:
    """The mean time to each bond's payments, and their spread about the horizon, in years."""
    flows, times = prices.flows, prices.days / curve.compounding.year_days
    values = flows.amount * curve.discount(prices.days)
    shares = values / flows.total(values)[flows.instrument]
    return flows.total(shares * times), flows.total(shares * (times - horizon) ** 2)


def _holding_notes(held: list[ResidualSeries], horizon: int) -> list[Message]:
    early = [one.instrument for one in held if one.matures_within(horizon)]
    unsure = [one.instrument for one in held if one.signal(_SIGNIFICANCE) == "no signal"]
    names = {"unsure-gaps": [name for name in unsure if name not in early], "matures-early": early}
    return [Message(key, names=listed(own)) for key, own in names.items() if own]


def _weight_limits(names: Texts, mandate: Mandate) -> Constraints:
    high = np.full(len(names), float(mandate.max_weight))
    low = -high if mandate.short else 0 * high
    for limit in mandate.limits:
        name, _, bounds = limit.rpartition("=")
        try:
            *floor, ceiling = map(float, bounds.split(":", 1))
        except ValueError:
            floor, ceiling = [], math.nan
        finite = all(map(math.isfinite, [*floor, ceiling]))
        if not name or not finite or any(one > ceiling for one in floor):
            raise UsageError(
                Text("--limit: {limit} is not NAME=MAX or NAME=MIN:MAX", limit=quoted(limit))
            )
        if name not in names:
            raise InputError(
                Text(
                    "--limit: {name} is not quoted on the last date; there are {names}",
                    name=name,
                    names=listed(names.tolist(), 20),
                )
            )
        high[names == name] = ceiling
        low[names == name] = (
            floor[0] if floor else -abs(ceiling) if mandate.short else min(ceiling, 0)
        )
    if not low.sum() - 1e-9 <= 1 <= high.sum() + 1e-9:
        raise InputError(
            Text(
                "infeasible: within these limits the weights sum to between {low:g} and"
                " {high:g}, and must sum to 1",
                low=low.sum(),
                high=high.sum(),
            )
        )
    return Constraints(low, high)


def _immunised(
    constraints: Constraints, duration: Floats, years: float, row_years: float
) -> Constraints:
    low, high = constraints.span(duration)
    if not low - 1e-9 <= years <= high + 1e-9:
        first, last = max(math.ceil(low / row_years), 1), math.floor(high / row_years)
        raise InputError(
            Text(
                "infeasible: the horizon is {years:.3f} years, and the duration can be from"
                " {low:.3f} to {high:.3f}",
                years=years,
                low=low,
                high=high,
            ),
            Text(
                "The feasible range of --horizon is {first:,} to {last:,} dates",
                first=first,
                last=last,
            ),
        )
    return constraints.with_equal(duration, years)


def _capped(constraints: Constraints, m2: Floats, cap: float | None) -> Constraints:
    if cap is None:
        return constraints
    low, high = constraints.span(m2)
    if cap < low - 1e-9:
        raise InputError(
            Text(
                "infeasible: --max-m2 is {cap:g}, and the feasible range of M² is {low:.4f} to"
                " {high:.4f}",
                cap=cap,
                low=low,
                high=high,
            )
        )
    return constraints.with_cap(m2, cap)


def _targeted(constraints: Constraints, returns: Floats, target: float | None) -> Constraints:
    if target is None:
        return constraints
    low, high = constraints.span(returns)
    if not low - 1e-9 <= target <= high + 1e-9:
        raise InputError(
            Text(
                "infeasible: --target is {target:g}%, and the feasible range is {low:.4f} to"
                " {high:.4f}%",
                target=target,
                low=low,
                high=high,
            )
        )
    return constraints.with_equal(returns, target)


def _return_moments(
    history: History,
    prices: MarketPrices,
    residuals: list[ResidualSeries],
    mandate: Mandate,
    years: float,
    messages: list[Message],
) -> tuple[Floats, Floats]:
    """Each bond's return on the curve over the horizon, in percent, to first order in the factors.

    Payments before the horizon are held as cash, so a bond that matures by then has a sure return
    on its market price. The factors give a covariance of rank three, so
    each bond's own variance about the curve is added.
    """
    factors = Factors.of(history, Text("this portfolio"), mandate.span[1])
    dynamics = dynamics_of(factors, mandate.model, None, mandate.span[0], mandate.horizon)
    mean, covariance = dynamics.forecast(mandate.horizon)
    messages += dynamics.doubts(mandate.horizon)
    flows = prices.flows

    today = flows.total(flows.amount * np.exp(-factors.exposures(prices.days) @ factors.betas[-1]))
    alive = prices.days[flows.last] > years * factors.year_days
    today = np.where(alive, today, prices.dirty)
    later = factors.exposures(np.maximum(prices.days - years * factors.year_days, 0))
    values = flows.amount * np.exp(-later @ mean)
    slopes = -100 * flows.total(values * later.T) / today
    own = np.array([series.values.var() for series in residuals]) * (100 / today) ** 2 * alive
    return 100 * (flows.total(values) / today - 1), slopes.T @ covariance @ slopes + np.diag(own)
