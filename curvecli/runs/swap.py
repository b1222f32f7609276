"""A swap or an FRA, valued off a run folder."""

import datetime as dt
import re
from dataclasses import dataclass, replace

import numpy as np

from curvecli.conventions.arrays import Floats, add_days
from curvecli.conventions.tenors import SWAP_PERIOD_DAYS, SWAP_YEAR_DAYS, tenor_days
from curvecli.curves.discounts import Discounts
from curvecli.errors import InputError, UsageError, quoted
from curvecli.inputs.scale import SMALL_IN_PESOS
from curvecli.instruments.swaps import SwapFlows, spot_days, swap_flows, swap_schedule
from curvecli.methodology.loading import with_settings
from curvecli.methodology.schema import MOST_NODES
from curvecli.notices import Notice, ignored
from curvecli.outputs.tables import Column, Table
from curvecli.runs.checks.curve import pricing_reach_notices
from curvecli.runs.options import as_date, rate_doubts
from curvecli.runs.saved import SavedRun
from curvecli.runs.what_if import build_each, shifted

_DAYS = re.compile("-?([0-9]{1,6}|[0-9]{1,3},[0-9]{3})")


@dataclass(frozen=True)
class Contract:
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


@dataclass(frozen=True)
class SwapValuation:
    """Amounts are the holder's: what it receives less what it pays."""

    date: dt.date | None
    flows: SwapFlows
    fixed_rate: float
    signed_notional: float
    """Positive for the payer of the fixed rate."""
    dv01: float
    notices: list[Notice]

    def table(self) -> Table:
        """One row."""
        value = self.signed_notional * self.flows.value(self.fixed_rate)
        figures = (
            ("value", value, 6),
            ("par_rate", 100 * self.flows.par_rate, 8),
            ("dv01", self.dv01, 6),
        )
        return [Column(name, np.array([figure]), decimals) for name, figure, decimals in figures]

    def flows_table(self) -> Table:
        """A row a period."""
        flows, today = self.flows, np.array([self.date], "datetime64[D]")
        fixed = -self.signed_notional * self.fixed_rate * flows.years
        floating = self.signed_notional * flows.floating_rate * flows.years
        return [
            Column("start", add_days(today, flows.start)),
            Column("end", add_days(today, flows.end)),
            Column("days", flows.end, 0),
            Column("floating_rate", 100 * flows.floating_rate, 8),
            Column("fixed", fixed, 6),
            Column("floating", floating, 6),
            Column("discount", flows.discount, 12),
            Column("present_value", (fixed + floating) * flows.discount, 6),
        ]


def value_swap(run: SavedRun, contract: Contract) -> SwapValuation:
    """With no fixed rate, the swap is struck at par.

    DV01 is the value lost when every quote of the curve rises a basis point and it is built again.
    """
    if contract.pay not in ("fixed", "floating"):
        raise UsageError(f"--pay: {quoted(contract.pay)} is not fixed or floating")
    conventions = run.methodology.conventions
    if conventions.real:
        raise InputError(f"{run.folder} is a real curve, and a swap pays pesos")
    notices = [*run.corrections, *run.built.notes]
    schedule = _schedule(run, contract, notices)
    current = schedule[np.flatnonzero(schedule > 0)[0] - 1] if schedule[0] <= 0 else schedule[0]
    if current < 0 and contract.fixing is None:
        what = (
            "the overnight rate compounded so far"
            if conventions.floating == "overnight"
            else "its floating rate"
        )
        raise InputError(
            f"the swap is running: its current period began {-current:.0f} days ago",
            f"Give {what} in percent, as in --fixing 7.25",
        )
    if contract.fixing is not None and current > _spot(run) + 4:
        raise UsageError(
            f"--fixing: the first period starts in {current:.0f} days, so its rate is not yet set"
        )
    fixing = None if contract.fixing is None else contract.fixing / 100

    def flows_on(discounts: Discounts) -> SwapFlows:
        return swap_flows(
            schedule,
            discounts.log_discount,
            conventions.year_days,
            fixing,
            conventions.floating == "overnight",
        )

    flows = flows_on(run.built.discounts)
    if not np.isfinite(flows.floating_rate).all():
        raise InputError(f"{run.folder}: the curve has no positive discount factor that far")
    fixed_rate = flows.par_rate if contract.rate is None else contract.rate / 100
    notional = contract.notional if contract.pay == "fixed" else -contract.notional
    up, down = (flows_on(_shifted(run, shift)).value(fixed_rate) for shift in (0.01, -0.01))
    notices += pricing_reach_notices(run.built, schedule[-1], run.methodology)
    if fixing is not None and conventions.floating == "overnight" and current >= 0:
        notices.append(ignored("--fixing", "not-running"))
    # Beside a curve that is itself near zero, a small rate is no cause for doubt.
    level = float(np.abs(run.market.quotes.rate).max())
    rates = {"--rate": contract.rate, "--fixing": contract.fixing}
    notices += rate_doubts(rates, min(SMALL_IN_PESOS, level / 10))
    return SwapValuation(
        run.markets.date(0),
        flows,
        fixed_rate,
        notional,
        notional * (down - up) / 2,
        notices,
    )


