"""Mexican government paper (Monroy, 2005), as the price vendors value it.

Coupon dates step back from maturity by a fixed number of days, and one that falls on a bank
holiday is paid the business day before. Interest accrues over actual days.
"""

from dataclasses import dataclass

import numpy as np

from curvecli.conventions.arrays import ByDays, Flags, Floats, Ints, add_days, days_between
from curvecli.conventions.calendars import Calendar
from curvecli.instruments.flows import Flows, count_down
from curvecli.instruments.terms import Terms


@dataclass(frozen=True)
class _Periods:
    """The coupon periods still to be paid, in days from settlement."""

    bond: Ints
    start: Floats
    end: Floats
    final: Flags

    @property
    def current(self) -> Flags:
        return self.start <= 0


def _periods(terms: Terms, calendar: Calendar) -> _Periods:
    days = days_between(terms.settle, terms.maturity)
    bond, following = count_down(np.ceil(days / terms.period_days).astype(np.int64))
    settle, dated, period = terms.settle[bond], terms.dated[bond], terms.period_days[bond]

    def paid(due: Floats) -> Floats:
        moved = due.copy()
        dates = calendar.preceding(add_days(settle[dated], due[dated]))
        moved[dated] = days_between(settle[dated], dates)
        return moved

    due = days[bond] - following * period
    start, end = paid(due - period), np.where(following == 0, due, paid(due))
    start = np.fmax(start, np.minimum(days_between(settle, terms.issue[bond]), 0))
    ahead = end > 0
    return _Periods(bond[ahead], start[ahead], end[ahead], following[ahead] == 0)


def _flows(terms: Terms, periods: _Periods, interest: Floats, compounding_days: Floats) -> Flows:
    bond = periods.bond
    elapsed = -periods.start[np.searchsorted(bond, np.arange(len(terms)))]
    return Flows(
        bond=bond,
        days=periods.end,
        amount=terms.face[bond] * (interest + periods.final),
        periods=periods.end / compounding_days[bond],
        period_years=compounding_days / terms.year_days,
        accrued=terms.face * terms.coupon * elapsed / terms.year_days,
    )


def discount_flows(terms: Terms) -> Flows:
    """A Cete or a strip: `face / (1 + y·t/360)`."""
    days = days_between(terms.settle, terms.maturity)
    count = len(terms)
    years = days / terms.year_days
    return Flows(np.arange(count), days, terms.face, np.ones(count), years, np.zeros(count))


def bono_flows(terms: Terms, calendar: Calendar) -> Flows:
    """A Bono M or Udibono: each flow over `(1 + y·182/360)^(t/182)`, in the last period too."""
    periods = _periods(terms, calendar)
    daily = (terms.coupon / terms.year_days)[periods.bond]
    return _flows(terms, periods, daily * (periods.end - periods.start), terms.period_days)


def floater_flows(terms: Terms, calendar: Calendar, log_discount: ByDays | None) -> Flows:
    """A term floater: the current coupon is known and later ones pay the reference rate.

    It is discounted like a Bono, over its own period. Given a curve, later coupons pay its
    forward rates instead.
    """
    periods = _periods(terms, calendar)
    bond = periods.bond
    years = (periods.end - periods.start) / terms.year_days[bond]
    later = terms.reference[bond] * years
    if log_discount is not None:
        later = _forward_growth(periods, log_discount) - 1
    interest = np.where(periods.current, terms.coupon[bond] * years, later)
    return _flows(terms, periods, interest, terms.period_days)


def bonde_flows(terms: Terms, calendar: Calendar, log_discount: ByDays | None) -> Flows:
    """A Bonde D, F or G, which compounds the overnight rate r.

    A period of p days, d of them gone at the coupon rate c, pays
    `(1 + c·d/360)·(1 + r/360)^(p−d) − 1`, and is discounted by `(1 + y/360)^−t`. Given a curve,
    its forward rates take the place of r.
    """
    periods = _periods(terms, calendar)
    bond, year = periods.bond, terms.year_days[periods.bond]
    gone = np.maximum(-periods.start, 0)
    to_come = (1 + terms.reference[bond] / year) ** (periods.end - periods.start - gone)
    if log_discount is not None:
        to_come = _forward_growth(periods, log_discount)
    interest = (1 + terms.coupon[bond] * gone / year) * to_come - 1
    return _flows(terms, periods, interest, np.ones(len(terms)))


def _forward_growth(periods: _Periods, log_discount: ByDays) -> Floats:
    return np.exp(log_discount(np.maximum(periods.start, 0)) - log_discount(periods.end))
