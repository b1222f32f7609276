"""Odd coupons, ex-dividend days, redemption and margins. The figures are QuantLib's."""

import datetime as dt

import numpy as np
import pytest
import QuantLib as ql

import curvecli

CASES = {
    "short last coupon": (
        "settle=2026-05-12 issue=2024-04-15 last_coupon=2029-04-15 maturity=2029-06-30 coupon=5"
        " day_count=30/360 yield=6",
        {"clean": 97.18457550, "accrued": 0.375},
    ),
    "long first coupon": (
        "settle=2026-04-10 issue=2026-01-20 first_coupon=2026-09-15 maturity=2031-03-15 coupon=6"
        " yield=5.5",
        {"clean": 102.10786872, "accrued": 1.31894067},
    ),
    "ex-dividend": (
        "settle=2026-09-02 maturity=2034-09-07 coupon=4.5 ex_dividend_days=7 yield=4.2",
        {"dirty": 101.96301601, "accrued": -0.06114130},
    ),
    "redemption": (
        "settle=2026-03-10 maturity=2030-05-30 coupon=4.2 frequency=1 redemption=103 yield=5",
        {"clean": 99.44524194},
    ),
    "no month-end rule": (
        "settle=2026-09-10 issue=2026-08-28 maturity=2031-02-28 coupon=6 day_count=30/360"
        " end_of_month=false yield=6",
        {"clean": 99.99725297, "accrued": 0.2},
    ),
    "30/360 US": (
        "settle=2026-03-16 maturity=2031-08-31 coupon=6 day_count=30/360US yield=6",
        {"accrued": 0.26666667},
    ),
    "32nds": ("settle=2026-03-10 maturity=2035-11-15 coupon=4 clean=99-16+", {"yield": 4.06041601}),
}
SINKER = (
    "instrument,date,interest,principal\n"
    "S,2025-07-24,4.875,25\nS,2026-07-24,3.25,25\nS,2027-07-24,1.625,25\n"
)
PLAIN = "type=fixed settle=2026-04-10 maturity=2031-03-15 coupon=6 yield=5.5"


def as_table(terms):
    pairs = dict(term.split("=") for term in terms.split())
    return f"{','.join(pairs)}\n{','.join(pairs.values())}\n".encode()


def as_options(terms):
    options = [f"--{term.replace('_', '-')}" for term in terms.split()]
    return [one.replace("--end-of-month=false", "--no-end-of-month") for one in options]


@pytest.mark.parametrize("case", CASES)
def test_each_term_is_a_column_and_an_option(cli, case):
    terms, expected = f"type=fixed {CASES[case][0]}", CASES[case][1]
    for result in (cli("price", "-", stdin=as_table(terms)), cli("price", *as_options(terms))):
        assert (result.warnings, "unused" in result.err) == ([], False)
        for name, value in expected.items():
            assert result.column(name) == pytest.approx([value], abs=1.1e-8)


@pytest.mark.parametrize("case", list(CASES)[:-1])
def test_each_term_is_a_column_of_an_instruments_file(cli, write, case):
    terms, expected = dict(one.split("=") for one in CASES[case][0].split()), CASES[case][1]
    options = ["--settle", terms.pop("settle"), "--yield", terms.pop("yield"), "--type", "fixed"]
    table = as_table(" ".join(["instrument=A", *map("=".join, terms.items())]))
    result = cli("price", "--instruments", write(table), *options)
    for name, value in expected.items():
        assert result.column(name) == pytest.approx([value], abs=1.1e-8)


def test_python_takes_the_terms_and_a_price_in_32nds():
    bond = {"type": "fixed", "settle": "2026-03-10", "maturity": "2035-11-15", "coupon": 4}
    assert curvecli.price(**bond, clean="99-16+").prices["yield"][0] == 4.06041601
    bond |= {"maturity": "2030-05-30", "coupon": 4.2, "frequency": 1, "redemption": 103}
    assert curvecli.price(**bond, yield_=5).prices.clean[0] == 99.44524194


def test_a_dash_among_decimal_prices_is_a_typo_and_not_32nds(cli):
    table = b"type,days,coupon,clean\nbono,900,8,99.16\nbono,1800,8,99-16\n"
    assert cli("price", "-", stdin=table).refused(3, 'cannot read "99-16"')


