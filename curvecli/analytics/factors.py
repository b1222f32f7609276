"""A history with fixed τ as what it is: a few factors through time, and their loadings."""

import datetime as dt
from dataclasses import dataclass

import numpy as np

from curvecli.analytics.history import History
from curvecli.analytics.requirements import failed_dates, require_dates, require_fit
from curvecli.conventions.arrays import Dates, Floats
from curvecli.curves.models.nelson_siegel import factors as slope_and_hump
from curvecli.messages.message import Message
from curvecli.methodology.grid import grid_days, grid_keys
from curvecli.methodology.loading import with_settings
from curvecli.methodology.model_settings import fixed_taus


@dataclass(frozen=True, eq=False)
class Factors:
    """Level, slope and one or two curvatures, in percent."""

    history: History
    dates: Dates
    betas: Floats
    """(date, factor)."""
    taus: tuple[float, ...]
    last: dt.date | None

    @classmethod
    def of(
        cls, history: History, purpose: str, last: dt.date | None = None, prices: bool = False
    ) -> "Factors":
        """The factors up to the date `last`."""
        require_fit(history, purpose, factors=True, prices=prices)
        taus, dates = fixed_taus(history.methodology), history.curves.markets.dates
        count = int((dates <= np.datetime64(last or dt.date.max)).sum())
        require_dates(history, count, 2, purpose)
        betas = np.column_stack(
            [history.curves.parameters[f"beta{index}"] for index in range(2 + len(taus))]
        )
        return cls(history, dates[:count], betas[:count], taus, last)

    @property
    def year_days(self) -> int:
        """The days in the model's year."""
        return self.history.methodology.conventions.year_days

    def loadings(self, days: Floats) -> Floats:
        """(term, factor)."""
        slopes, humps, _ = slope_and_hump(np.array(self.taus), days[:, None] / self.year_days)
        return np.column_stack([np.ones(len(days)), slopes[:, 0], humps])

    def exposures(self, days: Floats) -> Floats:
        """(term, factor): the fall in ln D for one point more of each factor."""
        return self.loadings(days) * days[:, None] / self.year_days / 100

    def first_row(self, date: dt.date | None) -> int:
        """The first row on or after a date."""
        return int(np.searchsorted(self.dates, np.datetime64(date))) if date else 0

    def holes(self, first_row: int) -> list[Message]:
        """A warning if dates failed from that row on."""
        return failed_dates([self.history], (self.dates[first_row].item(), self.last))

    def terms(self, grid: str | None) -> Floats:
        """The terms last quoted, or those of `grid`. Day 91 stands for a quoted 91.25."""
        markets = self.history.curves.markets
        quoted = np.unique(markets.quotes.days[markets.rows(len(self.dates) - 1)])
        if grid is None:
            return quoted
        days = grid_days(
            with_settings(self.history.methodology, [("grid", grid_keys(grid))]).grid, quoted[-1]
        )
        nearest = quoted[np.abs(days[:, None] - quoted).argmin(axis=1)]
        return (
            np.unique(np.where(np.abs(nearest - days) < 1, nearest, days)) if len(days) else quoted
        )

    def observed(self, days: Floats) -> Floats:
        """(date, term) rates: the quote of that very term where there is one, else the fit's."""
        rates = self.betas @ self.loadings(days).T
        if not self.history.of_prices:
            markets = self.history.curves.with_yields
            column = np.minimum(np.searchsorted(days, markets.quotes.days), len(days) - 1)
            quoted = (days[column] == markets.quotes.days) & (markets.date_index < len(self.dates))
            rates[markets.date_index[quoted], column[quoted]] = markets.quotes.rate[quoted]
        return np.asarray(rates)
