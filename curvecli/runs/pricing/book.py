"""The bonds to price: the rows of a table, or one from options."""

import datetime as dt
from dataclasses import dataclass, replace

import numpy as np

from curvecli.conventions.arrays import Flags, days_between, distinct
from curvecli.conventions.day_counts import DAY_COUNTS
from curvecli.errors import InputError, UsageError, listed, quoted
from curvecli.inputs.cells import plain
from curvecli.inputs.columns import DAY_COUNT_WORDS
from curvecli.inputs.frequency import with_evident_frequency
from curvecli.inputs.instrument_terms import InstrumentTerms, read_instruments
from curvecli.inputs.keys import family
from curvecli.inputs.layouts import BONDS
from curvecli.inputs.listing import read_listing
from curvecli.inputs.markets import reading_of, refuse_undatable_rows
from curvecli.inputs.screening import Sieve
from curvecli.inputs.selection import issuer_type
from curvecli.inputs.source import Readable, open_source
from curvecli.inputs.table import Table
from curvecli.inputs.units import settle_units, small_for, with_spreads
from curvecli.instruments.terms import PAPERS
from curvecli.market import InputFile, Quotes, Reading
from curvecli.methodology.schema import MOST_NODES, Methodology
from curvecli.notices import Findings, Notice, ignored

TYPES = "cete, bono, udibono, bonde, floater, discount or fixed"


@dataclass(frozen=True)
class Book:
    """Bonds in input order. Each quote's `date` is its settlement."""

    quotes: Quotes
    notices: list[Notice]
    name: str = ""
    reading: Reading | None = None
    period_days: int | None = None
    inputs: tuple[InputFile, ...] = ()

    @property
    def dates(self) -> list[dt.date]:
        """The dates on which its bonds settle."""
        return [date for date in distinct(self.quotes.date).tolist() if date]


@dataclass(frozen=True)
class OneBond:
    """A bond's terms and quote, as options. Rates are in percent."""

    days: int | None = None
    maturity: dt.date | None = None
    issue: dt.date | None = None
    coupon: float | None = None
    frequency: int | None = None
    day_count: str | None = None
    face: float | None = None
    period_days: int | None = None
    rate: float | None = None
    clean: float | None = None
    dirty: float | None = None

    def __post_init__(self) -> None:
        if self.frequency not in (None, 1, 2, 4, 12):
            raise UsageError("--frequency: a bond pays 1, 2, 4 or 12 coupons a year")
        if self.day_count is not None and plain(self.day_count) not in DAY_COUNT_WORDS:
            raise UsageError(
                f"--day-count: {quoted(self.day_count)} is not one of {listed(DAY_COUNTS)}"
            )
        if self.period_days is not None and not 1 <= self.period_days <= 3660:
            raise UsageError("--period-days: a period is 1 to 3,660 days")
        if self.coupon is not None and not abs(self.coupon) < 100:
            raise InputError(f"--coupon: {self.coupon:g} is not a coupon rate in percent")
        if self.clean is not None and self.dirty is not None:
            raise UsageError("give --clean or --dirty, and not both")

    def unused_by(self, quotes: Quotes) -> list[Notice]:
        """Warnings for a frequency or a day count that none of these bonds would take."""
        takes = np.isin(quotes.type, ("", "FIXED", "FLOWS"))
        options = (
            ("--frequency", self.frequency, np.isnan(quotes.frequency)),
            ("--day-count", self.day_count, quotes.day_count == ""),
        )
        return [
            ignored(option, "no-fixed")
            for option, value, lacking in options
            if value and not (takes & lacking).any()
        ]

    def as_defaults(self, quotes: Quotes) -> Quotes:
        """The quotes, with this frequency and day count wherever they have none."""
        frequency = np.where(np.isnan(quotes.frequency), self.frequency or np.nan, quotes.frequency)
        name = DAY_COUNT_WORDS.get(plain(self.day_count or ""), "")
        return replace(
            quotes,
            frequency=frequency,
            day_count=np.where(quotes.day_count == "", name, quotes.day_count),
        )


def known_type(word: str | None) -> str:
    """The type that `--type` names, or blank."""
    if word is not None and family(word) not in PAPERS:
        raise UsageError(f"--type: {quoted(word)} is not {TYPES}, nor a type code such as LF")
    return family(word or "")


