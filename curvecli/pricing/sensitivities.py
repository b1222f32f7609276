"""The derivative of a present value by ln D on each day that it reads."""

from typing import NamedTuple

import numpy as np

from curvecli.conventions.arrays import Floats, Ints
from curvecli.curves.curve_set import CurveSet
from curvecli.instruments.cashflows import Cashflows


class Sensitivities(NamedTuple):
    """Entries that add up, where several have the same instrument and day."""

    instrument: Ints
    days: Floats
    """From settlement."""
    amount: Floats


def log_sensitivities(
    flows: Cashflows, curves: CurveSet, discounts_too: bool, settlement: Ints
) -> Sensitivities:
    """To the projection curve; with `discounts_too`, to the one curve that has both roles.

    A payment is worth `(amount + floating·(P(start)/P(end) − 1))·D(day)/D(settlement)`.
    `settlement` has that day for each instrument, numbered as its payments are.
    """
    discount, parts = curves.discount(flows.days), []
    value = flows.amount * discount
    if flows.floating is not None and flows.start is not None and flows.end is not None:
        start, end = np.maximum(flows.start, 0), np.maximum(flows.end, 0)
        notional = flows.floating * discount
        grown = notional * curves.growth(start, end)
        value += grown - notional
        parts += [(flows.instrument, start, grown), (flows.instrument, end, -grown)]
    if discounts_too:
        at_settlement = np.arange(len(flows)), settlement, -flows.total(value)
        parts += [(flows.instrument, flows.days, value), at_settlement]
    return Sensitivities(*map(np.concatenate, zip(*parts, strict=True)))
