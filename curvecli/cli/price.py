"""`curvecli price`."""

from pathlib import Path
from typing import Annotated

from typer import Argument, Context, Option

from curvecli.cli import console, summaries
from curvecli.cli import options as opt
from curvecli.cli.delivery import deliver
from curvecli.cli.invocation import command_options
from curvecli.errors.policy import Policy
from curvecli.jobs.price.api import pricing_result, run_pricing
from curvecli.messages.language import Text
from curvecli.messages.text import listed
from curvecli.reports.phrases import Phrases
from curvecli.reports.table_formats import csv_bytes
from curvecli.risk.bond_valuation import BondValuation, PricingOptions
from curvecli.securities.vendor_agreement import METHODS

EXAMPLE = """\
curvecli price --type bono --days 536 --coupon 10.25 --yield 10.30
curvecli price vector.csv --all --udi 8.794963"""


def command(
    context: Context,
    bonds: Annotated[
        str | None, Argument(metavar="[BONDS]", help="A vendor's vector or a table of bonds.")
    ] = None,
    all: Annotated[
        bool, Option("--all", help="Price every security in the file, and give each one's method.")
    ] = False,
    type: Annotated[
        str | None,
        Option(
            "--type",
            metavar="TYPE",
            help="cete, bono, udibono, bonde, floater, discount, fixed, corporate, corporate-udi,"
            " tiie-floater, ftiie-floater or corporate-floater.",
        ),
    ] = None,
    settle: Annotated[
        str | None, Option("--settle", "--date", metavar="YYYY-MM-DD", help="The settlement date.")
    ] = None,
    days: Annotated[
        int | None, Option(metavar="N", parser=opt.days, help="Days to maturity.")
    ] = None,
    maturity: Annotated[
        str | None, Option(metavar="YYYY-MM-DD", help="The maturity, instead of --days.")
    ] = None,
    issue: Annotated[
        str | None,
        Option(metavar="YYYY-MM-DD", help="The issue date, from which the first coupon accrues."),
    ] = None,
    first_coupon: Annotated[
        str | None,
        Option(
            metavar="YYYY-MM-DD", help="The first coupon's date, if its period is long or short."
        ),
    ] = None,
    last_coupon: Annotated[
        str | None,
        Option(
            metavar="YYYY-MM-DD",
            help="The last coupon before maturity, if the final period is irregular.",
        ),
    ] = None,
    ex_dividend_days: Annotated[
        int | None, Option(metavar="N", help="Calendar days before a coupon when a buyer loses it.")
    ] = None,
    redemption: Annotated[
        float | None,
        Option(
            metavar="PRICE",
            parser=opt.price,
            help="The amount repaid per 100 of face. Default: 100.",
        ),
    ] = None,
    end_of_month: Annotated[
        bool | None,
        Option(
            "--end-of-month/--no-end-of-month",
            help="Whether a maturity at a month's end puts every coupon there. Default: yes.",
        ),
    ] = None,
    margin: Annotated[
        float | None,
        Option(
            metavar="BP", parser=opt.price, help="What a floater's contract pays over its index."
        ),
    ] = None,
    coupon: Annotated[
        float | None,
        Option(
            metavar="RATE",
            parser=opt.rate,
            help="The coupon rate in percent; for a floater, the current one.",
        ),
    ] = None,
    frequency: Annotated[
        int | None, Option(metavar="1|2|4|12", help="A fixed bond's coupons a year. Default: 2.")
    ] = None,
    day_count: Annotated[
        str | None,
        Option(
            metavar="NAME", help="act/act (default), 30/360, 30/360us, 30e/360, act/360, act/365."
        ),
    ] = None,
    face: Annotated[
        float | None,
        Option(
            metavar="AMOUNT",
            parser=opt.amount,
            help="The face value. Default: 10 for a Cete, and otherwise 100.",
        ),
    ] = None,
    period_days: Annotated[
        int | None,
        Option(
            "--period-days",
            "--period",
            metavar="N",
            min=1,
            max=3660,
            help="Days between coupons. Default: 182 for a Bono, and 28 for a floater.",
        ),
    ] = None,
    yield_: Annotated[
        float | None,
        Option("--yield", metavar="RATE", parser=opt.rate, help="The yield in percent."),
    ] = None,
    clean: Annotated[
        float | None,
        Option(
            metavar="PRICE",
            parser=opt.bond_price,
            help="The price without accrued interest; 99-16+ is in 32nds.",
        ),
    ] = None,
    dirty: Annotated[
        float | None,
        Option(metavar="PRICE", parser=opt.bond_price, help="The price with accrued interest."),
    ] = None,
    from_: Annotated[
        str | None,
        Option(
            "--from",
            metavar="yield|price",
            help="Which to start from, if both are given. Default: yield.",
        ),
    ] = None,
    curve: Annotated[
        Path | None, Option(metavar="PATH", help="A run, a history or a vendor's node file.")
    ] = None,
    curve_date: opt.CurveDate = None,
    spread: Annotated[
        float | None,
        Option(
            metavar="BP",
            parser=opt.price,
            help="The spread over the curve, or over a floater's reference rate.",
        ),
    ] = None,
    reference: Annotated[
        float | None,
        Option(
            metavar="RATE",
            parser=opt.rate,
            help="The reference rate for a floater's later coupons.",
        ),
    ] = None,
    udi: opt.Udi = None,
    instruments: opt.Instruments = None,
    flows: Annotated[bool, Option("--flows", help="Print each payment instead.")] = False,
    solver: Annotated[
        str | None, Option(metavar="NAME", help="A textbook solver: newton, secant or bisection.")
    ] = None,
    trace: Annotated[
        bool, Option("--trace", help="Show the solver's iterations on standard error.")
    ] = False,
    settings: opt.Settings = None,
    output: opt.Output = None,
    force: opt.Force = False,
    strict: opt.Strict = False,
    accept: opt.Accept = None,
    reason: opt.Reason = None,
) -> None:
    """Price bonds from yields or off a curve, or find their yields."""
    policy = Policy.of(strict, accept, reason)
    valuation, options = run_pricing(command_options(context), from_command=True)
    _summarise(valuation, options)
    if trace:
        console.say(*csv_bytes(valuation.trace).decode().splitlines(), always=True)
    deliver(context, pricing_result(valuation, options), policy)


def _summarise(valuation: BondValuation, options: PricingOptions) -> None:
    bond_list, t = valuation.bond_list, Phrases(console.language)
    if bond_list.reading:
        settling = Text(" for {dates}", dates=listed(bond_list.dates, 3)) if bond_list.dates else ""
        console.say(
            Text(
                "{count:,} bonds priced{settling}", count=len(bond_list.quotes), settling=settling
            ),
            label="title",
        )
        summaries.show_reading(bond_list.name, bond_list.reading)
        for column in valuation.prices:
            if column.name == "method":
                counts = (
                    f"{(column.values == one).sum():,} {t(f'method.{one}')}" for one in METHODS
                )
                console.say(Text("  methods  {counts}", counts=", ".join(counts)))
        if valuation.largest_gap is not None:
            console.say(
                Text(
                    "  prices   within {largest_gap:.7f} of the file's own",
                    largest_gap=valuation.largest_gap,
                )
            )
    if options.curve:
        summaries.show_curve(options.curve)
