"""The fitted curves of a stack of dates."""

from collections.abc import Mapping
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from curvecli.calibration.fit.bounds import binding, shape_limits, unit_of
from curvecli.calibration.fit.search import Fits, fit, fit_robustly
from curvecli.calibration.fit.shape_bounds import ShapeBounds
from curvecli.calibration.fit.stable_parameters import stable_fit
from curvecli.calibration.fit.targets import price_sample, rate_sample
from curvecli.calibration.market_prices import MarketPrices, market_prices
from curvecli.calibration.new_curve import new_curve
from curvecli.conventions.arrays import Flags, Floats, Ints, distinct
from curvecli.curves.curve import Curve
from curvecli.curves.models import model_for
from curvecli.curves.models.model import Model
from curvecli.curves.nodes import Node
from curvecli.curves.rates import ModelRates, rates_of
from curvecli.errors import InputError
from curvecli.market_data.quotes import Quotes
from curvecli.messages.language import Text
from curvecli.messages.message import Message
from curvecli.methodology.schema import Fit, Methodology

PARAMETER_DECIMALS = 10


@dataclass(frozen=True, eq=False)
class Group:
    """The dates that have equally many quotes, and so share their arrays."""

    dates: Ints
    rows: Ints
    model: Model
    limits: ShapeBounds
    fits: Fits


@dataclass(frozen=True, eq=False)
class FittedStack:
    """Parameters are in the units that users write; arrays have an entry a date or a quote."""

    groups: list[Group]
    quotes: Quotes
    prices: MarketPrices | None
    methodology: Methodology
    least_errors: Floats
    """Each date's weighted RMSE before the tie-break of `fit.stable`, as a share of it after."""

    @cached_property
    def columns(self) -> dict[int, tuple[Group, int]]:
        """Each date's group, and its column there."""
        return {int(date): (one, at) for one in self.groups for at, date in enumerate(one.dates)}

    def curve(self, date: int) -> Curve:
        """One date's curve. Its nodes are the quotes, as continuous yields if they are prices."""
        assert self.methodology.fit
        group, column = self.columns[date]
        rows, best, quotes = group.rows[:, column], group.fits.best, self.quotes
        rates = group.fits.sample.rates[:, column]
        nodes = map(Node, quotes.days[rows].tolist(), rates.tolist(), quotes.instrument[rows])
        model = ModelRates(
            self.methodology.fit.model,
            tuple(best.coefficients[:, column].tolist()),
            tuple(np.exp(best.logs[:, column]).tolist()),
            self.methodology.conventions.year_days,
        )
        return new_curve(self.methodology, quotes.date[rows[0]].item(), list(nodes), model)

    def rates_at(self, days: Floats) -> Floats:
        """(date, term) rates, in percent."""
        rates = np.empty((len(self.least_errors), len(days)))
        years = days[:, None] / self.methodology.conventions.year_days
        for group in self.groups:
            best = group.fits.best
            rates[group.dates] = rates_of(
                group.model, best.coefficients, np.exp(best.logs), years
            ).T
        return 100 * rates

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
                excess = self.prices.face[group.rows] * value / at_settlement
                values[group.rows] = self.prices.dirty[group.rows] + excess
            else:
                values[group.rows] = self.prices.face[group.rows] * value
        return values


def too_few_quotes(quotes: Quotes, bounds: Ints, method: Fit) -> dict[int, InputError]:
    """The dates that have fewer distinct terms than the model has parameters to find."""
    sizes = np.diff(bounds)
    new_term = np.diff(quotes.days, prepend=np.nan) != 0
    new_term[bounds[:-1]] = True
    terms, refused = np.add.reduceat(new_term.astype(int), bounds[:-1]), {}
    for size in distinct(sizes).tolist():
        model = model_for(method.model, size, method.knots)
        needed = len(model.coefficients) + shape_limits(model, method).searched
        for date in np.flatnonzero((sizes == size) & (terms < needed)).tolist():
            refused[date] = InputError(
                Text(
                    "too few quotes: {model} has {needed} parameters to fit, and there are"
                    " {terms} terms",
                    model=method.model,
                    needed=needed,
                    terms=terms[date],
                ),
                Text(
                    "Choose a smaller model, or join the quotes with --set"
                    " interpolate.scheme=linear"
                ),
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
    for size in distinct(sizes).tolist():
        dates = np.flatnonzero(sizes == size)
        rows = bounds[dates] + np.arange(size)[:, None]
        model = model_for(method.model, size, method.knots)
        limits = shape_limits(model, method)
        if prices is None:
            sample = rate_sample(quotes, rows, model, method, methodology)
        else:
            sample = price_sample(prices, rows, model, method, year_days)
        if method.loss == "robust":
            fits = fit_robustly(model, sample, limits, method.robust_scale_bp / 1e4)
        else:
            fits = fit(
                model, sample, limits, (1 + method.stable_tolerance) ** 2 - 1 if stable else 0
            )
        groups.append(Group(dates, rows, model, limits, fits))
    stack = FittedStack(groups, quotes, prices, methodology, np.ones(len(sizes)))
    if stable and groups[0].limits.searched:
        _stabilise(stack, dict(before or {}), method)
    return stack


def _stabilise(stack: FittedStack, before: dict[str, float], method: Fit) -> None:
    for date in range(len(stack.least_errors)):
        group, column = stack.columns[date]
        model, best = group.model, group.fits.best
        if before:
            least = best.error[column]
            decimals = {name: value / unit_of(model, name) for name, value in before.items()}
            near = stable_fit(
                model, group.fits, group.limits, column, decimals, method.stable_tolerance
            )
            best.put(np.array([column]), near)
            stack.least_errors[date] = np.sqrt(least / best.error[column]) if least > 0 else 1
        # Rounded as they are stored, so that a resumed run starts from the very same numbers.
        found = model.parameters(best.coefficients[:, column], np.exp(best.logs[:, column]))
        before = {
            name: float(np.round(value * unit_of(model, name), PARAMETER_DECIMALS))
            for name, value in found.items()
        }


def bound_messages(stack: FittedStack) -> list[tuple[int, Message]]:
    """For each parameter on a bound: its date, and a warning or a note."""
    assert stack.methodology.fit
    own, policy = stack.methodology.fit.bounds, stack.methodology.checks.warn_on_bounds
    found = []
    for name, dates in stack.binding.items():
        set_here = name in own or (name in ("tau1", "tau2") and "tau" in own)
        warns = policy == "all" or (policy == "own" and set_here)
        message = Message("bound-binds" if warns else "bound-binds.usual", name=name)
        found += [(date, message) for date in np.flatnonzero(dates).tolist()]
    return found
