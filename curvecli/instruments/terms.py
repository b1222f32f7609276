"""What defines a stack of bonds, and the Mexican types as named data."""

from dataclasses import dataclass, fields, replace
from typing import Literal, Self, TypeAlias

import numpy as np

from curvecli.conventions.arrays import Dates, Flags, Floats, Ints, Texts

Kind: TypeAlias = Literal["discount", "bono", "bonde", "floater", "fixed", "flows"]
FLOATING = ("bonde", "floater")

UNDATED = np.datetime64("2000-01-01")
"""Stands for the settlement of bonds known only by their days, which meet no holiday."""


@dataclass(frozen=True)
class Paper:
    """The conventions that a type of security implies."""

    kind: Kind
    face: float = 100
    period_days: int = 182
    in_udis: bool = False


PAPERS = {
    "BI": Paper("discount", face=10),
    "MP": Paper("discount", face=10),
    "MC": Paper("discount", face=10),
    "SP": Paper("discount", face=10, in_udis=True),
    "SC": Paper("discount", face=10, in_udis=True),
    "M": Paper("bono"),
    "MS": Paper("bono"),
    "S": Paper("bono", in_udis=True),
    "LD": Paper("bonde", period_days=28),
    "LF": Paper("bonde", period_days=28),
    "LG": Paper("bonde", period_days=28),
    "IM": Paper("floater", period_days=28),
    "IQ": Paper("floater", period_days=91),
    "IS": Paper("floater", period_days=182),
    "DISCOUNT": Paper("discount"),
    "FLOATER": Paper("floater", period_days=28),
    "FIXED": Paper("fixed"),
    "FLOWS": Paper("flows"),
}
"""By the vendors' *tipo de valor*, and four general types."""


@dataclass(frozen=True)
class Terms:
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
    """For explicit cash flows, a sequence of (date, amount) pairs."""

    def __len__(self) -> int:
        return len(self.kind)

    def take(self, rows: Flags | Ints) -> Self:
        """The stack of those bonds alone."""
        return replace(self, **{f.name: getattr(self, f.name)[rows] for f in fields(self)})
