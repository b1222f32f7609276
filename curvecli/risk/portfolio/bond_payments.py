"""What the bonds of an earlier valuation have paid since: coupons, and principal."""

from dataclasses import dataclass, replace

import numpy as np

from curvecli.calibration.implied_terms import has_terms
from curvecli.calibration.quoted_bonds import bond_terms
from curvecli.conventions.arrays import Flags, Floats, Ints
from curvecli.instruments.bond_cashflows import bond_cashflows
from curvecli.instruments.security_types import COMPOUNDED, in_udis
from curvecli.market_data.quotes import Quotes
from curvecli.pricing.duration import yield_risk
from curvecli.pricing.present_value import dirty_price
from curvecli.pricing.projection import at_reference_rates
from curvecli.risk.methods import CASH_FLOWS
from curvecli.risk.portfolio.securities import Securities
from curvecli.risk.portfolio.snapshot import Snapshot

_LEAST_REPAID = 0.005
"""Of face. A smaller gap in the implied face may be only our model's."""
_FACE_DECIMALS = 5
_DURATION_GAP, _ROUNDING = 0.01, 1e-6
_LEAST_ACCRUED = 1e-4
"""Of face. Less than this has too few digits to show what the face is."""
_MARGIN_JUMP = 0.1
"""In percent of the price: what a change in a floater's implied margin may be worth."""


@dataclass(frozen=True)
class BondPayments:
    """An entry for each of the earlier positions."""

    amount: Floats
    """NaN where the bond's cash flows are not known."""
    estimated: Flags
    """Which rest on an assumed index or UDI."""
    partly_repaid: Flags
    """Which include principal that today's figures show to have been repaid."""
    doubted: Flags
    """Which may lack such principal."""


def bond_payments(before: Snapshot, days: int, security: Ints, today: Securities) -> BondPayments:
    """The payments of that many days. `security` gives each position's row in `today`, or −1.

    Paper in UDIs pays at today's UDI, and a floater's index stays at its earlier reference rate.
    """
    count, methodology = len(before.positions), today.methodology
    amount, flags = np.full(count, np.nan), np.zeros((3, count), bool)
    if not (rows := (before.security >= 0) & (before.methods == CASH_FLOWS)).any():
        return BondPayments(amount, *flags)
    held, first, own = np.unique(before.security[rows], return_index=True, return_inverse=True)
    quotes = before.quotes.take(held)
    terms = bond_terms(quotes, methodology)
    flows = bond_cashflows(terms, methodology.conventions.business_days)
    paid = flows.days <= days
    amounts = flows.total(at_reference_rates(flows, terms).amount * paid)

    real = in_udis(quotes.type)
    floating = np.zeros(len(paid)) if flows.floating is None else flows.floating * paid
    # The overnight rate of the earlier day itself is the one that its vector gave.
    unsure = (floating != 0) & (
        (flows.days > 1) | ~np.isin(terms.kind, COMPOUNDED)[flows.instrument]
    )
    unsure |= real[flows.instrument] & (flows.days < days)
    estimated = flows.total(unsure.astype(np.float64)) > 0

    now = security[rows][first]
    earlier_clean = before.prices[held] - np.nan_to_num(flows.accrued)
    repaid = _repaid_shares(quotes, earlier_clean, now, today)
    doubted = (amounts != 0) & np.isnan(repaid)
    amounts += np.nan_to_num(repaid) * terms.face
    # Paper that is still listed when it falls due, or that is worth nothing, has not paid.
    in_default = (now >= 0) & ((quotes.days <= days) | (np.append(today.price, 1)[now] == 0))
    amounts[(amounts != 0) & (in_default | (real & (methodology.input.udi is None)))] = np.nan
    amount[rows] = amounts[own] * before.positions.quantity[rows]
    flags[:, rows] = np.array([estimated, repaid > 0, doubted & ~in_default])[:, own]
    return BondPayments(amount, *flags)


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
    flows = at_reference_rates(bond_cashflows(terms, methodology.conventions.business_days), terms)
    yields, accrues = quotes.rate / 100, flows.accrued > _LEAST_ACCRUED * terms.face
    with np.errstate(all="ignore"):
        gap = yield_risk(flows, yields).modified_duration / today.stand_ins.duration[rows] - 1
        by_price = today.price[rows] / dirty_price(flows, yields)
        by_price[~(np.abs(gap) < _DURATION_GAP)] = np.nan
        # The price has more digits than a few days of interest, so it is preferred if they agree.
        agrees = np.abs(by_price * flows.accrued - quotes.stated_accrued) < _ROUNDING
        shares[known] = np.where(accrues & ~agrees, quotes.stated_accrued / flows.accrued, by_price)
    return np.round(shares, _FACE_DECIMALS)
