"""The bonds that a file or a command gives, before any is priced."""

import datetime as dt
from dataclasses import dataclass

from curvecli.conventions.arrays import distinct
from curvecli.market_data.provenance import InputFile, Reading
from curvecli.market_data.quotes import Quotes
from curvecli.market_data.vendor_figures import VendorFigures
from curvecli.messages.message import Message


@dataclass(frozen=True, eq=False)
class BondList:
    """Bonds in input order. Each quote's `date` is its settlement."""

    quotes: Quotes
    messages: list[Message]
    name: str = ""
    reading: Reading | None = None
    inputs: tuple[InputFile, ...] = ()
    vendor: VendorFigures | None = None
    """Given where the rows include paper that our model may not fit."""

    @property
    def dates(self) -> list[dt.date]:
        """The dates on which its bonds settle."""
        return [date for date in distinct(self.quotes.date).tolist() if date]
