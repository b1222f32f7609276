"""Bonds priced off a curve: whether it suits them, and their spread over it."""

import numpy as np

from curvecli.calibration.checks.curve import past_quotes_warnings
from curvecli.calibration.sourced_curve import SourcedCurve
from curvecli.conventions.arrays import Flags, Floats, days_between
from curvecli.conventions.currencies import PESOS, UDIS
from curvecli.curves.curve_set import CurveSet
from curvecli.errors.advice import set_option
from curvecli.instruments.bond_terms import BondTerms
from curvecli.instruments.cashflows import Cashflows
from curvecli.instruments.security_types import currencies_of_types
from curvecli.market_data.quotes import Quotes
from curvecli.messages.language import Text
from curvecli.messages.message import Message
from curvecli.pricing.present_value import present_values
from curvecli.pricing.z_spread import solve_spread
from curvecli.securities.refusals import refuse


def suits(quotes: Quotes, curve: SourcedCurve) -> Flags:
    """Which bonds may be in the curve's currency. A general type may be in any."""
    unknown = np.isin(quotes.type, ("", "FIXED", "DISCOUNT"))
    return np.asarray(
        (currencies_of_types(quotes.type) == curve.methodology.kind.currency) | unknown
    )


def curves_for(quotes: Quotes, terms: BondTerms, curve: SourcedCurve) -> CurveSet:
    """The curve as seen from the bonds' settlement, which may be after its own date."""
    currency, own_kind = curve.methodology.kind.currency, suits(quotes, curve)
    others = sorted(set(quotes.type[own_kind]))
    cause = {
        UDIS: Text("pays pesos, and this is a real curve"),
        PESOS: Text("pays UDIs, and this is a nominal curve"),
    }.get(currency, Text("is not in {currency}, as this curve is", currency=currency))
    hint = Text("Choose a curve of the other kind")
    if others and all(others):
        hint = Text(
            "Take the others alone with {option}", option=set_option("select.types", others)
        )
    refuse(~own_kind, quotes, cause, hint)
    date = np.array([curve.date], "datetime64[D]")
    lags = np.nan_to_num(days_between(date, terms.settle)) * terms.dated
    refuse(lags < 0, quotes, Text("settles before the curve's date, {date}", date=curve.date))
    cause = Text("settles on another day than the first bond")
    refuse(lags != lags[0], quotes, cause, Text("One curve prices one settlement date"))
    return CurveSet(curve, curve, lags[0])


def curve_warnings(terms: BondTerms, curve: SourcedCurve) -> list[Message]:
    """The curve's own warnings, and those for its use on a later date or far past its quotes."""
    methodology, settle = curve.methodology, terms.settle[0]
    date = np.array([curve.date], "datetime64[D]")
    messages, oldest = [*curve.warnings, *curve.unaccepted], methodology.checks.max_curve_age_days
    longest = days_between(terms.settle, terms.maturity).max()
    if terms.dated[0] and np.isnat(date[0]):
        messages.append(Message("undated-curve", name=curve.location))
    elif terms.dated[0]:
        longest += days_between(date, settle)[0]
        calendar = methodology.conventions.business_days
        if oldest is not None and settle > calendar.advance(date, oldest)[0]:
            dates = {"date": date[0], "settle": settle}
            messages.append(Message("stale-curve", name=curve.location, days=oldest, **dates))
    return messages + past_quotes_warnings(curve, longest, methodology)


def prices_and_spreads(
    quotes: Quotes, flows: Cashflows, curve_rates: Floats, dirty: Floats, spread_bp: float | None
) -> tuple[Floats, Floats]:
    """A bond with no price gets one at its spread; one with a price gets its spread."""
    unpriced = np.isnan(dirty)
    own = np.nan_to_num(quotes.spread) / 100
    spreads = own if spread_bp is None else np.full(len(quotes), spread_bp / 1e4)
    at_spread = flows.total(present_values(flows, curve_rates + spreads[flows.instrument]))
    refuse(unpriced & ~(at_spread > 0), quotes, Text("has no price at that spread over this curve"))
    return np.where(unpriced, at_spread, dirty), np.where(
        unpriced, spreads, solve_spread(flows, curve_rates, dirty)
    )
