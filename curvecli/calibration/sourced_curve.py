"""A curve that knows where it came from, which is what users are given and trades are valued on."""

from collections.abc import Iterable
from dataclasses import dataclass, field, fields, replace
from typing import Any

from curvecli.calibration.bond_quotes import par_notes
from curvecli.curves.curve import Curve
from curvecli.market_data.market_data import MarketData
from curvecli.market_data.provenance import InputFile
from curvecli.messages.language import Text
from curvecli.messages.message import Message, without_repeats
from curvecli.methodology.schema import Methodology

_NOT_OF_NUMBERS = frozenset({
    "corrected", "date-not-advanced", "extrapolated", "ignored-option", "other-methodology",
    "stale-file", "unchecked",
})  # fmt: skip
"""Warnings about a run's options, tables or folder, and `corrected`, which `warnings` has."""
_OF_ONE_CURVE = ("kept-curve", "other-discount")
"""The warnings of a whole day that concern the curve whose name they start with."""


@dataclass(frozen=True, eq=False, repr=False)
class SourcedCurve(Curve):
    """A curve with its conventions, its quotes and its provenance."""

    methodology: Methodology
    market: MarketData | None
    """The quotes that give it, to move for DV01. A vendor's node file has none."""
    location: str
    """The folder or file that holds it."""
    digest: str | None = None
    file: InputFile | None = None
    warnings: tuple[Message, ...] = ()
    """What any result on this curve must say."""
    unaccepted: tuple[Message, ...] = field(default=(), kw_only=True)
    """The warnings that it was built with, that bear on its numbers, and that nobody accepted.

    Each has its own code, and starts with the curve's name.
    """

    @classmethod
    def of(cls, curve: Curve, *sources: Any) -> "SourcedCurve":
        """The curve, with the fields above in their order."""
        own = (getattr(curve, one.name) for one in fields(Curve) if not one.kw_only)
        return cls(*own, *sources, discounted_on=curve.discounted_on)

    def built_with(
        self, messages: Iterable[Message], of_day: Iterable[Message] = ()
    ) -> "SourcedCurve":
        """The curve with `unaccepted`, from its own messages and those of the day that it is in."""
        named = [
            one
            for one in of_day
            if one.code in _OF_ONE_CURVE and one.message.startswith(f"{self.name} ")
        ]
        doubts = [
            one.said_of(self.name)
            for one in (*messages, *named)
            if one.is_warning and not one.accepted and one.code not in _NOT_OF_NUMBERS
        ]
        return replace(self, unaccepted=tuple(without_repeats(doubts)))

    @property
    def label(self) -> str:
        """Its name, date and location, for a person."""
        return Text(
            "{name} of {date}, in {location}",
            name=self.name,
            date=self.date or Text("no date"),
            location=self.location,
        )

    @property
    def reference(self) -> dict[str, Any]:
        """What a report keeps to name it."""
        date = self.date and str(self.date)
        return {"name": self.name, "date": date, "folder": self.location, "digest": self.digest}

    @property
    def messages(self) -> list[Message]:
        """Its warnings, and what was assumed to get its discount factors."""
        notes = par_notes(self.market.quotes, self.methodology) if self.market else []
        return [*self.warnings, *notes]
