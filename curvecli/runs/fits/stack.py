"""The fitted curves of a stack of dates."""

from collections.abc import Mapping
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from curvecli.conventions.arrays import ByDays, Flags, Floats, Ints
from curvecli.curves.fitting.fit import Fits, fit, fit_robustly
from curvecli.curves.fitting.limits import Limits
from curvecli.curves.fitting.steady import steady
from curvecli.curves.models import model_for
from curvecli.curves.models.model import Model
from curvecli.errors import InputError
from curvecli.market import Quotes
from curvecli.methodology.schema import Fit, Methodology
from curvecli.runs.fits.bounds import binding, shape_limits, unit_of
from curvecli.runs.fits.targets import Prices, market_prices, price_sample, rate_sample

PARAMETER_DECIMALS = 10
_NO_DISCOUNT = 27
"""−ln D this large is a spline's discount factor that has reached zero."""


@dataclass(frozen=True)
class Group:
    """The dates that have equally many quotes, and so share their arrays."""

    dates: Ints
    rows: Ints
    model: Model
    limits: Limits
    fits: Fits


@dataclass(frozen=True)
class FittedStack:
    """Parameters are in the units that users write; arrays have an entry a date or a quote."""

    groups: list[Group]
    quotes: Quotes
    prices: Prices | None
    year_days: int
    least_errors: Floats
    """Each date's weighted RMSE before the tie-break of `fit.stable`, as a share of it after."""

    @cached_property
    def places(self) -> dict[int, tuple[Group, int]]:
        """Each date's group, and its column there."""
        return {
            date: (group, column)
            for group in self.groups
            for column, date in enumerate(group.dates.tolist())
        }

    def curve(self, date: int) -> ByDays:
        """One date's rates, as decimals."""
        group, column = self.places[date]
        best = group.fits.best
        coefficients, shapes = best.coefficients[:, [column]], np.exp(best.logs[:, [column]])
        return lambda days: rates_of(
            group.model, coefficients, shapes, days[:, None] / self.year_days
        )[:, 0]

    def rates_at(self, days: Floats) -> Floats:
        """(date, term) rates, as decimals."""
        rates = np.empty((len(self.least_errors), len(days)))
        for group in self.groups:
            best = group.fits.best
            rates[group.dates] = rates_of(
                group.model, best.coefficients, np.exp(best.logs), days[:, None] / self.year_days
            ).T
        return rates

    @cached_property
    def parameters(self) -> dict[str, Floats]:
        """NaN on a date whose spline has no such parameter."""
        found: dict[str, Floats] = {}
        for group in reversed(self.groups):
            best = group.fits.best
            for name, values in group.model.parameters(
                best.coefficients, np.exp(best.logs)
            ).items():
                column = found.setdefault(name, np.full(len(self.least_errors), np.nan))
                column[group.dates] = (
                    np.round(values * unit_of(group.model, name), PARAMETER_DECIMALS) + 0.0
                )
        return found

    @cached_property
    def binding(self) -> dict[str, Flags]:
        """For each bounded name, the dates on which it is on a bound."""
        found: dict[str, Flags] = {}
        for group in self.groups:
            for name, dates in binding(
                group.model, group.fits.sample, group.limits, group.fits.best
            ).items():
                found.setdefault(name, np.zeros(len(self.least_errors), bool))[group.dates] = dates
        return found

    @cached_property
    def model_quotes(self) -> Floats:
        """Each quote as the model gives it: a rate in percent, or a dirty price."""
        values = np.empty(len(self.quotes))
        for group in self.groups:
            sample, best = group.fits.sample, group.fits.best
            rates = group.model.rates(best.coefficients, np.exp(best.logs), sample.years)
            value = sample.value(rates)[0]
            if self.prices is None:
                values[group.rows] = 100 * value
            elif self.prices.lag[group.rows].any():
                at_settlement = np.exp(-rates * sample.years)[sample.first]
                values[group.rows] = (
                    self.prices.dirty[group.rows]
                    + self.prices.face[group.rows] * value / at_settlement
                )
            else:
                values[group.rows] = self.prices.face[group.rows] * value
        return values


