"""The bond that the options of `price` describe."""

import datetime as dt
from collections.abc import Sequence
from dataclasses import dataclass, replace
from typing import Any

import numpy as np

from curvecli.conventions.arrays import Flags, days_between
from curvecli.conventions.day_counts import DAY_COUNTS
from curvecli.errors import InputError, UsageError
from curvecli.errors.findings import Findings
from curvecli.instruments.security_types import FLOATING, SECURITY_TYPES
from curvecli.market_data.quotes import Quotes
from curvecli.market_data.tickers import family
from curvecli.messages.language import Text
from curvecli.messages.message import Message, ignored
from curvecli.messages.text import listed, plain, quoted
from curvecli.methodology.schema import MOST_NODES, Methodology
from curvecli.readers.files.source import Readable, open_source
from curvecli.readers.quotes.instrument_terms import InstrumentTerms, read_instruments
from curvecli.readers.tables.columns import DAY_COUNT_WORDS
from curvecli.risk.valuation import Book

TYPES = Text(
    "cete, bono, udibono, bonde, floater, discount, fixed, corporate, corporate-udi,"
    " tiie-floater, ftiie-floater or corporate-floater"
)
_FIXED = ("fixed", "flows")
_DEFAULTS = {
    "frequency": (_FIXED, "no-fixed"),
    "day_count": (_FIXED, "no-fixed"),
    "end_of_month": (("fixed",), "no-fixed"),
    "margin": (FLOATING, "no-margin"),
    "ex_dividend_days": (("fixed", "bono", "floater"), "no-schedule"),
    "redemption": (("fixed", "bono", *FLOATING), "no-schedule"),
}
"""The options that also serve a table: the kinds that take each, and the warning if none does."""


@dataclass(frozen=True)
class BondOptions:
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
    margin: float | None = None
    """In basis points."""
    first_coupon: dt.date | None = None
    last_coupon: dt.date | None = None
    ex_dividend_days: int | None = None
    redemption: float | None = None
    end_of_month: bool | None = None

    def __post_init__(self) -> None:
        if self.frequency not in (None, 1, 2, 4, 12):
            raise UsageError(Text("--frequency: a bond pays 1, 2, 4 or 12 coupons a year"))
        if self.day_count is not None and plain(self.day_count) not in DAY_COUNT_WORDS:
            raise UsageError(
                Text(
                    "--day-count: {day_count} is not one of {day_counts}",
                    day_count=quoted(self.day_count),
                    day_counts=listed(DAY_COUNTS),
                )
            )
        if self.period_days is not None and not 1 <= self.period_days <= 3660:
            raise UsageError(Text("--period-days: a period is 1 to 3,660 days"))
        if self.coupon is not None and not abs(self.coupon) < 100:
            raise InputError(
                Text("--coupon: {coupon:g} is not a coupon rate in percent", coupon=self.coupon)
            )
        if self.ex_dividend_days is not None and self.ex_dividend_days < 0:
            raise UsageError(Text("--ex-dividend-days: the days cannot be negative"))
        if self.clean is not None and self.dirty is not None:
            raise UsageError(Text("give --clean or --dirty, and not both"))

    @property
    def describes_one_bond(self) -> bool:
        """Whether any option is given that a table of bonds cannot take as a default."""
        return any(
            value is not None and name not in _DEFAULTS for name, value in vars(self).items()
        )

    def columns(self) -> dict[str, Any]:
        """The options that are given, as the columns of `Quotes`."""
        given = {name: value for name, value in vars(self).items() if value is not None}
        if self.day_count:
            given["day_count"] = DAY_COUNT_WORDS[plain(self.day_count)]
        if self.margin:
            given["margin"] = self.margin / 100
        return {name: value for name, value in given.items() if name != "days"}

    def as_defaults(self, quotes: Quotes, names: Sequence[str]) -> tuple[Quotes, list[Message]]:
        """Gives those options to the rows that take and lack them. One that is unused warns."""
        messages = []
        for name, value in self.columns().items():
            if name in names:
                kinds, reason = _DEFAULTS[name]
                own = getattr(quotes, name)
                rows = _of_kinds(quotes, kinds) & (
                    own == "" if name == "day_count" else np.isnan(own)
                )
                quotes = replace(quotes, **{name: np.where(rows, value, own)})
                if not rows.any():
                    messages.append(ignored(f"--{name.replace('_', '-')}", reason))
        return quotes, messages


