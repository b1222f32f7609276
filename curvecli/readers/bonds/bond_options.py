"""A bond's terms as options, which also serve the rows of a table that lack them."""

import datetime as dt
from collections.abc import Sequence
from dataclasses import dataclass, replace
from typing import Any

import numpy as np

from curvecli.conventions.arrays import Flags
from curvecli.conventions.day_counts import DAY_COUNTS
from curvecli.errors import InputError, UsageError
from curvecli.errors.findings import Findings
from curvecli.instruments.security_types import FLOATING, SECURITY_TYPES
from curvecli.market_data.quotes import Quotes
from curvecli.messages.language import Text
from curvecli.messages.message import Message, ignored
from curvecli.messages.text import listed, plain, quoted
from curvecli.readers.tables.columns import DAY_COUNT_WORDS

_FIXED = ("fixed", "flows")
TABLE_DEFAULTS = {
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
            value is not None and name not in TABLE_DEFAULTS for name, value in vars(self).items()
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
                kinds, reason = TABLE_DEFAULTS[name]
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
