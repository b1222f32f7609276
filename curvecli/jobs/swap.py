"""`swap` and `curvecli.swap`: a swap or an FRA, from its terms to its value."""

import datetime as dt
import math
import re
from dataclasses import dataclass
from functools import cached_property
from typing import TYPE_CHECKING

import numpy as np

from curvecli.calibration.checks.curve import past_quotes_warnings
from curvecli.calibration.sourced_curve import SourcedCurve
from curvecli.conventions.calendars import spot_days
from curvecli.conventions.schedule import Schedule, swap_schedule
from curvecli.conventions.tenors import SWAP_PERIOD_DAYS, SWAP_YEAR_DAYS, tenor_days
from curvecli.errors import InputError, UsageError, require_choice
from curvecli.jobs.load import CurveSource, load_curve
from curvecli.jobs.options import as_date
from curvecli.market_data.rate_units import SMALL_IN_PESOS, rate_size_warnings
from curvecli.messages.message import Message, ignored, warnings_and_notes
from curvecli.messages.text import quoted
from curvecli.methodology.schema import MOST_NODES
from curvecli.reports.table_formats import data_frame
from curvecli.risk.swap_valuation import SwapValuation, value_swap

if TYPE_CHECKING:
    import pandas as pd

_DAYS = re.compile("-?([0-9]{1,6}|[0-9]{1,3},[0-9]{3})")


@dataclass(frozen=True)
class SwapTerms:
    """A swap's terms, as options. Rates are in percent."""

    tenor: str | None = None
    maturity: str | None = None
    days: int | None = None
    start: str | None = None
    rate: float | None = None
    notional: float = 1_000_000
    pay: str = "fixed"
    fixing: float | None = None
    period_days: int = SWAP_PERIOD_DAYS
    fra: bool = False

    def __post_init__(self) -> None:
        require_choice("--pay", self.pay, ("fixed", "floating"))
        if not 0 <= self.notional < math.inf:
            raise UsageError(f"--notional: {self.notional:g} is not a number of 0 or more")
        if self.period_days not in range(1, 3661):
            raise UsageError("--period-days: a period is 1 to 3,660 days")
        if not math.isfinite((self.rate or 0) + (self.fixing or 0)):
            raise UsageError("--rate and --fixing are numbers, in percent")


class SwapResult:
    """A valued swap. Amounts are the holder's, and rates are in percent."""

    def __init__(self, valuation: SwapValuation, messages: list[Message]) -> None:
        self._valuation = valuation
        self.value, self.par_rate, self.dv01 = valuation.value, valuation.par_rate, valuation.dv01
        self.warnings, self.notes = warnings_and_notes(messages)

    @cached_property
    def flows(self) -> "pd.DataFrame":
        """The table that `--flows` prints."""
        return data_frame(self._valuation.periods)

    def __repr__(self) -> str:
        return f"<swap worth {self.value:,.2f}; par {self.par_rate:.6f}%, dv01 {self.dv01:,.2f}>"


def swap(
    curve: CurveSource,
    *,
    tenor: str | int | None = None,
    maturity: dt.date | str | None = None,
    days: int | None = None,
    start: dt.date | str | int | None = None,
    rate: float | None = None,
    notional: float = 1_000_000,
    pay: str = "fixed",
    fixing: float | None = None,
    period_days: int = SWAP_PERIOD_DAYS,
    fra: bool = False,
    curve_date: dt.date | str | None = None,
) -> SwapResult:
    """Values a swap or an FRA off a curve. The arguments are the options of `curvecli swap`.

    With no `rate` the swap is struck at par. `dv01` is the value lost when every quote of the
    curve rises a basis point and it is built again; it is NaN on a vendor's node file.
    """
    length, end, begin = (None if one is None else str(one) for one in (tenor, maturity, start))
    terms = SwapTerms(length, end, days, begin, rate, notional, pay, fixing, period_days, fra)
    return SwapResult(*run_swap(load_curve(curve, curve_date, "curve_date="), terms))


