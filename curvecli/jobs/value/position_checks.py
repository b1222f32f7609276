"""Checks of the positions against one another, the valuation's date and the vector."""

import datetime as dt
import math
import re
from collections import Counter, defaultdict
from collections.abc import Hashable, Mapping
from itertools import pairwise
from typing import Any

import numpy as np

from curvecli.conventions.arrays import Ints, add_days, days_between
from curvecli.conventions.calendars import Calendar
from curvecli.market_data.positions import Positions
from curvecli.messages.message import Message
from curvecli.messages.text import listed, plain
from curvecli.readers.positions.headings import PORTFOLIO
from curvecli.readers.positions.other_terms import LONGEST_ROLL
from curvecli.readers.positions.rows import PositionsFile
from curvecli.readers.tables.layouts import POSITIONS
from curvecli.risk.portfolio.securities import Securities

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


def maturity_warnings(
    positions: Positions, security: Ints, securities: Securities
) -> list[Message]:
    """A row that matures on another day than its security is a repo, or names the wrong one."""
    rows, quotes = (
        np.flatnonzero((security >= 0) & ~np.isnat(positions.maturity)),
        securities.quotes,
    )
    vendors = add_days(quotes.date, np.where(quotes.days > 0, quotes.days, np.nan))[security[rows]]
    rows = rows[np.abs(days_between(vendors, positions.maturity[rows])) > LONGEST_ROLL]
    names = list(dict.fromkeys(positions.position[rows]))
    return [Message("other-maturity", names=listed(names))] if names else []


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
    terms = [positions.position, positions.instrument, positions.quantity, positions.index]
    terms += [np.nan_to_num(positions.rate), positions.pays_fixed]
    columns = [one.tolist() for one in terms]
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
