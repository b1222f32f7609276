"""The columns without which a vector cannot give a bond's rate risk."""

import numpy as np

from curvecli.conventions.arrays import Flags, Ints, Texts
from curvecli.instruments.security_types import CORPORATE_FACES, SECURITY_TYPES
from curvecli.messages.language import Text
from curvecli.messages.message import Message
from curvecli.messages.text import listed
from curvecli.securities.vector import Vector
from curvecli.securities.vendor_agreement import DURATION, PRICE_ONLY

_NEEDED = {
    PRICE_ONLY: {
        Text("yield"): {"yield"},
        Text("maturity"): {"maturity", "days"},
        Text("duration"): {"duration"},
    },
    DURATION: {
        Text("coupon"): {"coupon"},
        Text("spread"): {"spread"},
        Text("the coupon's start"): {"coupon_start", "days_accrued"},
        Text("the coupon's end"): {"coupon_end", "coupons_left", "period_days"},
    },
}
"""What would give a row any rate risk, and what would show whether it floats, with the fields
that can each give it."""


def missing_column_warnings(day: Vector, held: Ints, methods: Texts, real: Flags) -> list[Message]:
    """For the `held` bonds whose risk is left out or guessed because their file lacks a column."""
    quotes, files = day.quotes.take(held), day.files[held]
    is_bond = np.isin(quotes.type, [*SECURITY_TYPES, *CORPORATE_FACES]) | (quotes.coupon > 0)
    is_bond |= ~np.isnan(quotes.rate) | (day.vendor.duration[held] > 0)
    is_bond &= (np.fmax(quotes.clean, quotes.dirty) > 0) & ~(quotes.days <= 0)
    is_bond &= ~day.vendor.foreign[held]
    doubted = {PRICE_ONLY: is_bond, DURATION: is_bond & ~real & (quotes.coupon != 0)}
    messages = []
    for file, columns in day.columns.items():
        for method, needed in _NEEDED.items():
            missing = [name for name, fields in needed.items() if fields.isdisjoint(columns)]
            rows = doubted[method] & (methods == method) & (files == file)
            if missing and rows.any():
                names = listed(quotes.instrument[rows].tolist(), 3)
                # A plain list of prices is no damaged vector.
                is_list = method == PRICE_ONLY and len(missing) == len(needed)
                key = "prices-alone" if is_list else "missing-column"
                messages.append(Message(key, name=file, fields=listed(missing), names=names))
    return messages