def test_interest_and_principal_give_accrued_interest(cli, write):
    result = cli("price", "--instruments", write(SINKER), "--settle", "2025-12-08", "--yield", 7)
    assert (result.rows[0]["clean"], result.rows[0]["accrued"]) == ("49.71451312", "1.21986301")


def test_amounts_alone_leave_accrued_interest_blank(cli, write):
    flows = "instrument,date,amount\nS,2025-07-24,29.875\nS,2026-07-24,28.25\nS,2027-07-24,26.625\n"
    row = cli("price", "--instruments", write(flows), "--settle", "2025-12-08", "--yield", 7).rows[
        0
    ]
    assert (row["clean"], row["accrued"]) == ("", "")
    assert float(row["dirty"]) == pytest.approx(49.71451312 + 1.21986301, abs=2e-8)


@pytest.mark.parametrize("rows", ["NaN,25", "3.25,n/a", ",0", "3.25,"])
def test_a_lost_part_of_a_payment_is_not_taken_for_zero(cli, write, rows):
    flows = write(f"instrument,date,interest,principal\nS,2026-07-24,{rows}\n")
    result = cli("price", "--instruments", flows, "--settle", "2025-12-08", "--yield", 7)
    assert result.refused(3, "row 2", "is missing")


def test_an_amount_that_is_not_its_parts_is_refused(cli, write):
    flows = write("instrument,date,amount,interest,principal\nS,2026-07-24,30,3.25,25\n")
    result = cli("price", "--instruments", flows, "--settle", "2025-12-08", "--yield", 7)
    assert result.refused(3, "row 2", "interest plus the principal")


def test_a_floater_whose_margin_is_its_spread_is_near_par_off_a_curve(cli, tiie_2026):
    table = b"type,days,coupon,margin,spread\nfloater,728,8.8,150,150\n"
    result = cli("price", "-", "--curve", tiie_2026, stdin=table)
    assert result.column("dirty") == pytest.approx([99.999975], abs=1e-6)


@pytest.mark.parametrize("kind", ["floater", "tiie-floater"])
def test_a_floater_that_pays_its_yield_is_at_par_on_a_coupon_date(cli, kind):
    terms = f"type={kind} days=728 coupon=8.5 reference=7 margin=150 yield=8.5"
    assert cli("price", *as_options(terms)).column("dirty") == pytest.approx([100], abs=1e-8)


@pytest.mark.parametrize(
    ("terms", "cause"),
    [
        ("first_coupon=2026-09-15", "no issue date"),
        ("issue=2026-01-20 first_coupon=2032-09-15", "not between its issue and its maturity"),
        ("issue=2026-01-20 first_coupon=2026-09-15 last_coupon=2030-12-01", "whole periods apart"),
        ("last_coupon=2028-01-15", "two periods or more"),
        ("last_coupon=2032-01-15", "after its maturity"),
        ("ex_dividend_days=200", "as long as a coupon period"),
        ("redemption=1.03", "per 100 of face"),
        ("margin=50", "is no floater"),
        ("type=cete coupon=0 redemption=103", "no coupon schedule"),
        ("type=bonde reference=5 ex_dividend_days=2", "overnight rate"),
        ("type=tiie-floater reference=5", "no margin"),
        ("end_of_month=maybe", "true or false"),
    ],
)
def test_terms_that_give_no_contract_are_refused(cli, terms, cause):
    assert cli("price", "-", stdin=as_table(f"{PLAIN} {terms}")).refused(3, cause)


def test_an_option_that_no_bond_takes_is_not_dropped_in_silence(cli):
    assert cli("price", *as_options(f"{PLAIN} margin=50")).refused(2, "--margin")
    assert cli("price", "-", "--margin", 50, stdin=as_table(PLAIN)).warnings == ["ignored-option"]


def test_a_last_coupon_that_is_only_the_latest_one_paid_changes_nothing(cli):
    latest = cli("price", "-", stdin=as_table(f"{PLAIN} last_coupon=2026-03-15"))
    assert latest.rows == cli("price", "-", stdin=as_table(PLAIN)).rows


