"""Which files the market data came from, and how they were read."""

from dataclasses import dataclass

from curvecli.market_data.market_data import MarketData


@dataclass(frozen=True)
class InputFile:
    """A file that a run read."""

    role: str
    name: str
    sha256: str


@dataclass(frozen=True)
class StatedValue:
    """A funding rate or a UDI, and the name of its file. The name is empty if the user gave it."""

    value: float
    source: str = ""


@dataclass(frozen=True)
class SkippedRows:
    """Rows that were not used, for one reason."""

    reason: str
    count: int
    examples: str = ""


@dataclass(frozen=True)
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


@dataclass(frozen=True, eq=False)
class MarketInput:
    """One date's market as it was read."""

    markets: MarketData
    reading: Reading
    inputs: list[InputFile]
