"""Swaps in a portfolio, and each part of their P&L, against QuantLib."""

import numpy as np
import pandas as pd
import pytest
import QuantLib as ql

import curvecli
from tests.portfolios import codes, on
from tests.risk.test_two_curves import (
    METHODOLOGIES,
    MEXICO,
    daily,
    overnight_index,
    own_settings,  # noqa: F401
    quantlib_swap,
    term_index,
)

DAYS = [
    day for day in (ql.Date(19, 3, 2026) - back for back in range(200)) if MEXICO.isBusinessDay(day)
]
RATES = np.round(np.random.default_rng(5).uniform(7.33, 7.38, len(DAYS)), 4)
FIXINGS = pd.DataFrame({"date": [day.ISO() for day in DAYS], "FTIIE": RATES - 0.3, "TIIE28": RATES})
# The second of each index pays on the 18th, and the third starts later.
STARTS = {
    "FTIIE": ["2025-12-04", "2026-02-13", "2026-06-04"],
    "TIIE28": ["2025-12-04", "2026-02-18", "2026-06-04"],
}
TERMS = [(65, 7.6, 50, "fixed"), (26, 7.1, -30, "floating"), (13, 8.2, 75, "fixed")]


def book(index):
    rows = [
        (f"S{number}", index, start, f"{periods}x1", rate, 1e8, pay, margin)
        for number, (start, (periods, rate, margin, pay)) in enumerate(
            zip(STARTS[index], TERMS, strict=True)
        )
    ]
    names = ["position", "index", "start", "tenor", "rate", "notional", "pay", "margin"]
    return pd.DataFrame(rows, columns=names)


def oracle(archive, index, day, curves_of):
    """QuantLib's swaps and their signs, on one day with the discount factors by term of another."""
    ql.IndexManager.instance().clearHistories()
    ql.Settings.instance().evaluationDate = today = ql.Date(day, 3, 2026)
    curve = curvecli.load(archive, f"2026-03-{curves_of}", METHODOLOGIES[index])
    curves = daily(curve, today), daily(curve.discounted_on or curve, today)
    known = [
        (one, rate / 100) for one, rate in zip(DAYS, FIXINGS[index], strict=True) if one <= today
    ]
    (overnight_index if index == "FTIIE" else term_index)(curves[0]).addFixings(
        *zip(*known, strict=True)
    )
    return [
        (
            quantlib_swap(
                index, ql.DateParser.parseISO(start), periods, rate / 100, margin / 1e4, *curves
            ),
            1 if pay == "fixed" else -1,
        )
        for start, (periods, rate, margin, pay) in zip(STARTS[index], TERMS, strict=True)
    ]


def values(*arguments):
    return np.array([sign * swap.NPV() for swap, sign in oracle(*arguments)])


@pytest.mark.parametrize("index", METHODOLOGIES)
def test_swaps_with_margins_have_quantlibs_value_and_par_rate(archive, index):
    result = on(archive, 17, book(index), fixings=FIXINGS)
    par_rates = [100 * swap.fairRate() for swap, _ in oracle(archive, index, 17, 17)]
    assert result.positions.value.values == pytest.approx(values(archive, index, 17, 17), abs=0.01)
    assert result.positions.par_rate.values == pytest.approx(par_rates, abs=1e-7)
    assert not result.warnings and result.spread_dv01 == 0


@pytest.mark.parametrize("index", METHODOLOGIES)
def test_each_part_of_a_swaps_pnl_is_quantlibs(archive, index, tmp_path):
    on(archive, 17, book(index), fixings=FIXINGS, output=tmp_path)
    pnl = on(archive, 19, book(index), fixings=FIXINGS, previous=tmp_path).pnl

    def paid(leg):
        return sum(
            one.amount() for one in leg if ql.Date(17, 3, 2026) < one.date() <= ql.Date(19, 3, 2026)
        )

    payments = [
        sign * (paid(swap.leg(1)) - paid(swap.leg(0)))
        for swap, sign in oracle(archive, index, 19, 19)
    ]
    start, rolled, end = (values(archive, index, *days) for days in ((17, 17), (19, 17), (19, 19)))
    assert np.abs(payments).max() > 1000 and np.abs(end - rolled).min() > 1000
    assert pnl.payments.values == pytest.approx(payments, abs=0.01)
    assert pnl.carry.values == pytest.approx(rolled - start + payments, abs=0.01)
    assert pnl.curves.values == pytest.approx(end - rolled, abs=0.01)
    assert pnl.total.values == pytest.approx(end - start + payments, abs=0.01)


def test_a_swap_that_ends_between_two_valuations_is_its_last_payment(archive, tmp_path):
    swap = book("TIIE28").iloc[[1]].assign(tenor="1x1")
    before = on(archive, 17, swap, fixings=FIXINGS, output=tmp_path)
    after = on(archive, 19, swap, fixings=FIXINGS, previous=tmp_path)
    fixing = FIXINGS.set_index("date").TIIE28["2026-02-17"]
    paid = 1e8 * (7.1 - (fixing - 0.30)) * 28 / 36000
    assert (after.value, after.dv01, codes(after.warnings)) == (0, 0, ["matured"])
    assert after.pnl.payments.item() == pytest.approx(paid, abs=0.01)
    assert after.pnl.total.item() == pytest.approx(paid - before.value, abs=0.01)


