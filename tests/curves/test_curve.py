"""The public `Curve`, against closed forms and QuantLib."""

import datetime as dt
import pickle

import numpy as np
import pandas as pd
import pytest
import QuantLib as ql

import curvecli
from tests.samples import TIIE, VECTOR

TODAY = dt.date(2026, 3, 10)
ZEROS = pd.DataFrame({"days": [28, 364, 1820], "yield": [7.0, 7.5, 9.0]})


@pytest.fixture(scope="module")
def curve():
    """Simple Act/360 zero rates, joined by straight lines."""
    return curvecli.build(ZEROS, "cetes", date=TODAY).curve


@pytest.mark.parametrize(
    "term",
    [364, 364.0, "2027-03-09", dt.date(2027, 3, 9), dt.datetime(2027, 3, 9, 15), np.int64(364),
     np.datetime64("2027-03-09"), pd.Timestamp("2027-03-09")],
)  # fmt: skip
def test_one_term_in_any_form_gives_a_float(curve, term):
    assert type(curve.discount(term)) is float
    assert curve.discount(term) == pytest.approx(1 / (1 + 0.075 * 364 / 360), abs=1e-15)


@pytest.mark.parametrize(
    "terms",
    [[28, "2027-03-09"], (28, 364), np.array([28, 364]), pd.Series([28, 364]), range(28, 365, 336),
     pd.to_datetime(["2026-04-07", "2027-03-09"]), pd.Series(["2026-04-07", "2027-03-09"])],
)  # fmt: skip
def test_many_terms_in_any_form_give_an_array(curve, terms):
    assert curve.rate(terms) == pytest.approx([7.0, 7.5], abs=1e-12)


def test_an_array_keeps_its_shape(curve):
    for method in (curve.discount, curve.zero, curve.forward, curve.rate, curve.par):
        assert method(np.full((2, 3), 91)).shape == (2, 3)
        assert method([]).shape == (0,)
    assert curve.discount(0) == 1


@pytest.mark.parametrize(
    ("name", "rule"),
    [
        ("simple", (ql.Simple, ql.Annual)),
        ("continuous", (ql.Continuous, ql.Annual)),
        ("annual", (ql.Compounded, ql.Annual)),
        ("semiannual", (ql.Compounded, ql.Semiannual)),
    ],
)
def test_zero_and_forward_rates_agree_with_quantlib(curve, name, rule):
    days = [0, *ZEROS.days]
    dates = [ql.Date.from_date(TODAY) + int(day) for day in days]
    factors = [1, *(1 / (1 + ZEROS["yield"] / 100 * ZEROS.days / 360))]
    oracle = ql.DiscountCurve(dates, factors, ql.Actual360())
    zero = oracle.zeroRate(dates[3], ql.Actual360(), *rule).rate()
    forward = oracle.forwardRate(dates[1], dates[3], ql.Actual360(), *rule).rate()
    assert curve.zero(1820, compounding=name) == pytest.approx(100 * zero, abs=1e-11)
    assert curve.forward(28, dates[3].ISO(), name) == pytest.approx(100 * forward, abs=1e-11)


def test_a_bond_with_the_par_coupon_is_worth_its_face(curve):
    factors = curve.discount(np.arange(182, 1821, 182))
    coupon = curve.par(1820) * 182 / 360
    assert coupon * factors.sum() + 100 * factors[-1] == pytest.approx(100, abs=1e-11)


@pytest.mark.parametrize(
    ("ask", "cause"),
    [
        (lambda curve: curve.discount("2026-03-09"), "not -1"),
        (lambda curve: curve.discount(20310529), "not 2.03"),
        (lambda curve: curve.discount([28, np.nan]), "not nan"),
        (lambda curve: curve.discount("09/03/2027"), "neither a date"),
        (lambda curve: curve.discount("13x1"), "neither a date"),
        (lambda curve: curve.discount(True), "neither a date"),
        (lambda curve: curve.discount(None), "neither a date"),
        (lambda curve: curve.discount(pd.NaT), "neither a date"),
        (lambda curve: curve.discount(np.timedelta64(5, "D")), "neither a date"),
        (lambda curve: curve.zero(0), "day 0"),
        (lambda curve: curve.zero(28, "monthly"), "not one of simple"),
        (lambda curve: curve.forward(364, 28), "start before it ends"),
        (lambda curve: curve.par(91.25), "whole number"),
    ],
)
def test_a_term_that_has_no_answer_is_refused(curve, ask, cause):
    with pytest.raises(curvecli.CurveError, match=cause):
        ask(curve)


def test_an_undated_curve_takes_only_days():
    with pytest.raises(curvecli.InputError, match="no date"):
        curvecli.build(ZEROS, "cetes").curve.discount("2027-03-09")


def test_a_curve_of_unstated_quotes_has_rates_but_no_discount_factors():
    curve = curvecli.build(TIIE, "nelson-siegel").curve
    assert np.isfinite(curve.rate(364))
    with pytest.raises(curvecli.InputError, match="does not say what its quotes are"):
        curve.discount(364)


@pytest.mark.parametrize("methodology", ["bonos-m", "bonos-zero", "mcculloch"])
def test_a_curve_that_has_been_used_is_pickled_whole(methodology):
    settings = {"select.types": ["M"]}
    curve = curvecli.build(VECTOR, methodology, funding=7, settings=settings).curve
    factor, risk = curve.discount(1000), curvecli.swap(curve, tenor="26x1").dv01
    copy = pickle.loads(pickle.dumps(curve))
    assert copy == curve and hash(copy) == hash(curve)
    assert (copy.discount(1000), curvecli.swap(copy, tenor="26x1").dv01) == (factor, risk)
