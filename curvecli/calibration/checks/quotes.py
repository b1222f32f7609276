"""Checks of each date's quotes against one another, over a whole stack at once."""

from dataclasses import replace

import numpy as np

from curvecli.calibration.checks.compounding import compounded_rates
from curvecli.calibration.shape import outliers
from curvecli.conventions.arrays import Flags, Floats, add_days, days_between, distinct
from curvecli.conventions.tenors import (
    SWAP_PERIOD_DAYS,
    SWAP_YEAR_DAYS,
    months_meant_as_periods,
    tenor_days,
)
from curvecli.errors.findings import Findings
from curvecli.market_data.market_data import MarketData
from curvecli.market_data.rate_units import LARGE
from curvecli.messages.message import Message
from curvecli.messages.text import listed
from curvecli.methodology.schema import Checks, Methodology

NOISE_BP = 1e-7
"""So that a gap of exactly the threshold passes, whichever way binary arithmetic leaves it."""


def check_quotes(markets: MarketData, methodology: Methodology, findings: Findings) -> None:
    """Warns of terms, rates and funding that disagree with the rest of their date."""
    checks = methodology.checks
    _check_days(markets, checks, findings)
    if methodology.input.year_days == SWAP_YEAR_DAYS:
        names = markets.quotes.instrument
        for name in filter(months_meant_as_periods, dict.fromkeys(names)):
            for date in markets.quotes.date[names == name].tolist():
                findings.messages[date] += tenor_warnings(name)
    quoted, rates = markets.quotes.rate, compounded_rates(markets.quotes, methodology.conventions)
    first, middle = markets.bounds[:-1], (markets.bounds[:-1] + markets.bounds[1:]) // 2
    # Compounding shrinks a long rate that is in basis points too, so the shortest also decides.
    high = (quoted[middle] >= LARGE) & (np.fmax(rates[first], rates[middle]) >= LARGE)
    for index in np.flatnonzero(high).tolist():
        findings.add(markets.date(index), "high-rates", rate=quoted[middle[index]])
    on_cliff = _check_maturity_cliff(markets, rates, checks, findings)
    _check_neighbours(markets, rates, ~on_cliff, checks, findings)
    if methodology.last_node.rule != "none" and (end := methodology.last_node.days):
        longest = markets.quotes.days[markets.bounds[1:] - 1]
        for index in np.flatnonzero(longest < end * (checks.min_coverage or 0)).tolist():
            findings.add(markets.date(index), "short-of-quotes", longest=longest[index], end=end)
    if methodology.uses_funding:
        _check_funding(markets, rates, on_cliff, checks, findings)
        unused = markets.quotes.days[markets.bounds[:-1]] <= 1
    else:
        unused = np.ones(len(markets), dtype=bool)
    if methodology.discount and methodology.discount.uses_funding:
        return
    note = Message("funding-unused")
    for date in markets.dates[unused & ~np.isnan(markets.funding)].tolist():
        findings.messages[date].append(note)


def check_related(markets: MarketData, methodology: Methodology, findings: Findings) -> None:
    """Checks the quotes of a discount curve and of a basis, and that each tenor has its basis."""
    for role, other in methodology.related.items() if len(markets) else ():
        own = markets.related[role]
        check_quotes(
            own if other.uses_funding else replace(own, funding=own.funding * np.nan),
            other,
            findings,
        )
        check_related(own, other, findings)
        for index in range(len(markets)) if role == "basis" else ():
            quotes, days = markets.at(index).quotes, own.at(index).quotes.days
            if names := quotes.instrument[
                (quotes.days > days[0]) & ~np.isin(quotes.days, days)
            ].tolist():
                findings.add(markets.date(index), "missing-basis", names=listed(names))


def tenor_warnings(tenor: str) -> list[Message]:
    """A warning for a swap's tenor in months that may have been meant as periods."""
    if not (months := months_meant_as_periods(tenor)):
        return []
    periods = (tenor_days(tenor, SWAP_YEAR_DAYS) or 0) / SWAP_PERIOD_DAYS
    return [Message("months-or-periods", tenor=tenor, periods=periods, months=months)]


