"""Each routine that was written for speed equals a plain way of doing the same."""

import datetime as dt
import pickle
import pkgutil
import re
from dataclasses import fields, is_dataclass, replace
from importlib import import_module
from inspect import signature
from unittest import mock

import numpy as np
import pandas as pd
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy.interpolate import CubicSpline

import curvecli
from curvecli.calibration.bootstrap import bootstrap_problem
from curvecli.calibration.fit import variable_projection
from curvecli.conventions.arrays import as_dates
from curvecli.conventions.calendars import Calendar, bank_holidays, following_days
from curvecli.curves.interpolation import SCHEMES, interpolate, natural_cubic_spline
from curvecli.market_data.quotes import Quotes
from curvecli.readers.files.cells import GAPS, is_gap, text
from curvecli.readers.tables import header, layouts, numbers
from curvecli.reports.table_formats import csv_bytes
from curvecli.table import Column
from tests.days import swaps, vector


@pytest.mark.parametrize("count", [2, 3, 4, 15, 300])
@pytest.mark.parametrize("stack", [(), (1,), (7,)])
def test_the_natural_spline_is_scipys(count, stack):
    rng = np.random.default_rng(count)
    days = np.cumsum(rng.integers(1, 900, count)).astype(float)
    values, at = rng.normal(size=(*stack, count)), np.append(days, rng.uniform(*days[[0, -1]], 200))
    expected = CubicSpline(days, values, axis=-1, bc_type="natural")(at)
    found = natural_cubic_spline.bind(days, values)(at)
    assert found == pytest.approx(expected, rel=1e-10, abs=1e-11)
    assert (found[..., :count] == values).all()


@pytest.mark.parametrize("name", SCHEMES)
def test_a_scheme_is_marked_linear_only_if_it_is_a_weighted_sum_of_its_nodes(name):
    days, at = np.array([0.0, 28, 91, 364, 1820]), np.arange(1821.0)
    values = np.array([1, 4, 4.5, 9, 8])
    bind = SCHEMES[name].bind
    weighted = values @ (bind(days, 1 + np.eye(5))(at) - bind(days, np.ones(5))(at))
    assert np.allclose(weighted, bind(days, values)(at)) == SCHEMES[name].is_linear


@pytest.mark.parametrize(
    ("methodology", "settings"),
    [
        ("tiie-28", {}),
        ("ftiie", {"bootstrap.scheme": "pchip"}),
        ("tiie-28-ois", {}),
        ("tiie-28-ois", {"bootstrap.first_knot": "spot"}),
        ("bonos-zero", {"conventions.settlement_days": 2, "select.min_days": 7}),
    ],
)
def test_the_bootstraps_jacobian_is_the_slope_of_its_residuals(methodology, settings):
    file = vector(18) if methodology == "bonos-zero" else swaps(18)
    curve = curvecli.build(file, methodology, settings=settings).curve
    problem = bootstrap_problem(curve.market, curve.methodology, curve.methodology.bootstrap)
    equations = replace(problem.equations, discounting=list(filter(None, [curve.discounted_on])))
    logs = 1.1 * np.array(curve.discounts.log_discounts)
    step = 1e-7 * np.eye(len(logs))
    slopes = (equations.residuals(logs + step) - equations.residuals(logs - step)).T / 2e-7
    assert equations.jacobians(logs, [0])[0] == pytest.approx(slopes, abs=1e-5)


@pytest.mark.parametrize("decimals", range(13))
def test_a_table_has_the_digits_that_python_prints(decimals):
    rng = np.random.default_rng(decimals)
    for days in (
        np.arange(1.0, 10_921),
        np.arange(-1500.0, 1500),
        rng.integers(0, 999, 2000) * 1.0,
    ):
        for low, high in ((1, 9), (5, 15), (-120, 120), (0, 1)):
            # Whole units of the last decimal, so that no rule for ties is involved.
            rates = np.round(rng.uniform(low, high, len(days)), decimals) + 0.0
            rates[rng.integers(0, len(days), 3 * (low < 0))] = np.nan
            rows = (
                f"{day:.0f},{rate:.{decimals}f}\n" for day, rate in zip(days, rates, strict=True)
            )
            expected = "days,rate\n" + "".join(rows).replace("nan", "")
            table = [Column("days", days, 0), Column("rate", rates, decimals)]
            assert csv_bytes(table) == expected.encode()


def test_each_table_gets_its_own_days_and_digits_from_the_template():
    few, other = np.array([9.0, 10, 100]), np.array([9.0, 11, 100])
    for days, rates, expected in (
        (few, [1, 2, 3], b"9,1.0\n10,2.0\n100,3.0\n"),
        (few, [np.nan, -2, 30], b"9,\n10,-2.0\n100,30.0\n"),
        (few, [4, 5, 6], b"9,4.0\n10,5.0\n100,6.0\n"),
        (other, [4, 5, 6], b"9,4.0\n11,5.0\n100,6.0\n"),
        (np.array([9, np.nan, -1]), [4, 5, 6], b"9,4.0\n,5.0\n-1,6.0\n"),
    ):
        table = [Column("days", days, 0), Column("rate", np.array(rates, float), 1)]
        assert csv_bytes(table, header=False) == expected
    assert csv_bytes([Column("days", few, 0)]) == b"days\n9\n10\n100\n"
    assert csv_bytes([Column("days", few[:0], 0), Column("rate", few[:0], 1)]) == b"days,rate\n"


def test_a_table_that_is_written_in_parts_is_whole():
    days = np.arange(1.0, 100_006)
    rows = "".join(f"{day:.0f},{day / 4:.2f}\n" for day in days)
    assert csv_bytes([Column("days", days, 0), Column("rate", days / 4, 2)], False) == rows.encode()


