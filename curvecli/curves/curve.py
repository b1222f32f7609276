"""One date's curve, as data that can be saved, compared and pickled."""

import datetime as dt
from dataclasses import dataclass, field, fields
from functools import cached_property
from typing import Any, get_args

import numpy as np

from curvecli.conventions.arrays import ByDays, Floats, Texts
from curvecli.conventions.compounding import Compounding, ZeroCompounding, zero_compounding
from curvecli.curves.dates_as_days import as_days
from curvecli.curves.discounts import Discounts, Pillars
from curvecli.curves.nodes import EndRule, Node
from curvecli.curves.par_rates import par_rates
from curvecli.curves.rates import InterpolatedRates, ModelRates
from curvecli.errors import InputError, require_choice
from curvecli.messages.language import Text


@dataclass(frozen=True, repr=False)
class Curve:
    """Rates and discount factors for any term.

    A term is a date, an ISO string, a number of days from `date`, or an array of these. One term
    gives a float, and an array an array. Rates are in percent, and are not rounded. Past its nodes
    the curve follows its methodology's end rule.
    """

    name: str
    date: dt.date | None
    nodes: tuple[Node, ...]
    compounding: Compounding
    """The convention of `zero` and `forward`, which also gives the days in a year."""
    period_days: int
    """The days between the coupons of `par`."""
    rates: InterpolatedRates | ModelRates | None
    """None for a bootstrap, whose `rate` is its zero rate."""
    discounts: Discounts
    discounted_on: "Curve | None" = field(default=None, kw_only=True)
    """The curve that discounts the swaps which this one projects, where that is another."""

    def rate(self, terms: Any) -> Any:
        """The `rate` column: the curve in its own convention."""
        if self.rates is None:
            return self.zero(terms)
        return self._at(terms, lambda days: 100 * self.decimal_rate(days))

    def discount(self, terms: Any) -> Any:
        """The discount factor for each term; 1 at day 0."""
        with np.errstate(over="ignore"):
            return self._at(terms, lambda days: np.exp(self.log_discount(days)))

    def zero(self, terms: Any, compounding: ZeroCompounding | None = None) -> Any:
        """The rate from `date` to each term: simple, continuous, annual or semiannual.

        By default it compounds as the `zero` column does.
        """
        rate = self._convention(compounding).rate
        return self._at(self._ahead(terms), lambda days: 100 * rate(-self.log_discount(days), days))

    def forward(
        self, start: Any, end: Any = None, compounding: ZeroCompounding | None = None
    ) -> Any:
        """The rate from each start to its end, or else to the next day, compounded as `zero`."""
        first = as_days(start, self.date)
        first, last = np.broadcast_arrays(
            first, first + 1 if end is None else as_days(end, self.date)
        )
        if not (last > first).all():
            raise InputError(Text("a forward rate must start before it ends"))
        growth = self._at(first, self.log_discount) - self._at(last, self.log_discount)
        rates = 100 * self._convention(compounding).rate(growth, last - first)
        return rates if rates.ndim else float(rates)

    def par(self, terms: Any) -> Any:
        """The coupon at which a bond of each term, in whole days, is worth its face."""
        if (self._ahead(terms) % 1).any():
            raise InputError(Text("a par rate needs a whole number of days"))
        period, year = self.period_days, int(self.compounding.year_days)
        return self._at(terms, lambda days: 100 * par_rates(self.discount, days, period, year))

    @cached_property
    def log_discount(self) -> ByDays:
        """ln D for an array of days, from which every rate but `rate` comes."""
        return self.discounts.bind(lambda days: self.decimal_rate(days))

    @cached_property
    def quoted_nodes(self) -> list[Node]:
        """The nodes that come from instruments."""
        return [node for node in self.nodes if not node.rule]

    def sources(self, days: Floats) -> Texts:
        """The instrument, rule, scheme or model behind each term."""
        if isinstance(self.rates, ModelRates):
            return np.full(len(days), self.rates.model, dtype=object)
        before = beyond = EndRule.FLAT.value
        if self.rates:
            scheme = self.rates.scheme
        elif isinstance(self.discounts, Pillars):
            zero = self.discounts.interpolation
            scheme, before = zero.scheme, zero.scheme if zero.joins_logs else before
            beyond = beyond if zero.held else EndRule.FLAT_FORWARD.value
        terms = np.array([node.days for node in self.nodes])
        names = np.array([node.source for node in self.nodes], dtype=object)
        nearest = np.minimum(np.searchsorted(terms, days), len(terms) - 1)
        sources = np.where(terms[nearest] == days, names[nearest], scheme)
        knots = [node.days for node in self.nodes if node.is_knot]
        sources[days < knots[0]], sources[days > knots[-1]] = before, beyond
        return sources

    @cached_property
    def decimal_rate(self) -> ByDays:
        """`rate` as a decimal, for an array of days. A bootstrap has none."""
        assert self.rates
        return self.rates.bind(self.nodes)

    def _ahead(self, terms: object) -> Floats:
        if not (days := as_days(terms, self.date)).all():
            raise InputError(Text("there is no rate to day 0, the curve's own date"))
        return days

    def _at(self, terms: object, function: ByDays) -> Any:
        days = as_days(terms, self.date)
        values = function(days.ravel()).reshape(days.shape) if days.size else days
        return values if values.ndim else float(values)

    def _convention(self, name: ZeroCompounding | None) -> Compounding:
        require_choice("compounding", name, get_args(ZeroCompounding))
        return zero_compounding(name, int(self.compounding.year_days)) if name else self.compounding

    def __getstate__(self) -> dict[str, Any]:
        """Only the data is pickled, and not the functions that are bound to it."""
        return {one.name: getattr(self, one.name) for one in fields(self)}

    def __repr__(self) -> str:
        return f"<curve {self.name} of {self.date or 'no date'}, on {len(self.nodes):,} base nodes>"
