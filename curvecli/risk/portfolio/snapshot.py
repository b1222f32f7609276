"""What a valuation leaves for a later one."""

import datetime as dt
from collections.abc import Mapping
from dataclasses import dataclass, replace

import numpy as np

from curvecli.calibration.implied_terms import has_terms
from curvecli.calibration.quoted_bonds import bond_terms
from curvecli.calibration.sourced_curve import SourcedCurve
from curvecli.conventions.arrays import Flags, Floats, Ints, Texts, days_between
from curvecli.instruments.bond_cashflows import bond_cashflows
from curvecli.instruments.security_types import in_udis
from curvecli.market_data.positions import Positions
from curvecli.market_data.quotes import Quotes
from curvecli.messages.message import Message
from curvecli.messages.text import listed
from curvecli.methodology.loading import reading_methodology
from curvecli.pricing.present_value import dirty_price

_SAME_RATIO = 0.01


@dataclass(frozen=True)
class Snapshot:
    """A valuation's positions, their securities and its curves."""

    date: dt.date
    positions: Positions
    methods: Texts
    value: Floats
    spread: Floats
    security: Ints
    quotes: Quotes
    curves: Mapping[str, SourcedCurve]
    udi: float | None

    def matured(self, date: dt.date) -> Flags:
        """Which of its positions are bonds that have fallen due since, up to that date."""
        elapsed = days_between(self.quotes.date, np.array([date], "datetime64[D]"))
        due = (self.quotes.days > 0) & (self.quotes.days <= elapsed)
        return np.asarray(np.append(due, False)[self.security])

    @property
    def settled(self) -> Flags:
        """Which of its positions are bonds that had been repaid already."""
        return np.asarray(~self.positions.is_swap & (self.security < 0) & (self.value == 0))

    @property
    def prices(self) -> Floats:
        """The dirty price of each of its securities, in pesos."""
        prices, quantity = self.quotes.dirty.copy(), self.positions.quantity
        held = (self.security >= 0) & (quantity != 0)
        prices[self.security[held]] = self.value[held] / quantity[held]
        return prices


def with_peso_prices(snapshot: Snapshot) -> tuple[Snapshot, list[Message]]:
    """Undoes a fault of release 0.1.0, which multiplied a long strip's peso price by the UDI."""
    quotes, udi = snapshot.quotes, snapshot.udi
    wrong = in_udis(quotes.type) & ~np.isnan(quotes.rate + quotes.days)
    if not udi or not wrong.any():
        return snapshot, []
    methodology = reading_methodology([("input.udi", udi)])
    own = quotes.take(wrong)
    wrong[wrong] = has_terms(own, bond_terms(own, methodology), methodology)
    if wrong.any():
        terms = bond_terms(quotes.take(wrong), methodology)
        flows = bond_cashflows(terms, methodology.conventions.business_days)
        ratio = snapshot.prices[wrong] / dirty_price(flows, quotes.rate[wrong] / 100)
        wrong[wrong] = np.abs(ratio / udi - 1) < _SAME_RATIO
    if not wrong.any():
        return snapshot, []
    scale = np.where(wrong, udi, 1)
    corrected = replace(
        snapshot,
        value=snapshot.value / np.append(scale, 1)[snapshot.security],
        quotes=replace(quotes, clean=quotes.clean / scale, dirty=quotes.dirty / scale),
    )
    return corrected, [Message("corrected-value", names=listed(quotes.instrument[wrong].tolist()))]
