"""What an instrument's name says: `TV_EMISORA_YYMMDD`, or one of Valmer's swap keys."""

import datetime as dt
import re
from dataclasses import replace
from functools import lru_cache

import numpy as np

from curvecli.conventions.indexes import FTIIE, TIIE28
from curvecli.conventions.tenors import SWAP_YEAR_DAYS, tenor_days
from curvecli.market_data.quotes import Quotes
from curvecli.messages.text import plain

_TYPE_WORDS = {
    "M": "M0, M3, M5, M7, bono, bonos, bono m, bonos m, mbono, mbonos",
    "S": "S0, S3, S5, udibono, udibonos",
    "BI": "cete, cetes",
    "LD": "bonde d, bondes d",
    "LF": "bonde, bondes, bonde f, bondes f",
    "LG": "bonde g, bondes g",
    TIIE28.name: "tiie, tiie 28",
    FTIIE.name: "f-tiie, tiie de fondeo",
}
_TYPES = {plain(word): code for code, words in _TYPE_WORDS.items() for word in words.split(",")}
_TITLES = {
    "M": r"\bm ?bonos\b|\bbonos( m\b|\W*$)|\bbonos\b.*\btasa (de inter.s )?fija\b",
    "S": r"\budibonos?\b",
    "BI": r"\bcetes\b",
    "LF": r"\bbondes\b",
    "IM": r"\bbpa",
}
_SWAP_TYPES = {
    TIIE28.name: r"(Swap\.\w+\.MXN\.TIIE\.28D/28D|MM\.MXN\.TIIE\.28D)(\..*)?",
    FTIIE.name: r"(Swap\.\w+\.MXN\.FTIIE\.1D/28D|MM\.MXN\.FTIIE\.1D)(\..*)?",
    "XCCY": r"Swap\.\w+\.MXN\.FTIIE\.1D/USD\.SOFR(\..*)?",
}
VECTOR_SWAP = re.compile(r"MCC_TIIEF1D_(.+)", re.IGNORECASE)
"""An F-TIIE swap as Valmer's vector lists it, with its tenor as the series."""
VECTOR_OFFER = re.compile(r"MCV_TIIEF1D_(.+)", re.IGNORECASE)
"""The other side of that swap."""
_RATE_TYPES = re.compile(r"TR|RC|SW|(MC|SW|UC|FW)[CV]|UD|UST|LI[A-Z]{2}|\*C.*")
"""Reference rates, indexes, swaps, both sides of swaps and forwards, foreign rates, currencies."""
_BOND_KEY = re.compile(r"(\*?[A-Za-z0-9]{1,4})[_ ]([^_]+)[_ ]([^_ ]+)")
_MARKET_KEY = re.compile(r"(Swap|MM|FX|Future)\.\w+\..+", re.IGNORECASE)


@lru_cache(maxsize=1024)
def family(code: str) -> str:
    """The type that a code or word belongs to.

    >>> family("M7"), family("Cetes"), family("mp")
    ('M', 'BI', 'MP')
    """
    return _TYPES.get(plain(code), code.strip().upper())


def is_rate(code: str) -> bool:
    """Whether a vector's rows of this type hold a rate, an index or a currency, and no security."""
    return code in _SWAP_TYPES or bool(_RATE_TYPES.fullmatch(code))


def type_in_title(title: str) -> str:
    """The one type that a block's title names, if any."""
    named = [code for code, words in _TITLES.items() if re.search(words, title, re.IGNORECASE)]
    return named[0] if len(named) == 1 else ""


def spelling(label: str) -> str:
    """The form in which `select.exclude` compares names."""
    bare = "".join(label.casefold().split()).replace("×", "x")
    return f"{bare}d" if bare.isdigit() else bare


def key_type(key: str) -> str:
    """The type that a vendor's key starts with, if the name is such a key.

    >>> key_type("M7_BONOS_091224"), key_type("Swap.104W.MXN.FTIIE.1D/USD.SOFR.1D.SOFR")
    ('M7', 'XCCY')
    """
    if VECTOR_SWAP.fullmatch(key):
        return FTIIE.name
    if market := _MARKET_KEY.fullmatch(key):
        swaps = (code for code, form in _SWAP_TYPES.items() if re.fullmatch(form, key, re.I))
        return next(swaps, market[1])
    bond = _BOND_KEY.fullmatch(key)
    return bond[1] if bond and (key.count("_") == 2 or key_maturity(key)) else ""


def is_vendor_key(key: str) -> bool:
    """Whether a name can only be a vendor's key, and so shows that its file is keyed."""
    return bool(_MARKET_KEY.fullmatch(key) or VECTOR_SWAP.fullmatch(key) or key_maturity(key))


def key_maturity(key: str) -> dt.date | None:
    """The maturity in a key's series, taking its year to be of the 2000s."""
    if not (bond := _BOND_KEY.fullmatch(key)) or not re.fullmatch(r"\d{6}", series := bond[3]):
        return None
    try:
        return dt.date(2000 + int(series[:2]), int(series[2:4]), int(series[4:]))
    except ValueError:
        return None


def key_days(key: str, year_days: float) -> float | None:
    """The term in a swap's key, or in a name that is itself a tenor.

    >>> [key_days(f"Swap.{term}.MXN.TIIE.28D/28D.MEX06", 365) for term in ("52W", "182M", "364M")]
    [364.0, 5460.0, 10920.0]
    """
    if in_vector := VECTOR_SWAP.fullmatch(key):
        return tenor_days(in_vector[1], year_days)
    if not _MARKET_KEY.fullmatch(key):
        return tenor_days(key, year_days)
    parts = key.split(".")
    term = parts[3] if parts[0].upper() == "MM" and len(parts) > 3 else parts[1]
    return tenor_days(term, SWAP_YEAR_DAYS)


def without_filler_coupons(quotes: Quotes) -> Quotes:
    """Vendors write 0 where they have no coupon. Anywhere else, a coupon of 0 is a real one.

    It is a filler on a bond that has a vendor's key, since no listed Bono or Udibono pays none,
    and in a column that holds nothing else.
    """
    bonos = np.isin(quotes.type, ("M", "MS", "S"))
    filler = bonos & (quotes.coupon == 0)
    if filler.sum() < max(bonos.sum(), 2):
        filler[filler] = [key_maturity(name) is not None for name in quotes.instrument[filler]]
    return (
        replace(quotes, coupon=np.where(filler, np.nan, quotes.coupon)) if filler.any() else quotes
    )