def _spot(run: SavedRun) -> float:
    conventions = run.methodology.conventions
    return spot_days(run.markets.date(0), conventions.settlement_days, conventions.business_days)


def _schedule(run: SavedRun, contract: Contract, notices: list[Notice]) -> Floats:
    if sum(end is not None for end in (contract.tenor, contract.maturity, contract.days)) != 1:
        raise UsageError("give the swap's end with one of --tenor, --maturity and --days")
    date, calendar = run.markets.date(0), run.methodology.conventions.business_days
    start = _spot(run) if contract.start is None else _days_to(run, contract.start, "--start")
    if contract.tenor is not None:
        length = _days_in(contract.tenor)
        if not length:
            raise UsageError(
                f"--tenor: {quoted(contract.tenor)} is not a tenor such as 13x1, 5Y or 364"
            )
        end = start + length
    else:
        end = _days_to(run, contract.maturity or str(contract.days), "--maturity")
    if end <= 0:
        raise InputError("the swap has matured: it ends on or before the curve's date")
    if not -MOST_NODES <= start < end <= MOST_NODES:
        raise InputError(f"the swap must start before it ends, and end within {MOST_NODES:,} days")

    period = end - start if contract.fra else contract.period_days
    # A confirmation states the maturity as rolled over a holiday; the periods run from the start.
    whole = swap_schedule(
        date, start, start + max((end - start) // period, 1) * period, period, calendar
    )
    if whole[-1] == swap_schedule(date, start, end, end - start, calendar)[-1]:
        schedule = whole
    else:
        if contract.start is None and contract.tenor is None and contract.fixing is not None:
            start = end - np.ceil(end / period) * period
            notices.append(Notice("assumed-start", days=-start))
        else:
            notices.append(Notice("odd-period"))
        schedule = swap_schedule(date, start, end, period, calendar)
    if len(schedule) < 2:
        raise InputError("the swap starts and ends on the same business day")
    return schedule


def _days_in(tenor: str) -> float | None:
    if _DAYS.fullmatch(tenor):
        return int(tenor.replace(",", ""))
    days = tenor_days(tenor, SWAP_YEAR_DAYS)
    return days and round(days)


def _days_to(run: SavedRun, given: str, option: str) -> float:
    """A date, a number of days, or a tenor after spot, as days from the curve's date."""
    if (days := _days_in(given)) is not None:
        return days if _DAYS.fullmatch(given) else _spot(run) + days
    date, today = as_date(given, option), run.markets.date(0)
    if date is None or today is None:
        raise InputError(f"{run.folder}: the curve has no date, so {option} must be in days")
    return (date - today).days


def _shifted(run: SavedRun, points: float) -> Discounts:
    market, methodology = run.market, run.recipe[1]
    market = replace(shifted(market, points), funding=market.funding and market.funding + points)
    # Truncating day 1 would blur a shift this small.
    built = build_each([market], with_settings(methodology, [("first_node.decimals", None)]))[0]
    if built is None:
        raise InputError(f"{run.folder}: its quotes give no curve once they move a basis point")
    return built.discounts