def rates_of(model: Model, coefficients: Floats, shapes: Floats, years: Floats) -> Floats:
    """A model's rates at any terms. Past a spline's last knot, its last forward rate is held."""
    if model.knots is None:
        return model.rates(coefficients, shapes, years)

    def growth(at: Floats) -> Floats:
        logs = model.rates(coefficients, shapes, at) * at
        return np.where(logs < _NO_DISCOUNT, logs, np.nan)

    end, moment = shapes[-1:], 1e-4
    forward = (growth(end) - growth(end - moment)) / moment
    beyond = np.where(years > end, forward * (years - end), 0)
    return np.asarray((growth(np.minimum(years, end)) + beyond) / np.maximum(years, 1e-9))


def too_few_quotes(quotes: Quotes, bounds: Ints, method: Fit) -> dict[int, InputError]:
    """The dates that have fewer distinct terms than the model has parameters to find."""
    sizes = np.diff(bounds)
    new_term = np.diff(quotes.days, prepend=np.nan) != 0
    new_term[bounds[:-1]] = True
    terms, refused = np.add.reduceat(new_term.astype(int), bounds[:-1]), {}
    for size in np.unique(sizes).tolist():
        model = model_for(method.model, size, method.knots)
        needed = len(model.coefficients) + shape_limits(model, method).searched
        for date in np.flatnonzero((sizes == size) & (terms < needed)).tolist():
            refused[date] = InputError(
                f"too few quotes: {method.model} has {needed} parameters to fit,"
                f" and there are {terms[date]} terms",
                "Choose a smaller model, or join the quotes with --set interpolate.scheme=linear",
            )
    return refused


def fit_stack(
    quotes: Quotes,
    bounds: Ints,
    methodology: Methodology,
    before: Mapping[str, float] | None = None,
) -> FittedStack:
    """Fits the dates whose quotes start at `bounds`.

    With `before`, the parameters of the date before the first (or none), `fit.stable` applies.
    """
    method, year_days = methodology.fit, methodology.conventions.year_days
    assert method
    prices = market_prices(quotes, methodology) if method.to == "prices" else None
    stable = method.stable and before is not None
    sizes, groups = np.diff(bounds), []
    for size in np.unique(sizes).tolist():
        dates = np.flatnonzero(sizes == size)
        rows = bounds[dates] + np.arange(size)[:, None]
        model = model_for(method.model, size, method.knots)
        limits = shape_limits(model, method)
        sample = (
            rate_sample(quotes, rows, model, method, methodology)
            if prices is None
            else price_sample(prices, rows, model, method, year_days)
        )
        if method.loss == "robust":
            fits = fit_robustly(model, sample, limits, method.robust_scale_bp / 1e4)
        else:
            fits = fit(
                model, sample, limits, (1 + method.stable_tolerance) ** 2 - 1 if stable else 0
            )
        groups.append(Group(dates, rows, model, limits, fits))
    stack = FittedStack(groups, quotes, prices, year_days, np.ones(len(sizes)))
    if stable and groups[0].limits.searched:
        _make_steady(stack, dict(before or {}), method)
    return stack


def _make_steady(stack: FittedStack, before: dict[str, float], method: Fit) -> None:
    for date in range(len(stack.least_errors)):
        group, column = stack.places[date]
        model, best = group.model, group.fits.best
        if before:
            least = best.error[column]
            decimals = {name: value / unit_of(model, name) for name, value in before.items()}
            best.put(
                np.array([column]),
                steady(model, group.fits, group.limits, column, decimals, method.stable_tolerance),
            )
            stack.least_errors[date] = np.sqrt(least / best.error[column]) if least > 0 else 1
        # Rounded as they are stored, so that a resumed run starts from the very same numbers.
        found = model.parameters(best.coefficients[:, column], np.exp(best.logs[:, column]))
        before = {
            name: float(np.round(value * unit_of(model, name), PARAMETER_DECIMALS))
            for name, value in found.items()
        }