def read_book(
    bonds: Readable,
    instruments: "Readable | None",
    kind: str,
    dates: tuple[dt.date | None, dt.date | None],
    methodology: Methodology,
    need_quote: bool,
    defaults: OneBond,
) -> Book:
    """The rows of known types. `kind` and `defaults` serve where a row gives none.

    `dates` are the settlement asked for, and the one to use if neither it nor the file gives any.
    """
    settle, usual = dates
    source, findings = open_source(bonds), Findings()
    terms = (
        None
        if instruments is None
        else read_instruments(open_source(instruments), methodology.input)
    )
    schema = BONDS if need_quote else replace(BONDS, needs=BONDS.needs[1:])
    listing = read_listing(source, methodology, settle or usual, terms, _may_be_priced, schema)
    refuse_undatable_rows(listing)
    no_funding = np.full(len(listing.quotes), np.nan)
    small = small_for([kind, *set(listing.quotes.type)])
    quotes, units = settle_units(
        listing.quotes, listing.columns, no_funding, methodology.input, findings, small
    )
    quotes = with_spreads(quotes, listing.columns, units, methodology.input, needed=True)
    if terms and not terms.lists_any(quotes):
        findings.tell_all("ignored-option.instruments", name=terms.name)
    findings.general += defaults.unused_by(quotes)
    quotes = defaults.as_defaults(terms.add_coupons(quotes) if terms else quotes)
    if kind in ("", "FIXED") and not np.isnat(quotes.maturity).all():
        quotes = with_evident_frequency(quotes, findings)
    if not kind:
        _refuse_lost_types(quotes, listing.columns.table)
    quotes = _typed(quotes, kind, findings)

    quotes, other_dates = _settled(quotes, settle, source.name, findings)
    sieve = Sieve(listing, quotes, findings)
    sieve.drop(other_dates, "date")
    sieve.drop_beyond_terms(methodology.select)
    sieve.drop_matured()
    if need_quote:
        sieve.drop_blank(quotes.blank)
    sieve.fault_absurd_terms()
    sieve.report_faults(methodology.select)
    if errors := list(findings.failures.values()):
        raise InputError([cause for error in errors for cause in error.causes], errors[0].hint)
    notices = [
        *listing.selection.notices,
        *findings.general,
        *(n for day in findings.notices.values() for n in day),
    ]
    if not sieve.kept.any():
        raise InputError(
            [f"{source.name}: no bond is left to price", *(notice.message for notice in notices)]
        )
    reading = reading_of(listing, units, int(sieve.kept.sum()), sieve.passed_over)
    inputs = (source.as_input("bonds"), *([terms.file] if terms else []))
    return Book(quotes.take(sieve.kept), notices, source.name, reading, inputs=inputs)


def one_bond(
    bond: OneBond,
    kind: str,
    settle: dt.date | None,
    instruments: "Readable | None",
    methodology: Methodology,
) -> Book:
    """The book of the bond that the options describe, or of each in `instruments`."""
    if instruments is not None:
        return _listed_bonds(
            read_instruments(open_source(instruments), methodology.input), bond, kind, settle
        )
    if (bond.days is None) == (bond.maturity is None):
        raise UsageError("give a table of bonds, or one bond's --days or --maturity, and not both")
    if bond.maturity and not settle:
        raise UsageError("--maturity needs --settle")
    days = (bond.maturity - settle).days if bond.maturity and settle else bond.days or 0
    findings = Findings()
    quotes = _typed(
        replace(
            _quote(bond, 1, settle),
            days=np.array([float(min(max(days, -MOST_NODES), 2 * MOST_NODES))]),
        ),
        kind,
        findings,
    )
    name = f"{quotes.type[0] or 'FIXED'}_{bond.maturity or f'{days}d'}"
    if not 0 < days <= MOST_NODES:
        raise InputError(
            f"{name} has matured"
            if days <= 0
            else f"{name} is past the limit of {MOST_NODES:,} days"
        )
    kind = PAPERS[quotes.type[0] or "FIXED"].kind
    if kind != "fixed" and (bond.frequency or bond.day_count):
        raise UsageError(
            "--frequency and --day-count describe --type fixed; other types have their own"
        )
    if kind == "discount" and bond.coupon:
        raise UsageError("--coupon: discount paper pays none")
    if kind in ("fixed", "discount") and bond.period_days:
        raise UsageError("--period-days describes --type bono, udibono, bonde or floater")
    if kind == "discount" and bond.issue:
        findings.general.append(ignored("--issue", "no-accrual"))
    named = replace(quotes, instrument=np.array([name], object))
    return Book(named, findings.general, period_days=bond.period_days)


