"""Which quotes of two markets are of the same instrument."""

import numpy as np

from curvecli.conventions.arrays import Flags, Floats, Ints, Texts, days_between
from curvecli.conventions.tenors import SWAP_PERIOD_DAYS
from curvecli.market_data.market_data import MarketData
from curvecli.market_data.quotes import Quotes


def days_aged(before: MarketData, after: MarketData) -> Floats:
    """The days between each pair of dates or, if undated, by which most terms have shortened."""
    aged = days_between(before.dates, after.dates)
    for index in np.flatnonzero(np.isnan(aged)).tolist():
        old, new = before.quotes.days[before.rows(index)], after.quotes.days[after.rows(index)]
        aged[index] = np.argmax([np.isin(old - days, new).sum() for days in range(32)])
    return aged


def matching_rows(before: MarketData, after: MarketData, swaps: bool) -> Ints:
    """For each quote of `after`, its row in the date of `before` with the same index, or −1.

    A quote is known by its name. Files name one instrument in several ways, so failing that, a
    swap is known by its term, and a bond by its type and maturity. A bond with no name is known
    by its maturity alone.
    """
    old, new = before.quotes, after.quotes

    def find(old_keys: Ints, new_keys: Ints, taken: Flags | bool = False) -> Ints:
        old_keys = np.where(taken, -1, (before.date_index << 40) + old_keys)
        new_keys = (after.date_index << 40) + new_keys
        order = np.argsort(old_keys)
        nearest = order[np.minimum(np.searchsorted(old_keys[order], new_keys), len(order) - 1)]
        return np.where(old_keys[nearest] == new_keys, nearest, -1)

    match = find(*_numbered(old.instrument, new.instrument))
    if (match >= 0).all():
        return match
    taken = np.zeros(len(old), dtype=bool)
    taken[match[match >= 0]] = True
    old_days = _whole(np.maximum(old.days - days_aged(before, after)[before.date_index], 0))
    new_days = _whole(new.days)
    if swaps:
        match = np.where(match < 0, find(swap_terms(old), swap_terms(new), taken), match)
    else:
        old_types, new_types = _numbered(old.type, new.type)
        alike = find((old_types << 20) + old_days, (new_types << 20) + new_days, taken)
        match = np.where((match < 0) & (new.type != ""), alike, match)
    by_maturity = find(old_days, new_days)
    return np.where((match < 0) & (new.unnamed | old.unnamed[by_maturity]), by_maturity, match)


def swap_terms(quotes: Quotes) -> Ints:
    """Each swap's term in days. One quoted by its maturity loses the days to spot and of a roll."""
    whole_periods = SWAP_PERIOD_DAYS * np.round(quotes.days / SWAP_PERIOD_DAYS)
    return _whole(np.where(np.isnat(quotes.maturity), quotes.days, whole_periods))


def _whole(days: Floats) -> Ints:
    return np.round(days).astype(np.int64)


def _numbered(old: Texts, new: Texts) -> tuple[Ints, Ints]:
    """Both columns, with one number for each text."""
    sides = old.tolist(), new.tolist()
    numbers = {text: number for number, text in enumerate({*sides[0], *sides[1]})}
    first, second = (np.fromiter(map(numbers.__getitem__, side), np.int64) for side in sides)
    return first, second
