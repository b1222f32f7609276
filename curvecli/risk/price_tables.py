"""The tables of priced bonds: prices, payments and solver steps."""

from collections.abc import Mapping
from dataclasses import replace

import numpy as np

from curvecli.conventions.arrays import Floats, Texts, add_days, days_between
from curvecli.instruments.bond_terms import BondTerms
from curvecli.instruments.cashflows import Cashflows
from curvecli.pricing.present_value import dirty_price, present_values
from curvecli.table import Column, Table, columns_of

DECIMALS = 8


def price_table(names: Texts, terms: BondTerms, figures: Mapping[str, Floats]) -> Table:
    """A row a bond."""
    days = Column("days", days_between(terms.settle, terms.maturity), 0)
    return [Column("instrument", names), days, *columns_of(figures, DECIMALS)]


def flows_table(names: Texts, terms: BondTerms, flows: Cashflows, rates: Floats) -> Table:
    """A row a payment, discounted at its rate."""
    days = np.where(terms.dated[flows.instrument], flows.days, np.nan)
    discount = present_values(replace(flows, amount=np.ones(len(days))), rates)
    return [
        Column("instrument", names[flows.instrument]),
        Column("date", add_days(terms.settle[flows.instrument], days)),
        Column("days", flows.days, 0),
        Column("amount", flows.amount, DECIMALS),
        Column("discount", discount, 12),
        Column("present_value", flows.amount * discount, DECIMALS),
    ]


def trace_table(names: Texts, flows: Cashflows, steps: list[Floats], target: Floats) -> Table:
    """A row for each yield that a solver tried, with the price there less the target."""
    tried = np.reshape(steps, (-1, len(names)))
    moved = np.diff(tried, axis=0, prepend=np.nan) != 0
    bond, step = np.nonzero((moved & ~np.isnan(tried)).T)
    prices = np.reshape([dirty_price(flows, point) for point in tried], tried.shape)[step, bond]
    return [
        Column("instrument", names[bond]),
        Column("iteration", step, 0),
        Column("yield", 100 * tried[step, bond], 10),
        Column("dirty", prices, 10),
        Column("error", prices - target[bond], 10),
    ]
