"""Results of format 1 that this release corrects, and how to get their stored numbers again."""

from dataclasses import replace

import numpy as np

from curvecli.calibration.quoted_instruments import quoted_instruments
from curvecli.conventions.arrays import Flags, add_days, distinct
from curvecli.curves.discounts import ZeroInterpolation
from curvecli.instruments.coupon_dates import due_dates
from curvecli.market_data.market_data import MarketData
from curvecli.market_data.rate_units import SMALL, decimal_threshold
from curvecli.messages.message import Message
from curvecli.methodology.loading import differing_keys, load_methodology, with_settings
from curvecli.methodology.revisions import FORMER
from curvecli.methodology.schema import Methodology
from curvecli.securities.contracts import bond_terms


def as_in_format_1(markets: MarketData, methodology: Methodology) -> tuple[MarketData, Methodology]:
    """The quotes and settings from which this release gets the numbers that format 1 stored."""
    settings: list[tuple[str, object]] = [("conventions.swap_dates", "format-1")]
    if methodology.funding_compounding.kind == "simple":
        settings.append(("first_node.term_days", 1))
    if held := _held_in_format_1(methodology):
        settings.append(("last_node.compounding", held))
    quotes = markets.quotes
    if (zeros := _zero_coupons(markets)).any():
        quotes = replace(quotes, coupon=np.where(zeros, np.nan, quotes.coupon))
    if (moved := _moved_maturities(markets, methodology)).any():
        terms = bond_terms(quotes, methodology)
        last_coupon = add_days(terms.maturity, -terms.period_days)
        quotes = replace(quotes, last_coupon=np.where(moved, last_coupon, quotes.last_coupon))
    return replace(markets, quotes=quotes), with_settings(methodology, settings)


def corrections(markets: MarketData, methodology: Methodology) -> dict[str, Flags]:
    """For each fault of format 1, the dates whose stored numbers it changed."""
    quotes, first, count = markets.quotes, methodology.first_node, len(markets)
    converts = first.term_days != 1 and methodology.funding_compounding.kind == "simple"
    from_funding = ~np.isnan(markets.funding) & (quotes.days[markets.bounds[:-1]] > 1)
    held = _held_in_format_1(methodology)
    highest = np.fmax.reduceat(np.abs(quotes.rate), markets.bounds[:-1])
    small = decimal_threshold([*methodology.select.types, *set(quotes.type)])
    unasked = methodology.input.units is None and SMALL <= np.fmax.reduce(highest) < small
    found = {
        "funding-term": from_funding & (converts and methodology.uses_funding),
        "flat-end": np.full(count, held not in (None, methodology.output.compounding)),
        "zero-coupon": np.bincount(markets.date_index, _zero_coupons(markets), count) > 0,
        "coupon-dates": np.bincount(
            markets.date_index, _moved_maturities(markets, methodology), count
        )
        > 0,
        "swap-dates": _moved_swaps(markets, methodology),
        "decimals": np.full(count, unasked),
    }
    return {fault: dates for fault, dates in found.items() if dates.any()}


def revision_notes(methodology: Methodology) -> list[Message]:
    """A note if a stored methodology is a shipped one from before it changed."""
    name, stored = methodology.name, methodology.as_mapping()
    for revision in FORMER:
        if name in revision:
            former = load_methodology(name, revision=revision).as_mapping()
            changed = differing_keys(former, load_methodology(name).as_mapping())
            if keys := changed.keys() - differing_keys(former, stored):
                return [Message("former-methodology.run", name=name, keys=", ".join(sorted(keys)))]
    return []


def _held_in_format_1(methodology: Methodology) -> str | None:
    """It held what the scheme joins, and not the rate that is printed."""
    if not (method := methodology.bootstrap) or methodology.last_node.rule != "flat":
        return None
    shape = ZeroInterpolation(method.scheme, method.variable, methodology.conventions.year_days)
    return "simple" if method.variable == "simple-zero" and not shape.joins_logs else "continuous"


def _zero_coupons(markets: MarketData) -> Flags:
    quotes = markets.quotes
    return np.asarray((quotes.coupon == 0) & np.isin(quotes.type, ("M", "MS", "S")))


def _moved_maturities(markets: MarketData, methodology: Methodology) -> Flags:
    """The bonds whose coupons format 1 counted back from a maturity that a holiday had moved."""
    terms = bond_terms(markets.quotes, methodology)
    moved = due_dates(terms, methodology.conventions.business_days) != terms.maturity
    return np.asarray(moved & (terms.kind == "bono") & (terms.coupon > 0))


def _moved_swaps(markets: MarketData, methodology: Methodology) -> Flags:
    """The dates with a swap whose periods format 1 laid out from a rolled maturity or start."""
    moved, conventions = np.zeros(len(markets), dtype=bool), methodology.conventions
    if not methodology.bootstrap or conventions.quote != "par":
        return moved
    former = with_settings(methodology, [("conventions.swap_dates", "format-1")])
    # Whole periods from a business day are laid out as they were.
    quotes, late = markets.quotes, conventions.settlement_days == 0
    odd = late | ~np.isnat(quotes.maturity) | (quotes.days % conventions.compounding_days != 0)
    for index in distinct(markets.date_index[odd]).tolist():
        now, then = (quoted_instruments(markets.at(index), one) for one in (methodology, former))
        same = now.settlement[0] == then.settlement[0] and np.array_equal(
            now.flows.days, then.flows.days
        )
        moved[index] = not same
    return moved
