"""The check for instruments that were quoted on one date, and are not on the next."""

import numpy as np

from curvecli.conventions.arrays import Flags, Floats, Ints
from curvecli.errors.findings import Findings
from curvecli.market_data.market_data import MarketData
from curvecli.market_data.matching import days_aged, swap_terms
from curvecli.market_data.quotes import Quotes
from curvecli.market_data.tickers import family, key_days, key_maturity, key_type, spelling
from curvecli.messages.text import listed
from curvecli.methodology.schema import Methodology


def check_missing(
    before: MarketData, after: MarketData, match: Ints, methodology: Methodology, findings: Findings
) -> None:
    """A bond may leave in its last weeks, when vendors drop it, or when the methodology does."""
    checks, old = methodology.checks, before.quotes
    if checks.max_missing is None:
        return
    days_left = old.days - days_aged(before, after)[before.date_index]
    gone: Flags = days_left > (checks.near_maturity_days or 0)
    gone[match[match >= 0]] = False
    shrunk = np.diff(after.bounds) < np.diff(before.bounds)
    matched = np.bincount(after.date_index[match >= 0], minlength=len(after)) > 0
    gone &= ~old.unnamed | (shrunk & matched)[before.date_index]
    if gone.any():
        days = old.days if methodology.conventions.quote == "par" else days_left
        short_end = _short_end_days(after, methodology)[before.date_index]
        gone[gone] = ~_left_out(old.take(gone), days[gone], short_end[gone], methodology)
    for index in np.flatnonzero(np.bincount(before.date_index[gone]) > checks.max_missing).tolist():
        rows = before.rows(index)
        names = listed(old.instrument[rows][gone[rows]].tolist())
        findings.add(after.date(index), "missing-bond", names=names)


def _in_short_end(quotes: Quotes, methodology: Methodology) -> Flags:
    return np.isin(quotes.type, [code.upper() for code in methodology.select.short_end])


def _short_end_days(markets: MarketData, methodology: Methodology) -> Floats:
    """For each date, the longest term among the types of `select.short_end`."""
    own, longest = _in_short_end(markets.quotes, methodology), np.zeros(len(markets))
    np.fmax.at(longest, markets.date_index[own], markets.quotes.days[own])
    return longest


def _left_out(quotes: Quotes, days: Floats, short_end: Floats, methodology: Methodology) -> Flags:
    """Which of these the methodology would not select, now that their terms are `days`."""
    select = methodology.select
    left = (days < (select.min_days or -np.inf)) | (days > (select.max_days or np.inf))
    left |= (days <= short_end) & ~_in_short_end(quotes, methodology)
    if select.types:
        left |= ~np.isin(quotes.type, ["", *map(family, select.types)])
    for name in select.exclude:
        left |= _named_by(name, quotes, methodology)
    return np.asarray(left)


def _named_by(name: str, quotes: Quotes, methodology: Methodology) -> Flags:
    """An exclusion names an instrument as today's file does, which the earlier file may not."""
    named = np.array([spelling(one) == spelling(name) for one in quotes.instrument])
    kind = family(key_type(name))
    alike = np.isin(quotes.type, ["", kind]) | (not kind)
    if maturity := key_maturity(name):
        named |= alike & (quotes.maturity == np.datetime64(maturity))
    elif methodology.conventions.quote == "par":
        named |= alike & (swap_terms(quotes) == key_days(name, methodology.input.year_days))
    return named