def run_swap(curve: SourcedCurve, terms: SwapTerms) -> tuple[SwapValuation, list[Message]]:
    """Lays out the swap's periods, checks that its fixing suits them, and values it."""
    conventions, messages = curve.methodology.conventions, curve.messages
    if conventions.real:
        raise InputError(f"{curve.location} is a real curve, and a swap pays pesos")
    schedule = _schedule(curve, terms, messages)
    periods = schedule.only(schedule.end > 0)
    current = periods.start[0]
    if current < 0 and terms.fixing is None:
        overnight = conventions.floating == "overnight"
        what = "the overnight rate compounded so far" if overnight else "its floating rate"
        raise InputError(
            f"the swap is running: its current period began {-current:.0f} days ago",
            f"Give {what} in percent, as in --fixing 7.25",
        )
    if terms.fixing is not None and current > _spot(curve) + 4:
        raise UsageError(
            f"--fixing: the first period starts in {current:.0f} days, so its rate is not yet set"
        )
    notional = terms.notional if terms.pay == "fixed" else -terms.notional
    valuation = value_swap(curve, periods, terms.rate, notional, terms.fixing)

    messages += past_quotes_warnings(curve, periods.end[-1], curve.methodology)
    if curve.market is None:
        messages.append(Message("no-quotes", name=curve.location))
    if terms.fixing is not None and conventions.floating == "overnight" and current >= 0:
        messages.append(ignored("--fixing", "not-running"))
    # Beside a curve that is itself near zero, a small rate is no cause for doubt.
    level = max(100 * abs(node.rate) for node in curve.quoted_nodes)
    rates = {"--rate": terms.rate, "--fixing": terms.fixing}
    return valuation, messages + rate_size_warnings(rates, min(SMALL_IN_PESOS, level / 10))


def _spot(curve: SourcedCurve) -> float:
    conventions = curve.methodology.conventions
    return spot_days(curve.date, conventions.settlement_days, conventions.business_days)


def _schedule(curve: SourcedCurve, terms: SwapTerms, messages: list[Message]) -> Schedule:
    if sum(end is not None for end in (terms.tenor, terms.maturity, terms.days)) != 1:
        raise UsageError("give the swap's end with one of --tenor, --maturity and --days")
    date, calendar = curve.date, curve.methodology.conventions.business_days
    start = _spot(curve) if terms.start is None else _days_to(curve, terms.start, "--start")
    if terms.tenor is not None:
        length = _days_in(terms.tenor)
        if not length:
            raise UsageError(
                f"--tenor: {quoted(terms.tenor)} is not a tenor such as 13x1, 5Y or 364"
            )
        end = start + length
    else:
        end = _days_to(curve, terms.maturity or str(terms.days), "--maturity")
    if end <= 0:
        raise InputError("the swap has matured: it ends on or before the curve's date")
    if not -MOST_NODES <= start < end <= MOST_NODES:
        raise InputError(f"the swap must start before it ends, and end within {MOST_NODES:,} days")

    period = end - start if terms.fra else terms.period_days

    def periods(first: float, last: float, days: float) -> Schedule:
        return swap_schedule(date, first, np.array([last], np.float64), days, calendar)

    # A confirmation states the maturity as rolled over a holiday; the periods run from the start.
    whole = periods(start, start + max((end - start) // period, 1) * period, period)
    if np.array_equal(whole.end[-1:], periods(start, end, end - start).end):
        schedule = whole
    else:
        if terms.start is None and terms.tenor is None and terms.fixing is not None:
            start = end - np.ceil(end / period) * period
            messages.append(Message("assumed-start", days=-start))
        else:
            messages.append(Message("odd-period"))
        schedule = periods(start, end, period)
    if not len(schedule.end):
        raise InputError("the swap starts and ends on the same business day")
    return schedule


def _days_in(tenor: str) -> float | None:
    if _DAYS.fullmatch(tenor):
        return int(tenor.replace(",", ""))
    days = tenor_days(tenor, SWAP_YEAR_DAYS)
    return days and round(days)


def _days_to(curve: SourcedCurve, given: str, option: str) -> float:
    """A date, a number of days, or a tenor after spot, as days from the curve's date."""
    if (days := _days_in(given)) is not None:
        return days if _DAYS.fullmatch(given) else _spot(curve) + days
    date, today = as_date(given, option), curve.date
    if date is None or today is None:
        raise InputError(f"{curve.location}: the curve has no date, so {option} must be in days")
    return (date - today).days
