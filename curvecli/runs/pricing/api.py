"""`curvecli.price`: the command, from Python."""

import datetime as dt
import os
from collections.abc import Iterable, Mapping
from contextlib import nullcontext
from dataclasses import asdict, replace
from functools import cached_property
from typing import TYPE_CHECKING, Any

from curvecli.errors import UsageError
from curvecli.inputs.source import Readable
from curvecli.inputs.units import small_for
from curvecli.methodology.loading import Setting, reading_methodology
from curvecli.methodology.unused import overridden, unused_without_curve
from curvecli.notices import Notice
from curvecli.outputs.tables import data_frame
from curvecli.runs.one_date import blamed_on
from curvecli.runs.options import as_date, rate_doubts, setting_pairs
from curvecli.runs.pricing.book import OneBond, known_type, one_bond, read_book
from curvecli.runs.pricing.valuation import Request, Valuation, value_book
from curvecli.runs.record import notices_record, provenance
from curvecli.runs.saved import open_run

if TYPE_CHECKING:
    import pandas as pd


def run_pricing(
    bonds: "Readable | None",
    bond: OneBond,
    kind: str | None,
    settle: dt.date | None,
    instruments: "Readable | None",
    settings: Iterable[Setting],
    request: Request,
) -> Valuation:
    """Prices a table, or else the one bond. Off a curve, bonds settle on its date by default."""
    settings = list(settings)
    methodology, code = reading_methodology(settings), known_type(kind)
    usual = request.curve.markets.date(0) if request.curve else None
    if bonds is None:
        quoted = {bond.rate, bond.clean, bond.dirty} != {None}
        if request.curve and request.spread_bp is not None and quoted:
            raise UsageError("--spread sets the price off the curve; give it or a quote, not both")
        book = one_bond(bond, code, settle or usual, instruments, methodology)
    elif bond == OneBond(frequency=bond.frequency, day_count=bond.day_count):
        dates = settle, usual
        book = read_book(bonds, instruments, code, dates, methodology, not request.curve, bond)
    else:
        raise UsageError("give a table of bonds or one bond's options, and not both")

    notices = overridden(settings) + unused_without_curve(settings)
    if methodology.input.units != "percent":
        rates = {"--coupon": bond.coupon, "--yield": bond.rate, "--reference": request.reference}
        notices += rate_doubts(rates, small_for(book.quotes.type.tolist()))
    book = replace(book, notices=notices + book.notices)
    with blamed_on(book.name) if book.name else nullcontext():
        return value_book(book, request, methodology)


def pricing_record(
    valuation: Valuation, request: Request, options: Mapping[str, Any], notices: list[Notice]
) -> dict[str, Any]:
    """What `prices.json` says of where the prices came from."""
    book, runs = valuation.book, [request.curve] if request.curve else []
    inputs = [*book.inputs, *(run.file for run in runs)]
    return {
        "settlement": [str(date) for date in book.dates],
        **provenance(inputs, [run.reference for run in runs], options),
        "reading": book.reading and asdict(book.reading),
        **notices_record(notices, book.dates[0] if book.dates else None),
    }


class PriceResult:
    """Priced bonds, in input order."""

    def __init__(self, valuation: Valuation) -> None:
        self._valuation = valuation
        self.warnings: list[Notice] = [n for n in valuation.notices if n.is_warning]
        self.notes: list[Notice] = [n for n in valuation.notices if not n.is_warning]

    @cached_property
    def prices(self) -> "pd.DataFrame":
        """The table that the command prints."""
        return data_frame(self._valuation.prices)

    @cached_property
    def flows(self) -> "pd.DataFrame":
        """The table that `--flows` prints."""
        return data_frame(self._valuation.flows)

    def __repr__(self) -> str:
        return repr(self.prices)


def price(
    bonds: "Readable | None" = None,
    *,
    type: str | None = None,
    settle: dt.date | str | None = None,
    days: int | None = None,
    maturity: dt.date | str | None = None,
    issue: dt.date | str | None = None,
    coupon: float | None = None,
    frequency: int | None = None,
    day_count: str | None = None,
    face: float | None = None,
    period_days: int | None = None,
    yield_: float | None = None,
    clean: float | None = None,
    dirty: float | None = None,
    from_: str | None = None,
    curve: str | os.PathLike[str] | None = None,
    spread: float | None = None,
    udi: float | None = None,
    reference: float | None = None,
    instruments: "Readable | None" = None,
    solver: str | None = None,
    settings: Mapping[str, Any] | None = None,
) -> PriceResult:
    """Prices a table (a path or a DataFrame), or one bond from the other arguments.

    They are the options of `curvecli price`, with `settings` for `--set`.

    >>> round(float(price(type="bono", days=536, coupon=10.25, yield_=10.30).prices.dirty[0]), 6)
    100.210537
    """
    dates = as_date(maturity, "maturity"), as_date(issue, "issue")
    bond = OneBond(
        days, *dates, coupon, frequency, day_count, face, period_days, yield_, clean, dirty
    )
    request = Request(
        from_, reference, None if curve is None else open_run(curve), spread, solver, flows=True
    )
    overrides = [*setting_pairs(settings), *([] if udi is None else [("input.udi", udi)])]
    return PriceResult(
        run_pricing(bonds, bond, type, as_date(settle, "settle"), instruments, overrides, request)
    )
