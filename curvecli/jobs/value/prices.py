"""The vendor's prices of one date, and which of its rows each holding is."""

import datetime as dt
from collections.abc import Sequence
from dataclasses import dataclass, fields, replace
from functools import partial

import numpy as np

from curvecli.conventions.arrays import Ints, Texts
from curvecli.errors import InputError
from curvecli.market_data.quotes import Quotes
from curvecli.market_data.series_repair import SecurityNames
from curvecli.market_data.vendor_figures import VendorFigures
from curvecli.messages.language import Text
from curvecli.messages.message import Day, Message
from curvecli.messages.text import listed
from curvecli.methodology.schema import Methodology
from curvecli.portfolio.positions import Positions
from curvecli.portfolio.products.bonds import HOLDINGS
from curvecli.readers.bonds.bond_file import read_bonds, stated_indexes
from curvecli.readers.files.source import Source
from curvecli.readers.quotes.rows import quote_tables
from curvecli.readers.tables.layouts import WHOLE_VECTOR
from curvecli.securities.bond_list import BondList
from curvecli.securities.corporate_terms import StatedIndexes
from curvecli.securities.floater_indexes import IndexRates
from curvecli.securities.implied_terms import implied_udi
from curvecli.securities.vector import Vector

_REPAIRS_NAMED = 10


@dataclass(frozen=True)
class PriceFiles:
    """The files of `--prices`, which may hold several dates."""

    lists: list[BondList]
    indexes: StatedIndexes

    @property
    def dates(self) -> list[dt.date]:
        """Those that any of them has."""
        return sorted({date for bonds in self.lists for date in bonds.dates})


def read_prices(sources: Sequence[Source], methodology: Methodology, usual: Day) -> PriceFiles:
    """Every row with a price. A file with no date takes the `usual` one.

    The indexes that one file states also tell which bonds of the others float.
    """
    sources, indexes = [one.keeping_tables() for one in sources], dict[Day, IndexRates]()
    for source in sources:
        tables = quote_tables(source, methodology, None, WHOLE_VECTOR)
        indexes = {**stated_indexes(tables, methodology, usual), **indexes}
    read = partial(
        read_bonds, usual_date=usual, everything=True, indexes=indexes, keep_worthless=True
    )
    lists = [read(source, methodology) for source in sources]
    return PriceFiles(lists, indexes)


class DayPrices(Vector):
    """A day's prices, in which holdings are looked up."""

    @classmethod
    def of(cls, given: PriceFiles, date: dt.date) -> "DayPrices":
        """A file with no rows of that date is refused. A price of 0 gives way to any other."""
        quotes, vendors, files = [Quotes.of(0)], [VendorFigures.none()], [np.empty(0, object)]
        for bonds in given.lists:
            assert bonds.vendor
            if not (rows := bonds.quotes.date == np.datetime64(date)).any():
                raise InputError(
                    Text(
                        "{name} has prices of {dates}, and the valuation is of {date}",
                        name=bonds.name,
                        dates=listed(bonds.dates) or Text("no date"),
                        date=date,
                    ),
                    Text("Give the curves and the prices of one day"),
                )
            quotes.append(bonds.quotes.take(rows))
            vendors.append(bonds.vendor.take(rows))
            files.append(np.full(rows.sum(), bonds.name, object))
        figures = (
            np.concatenate([getattr(one, own.name) for one in vendors])
            for own in fields(VendorFigures)
        )
        joined = Quotes.joined(quotes)
        worthless = np.fmax(joined.clean, joined.dirty) == 0
        priced = set(joined.instrument[~worthless])
        kept = ~worthless | np.array([name not in priced for name in joined.instrument], bool)
        return cls(
            quotes=joined.take(kept),
            vendor=VendorFigures(*figures).take(kept),
            files=np.concatenate(files)[kept],
            stated=given.indexes.get(date, IndexRates()),
            columns={one.name: one.reading.columns for one in given.lists if one.reading},
        )

    def udi(self, methodology: Methodology) -> float | None:
        """The one that its paper in UDIs implies."""
        return implied_udi(self.quotes, methodology) if len(self.quotes) else None

    def look_up(self, positions: Positions) -> tuple[Positions, Ints, list[Message]]:
        """The positions under the vendor's names, and the distinct rows that they hold."""
        holdings = np.flatnonzero(positions.product == HOLDINGS.name)
        rows, messages = self._rows_of(positions.instrument[holdings])
        names = positions.instrument.copy()
        names[holdings[rows >= 0]] = self.quotes.instrument[rows[rows >= 0]]
        labels = np.where(positions.position == positions.instrument, names, positions.position)
        named = replace(positions, instrument=names, position=labels)
        return named, np.unique(rows[rows >= 0]), messages

    def _rows_of(self, holdings: Texts) -> tuple[Ints, list[Message]]:
        """Each holding's row, or −1. A security with two different prices is refused."""
        names, first = self.quotes.instrument.tolist(), dict[str, int]()
        known = SecurityNames(names)
        for row, name in enumerate(names):
            first.setdefault(name.upper(), row)
        found, repaired, messages = {}, [], []
        for holding in dict.fromkeys(holdings.tolist()):
            options = [same] if (same := known.exact(holding)) else known.repairs(holding)
            if len(options) > 1:
                messages.append(Message("unclear-series", name=holding, options=listed(options)))
            elif options and not same:
                repaired.append(f"{holding} → {options[0]}")
            found[holding] = first[options[0].upper()] if len(options) == 1 else -1
        if repaired:
            messages.append(Message("repaired-series", names=listed(repaired, _REPAIRS_NAMED)))
        self._refuse_two_prices(
            np.array([first[name.upper()] for name in names], np.int64), list(found.values())
        )
        return np.fromiter(
            map(found.__getitem__, holdings.tolist()), np.int64, len(holdings)
        ), messages

    def _refuse_two_prices(self, first: Ints, held: list[int]) -> None:
        quotes = self.quotes
        figures = np.array([quotes.dirty, quotes.clean, quotes.rate])
        differ = (np.abs(figures - figures[:, first]) > 0).any(axis=0) & np.isin(first, held)
        if lines := [
            Text(
                "{instrument} has two prices: in {file}, row {row:.0f}, and in {other_file},"
                " row {other_row:.0f}",
                instrument=quotes.instrument[row],
                file=self.files[first[row]],
                row=quotes.row[first[row]],
                other_file=self.files[row],
                other_row=quotes.row[row],
            )
            for row in np.flatnonzero(differ).tolist()
        ]:
            raise InputError(lines, Text("Leave out the file or the row that is out of date"))


def reading_messages(lists: Sequence[BondList], held: Texts) -> list[Message]:
    """What was found in reading the files, but for what concerns a security that is not held."""
    others = {name for bonds in lists for name in bonds.quotes.instrument} - set(held)
    return [
        message
        for bonds in lists
        for message in bonds.messages
        if message.code != "matured" and message.values.get("name") not in others
    ]
