"""Each bond's gap to the model, and whether it reverts.

With D the quote less the model, `D(t) = D(t−1) − speed·(D(t−1) − mean) + ε`, over the dates on
which the bond is quoted.
"""

import math
import warnings
from collections.abc import Sequence
from dataclasses import dataclass
from itertools import chain

import numpy as np

from curvecli.analytics.history import History
from curvecli.analytics.requirements import failed_dates, require_dates, require_fit
from curvecli.analytics.result import Analysis, Figure, Plot
from curvecli.conventions.arrays import Dates, Floats, days_between
from curvecli.errors import InputError
from curvecli.market_data.market_data import Span
from curvecli.messages.language import Text
from curvecli.messages.text import listed
from curvecli.table import Column, columns_of

LEAST_QUOTES = 20
_ADF_LAGS = 4
_LEAST_SPREAD = 1e-7
_PLOTTED = 4


@dataclass(frozen=True, eq=False)
class ResidualSeries:
    """One bond's gaps in one history. The estimates are NaN where there are too few."""

    instrument: str
    history: History
    dates: Dates
    values: Floats
    rows_left: float
    """To maturity, at the history's mean spacing; infinite for a gap in yield, or a tenor's."""
    speed: float = math.nan
    mean: float = math.nan
    adf_pvalue: float = math.nan

    @property
    def decays(self) -> bool:
        """Whether the estimated gap shrinks at all."""
        return 0 < self.speed < 2

    @property
    def half_life(self) -> float:
        """In dates of the history."""
        return math.log(0.5) / math.log(abs(1 - self.speed) or 1e-300) if self.decays else math.nan

    def expected_change(self, horizon: int) -> float:
        """Over that many rows. A gap that does not decay stays, until its bond matures."""
        if self.matures_within(horizon):
            return -float(self.values[-1])
        if not self.decays:
            return 0.0
        return float(((1 - self.speed) ** horizon - 1) * (self.values[-1] - self.mean))

    def matures_within(self, horizon: int) -> bool:
        """Whether the bond is repaid by then, so that its price and the model's must meet."""
        return self.rows_left <= horizon

    def signal(self, significance: float) -> str:
        """A price expected to rise, or a yield to fall, is cheap."""
        if not (self.decays and self.adf_pvalue <= significance):
            return "no signal"
        return "cheap" if (self.expected_change(1) > 0) == self.history.of_prices else "rich"


def mean_spacing(dates: Dates) -> float:
    """The calendar days in a row of a history."""
    return float(days_between(dates[0], dates[-1])) / (len(dates) - 1)


def residual_series(history: History, span: Span, purpose: str) -> list[ResidualSeries]:
    """The bonds quoted on the span's last date."""
    require_fit(history, purpose)
    curves = history.curves.within(span)
    require_dates(history, len(curves.markets), LEAST_QUOTES, purpose)
    quotes, residuals = curves.markets.quotes, curves.by_quote["quoted"] - curves.by_quote["model"]
    row_days, found = mean_spacing(curves.markets.dates), []
    for name in dict.fromkeys(quotes.instrument[curves.markets.rows(len(curves.markets) - 1)]):
        own = quotes.instrument == name
        if len(np.unique(quotes.date[own])) < own.sum():
            raise InputError(
                Text(
                    "{folder}: {name} names more than one quote of a date",
                    folder=history.folder,
                    name=name,
                )
            )
        dates, days = quotes.date[own], quotes.days[own]
        ages = days[0] - days[-1] >= days_between(dates[0], dates[-1]) / 2
        rows_left = days[-1] / row_days if ages and history.of_prices else math.inf
        estimates = _estimates(residuals[own])
        found.append(ResidualSeries(name, history, dates, residuals[own], rows_left, *estimates))
    return found