def test_coupons_stay_on_thursdays_when_a_holiday_moves_the_maturity(cli):
    # Thursday 2028-11-02 is the Day of the Dead.
    bond = "type=bono settle=2026-11-05 maturity=2028-11-01 coupon=8 yield=8"
    dates = [row["date"] for row in cli("price", *as_options(bond), "--flows").rows]
    assert dates == ["2027-05-06", "2027-11-04", "2028-05-04", "2028-11-01"]


DAY_COUNTS = {
    "act/act": ql.ActualActual(ql.ActualActual.ISMA),
    "30/360": ql.Thirty360(ql.Thirty360.BondBasis),
    "30/360 US": ql.Thirty360(ql.Thirty360.USA),
    "30e/360": ql.Thirty360(ql.Thirty360.European),
    "act/360": ql.Actual360(),
    "act/365": ql.Actual365Fixed(),
}


def random_bond(rng):
    """Its terms, and QuantLib's bond of them."""
    frequency, day_count = int(rng.choice([1, 2, 4, 12])), str(rng.choice(list(DAY_COUNTS)))
    months, month_end = 12 // frequency, bool(rng.random() < 0.5)
    anchor = ql.Date(int(rng.integers(1, 28)), int(rng.integers(1, 13)), 2034)
    odd_first, odd_last = rng.random(2) < 0.5
    # QuantLib measures an odd Act/Act coupon at a month's end from dates that drift off it.
    if rng.random() < 0.4 and not (day_count == "act/act" and (odd_first or odd_last)):
        anchor = ql.Date.endOfMonth(anchor)
    calendar, period = ql.NullCalendar(), 28 * months

    def regular(count):
        return calendar.advance(anchor, -count * months, ql.Months, ql.Unadjusted, month_end)

    dates = [regular(count) for count in range(int(rng.integers(5, 12)), -1, -1)]
    if odd_first:
        dates[0] = dates[1] - int(rng.integers(12, 2 * period - 2))
    if odd_last:
        dates.append(anchor + int(rng.integers(12, 2 * period - 2)))
    chosen = int(rng.integers(0, 3))
    ahead = int(rng.integers(1, 9 if rng.random() < 0.4 else dates[chosen + 1] - dates[chosen]))
    settle = dates[chosen + 1] - ahead
    terms = {
        "settle": settle.to_date(),
        "issue": dates[0].to_date(),
        "maturity": dates[-1].to_date(),
        "first_coupon": dates[1].to_date() if odd_first else "",
        "last_coupon": anchor.to_date() if odd_last else "",
        "coupon": round(rng.uniform(1, 12), 3),
        "yield": round(rng.uniform(1, 12), 3),
        "frequency": frequency,
        "day_count": day_count,
        "end_of_month": month_end,
        "ex_dividend_days": int(rng.choice([0, 7])),
        "redemption": int(rng.choice([100, 103])),
    }
    regulars = [not odd_first] + [True] * (len(dates) - 3) + [not odd_last]
    tenor, roll = ql.Period(months, ql.Months), ql.Unadjusted
    schedule = ql.Schedule(dates, calendar, roll, roll, tenor, None, month_end, regulars)
    basis = DAY_COUNTS[day_count]
    ex_coupon = ql.Period(terms["ex_dividend_days"], ql.Days), calendar, roll, False
    contract = [terms["coupon"] / 100], basis, roll, terms["redemption"], dates[0], calendar
    bond = ql.FixedRateBond(0, 100, schedule, *contract, *ex_coupon)
    dirty = bond.dirtyPrice(terms["yield"] / 100, basis, ql.Compounded, frequency, settle)
    return terms, dirty, bond.accruedAmount(settle)


@pytest.mark.parametrize("seed", range(3))
def test_random_combinations_of_terms_match_quantlib(cli, seed):
    rng = np.random.default_rng(seed)
    ql.Settings.instance().evaluationDate = ql.Date.from_date(dt.date(2020, 1, 2))
    terms, dirty, accrued = zip(*(random_bond(rng) for _ in range(400)), strict=True)
    lines = [",".join(terms[0]), *(",".join(map(str, one.values())) for one in terms)]
    result = cli("price", "-", "--type", "fixed", stdin="\n".join(lines).encode())
    gaps = np.abs(result.column("dirty") - dirty) + np.abs(result.column("accrued") - accrued)
    assert [one for one, gap in zip(terms, gaps, strict=True) if not gap < 2e-8] == []
