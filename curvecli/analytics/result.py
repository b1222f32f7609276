"""What an analysis has to show. Texts are keys of the reports' phrases, or users' own names."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import Any, Literal

from numpy.typing import NDArray

from curvecli.conventions.arrays import Floats
from curvecli.messages.message import Message
from curvecli.table import Table


@dataclass(frozen=True)
class Figure:
    """A headline number."""

    key: str
    value: float
    decimals: int = 2


@dataclass(frozen=True)
class Plot:
    """Series over dates, days, steps or names."""

    title: str
    unit: str
    over: Literal["dates", "days", "steps", "names"]
    x: NDArray[Any]
    series: dict[str, Floats]
    band: tuple[Floats, Floats] | None = None
    """The lower and upper edge of an interval."""
    subject: str = ""


@dataclass(frozen=True)
class Analysis:
    """A command's table, and what its report adds."""

    name: str
    table: Table
    finding: tuple[str, Mapping[str, object]]
    """The sentence that opens the report, and its values."""
    about: tuple[str, Mapping[str, object]]
    """The sentence that says what was done, and its values."""
    figures: list[Figure] = field(default_factory=list)
    plots: list[Plot] = field(default_factory=list)
    messages: list[Message] = field(default_factory=list)