def check_fit(
    markets: MarketData, errors: Floats, faces: Floats | None, checks: Checks, findings: Findings
) -> None:
    """Warns of each date's worst error past the limit: in percent, or in price given `faces`."""
    scaled = 100 * np.abs(errors) / (1 if faces is None else faces)
    limit = _limit(checks.max_fit_error_bp if faces is None else checks.max_fit_error_price)
    for index in distinct(markets.date_index[scaled > limit]).tolist():
        worst = markets.rows(index).start + scaled[markets.rows(index)].argmax()
        name, error = markets.quotes.instrument[worst], errors[worst]
        findings.add(markets.date(index), "poor-fit", name=name, error=error)


def _check_days(markets: MarketData, checks: Checks, findings: Findings) -> None:
    quotes = markets.quotes
    implied = days_between(quotes.date, quotes.maturity)
    wrong = np.abs(implied - quotes.days) > _limit(checks.max_days_mismatch) + 0.5
    for index in distinct(markets.date_index[wrong]).tolist():
        date, rows = markets.date(index), markets.rows(index)
        starts = distinct(add_days(quotes.maturity[rows], -quotes.days[rows]))
        if len(starts) == 1 and wrong[rows].sum() > 1:
            findings.add(date, "days-mismatch.all", implied=starts[0], date=date)
            continue
        for i in rows.start + np.flatnonzero(wrong[rows]):
            terms = {"maturity": quotes.maturity[i], "implied": implied[i], "days": quotes.days[i]}
            findings.add(date, "days-mismatch", name=quotes.instrument[i], date=date, **terms)


def _check_maturity_cliff(
    markets: MarketData, rates: Floats, checks: Checks, findings: Findings
) -> Flags:
    """A bond days from maturity can show any yield for a cent of price."""
    quotes = markets.quotes
    near = quotes.days <= (checks.near_maturity_days or 0)
    beyond = markets.bounds[:-1] + np.bincount(markets.date_index[near], minlength=len(markets))
    other = np.minimum(beyond, markets.bounds[1:] - 1)[markets.date_index]
    gap = 100 * (rates - rates[other])
    cliff = near & (np.abs(gap) > _limit(checks.max_maturity_cliff_bp) + NOISE_BP)
    for i in np.flatnonzero(cliff):
        names = {"name": quotes.instrument[i], "other": quotes.instrument[other[i]]}
        sizes = {"days": quotes.days[i], "gap": gap[i], "least": quotes.days[i] + 1}
        findings.add(quotes.date[i].item(), "maturity-cliff", **names, **sizes)
    return np.asarray(cliff)


def _check_neighbours(
    markets: MarketData, rates: Floats, among: Flags, checks: Checks, findings: Findings
) -> None:
    if checks.max_neighbour_gap_bp is None:
        return
    limits = checks.max_neighbour_gap_bp / 100, _limit(checks.max_end_gap_bp) / 100
    quotes, rows = markets.quotes, np.flatnonzero(among)
    date_index, days, rates = markets.date_index[rows], quotes.days[rows], rates[rows]
    # No gap can exceed the step to a neighbour, so most dates need no closer look.
    steep = (np.diff(date_index) == 0) & (np.abs(np.diff(rates)) > min(limits))
    for place in distinct(date_index[1:][steep]).tolist():
        own = slice(*np.searchsorted(date_index, [place, place + 1]))
        # Quotes of one term, which a fit allows, are set a moment apart.
        terms = days[own] + 1e-6 * np.arange(own.stop - own.start)
        for index, gap in outliers(terms, rates[own], *limits):
            name = quotes.instrument[rows[own][index]]
            findings.add(markets.date(place), "far-from-neighbours", name=name, gap=100 * gap)


def _check_funding(
    markets: MarketData, rates: Floats, on_cliff: Flags, checks: Checks, findings: Findings
) -> None:
    quotes, first = markets.quotes, markets.bounds[:-1]
    shortest = np.minimum(first + on_cliff[first], markets.bounds[1:] - 1)
    gap = 100 * (markets.funding - rates[shortest])
    for index in np.flatnonzero(
        np.abs(gap) > _limit(checks.max_funding_gap_bp) + NOISE_BP
    ).tolist():
        name, funding = quotes.instrument[shortest[index]], markets.funding[index]
        findings.add(markets.date(index), "funding-far", funding=funding, gap=gap[index], name=name)


def _limit(threshold: float | None) -> float:
    return np.inf if threshold is None else threshold
