"""Checks of the positions against one another, the valuation's date and the vector."""

import datetime as dt
import math
import re
from collections import Counter, defaultdict
from collections.abc import Hashable, Mapping
from itertools import pairwise
from typing import Any

import numpy as np

from curvecli.conventions.arrays import NO_DATE, Ints, add_days, days_between
from curvecli.conventions.calendars import Calendar
from curvecli.messages.message import Message
from curvecli.messages.text import listed, plain
from curvecli.portfolio.positions import Positions
from curvecli.portfolio.products.bonds import HOLDINGS
from curvecli.readers.positions.headings import PORTFOLIO
from curvecli.readers.positions.other_terms import LONGEST_ROLL
from curvecli.readers.positions.rows import PositionsFile
from curvecli.readers.tables.layouts import POSITIONS
from curvecli.securities.held import Securities

_FEWEST_SHARED, _LEAST_SHARE = 4, 0.8
"""A block with this many of its rows in another, and this share of them, is a corrected copy."""
_MOST_COMPARED = 20


def date_messages(
    files: Mapping[str, PositionsFile], today: dt.date, calendar: Calendar
) -> list[Message]:
    """Positions of the business day before are usual, unless other files are of another day."""
    dates = {name: one.date for name, one in files.items() if one.date}
    if not (others := {name: date for name, date in dates.items() if date != today}):
        return []
    eve = calendar.preceding(np.array([today - dt.timedelta(1)], "datetime64[D]"))[0].item()
    key = "positions-of-the-eve" if set(dates.values()) == {eve} else "positions-date"
    return [Message(key, name=name, held=date, date=today) for name, date in others.items()]


def maturity_warnings(positions: Positions, securities: Securities) -> list[Message]:
    """A row that matures on another day than its security is a repo, or names the wrong one."""
    holdings, quotes = positions.take(positions.product == HOLDINGS.name), securities.quotes
    vendors = add_days(quotes.date, np.where(quotes.days > 0, quotes.days, np.nan))
    due = np.append(vendors, NO_DATE)[securities.rows_of(holdings.instrument)]
    gaps = np.abs(days_between(due, holdings.terms[HOLDINGS.name].maturity))
    return holdings.messages("other-maturity", gaps > LONGEST_ROLL)


def name_warnings(positions: Positions) -> list[Message]:
    """A contract's name should tell it from the others, as a security's need not."""
    named = (positions.product != HOLDINGS.name) & (positions.position != positions.instrument)
    twice = [name for name, count in Counter(positions.position[named]).items() if count > 1]
    return [Message("repeated-position", names=listed(twice))] if twice else []


def repeat_warnings(positions: Positions, blocks: Ints) -> list[Message]:
    """Warnings for the rows of a file, a sheet or a block that another has too, or that all repeat.

    `blocks` numbers each position's block. A fund's name or any other cell tells two rows apart.
    """
    edges = [0, *(np.flatnonzero(np.diff(blocks)) + 1).tolist(), len(positions)]
    if len(edges) == 2 and (not len(positions) or not _all_repeat(Counter(positions.quantity))):
        return []
    keys = _keys(positions, edges[:-1])
    counts = {start: Counter(keys[start:end]) for start, end in pairwise(edges)}
    holders = defaultdict(list)
    for start, own in counts.items():
        for key in own:
            holders[key].append(start)

    messages = []
    for start, own in counts.items():
        place = {"name": positions.place[start], "row": positions.row[start]}
        if len(own) > 1 and _all_repeat(own):
            messages.append(Message("repeated-positions.all", **place))
        shared = Counter(other for key in own for other in holders[key][:_MOST_COMPARED])
        for other, count in shared.most_common(_MOST_COMPARED):
            within = len(own) > 1 and own < counts[other]
            alike = own == counts[other] or count >= max(_FEWEST_SHARED, _LEAST_SHARE * len(own))
            if within or (alike and other < start and not counts[other] < own):
                first = {"other": positions.place[other], "other_row": positions.row[other]}
                messages.append(Message("repeated-positions", **place, **first))
                break
    return messages


def _all_repeat(counts: Counter[Any]) -> bool:
    return math.gcd(*counts.values()) > 1


def _keys(positions: Positions, starts: list[int]) -> list[Hashable]:
    """Each row, in a form that saving it in another program does not change.

    A column that one of the blocks lacks tells no rows apart, unless it names the fund.
    """
    columns = [
        one.tolist() for one in (positions.position, positions.instrument, positions.quantity)
    ]
    for product in positions.terms.keys() - {HOLDINGS.name}:
        columns += [
            positions.term(product, name).tolist() for name in vars(positions.terms[product])
        ]
    for heading, cells in positions.others.items():
        in_all = np.logical_or.reduceat(cells != "", starts).all()
        if not in_all and not PORTFOLIO.fullmatch(plain(heading)):
            continue
        if POSITIONS.ranked.get(plain(heading), (0, ""))[1] not in ("type", "issuer", "series"):
            forms = {cell: _form(cell) for cell in set(cells)}
            columns.append([forms[cell] for cell in cells])
    return list(zip(*columns, strict=True))


def _form(cell: str) -> Hashable:
    """A date is its numbers in any order, and a figure its digits."""
    if date := re.fullmatch(r"(\d+)[-/](\d+)[-/](\d+)( 00:00:00)?", cell):
        return tuple(sorted(int(part) % 100 for part in date.groups()[:3]))
    return plain(re.sub(r"^0+(?=\d)|[.,]0+$|(?<=[.,]\d)0+$", "", cell))
