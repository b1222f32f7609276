"""The vendors' security types (*tipo de valor*), with the conventions that each implies."""

from dataclasses import dataclass
from typing import Literal, TypeAlias

import numpy as np

from curvecli.conventions.arrays import Flags, Texts

Kind: TypeAlias = Literal["discount", "bono", "bonde", "floater", "fixed", "flows"]
FLOATING = ("bonde", "floater")


@dataclass(frozen=True)
class SecurityType:
    """The conventions that a type of security implies."""

    kind: Kind
    face: float = 100
    period_days: int = 182
    in_udis: bool = False


SECURITY_TYPES = {
    "BI": SecurityType("discount", face=10),
    "MP": SecurityType("discount", face=10),
    "MC": SecurityType("discount", face=10),
    "SP": SecurityType("discount", face=10, in_udis=True),
    "SC": SecurityType("discount", face=10, in_udis=True),
    "M": SecurityType("bono"),
    "MS": SecurityType("bono"),
    "S": SecurityType("bono", in_udis=True),
    "LD": SecurityType("bonde", period_days=28),
    "LF": SecurityType("bonde", period_days=28),
    "LG": SecurityType("bonde", period_days=28),
    "IM": SecurityType("floater", period_days=28),
    "IQ": SecurityType("floater", period_days=91),
    "IS": SecurityType("floater", period_days=182),
    "DISCOUNT": SecurityType("discount"),
    "FLOATER": SecurityType("floater", period_days=28),
    "FIXED": SecurityType("fixed"),
    "FLOWS": SecurityType("flows"),
}
"""By the vendors' *tipo de valor*, and four general types."""


def in_udis(types: Texts) -> Flags:
    """Which of these types are denominated in UDIs."""
    return np.isin(types, [code for code, security in SECURITY_TYPES.items() if security.in_udis])
