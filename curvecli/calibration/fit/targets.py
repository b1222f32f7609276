"""Quotes as what a model is fitted to: rates, or the prices of cash flows."""

from dataclasses import replace

import numpy as np

from curvecli.calibration.fit.bounds import coefficient_bounds
from curvecli.calibration.fit.sample import Sample
from curvecli.calibration.market_prices import MarketPrices
from curvecli.conventions.arrays import Floats, Ints
from curvecli.curves.models.model import Model
from curvecli.market_data.quotes import Quotes
from curvecli.methodology.schema import Fit, Methodology
from curvecli.pricing.yield_to_maturity import solve_yield

_SETTLED_YEARS = 0.25
"""The yield of a shorter bond is too erratic to scale a bound by."""


def rate_sample(
    quotes: Quotes, rows: Ints, model: Model, method: Fit, methodology: Methodology
) -> Sample:
    """`rows` has a column of quotes for each date."""
    years, rates = quotes.days[rows] / methodology.conventions.year_days, quotes.rate[rows] / 100
    duration = years
    if methodology.conventions.quote in ("yield", "par"):
        growth = np.where(np.abs(rates) < 1e-9, 1e-9, rates)
        duration = -np.expm1(-growth * years) / growth
    bounds = coefficient_bounds(model, method, rates.min(axis=0), rates.max(axis=0))
    return Sample(years, rates, _scales(duration, method), rates, np.ones_like(rates), *bounds)


def price_sample(
    prices: MarketPrices, rows: Ints, model: Model, method: Fit, year_days: int
) -> Sample:
    """`rows` has a column of bonds for each date. Prices count per unit of face."""
    count = len(rows)
    flows = prices.flows.take(rows.ravel())
    lag, face, dirty = (values[rows.ravel()] for values in (prices.lag, prices.face, prices.dirty))
    yearly = replace(flows, periods=flows.days / year_days, period_years=np.ones(len(flows)))
    rates = np.log1p(solve_yield(yearly, dirty))
    weighted = flows.total(
        flows.amount * np.exp(-rates[flows.instrument] * yearly.periods) * yearly.periods
    )
    duration, rates = (weighted / dirty).reshape(rows.shape), rates.reshape(rows.shape)

    # Where settlement is later, the price is one more payment, and the whole is worth nothing.
    later = int(lag.any())
    sizes = (flows.last - flows.first + 1).reshape(rows.shape).max(axis=1) + later
    first = np.cumsum(sizes) - sizes
    years, amounts = np.zeros((2, sizes.sum(), rows.shape[1]))
    index, date = np.divmod(flows.instrument, rows.shape[1])
    row = first[index] + later + np.arange(len(flows.instrument)) - flows.first[flows.instrument]
    years[row, date] = (flows.days + lag[flows.instrument]) / year_days
    amounts[row, date] = flows.amount / face[flows.instrument]
    target = (dirty / face).reshape(rows.shape)
    if later:
        years[first] = lag.reshape(rows.shape) / year_days
        amounts[first] = -target
        target = 0 * target

    settled = duration >= np.minimum(_SETTLED_YEARS, duration.max(axis=0))
    lowest = np.where(settled, rates, np.inf).min(axis=0)
    highest = np.where(settled, rates, -np.inf).max(axis=0)
    bounds = coefficient_bounds(model, method, lowest, highest)
    per_rate = (weighted / face).reshape(count, -1)
    return Sample(
        years, target, _scales(duration, method), rates, per_rate, *bounds, amounts, first
    )


def _scales(duration: Floats, method: Fit) -> Floats:
    """The weights multiply the squared errors (Alberti, 2019). Their mean is made one."""
    weights = duration ** {"none": 0, "inverse-duration": -1, "duration-share": 1}[method.weights]
    return np.asarray(np.sqrt(weights / weights.mean(axis=0)))
