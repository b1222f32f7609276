"""The currency of paper whose terms we cannot confirm, where its file has no column for it.

Every price is in pesos. So accrued interest implies a face in pesos, which is round for peso paper,
and is a round number of UDIs or of dollars for the rest, unless the bond is partly repaid.
"""

import re

import numpy as np

from curvecli.conventions.arrays import Flags, Floats, Texts, days_between
from curvecli.conventions.currencies import DOLLARS, PESOS, UDIS
from curvecli.market_data.quotes import Quotes
from curvecli.market_data.vendor_figures import VendorFigures
from curvecli.securities.corporate_terms import pays_udis
from curvecli.securities.implied_terms import FACE_GAP, round_faces
from curvecli.securities.vector import Vector

LIKELY_FOREIGN, LIKELY_PESOS = "foreign?", "pesos?"

_DOLLAR_SERIES = re.compile(r"[^_]+_.+_(\d[\d-]*D[A-Z]?|D\d+)", re.IGNORECASE)
_FOREIGN_TYPES = re.compile(r"D\d\w*|\w+SP|JE|JI")
"""The types of paper that is issued abroad, or by an international body, in any currency."""


def implied_currencies(
    quotes: Quotes, vendor: VendorFigures, day: Vector, udi: float | None
) -> Texts:
    """Each row's own currency, else what its face shows, else what its series or type suggests."""
    faces, abroad = _implied_faces(quotes, vendor), _matching(_FOREIGN_TYPES, quotes.type)
    found = np.where(abroad, LIKELY_FOREIGN, LIKELY_PESOS).astype(object)
    found[_matching(_DOLLAR_SERIES, quotes.instrument)] = DOLLARS
    named = pays_udis(quotes, vendor)
    for currency, pesos in ((DOLLARS, _implied_dollar(day)), (UDIS, udi), (PESOS, 1)):
        found[~np.isnan(round_faces(faces / (pesos or np.nan)))] = currency
    return np.where(vendor.currency != "", vendor.currency, np.where(named, UDIS, found))


def _implied_faces(quotes: Quotes, vendor: VendorFigures) -> Floats:
    """In pesos. NaN where no interest has accrued."""
    interest = quotes.coupon * days_between(vendor.coupon_start, quotes.date) / 36000
    return np.asarray(quotes.stated_accrued / np.where(interest > 0, interest, np.nan))


def _implied_dollar(day: Vector) -> float | None:
    """In pesos, up to a power of ten: the face that two or more of the series in dollars share."""
    rows = _matching(_DOLLAR_SERIES, day.quotes.instrument) | (day.vendor.currency == DOLLARS)
    faces = _implied_faces(day.quotes, day.vendor)[rows]
    faces = np.sort(faces[(faces > 0) & np.isnan(round_faces(faces))])
    sharing = np.searchsorted(faces, faces * (1 + FACE_GAP)) - np.arange(len(faces))
    if sharing.max(initial=0) < 2:
        return None
    face = faces[sharing.argmax() + sharing.max() // 2]
    return float(face / 10 ** np.floor(np.log10(face) - 1))


def _matching(pattern: re.Pattern[str], names: Texts) -> Flags:
    return np.array([bool(pattern.fullmatch(name)) for name in names], bool)
