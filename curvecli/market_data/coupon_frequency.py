"""How often bonds pay, where a file does not say but its accrued interest shows it."""

from dataclasses import replace

import numpy as np

from curvecli.conventions.arrays import add_days, days_between
from curvecli.conventions.cycles import MonthCycle
from curvecli.errors.findings import Findings
from curvecli.market_data.quotes import Quotes

_SLACK_DAYS = 8
"""Room for a settlement lag and for the day count."""


def with_inferred_frequency(quotes: Quotes, findings: Findings) -> Quotes:
    """Gives untyped bonds the one frequency that explains their accrued interest, if any does."""
    untyped = np.isin(quotes.type, ("", "FIXED")) & ~quotes.payments.astype(bool)
    open_ = untyped & np.isnan(quotes.frequency)
    accrued = quotes.stated_accrued
    alive = (quotes.days > 0) & (quotes.days < 1e5) & ~np.isnat(quotes.date)
    telling = open_ & alive & (quotes.coupon > 0) & (accrued >= 0)
    if not telling.any():
        return quotes
    date, days_accrued = quotes.date[telling], 365 * accrued[telling] / quotes.coupon[telling]
    maturity, explained = add_days(date, quotes.days[telling]), {}
    for frequency in (1, 2, 4, 12):
        cycle = MonthCycle.through(maturity, 12 // frequency)
        elapsed = days_between(cycle.date(cycle.number(date)), date)
        explained[frequency] = (np.abs(elapsed - days_accrued) <= _SLACK_DAYS).mean()
    best, second = sorted(explained, key=explained.__getitem__, reverse=True)[:2]
    if explained[best] < 0.75 or explained[best] == explained[second]:
        return quotes
    findings.add_general("frequency", frequency=best)
    return replace(quotes, frequency=np.where(open_, best, quotes.frequency))