@pytest.mark.parametrize("model", ["nelson-siegel", "svensson", "vasicek"])
@pytest.mark.parametrize("century_price", [95, 20])
def test_a_fit_to_prices_is_the_same_with_every_step_measured(model, century_price):
    years = np.array([1, 2, 3, 5, 7, 10, 20, 100])
    prices = [100, 101, 99, 98, 99, 96, 97, century_price]
    bonds = pd.DataFrame({"days": 364 * years, "coupon": 7, "dirty_price": prices})
    settings = {"fit.model": model, "conventions.bonds": "bono"}

    def fitted():
        return curvecli.build(bonds, "nelson-siegel-prices", settings=settings).curve.rates

    fast = fitted()
    with mock.patch.object(variable_projection, "_is_middling", return_value=False) as asked:
        assert fitted() == fast
    assert asked.called


def test_dates_convert_as_numpy_converts_them():
    dates = [dt.date(1900, 1, 1), None, dt.date(1970, 1, 1), dt.date(2400, 12, 31)]
    assert np.array_equal(as_dates(dates), np.array(dates, "datetime64[D]"), equal_nan=True)


def test_a_remembered_calendar_has_the_holidays_around_any_date():
    closed = [day for year in range(2001, 2101) for day in bank_holidays(year)]
    for year in range(2000, 2102):
        for day in ("01-01", "01-02", "12-30", "12-31"):
            date = np.array([f"{year}-{day}"], "datetime64[D]")
            for count in (-30, 30):
                expected = np.busday_offset(date, count, "preceding", holidays=closed)
                assert Calendar().advance(date, count) == expected


def test_many_days_roll_as_each_does_by_itself():
    rng, closed = np.random.default_rng(1), [*bank_holidays(2025), *bank_holidays(2026)]
    origins = np.datetime64("2025-03-01") + rng.integers(0, 99, 2000)
    days = rng.integers(0, 400, (2, 2000))
    expected = np.busday_offset(origins + days, 0, "following", holidays=closed) - origins
    assert np.array_equal(following_days(origins, days * 1.0, Calendar()), expected.astype(float))


@pytest.mark.parametrize("name", SCHEMES)
def test_terms_in_order_give_what_they_do_in_any_order(name):
    rng, days = np.random.default_rng(2), np.array([1.0, 28, 29, 364, 1820])
    curve = interpolate(name, days, rng.uniform(1, 2, 5).cumsum())
    at = np.sort(np.concatenate([days, days, rng.uniform(0, 2000, 900)]))
    order = rng.permutation(len(at))
    assert np.array_equal(curve(at)[order], curve(at[order]))


def test_every_record_becomes_a_dataclass_of_its_annotations():
    names = (one.name for one in pkgutil.walk_packages(curvecli.__path__, "curvecli."))
    members = {id(one): one for name in names for one in vars(import_module(name)).values()}
    records = [one for one in members.values() if isinstance(one, type) and is_dataclass(one)]
    assert len(records) > 100
    for record in records:
        own = {one.name for one in fields(record)}
        assert set(record.__annotations__) <= own == set(signature(record).parameters), record


def test_quotes_cross_to_another_process_whole_and_with_empty_columns_stored_once():
    quotes = Quotes.of(50_000, days=np.arange(50_000), type="M")
    sent = pickle.dumps(quotes)
    assert len(sent) < 1.1 * quotes.days.nbytes
    assert (
        pickle.loads(sent).take(slice(-9, None)).records() == quotes.take(slice(-9, None)).records()
    )


@given(st.lists(st.from_regex(r"-?[0-9]{0,4}([.,][0-9]{0,5}){0,2} ?", fullmatch=True), min_size=1))
def test_a_column_of_plain_numbers_is_read_as_any_other_is(cells):
    for mark in ".,":
        own = [re.sub("[.,]", mark, cell) for cell in cells] + [f"7{mark}25"]
        fast = numbers.parse_numbers(own)
        with mock.patch.object(numbers, "_plain_decimals", return_value=None):
            slow = numbers.parse_numbers(own)
        assert np.array_equal(fast.values, slow.values, equal_nan=True)
        assert (fast.bad, fast.mark) == (slow.bad, slow.mark)


@given(st.lists(st.from_regex(r"[0-9]{1,16}", fullmatch=True)), st.sampled_from([None, ".", ","]))
def test_a_column_of_plain_digits_is_read_as_any_other_is(cells, usual_mark):
    fast = numbers.parse_numbers(cells, True, usual_mark)
    with mock.patch.object(numbers, "_plain_digits", return_value=None):
        slow = numbers.parse_numbers(cells, True, usual_mark)
    assert np.array_equal(fast.values, slow.values)
    assert (fast.bad, fast.mark, list(fast.percent)) == (slow.bad, slow.mark, list(slow.percent))


def test_a_gap_is_known_however_it_is_padded():
    for written in (*GAPS, "7.25", "10", "1/0/1901", "n/a 1"):
        for cell in (written, written.upper(), f" {written} ", f'="{written}"', f"{written}\u200b"):
            assert is_gap(cell) == (text(cell).lower() in GAPS) == (written in GAPS)


@given(st.lists(st.sampled_from(["", " ", "%", "1", "0.25", "2026-03-10", 7.5, "Fecha", "days"])))
def test_a_row_that_is_passed_over_unread_is_no_header(row):
    for schema in (layouts.QUOTES, layouts.WIDE):
        with mock.patch.object(header, "_could_hold_a_heading", return_value=True):
            slow = header.find_header(row, schema)
        assert header.find_header(row, schema) == slow
