"""Cash flows prepared for being priced on many trial curves."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from itertools import pairwise
from typing import Any

import numpy as np

from curvecli.conventions.arrays import Floats, Ints
from curvecli.curves.curve_set import CurveSet, DiscountFactors
from curvecli.instruments.cashflows import Cashflows


@dataclass(frozen=True, eq=False)
class IndexedFlows:
    """Cash flows that name each day by its index among the only days on which they read a curve.
    A curve is thus computed once on each, and the pricer then only looks it up.

    The instruments may be of many dates, whose days are laid end to end.
    """

    flows: Cashflows
    days: list[Floats]
    """For each date, counted from it and in order."""
    settlement: Ints
    """The index of each date's settlement. Only the overnight deposit pays before it."""
    bounds: Ints
    """The index of each date's first day, and the end of the last date's."""

    @classmethod
    def of(cls, flows: Cashflows, date_index: Ints, settlement: Floats) -> "IndexedFlows":
        """For cash flows on whole days from settlement, which is some days after each date.

        `date_index` has the date of each instrument. No payment is before its date.
        """
        read = {
            name: (days if name == "days" else np.maximum(days, 0)).astype(np.int64)
            for name in ("days", "start", "end")
            if (days := getattr(flows, name)) is not None
        }
        span = max(days.max() for days in read.values()) + int(settlement.max()) + 1
        origins = span * np.arange(len(settlement) + 1)
        settled, is_read = origins[:-1] + settlement.astype(np.int64), np.zeros(origins[-1], bool)
        is_read[settled] = True
        own = settled.take(date_index).take(flows.instrument)
        for days in read.values():
            days += own
            is_read[days] = True
        needed, index_of_day = is_read.nonzero()[0], np.empty(len(is_read), np.int64)
        index_of_day[needed] = np.arange(len(needed))
        indices: dict[str, Any] = {name: index_of_day.take(days) for name, days in read.items()}
        bounds = needed.searchsorted(origins)
        terms = (needed - origins[:-1].repeat(np.diff(bounds))).astype(np.float64)
        by_date = [terms[start:end] for start, end in pairwise(bounds)]
        return cls(replace(flows, **indices), by_date, index_of_day[settled], bounds)

    def factors(self, curves: Sequence[DiscountFactors]) -> Floats:
        """The discount factors of each date's curve on its own days, end to end."""
        own = zip(curves, self.days, strict=True)
        return np.concatenate([curve.discount(days) for curve, days in own], axis=-1)

    def curves(self, discounting: Floats, projection: Floats) -> CurveSet:
        """What the pricer reads, given such `factors`."""
        at_settlement = discounting.take(self._settlement_of_day, axis=-1)
        return CurveSet(_ByIndex(discounting / at_settlement), _ByIndex(projection))

    @cached_property
    def _settlement_of_day(self) -> Ints:
        return self.settlement.repeat(np.diff(self.bounds))


@dataclass(frozen=True, eq=False)
class _ByIndex:
    factors: Floats
    """A curve, or a row for each of a stack."""

    def discount(self, terms: Any) -> Floats:
        return np.asarray(self.factors.take(terms, axis=-1))
