"""The columns of a bond's contract, which a table of quotes or of instruments may have."""

from collections.abc import Callable
from typing import Any

import numpy as np

from curvecli.messages.language import Text
from curvecli.readers.quotes.row_dates import RowDates
from curvecli.readers.tables.columns import Columns

CONTRACT_FIELDS = (
    "maturity", "issue", "frequency", "day_count", "first_coupon", "last_coupon",
    "ex_dividend_days", "redemption", "end_of_month", "period_days", "margin",
)  # fmt: skip
LONGEST_PERIOD = 3660


def contract_columns(columns: Columns, dating: RowDates) -> dict[str, Any]:
    """Those of `CONTRACT_FIELDS` that the table has, as the columns of `Quotes`."""
    readers: dict[str, Callable[[], Any]] = {
        "frequency": columns.frequencies,
        "day_count": columns.day_counts,
        "end_of_month": lambda: columns.switches("end_of_month"),
        "ex_dividend_days": lambda: columns.numbers("ex_dividend_days", "days", whole=True),
        "redemption": lambda: columns.numbers("redemption", Text("a price per 100 of face")),
        "period_days": lambda: columns.numbers("period_days", "days", whole=True),
        "margin": lambda: columns.numbers("margin", Text("a margin in basis points")),
    }
    found: dict[str, Any] = {name: read() for name, read in readers.items() if name in columns}
    if "margin" in found and not columns.in_percent("margin"):
        found["margin"] = found["margin"] / 100
    if (period := found.get("period_days")) is not None:
        odd = np.flatnonzero((period < 0) | (period > LONGEST_PERIOD))
        columns.unreadable(
            odd,
            "period_days",
            Text("a period of 1 to {longest_period:,} days", longest_period=LONGEST_PERIOD),
        )
        # Vendors write 0 for paper that has no coupon.
        found["period_days"] = np.where(period > 0, period, np.nan)
    dates = {name: one for name, one in dating.others.items() if name in CONTRACT_FIELDS}
    return {**found, **dates, "maturity": dating.maturity}
