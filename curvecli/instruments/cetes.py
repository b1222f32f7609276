"""Cetes and strips, whose price at a yield y is `face / (1 + y·t/360)` with t days to go."""

import numpy as np

from curvecli.conventions.arrays import days_between
from curvecli.instruments.bond_terms import BondTerms
from curvecli.instruments.cashflows import Cashflows


def cete_cashflows(terms: BondTerms) -> Cashflows:
    """The one payment of each."""
    days, count = days_between(terms.settle, terms.maturity), len(terms)
    years = days / terms.year_days
    return Cashflows(np.arange(count), days, terms.face, np.ones(count), years, np.zeros(count))
