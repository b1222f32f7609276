"""A history as the data that an analysis is given."""

import datetime as dt
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from curvecli.calibration.history import CurveHistory
from curvecli.conventions.arrays import Floats
from curvecli.market_data.provenance import InputFile
from curvecli.messages.message import Message
from curvecli.methodology.schema import Methodology


@dataclass(frozen=True)
class History:
    """The curves that `batch` published under one methodology."""

    folder: Path
    report: dict[str, Any]
    methodology: Methodology
    curves: CurveHistory
    failed: list[dt.date]

    @property
    def of_prices(self) -> bool:
        """Whether its quotes, and so their residuals, are prices and not yields."""
        return self.methodology.error_unit == "price"


@dataclass(frozen=True, eq=False)
class Macro:
    """For each date, the latest value dated then or before; NaN before a series starts."""

    names: list[str]
    values: Floats
    messages: list[Message]
    file: InputFile
