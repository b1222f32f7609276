"""`swap` and `curvecli.swap`: the checks around a valuation, and its tables."""

import datetime as dt
from dataclasses import dataclass
from functools import cached_property
from typing import TYPE_CHECKING, Any

import numpy as np

from curvecli.calibration.checks.curve import past_quotes_warnings
from curvecli.calibration.format_1_corrections import revision_notes
from curvecli.calibration.sourced_curve import SourcedCurve
from curvecli.conventions.indexes import INDEXES
from curvecli.conventions.tenors import SWAP_PERIOD_DAYS
from curvecli.errors import InputError, UsageError, require_choice
from curvecli.jobs.steps.load import CurveSource, load_curve
from curvecli.jobs.steps.options import Options, from_options, python_options
from curvecli.jobs.swap.terms import SwapTerms, swap_of
from curvecli.market_data.fixings import Fixings
from curvecli.market_data.provenance import InputFile
from curvecli.market_data.rate_units import FAR_FROM_PAR, SMALL_IN_PESOS, rate_size_warnings
from curvecli.market_data.tickers import family
from curvecli.messages.language import Text
from curvecli.messages.message import Message, ignored, warnings_and_notes
from curvecli.messages.text import listed
from curvecli.methodology.curve_kind import SWAP_KINDS
from curvecli.readers.files.source import Readable, open_source
from curvecli.readers.fixings import DATED_BY, read_fixings
from curvecli.reports.table_formats import data_frame
from curvecli.risk.known_interest import KnownInterest, known_interest
from curvecli.risk.swap_valuation import Swap, SwapValuation, value_swap
from curvecli.store.manifest import json_number
from curvecli.store.result import Result
from curvecli.table import Column

if TYPE_CHECKING:
    import pandas as pd

_FIGURES = {"value": 6, "par_rate": 8, "dv01": 6, "accrued": 6}
_TERMS = {
    "index": None,
    "start": None,
    "maturity": None,
    "rate": 8,
    "margin": 4,
    "notional": 2,
    "pay": None,
}
"""The columns of `swap.csv`, each with its decimals."""


@dataclass(frozen=True)
class ValuedSwap:
    """A valuation, with the terms and the fixings that it rests on."""

    curve: SourcedCurve
    valuation: SwapValuation
    contract: dict[str, Any]
    fixings: dict[dt.date, float]
    """The past rates that were used, in percent."""
    inputs: list[InputFile | None]
    messages: list[Message]

    def result(self, flows: bool) -> Result:
        """The periods, or else one row of figures and terms."""
        figures, contract = vars(self.valuation), self.contract
        row = [
            Column(name, np.array([figures[name]]), decimals) for name, decimals in _FIGURES.items()
        ]
        for name, decimals in _TERMS.items():
            row.append(
                Column(name, np.array([contract[name]], float if decimals else object), decimals)
            )
        name, table = ("flows", self.valuation.periods) if flows else ("swap", row)
        details = {
            "contract": contract,
            "fixings": {str(day): rate for day, rate in self.fixings.items()},
        }
        return Result(name, table, self.messages, self.inputs, [self.curve.reference], details)


class SwapResult:
    """A valued swap. Amounts are in pesos, as the holder sees them, and rates are in percent."""

    def __init__(self, valued: ValuedSwap) -> None:
        self._valuation = valuation = valued.valuation
        self.value, self.par_rate, self.dv01 = valuation.value, valuation.par_rate, valuation.dv01
        self.accrued, self.contract = valuation.accrued, valued.contract
        self.warnings, self.notes = warnings_and_notes(valued.messages)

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
    margin: float = 0,
    fixings: "Readable | None" = None,
    fixings_dated: str | None = None,
) -> SwapResult:
    """Values a swap or an FRA off a curve. The arguments are the options of `curvecli swap`.

    With no `rate` the swap is struck at par. `dv01` is the value lost when every quote of the
    curve rises a basis point and it is built again; it is NaN on a vendor's node file.
    """
    return SwapResult(run_swap(python_options(locals()), date_option="curve_date="))