def _estimates(residuals: Floats) -> tuple[float, ...]:
    from statsmodels.regression.linear_model import OLS
    from statsmodels.tsa.stattools import adfuller

    if len(residuals) < LEAST_QUOTES or residuals[:-1].std() < _LEAST_SPREAD:
        return ()
    design = np.column_stack([np.ones(len(residuals) - 1), residuals[:-1]])
    intercept, slope = OLS(residuals[1:], design).fit().params
    with warnings.catch_warnings():
        warnings.simplefilter(
            "ignore", FutureWarning
        )  # Its result is about to gain names, but keeps its order.
        pvalue = adfuller(residuals, maxlag=_ADF_LAGS, regression="c")[1]
    return float(1 - slope), float(intercept / ((1 - slope) or math.nan)), float(pvalue)


def signals(
    histories: Sequence[History],
    span: Span,
    horizon: int,
    significance: float,
) -> Analysis:
    """Ranked by expected change. Each bond takes the history in which that is largest."""
    if len({history.of_prices for history in histories}) > 1:
        raise InputError(
            Text(
                "gaps in price and in yield cannot be ranked together: fit every history to"
                " the same"
            )
        )
    candidates = [residual_series(history, span, Text("a signal")) for history in histories]
    ends = [residuals[0].dates[-1] for residuals in candidates]
    if len(set(ends)) > 1:
        raise InputError(
            Text(
                "the histories end on different dates, from {first} to {last}",
                first=min(ends),
                last=max(ends),
            ),
            Text("Add --to {first}", first=min(ends)),
        )
    shared = max(history.curves.within(span).dates[0] for history in histories), span[1]
    rows = [len(history.curves.within(shared).markets) for history in histories]
    if max(rows) > 1.25 * min(rows):
        raise InputError(
            Text("the histories' dates are not equally far apart, so their speeds do not compare")
        )
    by_size = sorted(chain(*candidates), key=lambda series: abs(series.expected_change(1)))
    largest = {series.instrument: series for series in by_size}.values()
    chosen = sorted(largest, key=lambda one: (-one.expected_change(horizon), one.instrument))

    names = np.array([series.instrument for series in chosen], object)
    changes = np.array([series.expected_change(horizon) for series in chosen])
    verdicts = np.array([series.signal(significance) for series in chosen], object)
    estimates = ("speed", "mean", "half_life", "adf_pvalue")
    numbers = {"residual": np.array([series.values[-1] for series in chosen])}
    numbers |= {name: np.array([getattr(series, name) for series in chosen]) for name in estimates}
    numbers["expected_change"] = changes
    table = [Column("instrument", names), *columns_of(numbers, 6), Column("signal", verdicts)]
    if len(histories) > 1:
        table.append(
            Column("history", np.array([str(one.history.folder) for one in chosen], object))
        )
    unit = "price" if histories[0].of_prices else "rate"
    plots = [
        Plot("expected_change", unit, "names", names, {"": changes}),
        _residuals_plot(chosen, unit),
    ]
    reverting = (verdicts != "no signal").sum()
    figures = [Figure("bonds", len(chosen), 0), Figure("reverting", reverting, 0)]
    about = "about.signals", {"date": ends[0], "horizon": horizon}
    found = {side: listed(names[verdicts == side].tolist()) for side in ("cheap", "rich")}
    sides = "-".join(side for side, bonds in found.items() if bonds) or "none"
    finding = f"finding.signals.{sides}", {"date": ends[0], **found}
    return Analysis("signals", table, finding, about, figures, plots, failed_dates(histories, span))


def _residuals_plot(residuals: list[ResidualSeries], unit: str) -> Plot:
    largest = sorted(residuals, key=lambda series: -abs(series.expected_change(1)))[:_PLOTTED]
    dates = np.unique(np.concatenate([series.dates for series in largest]))
    lines = {series.instrument: np.full(len(dates), np.nan) for series in largest}
    for series in largest:
        lines[series.instrument][np.searchsorted(dates, series.dates)] = series.values
    return Plot("gaps", unit, "dates", dates, lines)