def _of_kinds(quotes: Quotes, kinds: Sequence[str]) -> Flags:
    codes = [code for code, security in SECURITY_TYPES.items() if security.kind in kinds]
    by_type = np.isin(quotes.type, codes + [""] * ("fixed" in kinds))
    return np.where(quotes.payments.astype(bool), "flows" in kinds, by_type)


def known_type(word: str | None) -> str:
    """The type that `--type` names, or blank."""
    if word is not None and family(word) not in SECURITY_TYPES:
        raise UsageError(
            Text(
                "--type: {word} is not {types}, nor a type code such as LF",
                word=quoted(word),
                types=TYPES,
            )
        )
    return family(word or "")


def one_bond(
    bond: BondOptions,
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
        raise UsageError(
            Text("give a table of bonds, or one bond's --days or --maturity, and not both")
        )
    if bond.maturity and not settle:
        raise UsageError(Text("--maturity needs --settle"))
    days = (bond.maturity - settle).days if bond.maturity and settle else bond.days or 0
    findings = Findings()
    term = np.array([float(min(max(days, -MOST_NODES), 2 * MOST_NODES))])
    quotes = with_types(replace(_quote(bond, 1, settle), days=term), kind, findings)
    name = f"{quotes.type[0] or 'FIXED'}_{bond.maturity or f'{days}d'}"
    if not 0 < days <= MOST_NODES:
        raise InputError(
            Text("{name} has matured", name=name)
            if days <= 0
            else Text("{name} is past the limit of {limit:,} days", name=name, limit=MOST_NODES)
        )
    kind = SECURITY_TYPES[quotes.type[0] or "FIXED"].kind
    if kind != "fixed" and (bond.frequency or bond.day_count):
        raise UsageError(
            Text("--frequency and --day-count describe --type fixed; other types have their own")
        )
    for field, (kinds, _) in _DEFAULTS.items():
        if getattr(bond, field) is not None and kind not in kinds:
            raise UsageError(
                Text(
                    "--{field} does not apply to a bond of this type", field=field.replace("_", "-")
                )
            )
    if kind == "discount" and bond.coupon:
        raise UsageError(Text("--coupon: discount paper pays none"))
    if kind in ("fixed", "discount") and bond.period_days:
        raise UsageError(Text("--period-days describes --type bono, udibono, bonde or floater"))
    if kind == "discount" and bond.issue:
        findings.general.append(ignored("--issue", "no-accrual"))
    named = replace(quotes, instrument=np.array([name], object))
    return Book(named, findings.general)


def _quote(bond: BondOptions, count: int, settle: dt.date | None) -> Quotes:
    return Quotes.of(count, date=settle, **bond.columns())


def _listed_bonds(
    terms: InstrumentTerms, bond: BondOptions, kind: str, settle: dt.date | None
) -> Book:
    if settle is None:
        raise UsageError(Text("--instruments without a table of quotes needs --settle"))
    findings = Findings()
    if bond.days is not None:
        findings.general.append(ignored("--days", "listed-terms"))
    quotes = replace(_quote(bond, len(terms.terms), settle), instrument=terms.terms.instrument)
    quotes = terms.add_coupons(terms.date_rows(quotes))
    quotes = with_types(
        replace(quotes, days=days_between(quotes.date, quotes.maturity)), kind, findings
    )
    if not (quotes.days > 0).all():
        raise InputError(
            [
                Text(
                    "{name}: {instrument} has matured, or has no maturity",
                    name=terms.name,
                    instrument=name,
                )
                for name in quotes.instrument[~(quotes.days > 0)]
            ]
        )
    return Book(quotes, findings.general, inputs=(terms.file,))


def with_types(quotes: Quotes, kind: str, findings: Findings) -> Quotes:
    """Gives a type to rows with none, unless their own terms settle how they pay."""
    untyped = (quotes.type == "") & ~quotes.payments.astype(bool)
    if kind and not untyped.any() and (quotes.type != kind).any():
        findings.general.append(ignored("--type", "typed"))
    if not kind:
        untyped &= np.isnan(quotes.frequency) & (quotes.day_count == "")
    if untyped.any() and not kind:
        kind = "M" if np.isnat(quotes.maturity[untyped]).all() else "FIXED"
        findings.add_general("assumed-type.bono" if kind == "M" else "assumed-type.fixed")
    return replace(quotes, type=np.where(untyped, kind, quotes.type))
