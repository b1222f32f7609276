"""One date's curves by name, and which of them values each kind of position."""

import numpy as np

from curvecli.calibration.sourced_curve import SourcedCurve
from curvecli.conventions.arrays import Texts
from curvecli.conventions.indexes import INDEXES
from curvecli.errors import InputError
from curvecli.messages.language import Text
from curvecli.messages.message import Message
from curvecli.methodology.curve_kind import STANDARD_CURVES, CurveKind
from curvecli.portfolio.positions import Positions


class MarketCurves(dict[str, SourcedCurve]):
    """The curves, in the order in which they were given."""

    def candidates(self, kind: CurveKind) -> list[str]:
        """The curves of one kind, the likeliest first.

        They are its bootstraps if it has any, led by those on their index's own periods and then by
        the standard curve. Otherwise the longest comes first.
        """
        alike = [name for name, one in self.items() if one.methodology.kind == kind]
        if exact := [name for name in alike if self[name].methodology.role]:
            standard = STANDARD_CURVES.get(kind)
            return sorted(exact, key=lambda name: (self.has_odd_periods(name), name != standard))
        return sorted(alike, key=lambda name: -self[name].quoted_nodes[-1].days)

    def name_for(self, kind: CurveKind) -> str:
        """The curve of that currency and index; blank if there is none."""
        return next(iter(self.candidates(kind)), "")

    def has_odd_periods(self, name: str) -> bool:
        """Whether it is bootstrapped from swaps that pay on other periods than its index's do."""
        methodology = self[name].methodology
        index = INDEXES.get(methodology.role.index) if methodology.role else None
        return index is not None and methodology.conventions.compounding_days != index.period_days

    def discount_name(self, name: str) -> str:
        """What the portfolio calls the curve that discounts another's swaps."""
        own = self[name].discounted_on
        assert own
        same = (key for key, one in self.items() if one.methodology.name == own.name)
        return next(same, own.name)

    def choose(
        self, positions: Positions, currencies: Texts, indexes: Texts, needs_index: bool
    ) -> tuple[Texts, list[Message]]:
        """Each position's curve, or a blank and a warning. One that cannot value it is refused.

        It is the curve that the position names, or else that of its index. Unless it `needs_index`,
        any curve of its currency will do.
        """
        keys = list(
            zip(*(one.tolist() for one in (positions.curve, currencies, indexes)), strict=True)
        )
        found, needs = {}, {}
        for key in set(keys):
            named, currency, index = key
            needs[key] = CurveKind(currency, index if needs_index else "")
            found[key] = (
                named or self.name_for(CurveKind(currency, index)) or self.name_for(needs[key])
            )
        names, messages = np.array([found[key] for key in keys], object), []
        for name, kind in sorted({(found[key], needs[key]) for key in found}):
            if name and _can_value(self[name].methodology.kind, kind):
                continue
            rows = (names == name) & np.array([needs[key] == kind for key in keys])
            if name:
                cause = Text(
                    "{name} holds {of_market} rates, and this position needs {kind} ones",
                    name=name,
                    of_market=Text(self[name].methodology.kind.name),
                    kind=Text(kind.name),
                )
                raise InputError(positions.faults(rows, cause))
            messages += positions.messages(f"no-curve.{kind.name}", rows)
        return names, messages


def _can_value(curve: CurveKind, needed: CurveKind) -> bool:
    """Any curve of its currency can discount a position that pays no index."""
    return curve.currency == needed.currency and needed.index in ("", curve.index)
