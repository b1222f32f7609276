from decimal import ROUND_HALF_UP, Decimal

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from curvecli.conventions.compounding import Compounding
from curvecli.conventions.funding_conversion import equivalent_rate
from curvecli.conventions.rounding import quantize
from curvecli.reports.table_formats import csv_bytes
from curvecli.table import Column


@given(st.lists(st.integers(-(10**12), 10**12), min_size=1), st.integers(0, 7))
def test_printed_numbers_are_decimal_rounding_half_away_from_zero(units, decimals):
    exact = [Decimal(unit).scaleb(-decimals - 1) for unit in units]
    rounded = [value.quantize(Decimal(1).scaleb(-decimals), ROUND_HALF_UP) + 0 for value in exact]
    printed = csv_bytes([Column("x", np.array([float(value) for value in exact]), decimals)])
    assert printed.decode().split() == ["x", *(f"{value:f}" for value in rounded)]


@pytest.mark.parametrize("rate", ["0.077", "0.0651", "0.11", "0.0429"])
def test_truncation_keeps_a_rate_that_is_already_exact(rate):
    same = equivalent_rate(Decimal(rate), 182, Compounding("periodic", 360, 182))
    assert quantize(same, 7, "down") == Decimal(rate)
