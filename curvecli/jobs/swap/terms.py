"""A swap's terms as options, and the periods that they describe."""

import math
import re
from dataclasses import dataclass

import numpy as np

from curvecli.calibration.checks.quotes import tenor_warnings
from curvecli.calibration.sourced_curve import SourcedCurve
from curvecli.conventions.schedule import unrolled_ends
from curvecli.conventions.tenors import SWAP_PERIOD_DAYS, SWAP_YEAR_DAYS, tenor_days
from curvecli.errors import InputError, UsageError, require_choice
from curvecli.jobs.steps.options import as_date
from curvecli.messages.language import Text
from curvecli.messages.message import Message
from curvecli.messages.text import quoted
from curvecli.methodology.schema import MOST_NODES
from curvecli.risk.swap_valuation import Swap

_DAYS = re.compile("-?([0-9]{1,6}|[0-9]{1,3},[0-9]{3})")


@dataclass(frozen=True, kw_only=True)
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
    margin: float = 0
    """Over the index, in basis points."""

    def __post_init__(self) -> None:
        require_choice("--pay", self.pay, ("fixed", "floating"))
        if not 0 <= self.notional < math.inf:
            raise UsageError(
                Text(
                    "--notional: {notional:g} is not a number of 0 or more", notional=self.notional
                )
            )
        if self.period_days not in range(1, 3661):
            raise UsageError(Text("--period-days: a period is 1 to 3,660 days"))
        if not math.isfinite((self.rate or 0) + (self.fixing or 0) + self.margin):
            raise UsageError(Text("--rate, --fixing and --margin are numbers"))


def swap_of(terms: SwapTerms, curve: SourcedCurve, messages: list[Message]) -> Swap:
    """The contract that the options describe, under the conventions of the curve's index."""
    conventions, (start, end) = curve.methodology.swap_conventions, _start_and_end(terms, curve)
    period = end - start if terms.fra else terms.period_days
    if terms.start is None and terms.tenor is None and terms.fixing is not None and not terms.fra:
        start = end - np.ceil(end / period) * period
        messages.append(Message("assumed-start", days=abs(start)))
    ends = unrolled_ends(
        curve.date, start, np.array([end], np.float64), period, conventions.calendar
    )
    if (ends[0] - start) % period:
        messages.append(Message("odd-period"))
    for tenor in filter(None, (terms.start, terms.tenor, terms.maturity)):
        messages += tenor_warnings(tenor)
    schedule = conventions.schedule(curve.date, start, ends, period)
    if not len(schedule.end):
        raise InputError(Text("the swap starts and ends on the same business day"))
    if schedule.paid[-1] <= 0:
        raise InputError(
            Text("the swap has matured: its last payment is on or before the curve's date")
        )
    return Swap(schedule, terms.rate, terms.notional, terms.pay, terms.margin)


def _start_and_end(terms: SwapTerms, curve: SourcedCurve) -> tuple[float, float]:
    if sum(end is not None for end in (terms.tenor, terms.maturity, terms.days)) != 1:
        raise UsageError(Text("give the swap's end with one of --tenor, --maturity and --days"))
    start = _spot(curve) if terms.start is None else _days_to(curve, terms.start, "--start")
    if terms.tenor is None:
        end = _days_to(curve, terms.maturity or str(terms.days), "--maturity")
    elif length := _days_in(terms.tenor):
        end = start + length
    else:
        raise UsageError(
            Text(
                "--tenor: {tenor} is not a tenor such as 13x1, 5Y or 364", tenor=quoted(terms.tenor)
            )
        )
    if end <= 0 and terms.start is None:
        raise InputError(Text("the swap has matured: it ends on or before the curve's date"))
    if not -MOST_NODES <= start < end <= MOST_NODES:
        raise InputError(
            Text(
                "the swap must start before it ends, and end within {limit:,} days",
                limit=MOST_NODES,
            )
        )
    return start, end


def _spot(curve: SourcedCurve) -> float:
    return curve.methodology.swap_conventions.spot(curve.date)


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
        raise InputError(
            Text(
                "{location}: the curve has no date, so {option} must be in days",
                location=curve.location,
                option=option,
            )
        )
    return (date - today).days
