"""A fitted stack as the curves that the rest of a run works with."""

from dataclasses import dataclass

import numpy as np

from curvecli.conventions.arrays import Floats
from curvecli.curves.curve import Curve, Node
from curvecli.instruments.solving import solve_yield
from curvecli.methodology.schema import Methodology
from curvecli.notices import Notice
from curvecli.runs.bootstrapping import par_notes
from curvecli.runs.built import Built, Market
from curvecli.runs.deriving import discounts_of
from curvecli.runs.fits.stack import FittedStack


@dataclass(frozen=True)
class FittedQuotes:
    """Each quote and the model's value for it, as the file quotes it."""

    quoted: Floats
    model: Floats
    rate_errors: Floats
    """Quote less model in percent; for prices, as yields."""

    @classmethod
    def of(cls, stack: FittedStack) -> "FittedQuotes":
        """Of every date in the stack."""
        model, prices = stack.model_quotes, stack.prices
        if prices is None:
            return cls(stack.quotes.rate, model, stack.quotes.rate - model)
        errors = 100 * (solve_yield(prices.flows, prices.dirty) - solve_yield(prices.flows, model))
        return cls(prices.dirty - prices.unquoted, model - prices.unquoted, errors)


def fitted_curve(
    stack: FittedStack, fitted: FittedQuotes, date: int, market: Market, methodology: Methodology
) -> Built:
    """One date. Its nodes are the quotes, as continuous yields where they are prices."""
    assert methodology.fit
    group, column = stack.places[date]
    rows, name = group.rows[:, column], methodology.fit.model
    points = zip(
        market.quotes.days.tolist(),
        group.fits.sample.rates[:, column].tolist(),
        market.quotes.instrument,
        strict=True,
    )
    curve = Curve(
        tuple(Node(*point) for point in points),
        stack.curve(date),
        name,
        name,
        name,
        through_nodes=False,
    )
    return Built(
        curve,
        fitted.quoted[rows],
        fitted.model[rows],
        lambda: discounts_of(curve, market, methodology),
        par_notes(market.quotes, methodology),
        {
            key: float(values[date])
            for key, values in stack.parameters.items()
            if not np.isnan(values[date])
        },
        fitted.rate_errors[rows],
    )


def bound_notices(stack: FittedStack, methodology: Methodology) -> list[tuple[int, Notice]]:
    """For each parameter on a bound: its date, and a warning or a note."""
    assert methodology.fit
    own, policy = methodology.fit.bounds, methodology.checks.warn_on_bounds
    found = []
    for name, dates in stack.binding.items():
        set_here = name in own or (name in ("tau1", "tau2") and "tau" in own)
        notice = Notice(
            "bound-binds"
            if policy == "all" or (policy == "own" and set_here)
            else "bound-binds.usual",
            name=name,
        )
        found += [(date, notice) for date in np.flatnonzero(dates).tolist()]
    return found
