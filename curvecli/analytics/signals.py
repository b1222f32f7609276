"""Each bond's gap to the model, and whether it reverts.

With D the quote less the model, `D(t) = D(t−1) − speed·(D(t−1) − mean) + ε`, over the dates on
which the bond is quoted.
"""

import datetime as dt
import math
import warnings
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from curvecli.analytics.needs import failed_dates, require_dates, require_fit
from curvecli.conventions.arrays import Dates, Floats, days_between
from curvecli.errors import InputError
from curvecli.outputs.analysis import Analysis, Figure, Plot
from curvecli.outputs.tables import Column
from curvecli.runs.history.saved import History

LEAST_QUOTES = 20
_ADF_LAGS = 4
_LEAST_SPREAD = 1e-7
_PLOTTED = 4


@dataclass(frozen=True)
class Gap:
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
        """In rows of the history."""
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
        return (
            "cheap"
            if (self.expected_change(1) > 0) == self.history.methodology.fits_prices
            else "rich"
        )


def mean_spacing(dates: Dates) -> float:
    """The calendar days in a row of a history."""
    return float(days_between(dates[0], dates[-1])) / (len(dates) - 1)


def gaps_of(
    history: History, span: tuple[dt.date | None, dt.date | None], purpose: str
) -> list[Gap]:
    """The bonds quoted on the span's last date."""
    require_fit(history, purpose)
    ledger = history.ledger.within(span)
    require_dates(history, len(ledger.markets), LEAST_QUOTES, purpose)
    quotes, gaps = ledger.markets.quotes, ledger.by_quote["quoted"] - ledger.by_quote["model"]
    row_days, found = mean_spacing(ledger.markets.dates), []
    for name in dict.fromkeys(quotes.instrument[ledger.markets.rows(len(ledger.markets) - 1)]):
        own = quotes.instrument == name
        if len(np.unique(quotes.date[own])) < own.sum():
            raise InputError(f"{history.folder}: {name} names more than one quote of a date")
        dates, days = quotes.date[own], quotes.days[own]
        ages = days[0] - days[-1] >= days_between(dates[0], dates[-1]) / 2
        rows_left = days[-1] / row_days if ages and history.methodology.fits_prices else math.inf
        found.append(Gap(name, history, dates, gaps[own], rows_left, *_estimates(gaps[own])))
    return found


def _estimates(gaps: Floats) -> tuple[float, ...]:
    from statsmodels.regression.linear_model import OLS
    from statsmodels.tsa.stattools import adfuller

    if len(gaps) < LEAST_QUOTES or gaps[:-1].std() < _LEAST_SPREAD:
        return ()
    intercept, slope = (
        OLS(gaps[1:], np.column_stack([np.ones(len(gaps) - 1), gaps[:-1]])).fit().params
    )
    with warnings.catch_warnings():
        warnings.simplefilter(
            "ignore", FutureWarning
        )  # Its result is about to gain names; places stay.
        pvalue = adfuller(gaps, maxlag=_ADF_LAGS, regression="c")[1]
    return float(1 - slope), float(intercept / ((1 - slope) or math.nan)), float(pvalue)


def signals(
    histories: Sequence[History],
    span: tuple[dt.date | None, dt.date | None],
    horizon: int,
    significance: float,
) -> Analysis:
    """Ranked by expected change. Each bond takes the history in which that is largest."""
    if len({history.methodology.fits_prices for history in histories}) > 1:
        raise InputError(
            "gaps in price and in yield cannot be ranked together: fit every history to the same"
        )
    candidates = [gaps_of(history, span, "a signal") for history in histories]
    ends = [gaps[0].dates[-1] for gaps in candidates]
    if len(set(ends)) > 1:
        raise InputError(
            f"the histories end on different dates, from {min(ends)} to {max(ends)}",
            f"Add --to {min(ends)}",
        )
    shared = max(history.ledger.within(span).dates[0] for history in histories), span[1]
    rows = [len(history.ledger.within(shared).markets) for history in histories]
    if max(rows) > 1.25 * min(rows):
        raise InputError(
            "the histories' rows are not equally far apart, so their speeds do not compare"
        )
    by_size = sorted(
        (gap for gaps in candidates for gap in gaps), key=lambda gap: abs(gap.expected_change(1))
    )
    chosen = sorted(
        {gap.instrument: gap for gap in by_size}.values(),
        key=lambda gap: (-gap.expected_change(horizon), gap.instrument),
    )

    names = np.array([gap.instrument for gap in chosen], object)
    changes = np.array([gap.expected_change(horizon) for gap in chosen])
    verdicts = np.array([gap.signal(significance) for gap in chosen], object)
    table = [
        Column("instrument", names),
        Column("residual", np.array([gap.values[-1] for gap in chosen]), 6),
        *(
            Column(name, np.array([getattr(gap, name) for gap in chosen]), 6)
            for name in ("speed", "mean", "half_life", "adf_pvalue")
        ),
        Column("expected_change", changes, 6),
        Column("signal", verdicts),
        *[Column("history", np.array([str(gap.history.folder) for gap in chosen], object))]
        * (len(histories) > 1),
    ]
    unit = "axis.price" if histories[0].methodology.fits_prices else "axis.rate"
    plots = [
        Plot("plot.expected_change", unit, "names", names, {"": changes}),
        _gaps_plot(chosen, unit),
    ]
    figures = [
        Figure("bonds", len(chosen), 0),
        Figure("reverting", (verdicts != "no signal").sum(), 0),
    ]
    about = "about.signals", {"date": ends[0], "horizon": horizon}
    return Analysis(
        "signals",
        [str(history.folder) for history in histories],
        table,
        about,
        figures,
        plots,
        failed_dates(histories, span),
    )


def _gaps_plot(gaps: list[Gap], unit: str) -> Plot:
    largest = sorted(gaps, key=lambda gap: -abs(gap.expected_change(1)))[:_PLOTTED]
    dates = np.unique(np.concatenate([gap.dates for gap in largest]))
    lines = {gap.instrument: np.full(len(dates), np.nan) for gap in largest}
    for gap in largest:
        lines[gap.instrument][np.searchsorted(dates, gap.dates)] = gap.values
    return Plot("plot.gaps", unit, "dates", dates, lines)
