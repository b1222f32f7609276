"""Quotes as the bonds that they describe."""

from collections.abc import Sequence
from dataclasses import replace
from typing import Any

import numpy as np

from curvecli.calibration.udi_prices import price_units
from curvecli.conventions.arrays import Flags, Floats, Ints, add_days
from curvecli.errors import InputError
from curvecli.errors.advice import ADD_DATE, set_option
from curvecli.instruments.bond_cashflows import bond_cashflows
from curvecli.instruments.bond_terms import UNDATED, BondTerms
from curvecli.instruments.cashflows import Cashflows, interleave
from curvecli.instruments.par_bond import par_bond_cashflows
from curvecli.instruments.security_types import FLOATING, SECURITY_TYPES, SecurityType, in_udis
from curvecli.instruments.term_checks import impossible_terms
from curvecli.market_data.quotes import Quotes
from curvecli.market_data.vendor_figures import PESOS, UDIS
from curvecli.messages.language import Text
from curvecli.messages.message import Message
from curvecli.messages.text import listed
from curvecli.methodology.schema import Methodology
from curvecli.pricing.yield_to_maturity import solve_yield

PAR_FACE = 100


def bond_terms(quotes: Quotes, methodology: Methodology) -> BondTerms:
    """A row's kind comes from its type, else from its other terms, else from the methodology."""
    conventions = methodology.conventions
    zero = conventions.quote in ("simple-zero", "continuous-zero")
    usual = SecurityType(
        "discount" if zero else conventions.bonds, period_days=conventions.compounding_days
    )
    codes = {code: index for index, code in enumerate(dict.fromkeys(quotes.type))}
    securities = [SECURITY_TYPES.get(code, usual) for code in codes]
    security = np.fromiter(map(codes.__getitem__, quotes.type), np.int64, len(quotes))

    def of_type(field: str, dtype: type = np.float64) -> Any:
        return np.array([getattr(one, field) for one in securities], dtype)[security]

    kind, issuer = of_type("kind", object), of_type("issuer", object)
    untyped = np.array([one is usual for one in securities], dtype=bool)[security]
    kind[untyped & (~np.isnan(quotes.frequency) | quotes.day_count.astype(bool))] = "fixed"
    explicit = quotes.payments.astype(bool)
    kind[explicit] = "flows"

    face = np.where(np.isnan(quotes.face), of_type("face"), quotes.face)
    dated = ~np.isnat(quotes.date)
    date = np.where(dated, quotes.date, UNDATED)
    return BondTerms(
        kind=kind,
        settle=conventions.business_days.advance(date, conventions.settlement_days),
        maturity=add_days(date, np.maximum(quotes.days, 1)),
        dated=dated,
        face=np.where(of_type("in_udis", bool), face * (methodology.input.udi or 1), face),
        coupon=quotes.coupon / 100,
        reference=quotes.reference_rate / 100,
        period_days=np.where(
            np.isnan(quotes.period_days), of_type("period_days"), quotes.period_days
        ),
        year_days=np.where(untyped, conventions.year_days, 360.0),
        frequency=np.where(
            np.isnan(quotes.frequency),
            np.where(explicit, 1, conventions.frequency or 2),
            quotes.frequency,
        ),
        day_count=np.where(quotes.day_count.astype(bool), quotes.day_count, "act/act"),
        issue=quotes.issue,
        payments=quotes.payments,
        issuer=issuer,
        margin=np.nan_to_num(quotes.margin) / 100,
        first_coupon=quotes.first_coupon,
        last_coupon=quotes.last_coupon,
        ex_dividend_days=np.nan_to_num(quotes.ex_dividend_days),
        redemption=np.nan_to_num(quotes.redemption, nan=100) / 100,
        end_of_month=quotes.end_of_month != 0,
    )


def lacks_coupon(terms: BondTerms) -> Flags:
    """Which bonds pay a coupon that is not given."""
    return np.asarray(np.isnan(terms.coupon) & (terms.kind != "discount") & (terms.kind != "flows"))


def refuse(rows: Flags, quotes: Quotes, cause: str, hint: str = "") -> None:
    """Raises an error that names each of those rows, if there are any."""
    if rows.any():
        raise InputError(
            [
                Text("{named} {cause}", named=named(quotes, index), cause=cause)
                for index in np.flatnonzero(rows)
            ],
            hint,
        )


def refuse_unsettled(rows: Flags, quotes: Quotes) -> None:
    """Refuses the bonds that mature before they settle."""
    if rows.any():
        option = set_option("select.min_days", int(quotes.days[rows].max()) + 1)
        refuse(
            rows,
            quotes,
            Text("matures before it settles"),
            Text("Leave it out with {option}", option=option),
        )


def exclusion(quotes: Quotes, rows: Ints | Sequence[int], methodology: Methodology) -> str:
    """The option that leaves those rows out, as well as those that already are."""
    names = dict.fromkeys([*methodology.select.exclude, *quotes.instrument[rows]])
    return set_option("select.exclude", list(names))


def named(quotes: Quotes, index: int | np.integer) -> str:
    """An instrument and its row, for a message."""
    row = quotes.row[index]
    return f"{quotes.instrument[index]}" + (
        "" if np.isnan(row) else Text(" (row {row:.0f})", row=row)
    )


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


def refuse_impossible(quotes: Quotes, terms: BondTerms, methodology: Methodology) -> None:
    """Refuses terms that give no schedule. A count of days alone places no calendar date."""
    by_calendar = np.isin(terms.kind, ("fixed", "flows")) & ~terms.dated
    refuse(
        by_calendar, quotes, Text("pays on calendar dates, and needs a settlement date"), ADD_DATE
    )
    for cause, rows in impossible_terms(terms, methodology.conventions.business_days).items():
        refuse(rows, quotes, cause)


def accrued_interest(quotes: Quotes, flows: Cashflows) -> Floats:
    """The file's own figure where it gives one, else what the terms imply."""
    stated = quotes.stated_accrued
    return np.where(np.isnan(stated), flows.accrued, stated)


def dirty_prices(
    quotes: Quotes, terms: BondTerms, flows: Cashflows, methodology: Methodology
) -> Floats:
    """Each row's dirty price, or NaN where it gives no price."""
    unknown = np.isnan(flows.accrued) & np.isnan(quotes.accrued) & np.isnan(quotes.dirty)
    cause = Text("has a clean price, and its cash flows do not say what has accrued")
    hint = Text(
        "Add a column of accrued interest, give dirty prices, or list interest and principal"
    )
    refuse(unknown & ~np.isnan(quotes.clean), quotes, cause, hint)
    dirty = np.where(
        np.isnan(quotes.dirty), quotes.clean + accrued_interest(quotes, flows), quotes.dirty
    )
    if (in_udis(quotes.type) & quotes.priced).any():
        _refuse_other_units(quotes, terms, flows, methodology.input.udi)
    return dirty


def _refuse_other_units(
    quotes: Quotes, terms: BondTerms, flows: Cashflows, udi: float | None
) -> None:
    """Paper in UDIs is priced in pesos if the UDI is given, and otherwise in UDIs."""
    units = price_units(quotes, terms, flows, udi)
    if udi:
        cause = Text("seems to be priced in UDIs already")
        refuse(units == UDIS, quotes, cause, Text("Leave out --udi"))
    elif names := quotes.instrument[units == PESOS].tolist():
        raise InputError(
            Text("UDI paper is priced in pesos: {instrument}", instrument=listed(names, 3)),
            Text("Give the day's UDI, as in --udi 8.794963"),
        )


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
