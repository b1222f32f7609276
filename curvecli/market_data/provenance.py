"""Which files the market data came from, and how they were read."""

from curvecli.market_data.market_data import MarketData
from curvecli.record import record


@record
class InputFile:
    """A file that a run read."""

    role: str
    name: str
    sha256: str


@record
class SkippedRows:
    """Rows that were not used, for one reason."""

    reason: str
    count: int
    examples: str = ""


@record
class Reading:
    """How a file was read, so that a reviewer can see a misreading."""

    layout: str
    form: str
    columns: dict[str, str]
    """The file's heading for each field."""
    units: str
    date_from: str
    rows: int
    used: int
    passed_over: tuple[SkippedRows, ...] = ()
    unused_columns: tuple[str, ...] = ()


@record
class MarketInput:
    """One date's market as it was read."""

    markets: MarketData
    reading: Reading
    inputs: list[InputFile]
