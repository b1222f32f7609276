"""A portfolio's rows as they were read: holdings of securities, and swaps."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, fields, replace
from typing import Self

import numpy as np

from curvecli.conventions.arrays import Dates, Flags, Floats, Texts

MOST_POSITIONS = 250_000


@dataclass(frozen=True)
class Positions:
    """One entry a row. A security has none of a swap's terms."""

    position: Texts
    instrument: Texts
    quantity: Floats
    """Titles, negative if short; for a swap, its notional."""
    curve: Texts
    """The curve that the row names, or blank."""
    apart: Texts
    """Why the row is no holding of its security; blank if it is one."""
    place: Texts
    """The file that it came from."""
    row: Floats
    index: Texts
    start: Dates
    maturity: Dates
    """A swap's is not yet rolled over a holiday, where a tenor gives it. A bond's may be blank."""
    rate: Floats
    """In percent."""
    margin_bp: Floats
    pays_fixed: Flags
    others: Mapping[str, Texts]
    """The columns that are carried through, by their headings."""

    def __len__(self) -> int:
        return len(self.position)

    @property
    def is_swap(self) -> Flags:
        """Which rows are swaps."""
        return np.asarray(self.index != "")

    def take(self, rows: Flags) -> Self:
        """Those rows alone."""
        columns = {name: getattr(self, name)[rows] for name in COLUMNS}
        return replace(self, **columns, others={k: one[rows] for k, one in self.others.items()})

    @classmethod
    def joined(cls, parts: Sequence[Self]) -> Self:
        """The rows of each file in turn. A column that one lacks is blank there."""
        columns = {name: np.concatenate([getattr(one, name) for one in parts]) for name in COLUMNS}
        others = {
            heading: np.concatenate(
                [one.others.get(heading, np.full(len(one), "", object)) for one in parts]
            )
            for heading in dict.fromkeys(heading for one in parts for heading in one.others)
        }
        return cls(**columns, others=others)


COLUMNS = tuple(field.name for field in fields(Positions) if field.name != "others")