def run_swap(options: Options, *, date_option: str) -> ValuedSwap:
    """Lays out the swap's periods, finds the rates that are already fixed, and values it.

    `date_option` is how an error spells the option that chooses the curve's date.
    """
    as_text = {
        name: str(options[name])
        for name in ("tenor", "maturity", "start")
        if options[name] is not None
    }
    terms = from_options(SwapTerms, options, **as_text)
    curve = load_curve(
        options["curve"], options["curve_date"], date_option, roles=SWAP_KINDS.values()
    )
    fixings, dated_by = options["fixings"], options["fixings_dated"]
    require_choice("--fixings-dated", dated_by, DATED_BY)
    if fixings is not None and terms.fixing is not None:
        raise UsageError(Text("give --fixing or --fixings, and not both"))
    if dated_by and fixings is None:
        raise UsageError(
            Text("--fixings-dated says how the file of --fixings is dated, and none is given")
        )
    if curve.methodology.is_real:
        raise InputError(
            Text("{location} is a real curve, and a swap pays pesos", location=curve.location)
        )
    conventions, messages, inputs = curve.methodology.swap_conventions, curve.messages, [curve.file]
    swap, level = swap_of(terms, curve, messages), curve.rate(SWAP_PERIOD_DAYS)
    if (
        terms.fixing is not None
        and (first := swap.unpaid.start[0]) > conventions.spot(curve.date) + 4
    ):
        cause = Text(
            "the first period starts in {first:.0f} days, so its rate is not yet set", first=first
        )
        raise UsageError(Text("--fixing: {cause}", cause=cause))
    given: Fixings | float | None = terms.fixing
    if fixings is not None:
        source = open_source(fixings)
        given, found = read_fixings(source, curve, dated_by)
        inputs.append(source.as_input("fixings"))
        messages += found

    known = known_interest(curve.date, swap.unpaid, conventions, given)
    valuation = value_swap(curve, swap, known)
    messages += _curve_warnings(curve, swap) + _rate_warnings(curve, terms, swap, known, level)
    is_doubted = any(message.code == "high-rates" for message in messages)
    if abs(valuation.fixed_rate - valuation.par_rate) > FAR_FROM_PAR and not is_doubted:
        messages.append(Message("far-from-par", names=Text("the swap"), limit=FAR_FROM_PAR))
    contract = _contract(curve, swap, valuation)
    return ValuedSwap(curve, valuation, contract, known.fixings, inputs, messages)


def _curve_warnings(curve: SourcedCurve, swap: Swap) -> list[Message]:
    methodology = curve.methodology
    messages = [*curve.unaccepted, *past_quotes_warnings(curve, swap.schedule.end[-1], methodology)]
    of_swaps = methodology.index or INDEXES.keys() & set(map(family, methodology.select.types))
    if methodology.conventions.quote != "par" and not of_swaps:
        messages.append(Message("not-a-swap-curve", name=curve.location, methodology=curve.name))
    if curve.market is None:
        messages.append(Message("no-quotes", name=curve.location))
    return messages + revision_notes(methodology)


def _rate_warnings(
    curve: SourcedCurve, terms: SwapTerms, swap: Swap, known: KnownInterest, level: float
) -> list[Message]:
    # Beside a curve that is itself near zero, a small rate is no cause for doubt.
    small = min(SMALL_IN_PESOS, max(10 * abs(node.rate) for node in curve.quoted_nodes))
    messages = rate_size_warnings({"--rate": terms.rate, "--fixing": terms.fixing}, small)
    if terms.fixing is not None and np.array_equal(known.until, swap.unpaid.start):
        messages.append(ignored("--fixing", "not-running"))
    if 0 < abs(terms.margin) < 1:
        messages.append(Message("low-rates.margin", margin=terms.margin, bp=100 * terms.margin))
    limit = curve.methodology.checks.max_funding_gap_bp
    far = [day for day, rate in known.fixings.items() if limit and 100 * abs(rate - level) > limit]
    if far:
        messages.append(Message("fixing-far", dates=listed(far), limit=limit, level=level))
    return messages


def _contract(curve: SourcedCurve, swap: Swap, valuation: SwapValuation) -> dict[str, Any]:
    """The terms that were valued. On a curve with no date, its dates are days."""
    conventions, days = (
        curve.methodology.conventions,
        (swap.schedule.start[0], swap.schedule.end[-1]),
    )
    start, end = (str(curve.date + dt.timedelta(day)) if curve.date else int(day) for day in days)
    return {
        "index": curve.methodology.swap_conventions.index,
        "start": start,
        "maturity": end,
        "rate": json_number(valuation.fixed_rate),
        "margin": swap.margin_bp,
        "notional": swap.notional,
        "pay": swap.pay,
        "periods": len(swap.schedule.end),
        "day_count": conventions.day_count,
        "fixing_lag_days": conventions.swap.fixing_lag,
        "payment_lag_days": conventions.payment_lag_days,
        "discounted_on": (curve.discounted_on or curve).name,
    }
