"""Swaps on F-TIIE and on TIIE 28, against QuantLib."""

import datetime as dt

import numpy as np
import pandas as pd
import pytest
import QuantLib as ql

import curvecli
from tests.samples import SWAPS

MEXICO, ACT_360, PERIOD = ql.Mexico(), ql.Actual360(), ql.Period(4, ql.Weeks)
METHODOLOGIES = {"FTIIE": "ftiie", "TIIE28": "tiie-28-ois"}
# Just after a holiday, in Holy Week, at the year's end, and in an ordinary week.
DATES = [dt.date(2026, 3, 17), dt.date(2026, 4, 6), dt.date(2025, 12, 31), dt.date(2026, 7, 9)]


@pytest.fixture(autouse=True)
def own_settings():
    yield
    ql.IndexManager.instance().clearHistories()
    ql.Settings.instance().resetEvaluationDate()


def set_date(date):
    ql.Settings.instance().evaluationDate = today = ql.Date.from_date(date)
    return today


def overnight_index(curve):
    return ql.OvernightIndex("FTIIE", 0, ql.MXNCurrency(), MEXICO, ACT_360, curve)


def term_index(curve):
    return ql.IborIndex(
        "TIIE", PERIOD, 1, ql.MXNCurrency(), MEXICO, ql.Following, False, ACT_360, curve
    )


def schedule(start, periods):
    end, rule = start + 28 * periods, ql.DateGeneration.Forward
    return ql.Schedule(start, end, PERIOD, MEXICO, ql.Following, ql.Following, rule, False)


def quantlib_swap(index, start, periods, rate, margin, projection, discounting):
    """The swap of the fixed payer, on 100 million."""
    dates, payer = schedule(start, periods), ql.Swap.Payer
    if index == "FTIIE":
        swap = ql.OvernightIndexedSwap(
            payer,
            1e8,
            dates,
            rate,
            ACT_360,
            overnight_index(projection),
            margin,
            2,
            ql.Following,
            MEXICO,
        )
    else:
        swap = ql.VanillaSwap(
            payer, 1e8, dates, rate, ACT_360, dates, term_index(projection), margin, ACT_360
        )
    swap.setPricingEngine(ql.DiscountingSwapEngine(discounting, False))
    return swap


def daily(curve, today, days=4200):
    factors = curve.discount(np.arange(days)).tolist()
    return ql.YieldTermStructureHandle(
        ql.DiscountCurve([today + d for d in range(days)], factors, ACT_360)
    )


def starts(rng, today, lag):
    """Spot, forward and running starts, and those with a period that ends or is paid today."""
    edges = [MEXICO.advance(today, days, ql.Days) for days in (-2, -1, 0, 1, lag)]
    before = [[edge - 28 * int(back) for back in rng.permutation(8) + 1] for edge in edges]
    earlier = [next(filter(MEXICO.isBusinessDay, days)) for days in before]
    drawn = [today + int(days) for days in rng.integers(-300, 400, 12)]
    return [start for start in edges + earlier + drawn if MEXICO.isBusinessDay(start)]


@pytest.mark.parametrize("date", DATES, ids=str)
@pytest.mark.parametrize("index", METHODOLOGIES)
@pytest.mark.parametrize("fixed_today", [False, True])
def test_random_swaps_agree_with_quantlib(date, index, fixed_today):
    rng, today = np.random.default_rng(date.toordinal()), set_date(date)
    curve = curvecli.build(SWAPS, METHODOLOGIES[index], date=date).curve
    curves = daily(curve, today), daily(curve.discounted_on or curve, today)
    days = [
        today - back for back in range(not fixed_today, 400) if MEXICO.isBusinessDay(today - back)
    ]
    rates = np.round(rng.uniform(6.5, 8, len(days)), 4)
    oracle = (overnight_index if index == "FTIIE" else term_index)(curves[0])
    oracle.addFixings(days, (rates / 100).tolist())
    fixings = pd.DataFrame({"date": [day.ISO() for day in days], index: rates})

    seen = set()
    for start in starts(rng, today, 2 if index == "FTIIE" else 1):
        periods, rate, margin = (
            int(rng.integers(12, 130)),
            rng.uniform(6, 9),
            int(rng.integers(-40, 90)),
        )
        expected = quantlib_swap(index, start, periods, rate / 100, margin / 1e4, *curves)
        terms = {"start": start.ISO(), "tenor": f"{periods}x1", "rate": rate, "margin": margin}
        ours = curvecli.swap(curve, notional=1e8, fixings=fixings, **terms)
        assert ours.value == pytest.approx(expected.NPV(), abs=1e-4), terms
        assert ours.par_rate == pytest.approx(100 * expected.fairRate(), abs=1e-10)

        legs = [
            [ql.as_coupon(flow) for flow in leg if flow.date() > today]
            for leg in (expected.leg(0), expected.leg(1))
        ]
        fixed, floating = (sum(one.accruedAmount(today) for one in leg) for leg in legs)
        assert ours.accrued == pytest.approx(floating - fixed, abs=1e-4), terms
        assert ours.flows.payment.dt.date.tolist() == [one.date().to_date() for one in legs[0]]
        for one in map(ql.as_coupon, expected.leg(0)):
            dates = {
                "starts": one.accrualStartDate(),
                "ends": one.accrualEndDate(),
                "is paid": one.date(),
            }
            seen |= {name for name, day in dates.items() if day == today}
    assert seen == {"starts", "ends", "is paid"}


