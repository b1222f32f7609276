"""The contract terms of many bonds, a column a field."""

from dataclasses import dataclass, fields, replace
from typing import Self

import numpy as np

from curvecli.conventions.arrays import Dates, Flags, Floats, Ints, Texts

UNDATED = np.datetime64("2000-01-01")
"""Stands for the settlement of bonds known only by their days, which meet no holiday."""


@dataclass(frozen=True, eq=False)
class BondTerms:
    """One entry a bond. A kind reads only the fields that it needs."""

    kind: Texts
    settle: Dates
    maturity: Dates
    dated: Flags
    """False where only the days are known, so that no coupon moves for a holiday."""
    face: Floats
    coupon: Floats
    """The coupon rate; for a floater, that of the current period."""
    reference: Floats
    """The rate that a floater's later coupons pay."""
    period_days: Floats
    year_days: Floats
    frequency: Floats
    day_count: Texts
    issue: Dates
    payments: Texts
    """For explicit cash flows, a sequence of (date, amount) or of (date, amount, interest)."""
    issuer: Texts
    """As in `SecurityType`."""
    margin: Floats
    """What a floater's contract pays over its index."""
    first_coupon: Dates
    last_coupon: Dates
    """The last one before maturity."""
    ex_dividend_days: Floats
    """A trade that settles this many calendar days before a coupon, or fewer, does not get it."""
    redemption: Floats
    """What is repaid for each unit of face."""
    end_of_month: Flags

    def __len__(self) -> int:
        return len(self.kind)

    def take(self, rows: Flags | Ints) -> Self:
        """The stack of those bonds alone."""
        return replace(self, **{f.name: getattr(self, f.name)[rows] for f in fields(self)})
