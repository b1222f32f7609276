"""`price` and `curvecli.price`: from options to priced bonds."""

import datetime as dt
from collections.abc import Mapping
from contextlib import nullcontext
from dataclasses import asdict, replace
from functools import cached_property
from typing import TYPE_CHECKING, Any

from curvecli.calibration.sourced_curve import SourcedCurve
from curvecli.errors import InputError, UsageError, prefix_errors
from curvecli.jobs.price.one_bond import known_type, one_bond
from curvecli.jobs.steps.load import CurveSource, load_curve
from curvecli.jobs.steps.options import Options, as_date, from_options, python_options, with_udi
from curvecli.market_data.rate_units import decimal_threshold, rate_size_warnings
from curvecli.messages.language import Text
from curvecli.messages.message import Day, Message, warnings_and_notes
from curvecli.methodology.loading import reading_methodology
from curvecli.methodology.unused import overridden, unused_without_curve
from curvecli.readers.bonds.bond_file import read_bonds
from curvecli.readers.bonds.bond_options import BondOptions
from curvecli.readers.files.source import Readable
from curvecli.readers.tables.numbers import thirty_seconds
from curvecli.reports.table_formats import data_frame
from curvecli.risk.bond_valuation import BondValuation, PricingOptions, value_bonds
from curvecli.risk.whole_vector import value_vector
from curvecli.store.result import Result

if TYPE_CHECKING:
    import pandas as pd

_BOND_DATES = ("maturity", "issue", "first_coupon", "last_coupon")


def run_pricing(given: Options, *, from_command: bool) -> tuple[BondValuation, PricingOptions]:
    """Prices what the options of `price` describe. Errors name a flag, or else a keyword."""

    def date_of(name: str) -> dt.date | None:
        return as_date(given[name], "--" + name.replace("_", "-") if from_command else name)

    bond = from_options(
        BondOptions,
        given,
        **{name: date_of(name) for name in _BOND_DATES},
        rate=given["yield_"],
        clean=_as_price(given["clean"], "clean"),
        dirty=_as_price(given["dirty"], "dirty"),
    )
    settle, date_option = date_of("settle"), "--curve-date " if from_command else "curve_date="
    options = from_options(
        PricingOptions,
        given,
        start=given["from_"],
        curve=pricing_curve(given["curve"], given["curve_date"], date_option, settle),
        spread_bp=given["spread"],
    )
    return _price_bonds(given, bond, settle, options), options


def _price_bonds(
    given: Options, bond: BondOptions, settle: dt.date | None, options: PricingOptions
) -> BondValuation:
    """Prices a table, or else the one bond. Off a curve, bonds settle on its date by default."""
    bonds, instruments, everything = given["bonds"], given["instruments"], given["all"]
    settings = with_udi(given["settings"], given["udi"])
    methodology, code = reading_methodology(settings), known_type(given["type"])
    usual = options.curve.date if options.curve else None
    if bonds is None:
        if everything:
            raise UsageError(Text("--all takes every row of a vector, and no file is given"))
        quoted = {bond.rate, bond.clean, bond.dirty} != {None}
        if options.curve and options.spread_bp is not None and quoted:
            raise UsageError(
                Text("--spread sets the price off the curve; give it or a quote, not both")
            )
        bond_list = one_bond(bond, code, settle or usual, instruments, methodology)
    elif not bond.describes_one_bond:
        bond_list = read_bonds(
            bonds,
            methodology,
            settle=settle,
            usual_date=usual,
            instruments=instruments,
            kind=code,
            defaults=bond,
            need_quote=not options.curve,
            everything=everything,
        )
    else:
        raise UsageError(Text("give a table of bonds or one bond's options, and not both"))

    messages = overridden(settings) + unused_without_curve(settings)
    if methodology.input.units != "percent":
        rates = {"--coupon": bond.coupon, "--yield": bond.rate, "--reference": options.reference}
        messages += rate_size_warnings(rates, decimal_threshold(bond_list.quotes.type.tolist()))
    if bond.margin and abs(bond.margin) < 1:
        messages.append(Message("low-rates.margin", margin=bond.margin, bp=100 * bond.margin))
    bond_list = replace(bond_list, messages=messages + bond_list.messages)
    with prefix_errors(bond_list.name) if bond_list.name else nullcontext():
        if bond_list.vendor:
            return value_vector(bond_list, bond_list.vendor, options, methodology)
        return value_bonds(bond_list, options, methodology)


def pricing_curve(
    source: CurveSource | None, date: dt.date | str | None, option: str, settle: Day
) -> SourcedCurve | None:
    """The curve to price off, if any. A history gives the settlement date's by default."""
    if source is None and date is not None:
        raise UsageError(
            Text(
                "{option} chooses a date of the curve, and no curve is given",
                option=option.strip("= "),
            )
        )
    return None if source is None else load_curve(source, date, option, settle)


def pricing_result(valuation: BondValuation, options: PricingOptions) -> Result:
    """The table that was asked for, with where its prices came from."""
    bond_list, curve = valuation.bond_list, options.curve
    if options.flows and not valuation.flows:
        raise InputError(
            Text("{name}: the cash flows of none of these rows are known", name=bond_list.name)
        )
    reading = bond_list.reading and asdict(bond_list.reading)
    return Result(
        name="flows" if options.flows else "prices",
        table=valuation.flows if options.flows else valuation.prices,
        messages=valuation.messages,
        inputs=[*bond_list.inputs, curve.file if curve else None],
        curves=[curve.reference] if curve else [],
        details={"settlement": [str(date) for date in bond_list.dates], "reading": reading},
        date=next(iter(bond_list.dates), None),
    )


class PriceResult:
    """Priced bonds, in input order."""

    def __init__(self, valuation: BondValuation) -> None:
        self._valuation = valuation
        self.warnings, self.notes = warnings_and_notes(valuation.messages)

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
    clean: float | str | None = None,
    dirty: float | str | None = None,
    from_: str | None = None,
    curve: CurveSource | None = None,
    spread: float | None = None,
    udi: float | None = None,
    reference: float | None = None,
    instruments: "Readable | None" = None,
    solver: str | None = None,
    settings: Mapping[str, Any] | None = None,
    curve_date: dt.date | str | None = None,
    all: bool = False,
    margin: float | None = None,
    first_coupon: dt.date | str | None = None,
    last_coupon: dt.date | str | None = None,
    ex_dividend_days: int | None = None,
    redemption: float | None = None,
    end_of_month: bool | None = None,
) -> PriceResult:
    """Prices a table (a path or a DataFrame), or one bond from the other arguments.

    They are the options of `curvecli price`, with `settings` for `--set`.

    >>> round(float(price(type="bono", days=536, coupon=10.25, yield_=10.30).prices.dirty[0]), 6)
    100.210537
    """
    valuation, _ = run_pricing(python_options(locals()) | {"flows": True}, from_command=False)
    return PriceResult(valuation)


def _as_price(given: float | str | None, name: str) -> float | None:
    if not isinstance(given, str):
        return given
    try:
        return thirty_seconds(given) or float(given)
    except ValueError:
        raise UsageError(
            Text("{name}: give a number, or a price in 32nds such as 99-16+", name=name)
        ) from None
