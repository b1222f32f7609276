"""Checks of each date against the one before: an earlier run, or the file's own `Ayer`."""

import numpy as np

from curvecli.calibration.checks.quotes import NOISE_BP
from curvecli.calibration.shape import lone_moves
from curvecli.conventions.arrays import Flags, Floats, Ints, days_between, distinct
from curvecli.errors.findings import Findings
from curvecli.market_data.market_data import MarketData
from curvecli.messages.language import Text
from curvecli.messages.text import listed
from curvecli.methodology.schema import Checks

_MOVES_NAMED = 3


def check_moves(
    markets: MarketData,
    previous: Floats,
    checks: Checks,
    findings: Findings,
    elapsed: Floats | None = None,
) -> None:
    """Warns of rates that moved too far from `previous`, or alone, or not at all.

    `previous` has a rate for each quote, and `elapsed` the days since then for each date.
    """
    quotes, date_index = markets.quotes, markets.date_index
    move = 100 * (quotes.rate - previous)
    if checks.max_move_bp is not None:
        elapsed = np.ones(len(markets)) if elapsed is None else elapsed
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
    before: MarketData, after: MarketData, checks: Checks, findings: Findings
) -> None:
    """Compares each date of `after` with the date in the same index of `before`."""
    if "discount" in before.related and "discount" in after.related:
        check_against(before.related["discount"], after.related["discount"], checks, findings)
    elapsed = days_between(before.dates, after.dates)
    aged = elapsed.copy()
    for index in np.flatnonzero(np.isnan(elapsed)).tolist():
        aged[index] = _days_aged(
            before.quotes.days[before.rows(index)], after.quotes.days[after.rows(index)]
        )
    match = _matching(before, after, aged)
    previous = np.where(match >= 0, before.quotes.rate[match], np.nan)
    matches = np.bincount(after.date_index[match >= 0], minlength=len(after))
    for index in np.flatnonzero(matches == 0).tolist():
        old, new = before.rows(index), after.rows(index)
        previous[new] = np.interp(
            after.quotes.days[new], before.quotes.days[old], before.quotes.rate[old]
        )
    check_moves(after, previous, checks, findings, elapsed)
    _check_missing(before, after, match, aged, checks, findings)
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


def _days_aged(old: Floats, new: Floats) -> int:
    """For undated markets: the days by which most terms have shortened."""
    return max(range(32), key=lambda days: np.isin(old - days, new).sum())


def _matching(before: MarketData, after: MarketData, aged: Floats) -> Ints:
    """For each quote, its row the day before, or −1. One with no name is known by its maturity."""
    old, new = before.quotes, after.quotes
    names = old.instrument.tolist(), new.instrument.tolist()
    numbers = {name: number for number, name in enumerate({*names[0], *names[1]})}

    def find(old_keys: Ints, new_keys: Ints) -> Ints:
        old_keys = (before.date_index << 32) + old_keys
        new_keys = (after.date_index << 32) + new_keys
        order = np.argsort(old_keys)
        nearest = order[np.minimum(np.searchsorted(old_keys[order], new_keys), len(order) - 1)]
        return np.where(old_keys[nearest] == new_keys, nearest, -1)

    by_name = find(*(np.fromiter(map(numbers.__getitem__, side), np.int64) for side in names))
    aged_days = np.maximum(old.days - aged[before.date_index], 0)
    by_maturity = find(*(np.round(days).astype(np.int64) for days in (aged_days, new.days)))
    anonymous = new.unnamed | old.unnamed[by_maturity]
    return np.where((by_name < 0) & anonymous, by_maturity, by_name)


def _check_missing(
    before: MarketData,
    after: MarketData,
    match: Ints,
    elapsed: Floats,
    checks: Checks,
    findings: Findings,
) -> None:
    """A bond may leave in its last weeks, when methodologies and vendors drop it."""
    if checks.max_missing is None:
        return
    old = before.quotes
    gone: Flags = old.days > elapsed[before.date_index] + (checks.near_maturity_days or 0)
    gone[match[match >= 0]] = False
    shrunk = np.diff(after.bounds) < np.diff(before.bounds)
    matched = np.bincount(after.date_index[match >= 0], minlength=len(after)) > 0
    gone &= ~old.unnamed | (shrunk & matched)[before.date_index]
    for index in np.flatnonzero(np.bincount(before.date_index[gone]) > checks.max_missing).tolist():
        rows = before.rows(index)
        names = listed(old.instrument[rows][gone[rows]].tolist())
        findings.add(after.date(index), "missing-bond", names=names)
