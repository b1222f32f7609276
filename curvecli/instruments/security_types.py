"""The vendors' security types (*tipo de valor*), with the conventions that each implies."""

from dataclasses import dataclass
from typing import Any, Literal, TypeAlias

import numpy as np

from curvecli.conventions.arrays import Flags, Texts
from curvecli.conventions.currencies import PESOS, UDIS
from curvecli.conventions.indexes import FTIIE, TIIE28

Kind: TypeAlias = Literal["discount", "bono", "bonde", "floater", "overnight", "fixed", "flows"]
COMPOUNDED = ("bonde", "overnight")
"""The kinds that compound an overnight rate. The yield of a `bonde` compounds daily too."""
FLOATING = ("floater", *COMPOUNDED)


@dataclass(frozen=True)
class SecurityType:
    """The conventions that a type of security implies."""

    kind: Kind
    face: float = 100
    period_days: int = 182
    in_udis: bool = False
    issuer: Literal["government", "corporate", "any"] = "government"
    """The government pays on Thursdays, or the business day before. Companies and banks pay the
    business day after a holiday, and their floaters have a margin."""
    index: str = ""
    """The type of the swaps on a floater's index, where there are any."""


SECURITY_TYPES = {
    "BI": SecurityType("discount", face=10),
    "MP": SecurityType("discount", face=10),
    "MC": SecurityType("discount", face=10),
    "SP": SecurityType("discount", face=10, in_udis=True),
    "SC": SecurityType("discount", face=10, in_udis=True),
    "M": SecurityType("bono"),
    "MS": SecurityType("bono"),
    "S": SecurityType("bono", in_udis=True),
    "LD": SecurityType("bonde", period_days=28, index=FTIIE.name),
    "LF": SecurityType("bonde", period_days=28, index=FTIIE.name),
    "LG": SecurityType("bonde", period_days=28, index=FTIIE.name),
    "IM": SecurityType("floater", period_days=28),
    "IQ": SecurityType("floater", period_days=91),
    "IS": SecurityType("floater", period_days=182),
    "DISCOUNT": SecurityType("discount"),
    "DISCOUNT-UDI": SecurityType("discount", in_udis=True, issuer="any"),
    "FLOATER": SecurityType("floater", period_days=28, issuer="any"),
    "FIXED": SecurityType("fixed"),
    "FLOWS": SecurityType("flows"),
    "CORPORATE": SecurityType("bono", issuer="corporate"),
    "CORPORATE-UDI": SecurityType("bono", in_udis=True, issuer="corporate"),
    "CORPORATE-FLOATER": SecurityType("floater", period_days=28, issuer="corporate"),
    "TIIE-FLOATER": SecurityType("floater", period_days=28, issuer="corporate", index=TIIE28.name),
    "FTIIE-FLOATER": SecurityType(
        "overnight", period_days=28, issuer="corporate", index=FTIIE.name
    ),
}
"""By the vendors' *tipo de valor*, and then the general types."""

CORPORATE_FACES = {
    "90": 100, "91": 100, "93": 100, "94": 100, "95": 100, "CD": 100, "F": 100, "I": 1, "IL": 1,
}  # fmt: skip
"""The types of corporate and bank paper. They name a kind of issuer, and not how a bond pays."""


def type_field(types: Texts, name: str, unknown: object = "") -> Any:
    """One field of each of these types; `unknown` for a type that is not listed."""
    fields = {code: getattr(SECURITY_TYPES.get(code), name, unknown) for code in set(types)}
    return np.array([fields[code] for code in types], object if unknown == "" else np.float64)


def in_udis(types: Texts) -> Flags:
    """Which of these types are denominated in UDIs."""
    return np.isin(types, [code for code, security in SECURITY_TYPES.items() if security.in_udis])


def currencies_of_types(types: Texts) -> Texts:
    """The currency that each of these types is denominated in."""
    return np.where(in_udis(types), UDIS, PESOS).astype(object)
