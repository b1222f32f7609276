"""What a bond has paid between two dates' vectors: coupons, and principal."""

from dataclasses import dataclass, replace

import numpy as np

from curvecli.conventions.arrays import Flags, Floats, Ints
from curvecli.conventions.currencies import PESOS
from curvecli.instruments.bond_cashflows import bond_cashflows
from curvecli.instruments.security_types import COMPOUNDED
from curvecli.market_data.quotes import Quotes
from curvecli.pricing.duration import yield_risk
from curvecli.pricing.present_value import dirty_price
from curvecli.pricing.projection import at_reference_rates
from curvecli.securities.contracts import bond_terms, has_terms, vendor_cashflows
from curvecli.securities.held import Securities
from curvecli.securities.vendor_agreement import CASH_FLOWS

_LAST_PRICE = 0.9
"""A bond that is listed on its last day above this share of its earlier price is being repaid."""
_LEAST_REPAID = 0.005
"""Of face. A smaller gap in the implied face may be only our model's."""
_FACE_DECIMALS = 5
_DURATION_GAP, _ROUNDING = 0.01, 1e-6
_LEAST_ACCRUED = 1e-4
"""Of face. Less than this has too few digits to show what the face is."""
_MARGIN_JUMP = 0.1
"""In percent of the price: what a change in a floater's implied margin may be worth."""


@dataclass(frozen=True, eq=False, kw_only=True)
class BondPayments:
    """What one title of each bond has paid."""

    amount: Floats
    """In pesos. NaN where the bond is in default, or its exchange rate is not known."""
    estimated: Flags
    """Which rest on an assumed index or exchange rate."""
    partly_repaid: Flags
    """Which include principal that today's figures show to have been repaid."""
    doubted: Flags
    """Which may lack such principal."""


def payments_since(before: Securities, rows: Ints, today: Securities, days: int) -> BondPayments:
    """What those rows of `before`, whose cash flows are known, have paid in the `days` since.

    They pay at today's exchange rate, and a floater's index stays at its earlier reference rate.
    """
    quotes, terms, currency = before.quotes.take(rows), before.terms(rows), before.currency[rows]
    flows = bond_cashflows(terms, today.methodology.conventions.business_days)
    paid = flows.days <= days
    amounts = flows.total(at_reference_rates(flows, terms).amount * paid)
    pesos = np.array([today.exchange_rates.get(one, np.nan) for one in currency])

    floating = np.zeros(len(paid)) if flows.floating is None else flows.floating * paid
    # The overnight rate of the earlier day itself is the one that its vector gave.
    unsure = (floating != 0) & (
        (flows.days > 1) | ~np.isin(terms.kind, COMPOUNDED)[flows.instrument]
    )
    unsure |= (currency != PESOS)[flows.instrument] & (flows.days < days)

    now = today.rows_of(quotes.instrument)
    now[has_been_repaid(before, rows, today, days)] = -1
    earlier_clean = before.price[rows] - np.nan_to_num(flows.accrued * pesos)
    repaid = _repaid_shares(quotes, earlier_clean, now, today)
    doubted = (amounts != 0) & np.isnan(repaid)
    amounts += np.nan_to_num(repaid) * terms.face
    # Paper that is still listed when it falls due, or that is worth nothing, has not paid.
    in_default = (now >= 0) & ((quotes.days <= days) | (np.append(today.price, 1)[now] == 0))
    return BondPayments(
        amount=np.where(amounts == 0, 0, np.where(in_default, np.nan, amounts * pesos)),
        estimated=flows.total(unsure.astype(np.float64)) > 0,
        partly_repaid=repaid > 0,
        doubted=doubted & ~in_default,
    )


def falls_due(before: Securities, rows: Ints, days: int) -> Flags:
    """Which of those rows mature within that many days. A row of −1 does not."""
    left = np.append(before.quotes.days, np.nan)[rows]
    return np.asarray((left > 0) & (left <= days))


def has_been_repaid(before: Securities, rows: Ints, today: Securities, days: int) -> Flags:
    """Which of those rows have matured since. One that the vendor goes on pricing is unpaid."""
    now = today.rows_of(before.quotes.instrument[rows])
    price, left = (np.append(figure, np.nan)[now] for figure in (today.price, today.quotes.days))
    gone = (now < 0) | ((left == 0) & (price > _LAST_PRICE * before.price[rows]))
    return np.asarray(falls_due(before, rows, days) & gone)


def _repaid_shares(before: Quotes, clean: Floats, now: Ints, today: Securities) -> Floats:
    """The share of its face that each bond has repaid ahead of maturity; NaN if it cannot be told.

    A bond that no longer agrees with our model may have a smaller face. Its price must then have
    fallen in step. A floater's implied margin hides a small repayment, and jumps instead.
    """
    shares, listed = np.zeros(len(before)), np.flatnonzero(now >= 0)
    agrees = today.methods[now[listed]] == CASH_FLOWS
    margin_jump = np.abs(today.quotes.margin[now[listed]] - before.margin[listed])
    years = today.quotes.days[now[listed]] / 360
    shares[listed[agrees & (margin_jump * (years - 28 / 360) > _MARGIN_JUMP)]] = np.nan
    if len(changed := listed[~agrees]):
        repaid = 1 - _outstanding_shares(today, now[changed])
        accrued = np.nan_to_num(today.quotes.stated_accrued[now[changed]])
        fall = 1 - (today.price[now[changed]] - accrued) / clean[changed]
        confirmed = (repaid > 0) & (np.abs(fall - repaid) < repaid / 2)
        shares[changed] = np.where(
            np.abs(repaid) < _LEAST_REPAID, 0, np.where(confirmed, repaid, np.nan)
        )
    return shares


def _outstanding_shares(today: Securities, rows: Ints) -> Floats:
    """The vendor's accrued interest over ours or, where none has accrued, its price over ours."""
    methodology, quotes = today.methodology, today.quotes.take(rows)
    quotes, shares = replace(quotes, days=np.nan_to_num(quotes.days)), np.full(len(rows), np.nan)
    terms = bond_terms(quotes, methodology)
    if not (known := has_terms(quotes, terms, methodology) & (quotes.coupon > 0)).any():
        return shares
    quotes, terms, rows = quotes.take(known), terms.take(known), rows[known]
    # The coupon that has just been set shows a floater's margin, which its price no longer does.
    terms = replace(terms, margin=np.nan_to_num(terms.coupon - terms.reference))
    flows = vendor_cashflows(terms, methodology)
    yields, accrues = quotes.rate / 100, flows.accrued > _LEAST_ACCRUED * terms.face
    with np.errstate(all="ignore"):
        gap = yield_risk(flows, yields).modified_duration / today.stand_ins.duration[rows] - 1
        by_price = today.price[rows] / dirty_price(flows, yields)
        by_price[~(np.abs(gap) < _DURATION_GAP)] = np.nan
        # The price has more digits than a few days of interest, so it is preferred if they agree.
        agrees = np.abs(by_price * flows.accrued - quotes.stated_accrued) < _ROUNDING
        shares[known] = np.where(accrues & ~agrees, quotes.stated_accrued / flows.accrued, by_price)
    return np.round(shares, _FACE_DECIMALS)
