"""A result as named columns, before it is given a file format."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from typing import Any, TypeAlias

import numpy as np
from numpy.typing import NDArray

from curvecli.conventions.arrays import Floats
from curvecli.conventions.rounding import round_half_away


@dataclass(frozen=True)
class Column:
    """Numbers with that many decimals or, with none given, text or dates."""

    name: str
    values: NDArray[Any]
    decimals: int | None = None

    def shown(self) -> NDArray[Any]:
        """The values as a CSV shows them."""
        if self.decimals is None:
            return self.values
        rounded = round_half_away(self.values, self.decimals)
        whole = self.decimals == 0 and not np.isnan(rounded).any()
        return rounded.astype(np.int64) if whole else rounded


Table: TypeAlias = list[Column]


def stacked(tables: Sequence[Table]) -> Table:
    """The rows of each table in turn."""
    return [
        replace(parts[0], values=np.concatenate([part.values for part in parts]))
        for parts in zip(*tables, strict=True)
    ]


def days_column(days: Floats) -> Column:
    """Whole days, unless a tenor in months leaves a fraction."""
    return Column("days", days, 4 if (days % 1).any() else 0)


def columns_of(named: Mapping[str, NDArray[Any]], decimals: int) -> Table:
    """A column for each array, flattened, with that many decimals."""
    return [Column(name, values.ravel(), decimals) for name, values in named.items()]


def text_table(names: Sequence[str], rows: Sequence[Sequence[str]]) -> Table:
    """Rows of text under those headings."""
    cells = np.array(rows, dtype=object).reshape(len(rows), len(names))
    return [Column(name, cells[:, index]) for index, name in enumerate(names)]