@pytest.mark.parametrize("date", DATES[:2], ids=str)
@pytest.mark.parametrize("index", METHODOLOGIES)
def test_quantlib_prices_each_quote_at_par_on_its_own_spline_through_our_pillars(date, index):
    today, built = set_date(date), curvecli.build(SWAPS, METHODOLOGIES[index], date=date)

    def spline(curve):
        days = [0, *(int(node.days) for node in curve.quoted_nodes)]
        dates, factors = [today + day for day in days], curve.discount(days).tolist()
        return ql.YieldTermStructureHandle(ql.NaturalLogCubicDiscountCurve(dates, factors, ACT_360))

    curves = spline(built.curve), spline(built.curve.discounted_on or built.curve)
    spot = MEXICO.advance(today, 2 if index == "FTIIE" else 1, ql.Days)
    for days, quote, node in zip(
        built.fit.days, built.fit.quote, built.curve.quoted_nodes, strict=True
    ):
        swap = quantlib_swap(index, spot, days // 28, quote / 100, 0, *curves)
        assert 100 * swap.fairRate() == pytest.approx(quote, abs=1e-9)
        assert swap.leg(0)[-1].date() - today == node.days


def test_dv01_moves_the_quotes_of_both_curves_but_not_the_basis():
    quotes = pd.read_csv(SWAPS, names=["instrument", "rate"])
    terms = {"start": "1Y", "tenor": "65x1", "rate": 11, "notional": 1e8}

    def swap(points):
        moved = quotes.assign(rate=quotes.rate + points * ~quotes.instrument.str.contains("SOFR"))
        return curvecli.swap(
            curvecli.build(moved, "tiie-28-valmer", date="2026-03-10").curve, **terms
        )

    assert swap(0).dv01 == pytest.approx((swap(-0.01).value - swap(0.01).value) / 2, abs=1e-4)


@pytest.mark.parametrize(
    ("name", "factors"),
    [
        ("ftiie", [0.994126291480, 0.929924205798, 0.688837906182, 0.448604206429, 0.182313764079]),
        ("tiie-28-ois", [0.993790623242, 0.927310233854, 0.680618171296, 0.438156808394, 0.173769456897]),
    ],
)  # fmt: skip
def test_valmers_quotes_give_quantlibs_discount_factors(public, name, factors):
    curve = curvecli.build(public / "valmer_swaps_20250905.csv", name).curve
    assert curve.discount([28, 364, 1820, 3640, 7280]) == pytest.approx(factors, abs=1e-10)


@pytest.mark.parametrize(
    ("index", "start", "tenor", "rate", "pay", "fixings", "value", "dv01"),
    [
        ("FTIIE", "2025-09-09", "65x1", 7.60, "fixed", [], -978_819.8902, -42_418.0632),
        ("TIIE28", "2026-09-07", "39x1", 7.40, "fixed", [], 320_743.1485, -25_197.9222),
        ("FTIIE", "2025-02-19", "52x1", 8.75, "floating", [7.78, 7.79], 4_717_762.8576, 31_625.8405),
        ("TIIE28", "2023-06-15", "91x1", 8.40, "fixed", [8.05], -3_304_170.4812, -40_611.9495),
    ],
)  # fmt: skip
def test_four_made_up_swaps_on_valmers_quotes_have_quantlibs_values(
    public, index, start, tenor, rate, pay, fixings, value, dv01
):
    curve = curvecli.build(public / "valmer_swaps_20250905.csv", METHODOLOGIES[index]).curve
    table = pd.DataFrame({"date": ["2025-09-03", "2025-09-04"][: len(fixings)], index: fixings})
    terms = {"start": start, "tenor": tenor, "rate": rate, "pay": pay, "notional": 1e8}
    swap = curvecli.swap(curve, fixings=table if fixings else None, **terms)
    assert (swap.value, swap.dv01) == pytest.approx((value, dv01), abs=0.01)


def test_the_vendors_method_is_within_a_twentieth_of_a_basis_point_on_every_day(public):
    ours = curvecli.build(public / "valmer_swaps_20250905.csv", "tiie-28-valmer").curve
    theirs, days = curvecli.load(public / "valmer_tiie28_zero_20250905.csv"), np.arange(1, 10921)
    assert np.abs(ours.zero(days, "continuous") - theirs.zero(days, "continuous")).max() < 0.0005
