"""The columns of a vector that describe the current coupon, the currency and the vendor's risk."""

import re

import numpy as np

from curvecli.conventions.arrays import add_days
from curvecli.conventions.currencies import PESOS, UDIS
from curvecli.market_data.vendor_figures import VendorFigures
from curvecli.messages.language import Text
from curvecli.messages.text import plain
from curvecli.readers.files.cells import is_gap
from curvecli.readers.quotes.rows import QuoteRows

_CURRENCIES = {
    UDIS: r"mud.*|udis?|mxv|unidades?deinversion.*",
    PESOS: r"mps.*|mx[np]|mn|pesos?(mex.*)?",
}


def read_vendor_figures(parsed: QuoteRows) -> VendorFigures:
    """Vendors write 0 where they have no figure."""
    columns, dates = parsed.columns, parsed.other_dates
    duration, convexity, left = (
        np.where((values := columns.numbers(name, Text("a number"))) == 0, np.nan, values)
        for name in ("duration", "convexity", "coupons_left")
    )
    gone = columns.numbers("days_accrued", Text("a whole number of days"), whole=True)
    start = dates.get("coupon_start", columns.no_dates())
    counted = add_days(parsed.quotes.date, -np.where(np.abs(gone) < 1e5, gone, np.nan))
    written = columns.table.texts("currency")
    currency = {word: _currency(word) for word in set(written)}
    return VendorFigures(
        duration=duration,
        convexity=convexity,
        coupon_start=np.where(np.isnat(start), counted, start),
        coupon_end=dates.get("coupon_end", columns.no_dates()),
        coupons_left=left,
        currency=np.array([currency[word] for word in written], object),
    )


def _currency(word: str) -> str:
    known = (code for code, form in _CURRENCIES.items() if re.fullmatch(form, plain(word)))
    return "" if is_gap(word) else next(known, word)
