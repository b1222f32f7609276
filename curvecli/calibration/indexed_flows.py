"""Cash flows prepared for being priced on many trial curves."""

from dataclasses import replace
from typing import Any

import numpy as np

from curvecli.conventions.arrays import Floats
from curvecli.curves.curve_set import CurveSet
from curvecli.instruments.cashflows import Cashflows
from curvecli.record import record


@record
class IndexedFlows:
    """Cash flows that name each day by its index among `days`, the only ones on which they read
    a curve. A curve is thus computed once on each, and the pricer then only looks it up.
    """

    flows: Cashflows
    days: Floats
    """From the curve's date, in order. The first is settlement."""

    @classmethod
    def of(cls, flows: Cashflows, settlement: float) -> "IndexedFlows":
        """For cash flows on whole days from a settlement that many days after the curve's date."""
        read = {
            name: np.maximum(days, 0).astype(np.int64)
            for name in ("days", "start", "end")
            if (days := getattr(flows, name)) is not None
        }
        is_read = np.zeros(max(days.max() for days in read.values()) + 1, bool)
        for days in (0, *read.values()):
            is_read[days] = True
        needed, index_of_day = is_read.nonzero()[0], np.empty(len(is_read), np.int64)
        index_of_day[needed] = np.arange(len(needed))
        indices: dict[str, Any] = {name: index_of_day.take(days) for name, days in read.items()}
        return cls(replace(flows, **indices), np.add(needed, settlement, dtype=np.float64))


def indexed_curves(discounting: Floats, projection: Floats) -> CurveSet:
    """The curves with these discount factors on the `days` of some `IndexedFlows`."""
    return CurveSet(_ByIndex(discounting / discounting[..., :1]), _ByIndex(projection))


@record
class _ByIndex:
    factors: Floats
    """A curve, or a row for each of a stack."""

    def discount(self, terms: Any) -> Floats:
        return np.asarray(self.factors.take(terms, axis=-1))
