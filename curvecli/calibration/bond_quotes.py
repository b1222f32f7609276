"""Quotes of bonds as a curve takes them: by their yields, with their own coupons or at par."""

from dataclasses import replace

import numpy as np

from curvecli.conventions.arrays import Flags, Floats
from curvecli.instruments.bond_cashflows import bond_cashflows
from curvecli.instruments.bond_terms import BondTerms
from curvecli.instruments.cashflows import Cashflows, interleave
from curvecli.instruments.par_bond import par_bond_cashflows
from curvecli.instruments.security_types import FLOATING
from curvecli.market_data.quotes import Quotes
from curvecli.messages.language import Text
from curvecli.messages.message import Message
from curvecli.messages.text import listed
from curvecli.methodology.schema import Methodology
from curvecli.pricing.yield_to_maturity import solve_yield
from curvecli.securities.contracts import bond_terms, lacks_coupon, refuse_impossible
from curvecli.securities.refusals import refuse, refuse_unsettled
from curvecli.securities.vendor_prices import dirty_prices

PAR_FACE = 100


def fixed_rate_cashflows(quotes: Quotes, terms: BondTerms, methodology: Methodology) -> Cashflows:
    """The flows of fixed-rate bonds, for a curve."""
    floating = np.isin(terms.kind, FLOATING)
    cause = Text("is a floater, and says nothing of a zero curve")
    refuse(floating, quotes, cause, Text("Leave its type out of select.types"))
    hint = Text("Add the coupon, or give the terms with --instruments")
    refuse(lacks_coupon(terms), quotes, Text("has a price but no coupon"), hint)
    refuse_unsettled(terms.maturity <= terms.settle, quotes)
    if not methodology.conventions.frequency:
        unsaid = (terms.kind == "fixed") & np.isnan(quotes.frequency) & (terms.coupon != 0)
        hint = Text(
            "Give the coupons in a year, as in --set conventions.frequency=2, or the terms with "
            "--instruments"
        )
        refuse(unsaid, quotes, Text("does not say how often it pays"), hint)
    refuse_impossible(quotes, terms, methodology)
    return bond_cashflows(terms, methodology.conventions.business_days)


def with_yields(quotes: Quotes, methodology: Methodology) -> Quotes:
    """The quotes, with the yield of each that gives only a price."""
    rows = np.isnan(quotes.rate)
    priced = quotes.take(rows)
    terms = bond_terms(priced, methodology)
    flows = fixed_rate_cashflows(priced, terms, methodology)
    yields = solve_yield(flows, dirty_prices(priced, terms, flows, methodology))
    plausible = np.abs(yields) < (np.inf if methodology.fits_prices else 10)
    hint = Text("Check the price, and the face that it is quoted on")
    refuse(~plausible, priced, Text("has a price that no plausible yield gives"), hint)
    if methodology.conventions.quote == "continuous-zero":
        yields = np.log1p(yields * flows.period_years) / flows.period_years
    rates = quotes.rate.copy()
    rates[rows] = 100 * yields
    return replace(quotes, rate=rates)


def whole_days(quotes: Quotes) -> Floats:
    """A node falls on a day, though a tenor in months need not."""
    return np.maximum(np.floor(quotes.days + 0.5), 1)


def par_notes(quotes: Quotes, methodology: Methodology) -> list[Message]:
    """Says which yields stand in for a missing coupon."""
    if methodology.conventions.quote != "yield":
        return []
    missing = taken_as_par(quotes, methodology)
    if missing.all():
        return [Message("par-yields")]
    names = quotes.instrument[missing].tolist()
    return [Message("par-yields.some", names=listed(names))] if names else []


def taken_as_par(quotes: Quotes, methodology: Methodology) -> Flags:
    """Which quotes are of coupon bonds whose coupon is not given."""
    if not (missing := np.isnan(quotes.coupon)).any():
        return missing
    bonos_alone = set(quotes.type) <= {"", "M", "S"} and not any(quotes.payments)
    if bonos_alone and missing.all():
        return missing
    return lacks_coupon(bond_terms(quotes, methodology))


def real_or_par_cashflows(
    quotes: Quotes, at_par: Flags, par_days: Floats, methodology: Methodology
) -> Cashflows:
    """Each quote's own bond or, where it is taken `at_par`, a par bond of those days."""
    conventions, parts = methodology.conventions, []
    if at_par.any():
        period, year = conventions.compounding_days, conventions.year_days
        bonds = par_bond_cashflows(par_days[at_par], quotes.rate[at_par] / 100, period, year)
        parts.append((np.flatnonzero(at_par), replace(bonds, amount=PAR_FACE * bonds.amount)))
    if not at_par.all():
        real = quotes.take(~at_par)
        flows = fixed_rate_cashflows(real, bond_terms(real, methodology), methodology)
        parts.append((np.flatnonzero(~at_par), flows))
    return interleave(parts)
