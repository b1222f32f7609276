"""Checks of each date against the one before: an earlier run, or the file's own `Ayer`."""

from dataclasses import replace

import numpy as np

from curvecli.calibration.checks.compounding import compounded_rates
from curvecli.calibration.checks.quotes import NOISE_BP
from curvecli.calibration.shape import lone_moves
from curvecli.conventions.arrays import Flags, Floats, Ints, days_between, distinct
from curvecli.errors.findings import Findings
from curvecli.market_data.market_data import MarketData
from curvecli.market_data.matching import days_aged, matching_rows, swap_terms
from curvecli.market_data.quotes import Quotes
from curvecli.market_data.tickers import family, key_days, key_maturity, key_type, spelling
from curvecli.messages.language import Text
from curvecli.messages.text import listed
from curvecli.methodology.schema import Checks, Methodology

_MOVES_NAMED = 3


def check_stated_previous(
    markets: MarketData, methodology: Methodology, findings: Findings
) -> None:
    """Compares each quote with the previous rate that its own row gives."""
    quotes, conventions = markets.quotes, methodology.conventions
    if np.isnan(quotes.previous).all():
        return
    previous = compounded_rates(replace(quotes, rate=quotes.previous), conventions)
    move = 100 * (compounded_rates(quotes, conventions) - previous)
    _check_moves(markets, move, np.ones(len(markets)), methodology.checks, findings)
    _check_unchanged(markets, quotes.previous, methodology.checks, findings)


def _check_moves(
    markets: MarketData, move: Floats, elapsed: Floats, checks: Checks, findings: Findings
) -> None:
    """Warns of rates that moved too far, or alone.

    `move` has basis points for each quote, and `elapsed` the days that they took for each date.
    """
    quotes, date_index = markets.quotes, markets.date_index
    if checks.max_move_bp is not None:
        limits = _move_limits(checks.max_move_bp, elapsed)
        if checks.max_lone_move_share is not None:
            # Within one date a lone change is a correction, which `date-not-advanced` reports.
            lone_limits = np.where(elapsed == 0, np.inf, checks.max_lone_move_share * limits)
            _check_lone_moves(markets, move, lone_limits, findings)
        large = np.abs(move) > limits[date_index] + NOISE_BP
        for index in distinct(date_index[large]).tolist():
            date, rows = markets.date(index), markets.rows(index)
            moved = rows.start + np.flatnonzero(large[rows])
            if len(moved) > _MOVES_NAMED:
                most = moved[np.abs(move[moved]).argmax()]
                worst = {"name": quotes.instrument[most], "move": move[most]}
                limit = round(limits[index], 1)
                findings.add(date, "large-move.many", count=len(moved), limit=limit, **worst)
            else:
                for i in moved:
                    findings.add(date, "large-move", name=quotes.instrument[i], move=move[i])


def _check_unchanged(
    markets: MarketData, previous: Floats, checks: Checks, findings: Findings
) -> None:
    """A stale file repeats its rates as they are written, whatever their compounding."""
    move, date_index = 100 * (markets.quotes.rate - previous), markets.date_index
    compared = np.bincount(date_index[~np.isnan(move)], minlength=len(markets))
    changed = np.bincount(date_index[np.abs(move) > NOISE_BP], minlength=len(markets))
    for index in np.flatnonzero((compared > 1) & (changed < (checks.min_changed or 0))).tolist():
        findings.add(
            markets.date(index), "unchanged", changed=changed[index], count=compared[index]
        )


def _move_limits(limit_bp: float, elapsed: Floats) -> Floats:
    """Past a week, rates are allowed to wander as the square root of time."""
    return np.asarray(limit_bp * np.sqrt(np.fmax(elapsed / 7, 1)))


def _check_lone_moves(
    markets: MarketData, move: Floats, limits: Floats, findings: Findings
) -> None:
    """A market moves its neighbouring terms together, and a typo moves one."""
    compared = ~np.isnan(move)
    counts = np.bincount(markets.date_index[compared], minlength=len(markets))
    rows = np.flatnonzero(compared & (counts >= 3)[markets.date_index])
    date_index = markets.date_index[rows]
    first, last = np.diff(date_index, prepend=-1) != 0, np.diff(date_index, append=-1) != 0
    excess = np.abs(lone_moves(move[rows], first, last))
    # A quote that stood still while its neighbours moved may be stale, and is named as well.
    for index in np.flatnonzero(excess > limits[date_index] + NOISE_BP).tolist():
        row, day = rows[index], date_index[index]
        sizes = {"move": move[row], "excess": excess[index], "limit": round(limits[day], 1)}
        findings.add(markets.date(day), "lone-move", name=markets.quotes.instrument[row], **sizes)


def check_against(
    before: MarketData, after: MarketData, methodology: Methodology, findings: Findings
) -> None:
    """Compares each date of `after` with the date in the same index of `before`."""
    checks, conventions = methodology.checks, methodology.conventions
    if "discount" in before.related and "discount" in after.related:
        discount = replace(methodology.related["discount"], checks=checks)
        check_against(before.related["discount"], after.related["discount"], discount, findings)
    elapsed = days_between(before.dates, after.dates)
    match = matching_rows(before, after, swaps=conventions.quote == "par")
    previous = _at_terms_of(after, before, before.quotes.rate, match)
    compounded = _at_terms_of(after, before, compounded_rates(before.quotes, conventions), match)
    move = 100 * (compounded_rates(after.quotes, conventions) - compounded)
    _check_moves(after, move, elapsed, checks, findings)
    _check_unchanged(after, previous, checks, findings)
    check_missing(before, after, match, methodology, findings)
    if checks.min_days_advanced is not None:
        for index in np.flatnonzero(elapsed < checks.min_days_advanced).tolist():
            date, rows = after.date(index), after.rows(index)
            moves_bp = 100 * (after.quotes.rate - previous)[rows]
            moves = zip(after.quotes.instrument[rows], moves_bp, strict=True)
            changes = [
                Text("{name} by {move:+.4g} bp", name=name, move=move)
                for name, move in moves
                if abs(move) > NOISE_BP
            ]
            if changes and elapsed[index] == 0:
                findings.add(
                    date, "date-not-advanced.corrected", date=date, changes=listed(changes)
                )
            else:
                findings.add(date, "date-not-advanced", date=date, before=before.date(index))
    if checks.max_move_bp is not None:
        move = 100 * (after.funding - before.funding)
        limits = _move_limits(checks.max_move_bp, elapsed)
        for index in np.flatnonzero(np.abs(move) > limits + NOISE_BP).tolist():
            findings.add(after.date(index), "large-move.funding", move=move[index])


def _at_terms_of(after: MarketData, before: MarketData, rates: Floats, match: Ints) -> Floats:
    """The `rates` of `before` for each quote of `after`; interpolated where a date matches none."""
    previous = np.where(match >= 0, rates[match], np.nan)
    matches = np.bincount(after.date_index[match >= 0], minlength=len(after))
    for index in np.flatnonzero(matches == 0).tolist():
        old, new = before.rows(index), after.rows(index)
        previous[new] = np.interp(after.quotes.days[new], before.quotes.days[old], rates[old])
    return previous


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
