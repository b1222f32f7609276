"""Quotes as what a model is fitted to: rates, or the prices of cash flows."""

from dataclasses import dataclass, replace

import numpy as np

from curvecli.conventions.arrays import Floats, Ints, days_between
from curvecli.curves.fitting.sample import Sample
from curvecli.curves.models.model import Model
from curvecli.instruments.flows import Flows, interleave
from curvecli.instruments.par import par_bond_flows
from curvecli.instruments.pricing import dirty_price
from curvecli.instruments.solving import solve_yield
from curvecli.instruments.terms import UNDATED
from curvecli.market import Quotes
from curvecli.methodology.schema import Fit, Methodology
from curvecli.runs.bonds import (
    accrued_interest,
    bond_flows,
    bond_terms,
    dirty_prices,
    in_udis,
    lacks_coupon,
    refuse,
)
from curvecli.runs.fits.bounds import coefficient_bounds

_PAR_FACE = 100
_SETTLED_YEARS = 0.25
"""The yield of a shorter bond is too erratic to scale a bound by."""


@dataclass(frozen=True)
class Prices:
    """Bonds with their market prices, which are paid `lag` days after the curve's date."""

    flows: Flows
    dirty: Floats
    face: Floats
    lag: Floats
    unquoted: Floats
    """What the file's own price leaves out: the accrued interest, where it is clean."""

    def values(self, log_discount: Floats, at_settlement: Floats) -> Floats:
        """Dirty prices, from ln D at each payment and at each settlement."""
        return self.flows.total(
            self.flows.amount * np.exp(log_discount - at_settlement[self.flows.bond])
        )

    @property
    def days(self) -> Floats:
        """To each payment, from the curve's date."""
        return self.flows.days + self.lag[self.flows.bond]


def market_prices(quotes: Quotes, methodology: Methodology) -> Prices:
    """Each row's price where it gives one, else the price at its yield."""
    conventions, terms = methodology.conventions, bond_terms(quotes, methodology)
    lag = days_between(np.where(terms.dated, quotes.date, UNDATED), terms.settle)
    unpriced = ~quotes.priced
    at_par = (lacks_coupon(terms) & unpriced) | (conventions.quote == "par")
    parts = []
    if at_par.any():
        days = np.maximum(np.round(quotes.days - lag * (conventions.quote != "par")), 1)[at_par]
        bonds = par_bond_flows(
            days, quotes.rate[at_par] / 100, conventions.compounding_days, conventions.year_days
        )
        parts.append((np.flatnonzero(at_par), replace(bonds, amount=_PAR_FACE * bonds.amount)))
    if not at_par.all():
        parts.append(
            (
                np.flatnonzero(~at_par),
                bond_flows(quotes.take(~at_par), terms.take(~at_par), methodology),
            )
        )
    flows = parts[0][1] if len(parts) == 1 else interleave(parts)

    # With no UDI to turn pesos into UDIs, the yield beside such a price says the same.
    unpriced |= at_par | (in_udis(quotes.type) & (methodology.input.udi is None))
    given = quotes.with_prices_of(~unpriced)
    yields = quotes.rate / 100
    if conventions.quote == "continuous-zero":
        yields = np.expm1(yields * flows.period_years) / flows.period_years
    dirty = np.where(
        unpriced, dirty_price(flows, yields), dirty_prices(given, terms, flows, methodology)
    )
    refuse(~(dirty > 0), quotes, "has no positive price")
    unquoted = np.where(np.isnan(given.dirty) & ~unpriced, accrued_interest(given, flows), 0)
    return Prices(flows, dirty, np.where(at_par, _PAR_FACE, terms.face), lag, unquoted)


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


def price_sample(prices: Prices, rows: Ints, model: Model, method: Fit, year_days: int) -> Sample:
    """`rows` has a column of bonds for each date. Prices count per unit of face."""
    count = len(rows)
    flows = prices.flows.take(rows.ravel())
    lag, face, dirty = (values[rows.ravel()] for values in (prices.lag, prices.face, prices.dirty))
    yearly = replace(flows, periods=flows.days / year_days, period_years=np.ones(len(flows)))
    rates = np.log1p(solve_yield(yearly, dirty))
    weighted = flows.total(
        flows.amount * np.exp(-rates[flows.bond] * yearly.periods) * yearly.periods
    )
    duration, rates = (weighted / dirty).reshape(rows.shape), rates.reshape(rows.shape)

    # Where settlement is later, the price is one more payment, and the whole is worth nothing.
    later = int(lag.any())
    sizes = (flows.last - flows.first + 1).reshape(rows.shape).max(axis=1) + later
    first = np.cumsum(sizes) - sizes
    years, amounts = np.zeros((2, sizes.sum(), rows.shape[1]))
    place, date = np.divmod(flows.bond, rows.shape[1])
    row = first[place] + later + np.arange(len(flows.bond)) - flows.first[flows.bond]
    years[row, date], amounts[row, date] = (
        (flows.days + lag[flows.bond]) / year_days,
        flows.amount / face[flows.bond],
    )
    target = (dirty / face).reshape(rows.shape)
    if later:
        years[first], amounts[first], target = (
            lag.reshape(rows.shape) / year_days,
            -target,
            0 * target,
        )

    settled = duration >= np.minimum(_SETTLED_YEARS, duration.max(axis=0))
    bounds = coefficient_bounds(
        model,
        method,
        np.where(settled, rates, np.inf).min(axis=0),
        np.where(settled, rates, -np.inf).max(axis=0),
    )
    per_rate = (weighted / face).reshape(count, -1)
    return Sample(
        years, target, _scales(duration, method), rates, per_rate, *bounds, amounts, first
    )


def _scales(duration: Floats, method: Fit) -> Floats:
    """The weights multiply the squared errors (Alberti, 2019). Their mean is made one."""
    weights = duration ** {"none": 0, "inverse-duration": -1, "duration-share": 1}[method.weights]
    return np.asarray(np.sqrt(weights / weights.mean(axis=0)))
