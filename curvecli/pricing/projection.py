"""Floating payments, projected from a curve or from one reference rate."""

from dataclasses import replace

import numpy as np

from curvecli.conventions.arrays import Floats
from curvecli.curves.curve_set import CurveSet
from curvecli.instruments.bond_terms import BondTerms
from curvecli.instruments.cashflows import Cashflows


def projected(flows: Cashflows, curves: CurveSet) -> Cashflows:
    """The cash flows once each floating notional has earned `P(start)/P(end) − 1`."""
    if flows.start is None or flows.end is None:
        return flows
    growth = curves.growth(np.maximum(flows.start, 0), np.maximum(flows.end, 0))
    return _with_interest(flows, growth - 1)


def at_reference_rates(flows: Cashflows, terms: BondTerms) -> Cashflows:
    """The cash flows if each floater's index stays at its reference rate, as vendors assume."""
    if flows.start is None:
        return flows
    daily = (terms.reference / terms.year_days)[flows.instrument]
    days, overnight = flows.days - np.maximum(flows.start, 0), terms.kind == "bonde"
    interest = np.where(overnight[flows.instrument], (1 + daily) ** days - 1, daily * days)
    return _with_interest(flows, interest)


def _with_interest(flows: Cashflows, interest: Floats) -> Cashflows:
    assert flows.floating is not None
    amount = flows.amount + np.where(flows.floating == 0, 0, flows.floating * interest)
    return replace(flows, amount=amount, floating=None, start=None, end=None)
