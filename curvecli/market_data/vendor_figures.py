"""What a vector says of each security beside its quote and its terms."""

from dataclasses import dataclass, fields, replace
from typing import Self

import numpy as np

from curvecli.conventions.arrays import Dates, Flags, Floats, Ints, Texts
from curvecli.conventions.currencies import PESOS, UDIS


@dataclass(frozen=True, eq=False)
class VendorFigures:
    """One entry a quote. What the file does not give is NaN, NaT or blank."""

    duration: Floats
    """Modified duration, in years of 360 days. For a floater it is spread duration."""
    convexity: Floats
    coupon_start: Dates
    """Of the current coupon, like `coupon_end`."""
    coupon_end: Dates
    coupons_left: Floats
    currency: Texts
    """`PESOS`, `UDIS`, or another as the file writes it."""

    @classmethod
    def none(cls) -> Self:
        """The figures of no rows."""
        numbers, dates = np.empty(0), np.empty(0, "datetime64[D]")
        return cls(numbers, numbers, dates, dates, numbers, np.empty(0, object))

    def take(self, rows: Flags | Ints) -> Self:
        """Those rows alone."""
        return replace(self, **{f.name: getattr(self, f.name)[rows] for f in fields(self)})

    @property
    def foreign(self) -> Flags:
        """Which rows are known to be in neither pesos nor UDIs."""
        return ~np.isin(self.currency, ("", PESOS, UDIS))