@pytest.mark.parametrize(
    ("rate", "margin", "warned"), [(76, 0, True), (7.6, 5000, True), (12.5, 0, False)]
)
def test_a_rate_that_no_contract_has_is_warned_of(archive, rate, margin, warned):
    swap = book("FTIIE").iloc[[2]].assign(rate=rate, margin=margin)
    alone = curvecli.swap(archive / "2026-03-18/ftiie", tenor="13x1", rate=rate, margin=margin)
    assert (
        codes(on(archive, 18, swap).warnings) == codes(alone.warnings) == ["far-from-par"] * warned
    )


@pytest.fixture
def dollar_curve(write):
    methodology = write(
        "extends: ftiie\nname: sofr\nconventions: {compounding_days: 364}\n", "sofr.yaml"
    )
    quotes = pd.DataFrame({"tenor": ["13x1", "65x1", "130x1"], "rate": [3.9, 3.7, 3.9]})
    return curvecli.build(quotes, methodology, date="2026-03-18").curve


def test_two_curves_of_one_index_are_a_warning_and_their_order_decides_nothing(
    archive, dollar_curve
):
    swap, day = book("FTIIE").iloc[[2]], archive / "2026-03-18"
    alone = on(archive, 18, swap)
    for curves in ([dollar_curve, day], [day, dollar_curve]):
        both = on(archive, 18, swap, curves=curves)
        assert both.value == alone.value and codes(both.warnings) == ["ambiguous-curve"]
    named = on(archive, 18, swap.assign(curve="sofr"), curves=[day, dollar_curve])
    assert not named.warnings and named.value < alone.value - 2e6


def test_a_lone_curve_on_other_periods_is_not_taken_for_the_index_in_silence(archive, dollar_curve):
    result = on(archive, 18, book("FTIIE").iloc[[2]], curves=dollar_curve)
    assert codes(result.warnings) == ["ambiguous-curve"] and "364" in result.warnings[0].message


def test_the_curve_that_stood_in_for_a_late_one_is_no_cause_for_a_warning(archive):
    single = curvecli.build("sample_data/made-up/days/swaps_20260318.csv", "tiie-28").curve
    result = on(archive, 18, book("TIIE28").iloc[[2]], curves=[single, archive / "2026-03-18"])
    assert result.positions.curve.item() == "tiie-28-ois"
    assert not result.warnings and "chosen-curve" in codes(result.notes)


def test_swaps_with_short_first_periods_are_each_valued_as_swap_values_it(archive):
    dates = [
        ("2026-03-10", "2027-01-05"),
        ("2026-04-01", "2028-06-15"),
        ("2026-03-10", "2027-01-13"),
    ]
    dates += [("2026-03-20", "2027-03-19")]
    held = pd.DataFrame(dates, columns=["start", "maturity"])
    held = held.assign(index="FTIIE", rate=7, notional=1e8, pay="fixed", position=list("abcd"))
    result = on(archive, 18, held, fixings=FIXINGS)
    terms = {"rate": 7, "notional": 1e8, "pay": "fixed", "fixings": FIXINGS}
    curve = archive / "2026-03-18/ftiie"
    each = [curvecli.swap(curve, start=start, maturity=end, **terms).value for start, end in dates]
    assert result.positions.value.values == pytest.approx(each, abs=1e-3)
    (odd,) = (one for one in result.warnings + result.notes if one.code == "odd-period")
    assert "a, b, c" in odd.message and "d" not in odd.values["names"]


def test_a_missing_fixing_is_named_today_and_in_pnl(archive, tmp_path):
    held, gapped = book("FTIIE"), FIXINGS[FIXINGS.date != "2026-03-10"]
    result = on(archive, 18, held, fixings=gapped)
    assert result.positions.value.isna().tolist() == [True, False, False]
    assert "no FTIIE fixing for 2026-03-10" in result.warnings[0].message
    on(archive, 17, held, fixings=FIXINGS, output=tmp_path)
    later = on(archive, 18, held[2:], fixings=gapped, previous=tmp_path)
    assert codes(later.warnings) == ["no-fixing", "no-pnl"] and not later.complete


@pytest.mark.parametrize(("rate", "warned"), [(8.5, False), (9.6, True), (4.5, True)])
def test_a_fixing_over_two_points_from_the_curve_is_warned_of(archive, rate, warned):
    fixings = FIXINGS.assign(FTIIE=FIXINGS.FTIIE.mask(FIXINGS.date == "2026-03-10", rate))
    result = on(archive, 18, book("FTIIE"), fixings=fixings)
    assert ("fixing-far" in codes(result.warnings)) == warned
