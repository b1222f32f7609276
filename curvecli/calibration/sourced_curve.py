"""A curve that knows where it came from, which is what users are given and trades are valued on."""

from dataclasses import dataclass, fields
from typing import Any

from curvecli.calibration.quoted_bonds import par_notes
from curvecli.curves.curve import Curve
from curvecli.market_data.market_data import MarketData
from curvecli.market_data.provenance import InputFile
from curvecli.messages.language import Text
from curvecli.messages.message import Message
from curvecli.methodology.schema import Methodology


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

    @classmethod
    def of(cls, curve: Curve, *sources: Any) -> "SourcedCurve":
        """The curve, with the fields above in their order."""
        own = (getattr(curve, field.name) for field in fields(Curve) if not field.kw_only)
        return cls(*own, *sources, discounted_on=curve.discounted_on)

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
