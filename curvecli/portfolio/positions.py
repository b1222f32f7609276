"""A portfolio's rows as they were read: what every row has, and each product's own terms."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, fields, replace
from typing import Any, Self

import numpy as np

from curvecli.conventions.arrays import NO_DATE, Dates, Flags, Floats, Ints, Texts
from curvecli.messages.language import Text
from curvecli.messages.message import Message
from curvecli.messages.text import listed

MOST_POSITIONS = 250_000

_BLANKS: dict[Any, tuple[Any, Any]] = {
    Texts: ("", object),
    Floats: (np.nan, np.float64),
    Dates: (NO_DATE, "datetime64[D]"),
    Flags: (False, bool),
}


@dataclass(frozen=True)
class ProductTerms:
    """The base of a product's terms: columns with an entry for each position of that product."""

    @classmethod
    def blank(cls, count: int) -> Self:
        """That many rows, with nothing in them."""
        return cls(**{one.name: np.full(count, *_BLANKS[one.type]) for one in fields(cls)})

    def take(self, rows: Flags) -> Self:
        """Those rows alone."""
        return replace(self, **{name: column[rows] for name, column in vars(self).items()})

    @classmethod
    def joined(cls, parts: Sequence[Self]) -> Self:
        """The rows of each part in turn."""
        names = (one.name for one in fields(cls))
        return cls(**{name: np.concatenate([vars(one)[name] for one in parts]) for name in names})


@dataclass(frozen=True, eq=False, kw_only=True)
class Positions:
    """One entry a row."""

    position: Texts
    instrument: Texts
    product: Texts
    quantity: Floats
    """Titles, negative if short; or a contract's notional."""
    curve: Texts
    """The curve that the row names, or blank."""
    excluded: Texts
    """Why the row is no holding; blank if it is one."""
    place: Texts
    """The file that it came from."""
    row: Floats
    terms: Mapping[str, Any]
    """For each product's name, the `ProductTerms` of its rows, in their order here."""
    others: Mapping[str, Texts]
    """The columns that are carried through, by their headings."""

    def __len__(self) -> int:
        return len(self.position)

    def take(self, rows: Flags) -> Self:
        """Those rows alone."""
        if rows.all():
            return self
        return replace(
            self,
            **{name: getattr(self, name)[rows] for name in COMMON_COLUMNS},
            terms={name: one.take(rows[self.product == name]) for name, one in self.terms.items()},
            others={heading: one[rows] for heading, one in self.others.items()},
        )

    @classmethod
    def joined(cls, parts: Sequence[Self]) -> Self:
        """The rows of each file in turn. A carried column that one lacks is blank there."""
        columns = {
            name: np.concatenate([getattr(one, name) for one in parts]) for name in COMMON_COLUMNS
        }
        terms = {
            name: first.joined([one.terms[name] for one in parts])
            for name, first in parts[0].terms.items()
        }
        others = {
            heading: np.concatenate(
                [one.others.get(heading, np.full(len(one), "", object)) for one in parts]
            )
            for heading in dict.fromkeys(heading for one in parts for heading in one.others)
        }
        return cls(**columns, terms=terms, others=others)

    def term(self, product: str, name: str) -> Texts:
        """One of a product's terms as text, and blank in the rows of other products."""
        column = np.full(len(self), "", object)
        column[self.product == product] = getattr(self.terms[product], name).astype(str)
        return column

    def messages(self, key: str, rows: Flags | Ints, **values: object) -> list[Message]:
        """A message that names those positions, if there are any."""
        names = list(dict.fromkeys(self.position[rows].tolist()))
        return [Message(key, names=listed(names), **values)] if names else []

    def faults(self, rows: Flags, cause: str) -> list[str]:
        """For an error, a line that gives each of those positions' file and row."""
        return [
            Text("{place}, row {row:.0f}: {cause}", place=place, row=row, cause=cause)
            for place, row in zip(self.place[rows], self.row[rows], strict=True)
        ]


COMMON_COLUMNS = tuple(one.name for one in fields(Positions) if one.name not in ("terms", "others"))
