"""A table as raw cells, by field."""

from dataclasses import dataclass, field, replace

from curvecli.messages.language import Text
from curvecli.messages.message import Message
from curvecli.readers.files.cells import Cell, text
from curvecli.readers.tables.layouts import Layout


@dataclass
class RawTable:
    """Raw cells by field. Each list has an entry for each row of data."""

    name: str
    sheet: str
    form: str
    layout: Layout
    headings: dict[str, str] = field(default_factory=dict)
    cells: dict[str, list[Cell]] = field(default_factory=dict)
    rows: list[int] = field(default_factory=list)
    """Row numbers, as a spreadsheet shows them."""
    titles: list[tuple[int, int, str]] = field(default_factory=list)
    """Rows of words: how many rows of data come before each, its row number, and its text."""
    ragged: dict[int, tuple[int, int]] = field(default_factory=dict)
    """For a row with too many or too few fields: how many it has, and how many it should."""
    blocks: list[int] = field(default_factory=list)
    """How many rows of data come before each header."""
    messages: list[Message] = field(default_factory=list)
    unused: list[str] = field(default_factory=list)
    """The headings of columns that were not read."""
    term_unit: str | None = None
    """The unit of bare terms, where the file states it."""
    melted: list[str] = field(default_factory=list)
    """For a wide table made long, the heading that each value stood under."""

    def __len__(self) -> int:
        return len(self.rows)

    def copy(self) -> "RawTable":
        """A table whose headings and columns can be changed apart from this one's."""
        return replace(
            self,
            headings=dict(self.headings),
            cells=dict(self.cells),
            messages=list(self.messages),
            unused=list(self.unused),
        )

    def place(self, index: int, name: str | None = None) -> str:
        """Where a row or a cell is, for a message."""
        sheet = Text(', sheet "{sheet}"', sheet=self.sheet) if self.sheet else ""
        heading = self.headings.get(name or "")
        if self.melted and name not in (None, "date"):
            heading = self.melted[index]
        column = Text(', column "{heading}"', heading=heading) if heading else ""
        return Text(
            "{name}{sheet}, row {rows}{column}",
            name=self.name,
            sheet=sheet,
            rows=self.rows[index],
            column=column,
        )

    def texts(self, name: str) -> list[str]:
        """A column as text, blank if the table lacks it."""
        if name not in self.cells:
            return [""] * len(self)
        known = {cell: text(cell) for cell in set(self.cells[name])}
        return list(map(known.__getitem__, self.cells[name]))

    def take(self, indices: list[int]) -> "RawTable":
        """The table of those rows alone."""
        if len(indices) == len(self):
            return self
        return replace(
            self,
            cells={name: [cells[i] for i in indices] for name, cells in self.cells.items()},
            rows=[self.rows[i] for i in indices],
            ragged={new: self.ragged[old] for new, old in enumerate(indices) if old in self.ragged},
            melted=[self.melted[i] for i in indices] if self.melted else [],
        )