def _quote(bond: OneBond, count: int, settle: dt.date | None) -> Quotes:
    given = ("maturity", "issue", "coupon", "frequency", "face", "rate", "clean", "dirty")
    return bond.as_defaults(
        Quotes.of(count, date=settle, **{name: getattr(bond, name) for name in given})
    )


def _listed_bonds(terms: InstrumentTerms, bond: OneBond, kind: str, settle: dt.date | None) -> Book:
    if settle is None:
        raise UsageError("--instruments without a table of quotes needs --settle")
    findings = Findings()
    if bond.days is not None:
        findings.general.append(ignored("--days", "listed-terms"))
    quotes = replace(_quote(bond, len(terms.terms), settle), instrument=terms.terms.instrument)
    quotes = terms.add_coupons(terms.date_rows(quotes))
    quotes = _typed(
        replace(quotes, days=days_between(quotes.date, quotes.maturity)), kind, findings
    )
    if not (quotes.days > 0).all():
        raise InputError(
            [
                f"{terms.name}: {name} has matured, or has no maturity"
                for name in quotes.instrument[~(quotes.days > 0)]
            ]
        )
    return Book(quotes, findings.general, period_days=bond.period_days, inputs=(terms.file,))


def _settled(
    quotes: Quotes, settle: dt.date | None, name: str, findings: Findings
) -> tuple[Quotes, Flags]:
    """A settlement date picks its rows from a file of many dates, and moves a file of one."""
    implied = days_between(quotes.date, quotes.maturity)
    for index in np.flatnonzero(np.abs(implied - quotes.days) > 0.5)[:20]:
        terms = {
            "maturity": quotes.maturity[index],
            "implied": implied[index],
            "days": quotes.days[index],
        }
        findings.tell_all(
            "days-mismatch", name=quotes.instrument[index], date=quotes.date[index], **terms
        )
    others = np.zeros(len(quotes), bool) if settle is None else quotes.date != np.datetime64(settle)
    if not others.all():
        return quotes, others
    if len(np.unique(quotes.date)) > 1:
        raise InputError(f"{name}: it holds several dates, and no rows of {settle}")
    findings.tell_all("other-settlement", date=quotes.date[0], settle=settle)
    date, unknown = np.full(len(quotes), np.datetime64(settle)), np.full(len(quotes), np.nan)
    days = quotes.days - days_between(quotes.date, date)
    dirty = np.where(np.isnan(quotes.clean), quotes.dirty, np.nan)
    return replace(quotes, date=date, days=days, dirty=dirty, accrued=unknown), ~others


def _may_be_priced(code: str) -> bool:
    return not code or code in PAPERS


def _refuse_lost_types(quotes: Quotes, table: Table) -> None:
    """A table with no types at all is of ordinary bonds, unless its rows show that it is not."""
    untyped = (quotes.type == "") & ~quotes.payments.astype(bool) & np.isnan(quotes.frequency)
    untyped &= quotes.day_count == ""
    issuers = [issuer_type(issuer) for issuer in table.texts("issuer")]
    bill = ~(quotes.coupon > 0) & (np.fmin(quotes.clean, quotes.dirty) <= PAPERS["BI"].face)
    doubted = untyped & (np.array(issuers, bool) | bill | ("type" in table.cells))
    if rows := np.flatnonzero(doubted).tolist():
        likely = issuers[rows[0]] or ("BI" if bill[rows[0]] else "M")
        raise InputError(
            [f"{table.place(row, 'type')}: {quotes.instrument[row]} has no type" for row in rows],
            f"Fill in the types or, if these are all of one, name it, as in --type {likely}",
        )


def _typed(quotes: Quotes, kind: str, findings: Findings) -> Quotes:
    """Gives a type to rows with none, unless their own terms settle how they pay."""
    untyped = (quotes.type == "") & ~quotes.payments.astype(bool)
    if kind and not untyped.any() and (quotes.type != kind).any():
        findings.general.append(ignored("--type", "typed"))
    if not kind:
        untyped &= np.isnan(quotes.frequency) & (quotes.day_count == "")
    if untyped.any() and not kind:
        kind = "M" if np.isnat(quotes.maturity[untyped]).all() else "FIXED"
        findings.tell_all("assumed-type.bono" if kind == "M" else "assumed-type.fixed")
    return replace(quotes, type=np.where(untyped, kind, quotes.type))
