"""Floating payments, projected from a curve or from one reference rate."""

from dataclasses import replace

import numpy as np

from curvecli.conventions.arrays import Floats
from curvecli.curves.curve_set import CurveSet
from curvecli.instruments.bond_terms import BondTerms
from curvecli.instruments.cashflows import Cashflows
from curvecli.instruments.security_types import COMPOUNDED


def projected(flows: Cashflows, curves: CurveSet) -> Cashflows:
    """The cash flows once each floating notional has earned `P(start)/P(end) − 1`."""
    if flows.start is None or flows.end is None:
        return flows
    growth = curves.growth(np.maximum(flows.start, 0), np.maximum(flows.end, 0))
    return _with_interest(flows, growth - 1)


def at_reference_rates(flows: Cashflows, terms: BondTerms) -> Cashflows:
    """The cash flows if each floater's index stays at its reference rate, as vendors assume.

    The reference of a floater that compounds an overnight rate compounds as its yield does.
    """
    if flows.start is None:
        return flows
    bond, compounds = flows.instrument, np.isin(terms.kind, COMPOUNDED)
    daily, days = terms.reference / terms.year_days, flows.days - np.maximum(flows.start, 0)
    period = np.where(terms.kind == "overnight", terms.period_days, 1)
    compounded = (1 + daily * period)[bond] ** (days / period[bond]) - 1
    interest = np.where(compounds[bond], compounded, daily[bond] * days)
    return _with_interest(flows, interest)


def _with_interest(flows: Cashflows, interest: Floats) -> Cashflows:
    assert flows.floating is not None
    amount = flows.amount + np.where(flows.floating == 0, 0, flows.floating * interest)
    return replace(flows, amount=amount, floating=None, start=None, end=None)
