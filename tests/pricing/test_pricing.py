import datetime as dt
import random

import numpy as np
import pandas as pd
import pytest
import QuantLib as ql

import curvecli
from curvecli.instruments.bond_cashflows import bond_cashflows
from curvecli.market_data.quotes import Quotes
from curvecli.methodology.loading import reading_methodology
from curvecli.pricing.duration import yield_risk
from curvecli.pricing.present_value import dirty_price
from curvecli.pricing.projection import at_reference_rates
from curvecli.pricing.yield_to_maturity import solve_yield
from curvecli.securities.contracts import bond_terms


def random_flows(rng, count):
    quotes = Quotes.of(
        count,
        date=np.datetime64("2010-01-01") + rng.integers(0, 6000, count),
        type=rng.choice(["BI", "M", "LF", "IQ", "FIXED"], count).tolist(),
        days=np.exp(rng.uniform(np.log(3), np.log(36500), count)).round(),
        coupon=rng.uniform(0.01, 40, count),
        reference=rng.uniform(-1, 40, count),
        frequency=rng.choice([1, 2, 4, 12], count),
    )
    methodology = reading_methodology([])
    terms = bond_terms(quotes, methodology)
    return at_reference_rates(bond_cashflows(terms, methodology.conventions.business_days), terms)


@pytest.mark.parametrize("seed", range(3))
def test_price_to_yield_to_price_returns_for_every_kind(seed):
    rng = np.random.default_rng(seed)
    flows = random_flows(rng, 1000)
    yields = rng.choice([-0.009, 0, 0.05, 0.6, 4], 1000) * rng.uniform(0, 1, 1000)
    prices = dirty_price(flows, yields)
    # A floater on a negative reference rate has negative coupons, and at a high yield no price.
    priced = prices > 0
    solved = solve_yield(flows, prices)
    assert priced.sum() > 990
    assert dirty_price(flows, solved)[priced] == pytest.approx(prices[priced], rel=1e-10)
    assert np.median(abs(solved - yields)[priced]) < 1e-14


@pytest.mark.parametrize("price", [0.5, 20, 104, 120])
def test_a_yield_is_found_for_any_positive_price(price):
    flows = random_flows(np.random.default_rng(1), 300)
    flows = flows.take(
        np.flatnonzero((flows.total(flows.amount < 0) == 0) & (flows.days[flows.last] > 60))
    )
    prices = np.full(len(flows), price)
    assert dirty_price(flows, solve_yield(flows, prices)) == pytest.approx(prices, rel=1e-9)
    assert np.isnan(solve_yield(flows, 0 * prices)).all()


def test_risk_is_the_slope_and_bend_of_the_price():
    flows, yields, step = random_flows(np.random.default_rng(2), 200), np.full(200, 0.07), 1e-5
    down, price, up = (dirty_price(flows, yields + shift) for shift in (-step, 0, step))
    ours = yield_risk(flows, yields)
    assert ours.dv01 == pytest.approx((down - up) / 2 / step * 1e-4, rel=1e-5)
    assert ours.convexity == pytest.approx(
        (down - 2 * price + up) / step**2 / price, rel=1e-4, abs=1e-4
    )


def quantlib_figures(settle, issue, maturity, coupon, frequency, day_count, rate):
    settle, issue, maturity = (ql.Date.from_date(date) for date in (settle, issue, maturity))
    schedule = ql.Schedule(
        issue, maturity, ql.Period(frequency), ql.NullCalendar(), ql.Unadjusted, ql.Unadjusted,
        ql.DateGeneration.Backward, ql.Date.isEndOfMonth(maturity),
    )  # fmt: skip
    basis = {
        "act/act": ql.ActualActual(ql.ActualActual.ISMA),
        "30/360": ql.Thirty360(ql.Thirty360.BondBasis),
        "30e/360": ql.Thirty360(ql.Thirty360.European),
        "act/360": ql.Actual360(),
        "act/365": ql.Actual365Fixed(),
    }[day_count]
    ql.Settings.instance().evaluationDate = settle
    bond = ql.FixedRateBond(0, 100, schedule, [coupon / 100], basis)
    last_period = settle >= list(schedule)[-2]
    interest = ql.InterestRate(
        rate / 100, basis, ql.Simple if last_period else ql.Compounded, frequency
    )
    return (
        ql.BondFunctions.cleanPrice(bond, interest, settle),
        bond.accruedAmount(settle),
        ql.BondFunctions.duration(bond, interest, ql.Duration.Modified, settle),
        ql.BondFunctions.convexity(bond, interest, settle),
    )


def test_ordinary_bonds_agree_with_quantlib():
    rng, bonds = random.Random(7), []
    for _ in range(600):
        settle = dt.date(2015, 1, 1) + dt.timedelta(rng.randrange(4000))
        maturity = settle + dt.timedelta(rng.choice([rng.randint(5, 400), rng.randint(400, 11000)]))
        if rng.random() < 0.25:
            maturity = (maturity.replace(day=1) + dt.timedelta(62)).replace(day=1) - dt.timedelta(1)
        # QuantLib takes a short first period's full length from its own end, not from maturity.
        short_first = maturity.day < 29 and rng.random() < 0.3
        issue = settle - dt.timedelta(rng.randint(0, 60) if short_first else 800)
        day_count = rng.choice(["act/act", "30/360", "30e/360", "act/360", "act/365"])
        terms = (
            round(rng.uniform(0.5, 15), 3),
            rng.choice([1, 2, 4, 12]),
            day_count,
            round(rng.uniform(-1, 25), 4),
        )
        bonds.append((settle, issue, maturity, *terms))
    columns = ["settle", "issue", "maturity", "coupon", "frequency", "day_count", "yield"]
    ours = curvecli.price(pd.DataFrame(bonds, columns=columns)).prices
    expected = np.array([quantlib_figures(*bond) for bond in bonds])
    assert ours[["clean", "accrued", "modified_duration", "convexity"]].to_numpy() == pytest.approx(
        expected, abs=1e-7
    )
