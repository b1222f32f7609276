"""What a curve is a curve of, which tells the positions that it can value."""

from dataclasses import dataclass

from curvecli.conventions.currencies import PESOS, UDIS
from curvecli.conventions.indexes import INDEXES


@dataclass(frozen=True, order=True)
class CurveKind:
    """A currency and, for a curve of swaps, their index."""

    currency: str
    index: str = ""

    @property
    def name(self) -> str:
        """Its word in a message: `nominal`, `real`, or else the index or the currency."""
        return self.index or {PESOS: "nominal", UDIS: "real"}.get(self.currency, self.currency)


NOMINAL, REAL = CurveKind(PESOS), CurveKind(UDIS)
SWAP_KINDS = {name: CurveKind(index.currency, name) for name, index in INDEXES.items()}
STANDARD_CURVES = {
    NOMINAL: "bonos-zero",
    REAL: "udibonos-zero",
    **{kind: INDEXES[name].standard_curve for name, kind in SWAP_KINDS.items()},
}
"""The curve that is preferred where several are of one kind."""
