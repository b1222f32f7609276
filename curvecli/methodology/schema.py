"""The keys of a methodology. `docs/methodology.md` explains each.

Saved runs and users' files leave out keys that are newer than they are, so a new key's default
must give the numbers that they had without it. A new check is on by default.
"""

import datetime as dt
import re
from collections.abc import Collection
from dataclasses import dataclass, field, replace
from functools import partial
from typing import Annotated, Any, Literal

from pydantic_core import to_jsonable_python

from curvecli.conventions.calendars import Calendar
from curvecli.conventions.compounding import Compounding, ZeroCompounding, zero_compounding
from curvecli.conventions.currencies import PESOS, UDIS
from curvecli.conventions.day_counts import YEAR_DAYS
from curvecli.conventions.indexes import FTIIE, INDEXES, TIIE28
from curvecli.conventions.rounding import Rounding
from curvecli.conventions.tenors import tenor_days
from curvecli.curves.discounts import Variable
from curvecli.curves.interpolation import SCHEMES
from curvecli.curves.models import MODELS, model_for
from curvecli.instruments.swap import SwapConventions
from curvecli.messages.language import Text
from curvecli.methodology.curve_kind import CurveKind
from curvecli.validation import After, Before, Within

MOST_NODES = 100_000
METHODS = ("interpolate", "bootstrap", "fit")

INPUT_FIELDS = (
    "date", "instrument", "type", "issuer", "series", "days", "maturity", "tenor", "years",
    "yield", "previous", "coupon", "price", "clean", "dirty", "accrued", "spread", "reference",
    "spread_bp", "months",
    "issue", "frequency", "day_count", "face", "funding",
    "first_coupon", "last_coupon", "ex_dividend_days", "redemption", "end_of_month", "period_days",
    "margin", "duration", "convexity", "coupon_start", "coupon_end", "days_accrued",
    "coupons_left", "currency",
)  # fmt: skip


def _is_tenor(value: Any) -> bool:
    return tenor_days(str(value)) is not None or str(value).replace(".", "", 1).isdecimal()


def _not_a_flag(value: Any) -> Any:
    if isinstance(value, bool):
        raise ValueError(Text("should be a number"))
    return value


def _one_or_many(value: Any) -> Any:
    if value is None:
        return ()
    return value if isinstance(value, list | tuple) else [value]


def _in_one_order(columns: Any) -> Any:
    """Takes `{yield: Hoy}` or `{Hoy: yield}`, and `{DGS10: 10Y}` or `{10Y: DGS10}`."""
    if not isinstance(columns, dict):
        return columns
    fields, ordered = (*INPUT_FIELDS, "rate"), {}
    for key, value in columns.items():
        if key in fields or value in fields:
            name, heading = (key, value) if key in fields else (value, key)
            ordered["yield" if name == "rate" else name] = heading
        elif _is_tenor(value) or _is_tenor(key):
            heading, tenor = (key, value) if _is_tenor(value) else (value, key)
            ordered[heading] = tenor
        else:
            raise ValueError(
                Text(
                    "neither {key} nor {value} is a tenor such as 10Y, or one of the"
                    " fields {input_fields}",
                    key=key,
                    value=value,
                    input_fields=", ".join(INPUT_FIELDS),
                )
            )
    return ordered


def _one_of(known: Collection[str], name: str) -> str:
    if name not in known:
        raise ValueError(Text("should be one of {known}", known=", ".join(known)))
    return name


def _within_node_limit(days: int) -> int:
    if days > MOST_NODES:
        raise ValueError(Text("is past the limit of {limit:,} nodes a curve", limit=MOST_NODES))
    return days


Whole = Annotated[int, Before(_not_a_flag)]
Number = Annotated[float, Before(_not_a_flag)]
Days = Annotated[Whole, Within(ge=1), After(_within_node_limit)]
Lag = Annotated[Whole, Within(ge=0, le=30)]
Decimals = Annotated[Whole, Within(ge=0, le=12)]
Years = Annotated[Number, Within(ge=0.001, le=1000)]
Limit = Annotated[Number, Within(ge=0)] | None
Names = Annotated[tuple[str, ...], Before(_one_or_many)]
Units = Literal["percent", "decimal"] | None
Scheme = Annotated[str, After(partial(_one_of, SCHEMES))]


@dataclass(frozen=True)
class Select:
    """Which rows of a file are quotes of this curve."""

    types: Names = ()
    exclude: Names = ()
    where: dict[str, Names] = field(default_factory=dict)
    min_days: Annotated[Whole, Within(ge=0)] | None = None
    max_days: Annotated[Whole, Within(ge=1)] | None = None
    short_end: Names = ()


@dataclass(frozen=True)
class Conventions:
    """What the quotes mean."""

    quote: Literal["yield", "par", "simple-zero", "continuous-zero"] | None = None
    compounding_days: Annotated[Whole, Within(ge=1, le=3660)] = 182
    day_count: Literal["act/360", "act/365"] = "act/360"
    settlement_days: Lag = 0
    price: Literal["clean", "dirty"] | None = None
    calendar: Literal["mexico", "weekends", "none"] = "mexico"
    holidays: Annotated[tuple[dt.date, ...], Before(_one_or_many)] = ()
    floating: Literal["term", "overnight"] = "term"
    payment_lag_days: Lag = 0
    fixing_lag_days: Lag | None = None
    swap_dates: Literal["market", "format-1"] = "market"
    real: bool = False
    bonds: Literal["bono", "fixed"] = "bono"
    frequency: Literal[1, 2, 4, 12] | None = None

    @property
    def year_days(self) -> int:
        """The days in the day count's year."""
        return YEAR_DAYS[self.day_count]

    @property
    def business_days(self) -> Calendar:
        """The calendar, with the extra holidays."""
        return Calendar(self.calendar, self.holidays)

    @property
    def swap(self) -> SwapConventions:
        """Those of swaps. A term rate is by default fixed on the day of a spot trade."""
        overnight, lag = self.floating == "overnight", self.fixing_lag_days
        fixing_lag = 0 if overnight else self.settlement_days if lag is None else lag
        lags = self.settlement_days, fixing_lag, self.payment_lag_days
        index = (FTIIE if overnight else TIIE28).name
        return SwapConventions(index, overnight, *lags, self.year_days, self.business_days)

    @property
    def quoted_as(self) -> Compounding:
        """How the quotes compound. Quotes of no stated kind are left as they are, like simple."""
        if self.quote in ("yield", "par"):
            return Compounding("periodic", self.year_days, self.compounding_days)
        if self.quote == "continuous-zero":
            return Compounding("continuous", self.year_days)
        return Compounding("simple", self.year_days)


@dataclass(frozen=True)
class FirstNode:
    """Day 1, where no bond has that term."""

    rule: Literal["funding", "flat", "none"] = "flat"
    required: bool = True
    term_days: Annotated[Whole, Within(ge=1, le=366)] = 1
    decimals: Decimals | None = None
    rounding: Rounding = "nearest"


@dataclass(frozen=True)
class LastNode:
    """The far end, where no bond reaches it."""

    rule: Literal["last-difference", "flat", "flat-forward", "none"] = "none"
    days: Days | None = None
    compounding: ZeroCompounding | None = None

    def check(self) -> None:
        """The rule must have its day."""
        if self.rule == "last-difference" and self.days is None:
            raise ValueError(Text("the rule last-difference needs last_node.days"))


@dataclass(frozen=True)
class Interpolate:
    """Join the quoted rates."""

    scheme: Scheme = "linear"


@dataclass(frozen=True)
class Bootstrap:
    """Solve for the zero curve that reprices the quotes."""

    scheme: Scheme = "linear"
    variable: Variable = "simple-zero"
    first_knot: Literal["date", "spot"] = "date"

    def check(self) -> None:
        """The scheme must suit what it joins."""
        if SCHEMES[self.scheme].needs_positive and self.variable == "log-discount":
            raise ValueError(
                Text(
                    "{scheme} joins positive rates, and log-discount is not one", scheme=self.scheme
                )
            )
        if self.first_knot == "spot" and self.variable != "log-discount":
            raise ValueError(Text("first_knot: spot needs the variable log-discount"))


@dataclass(frozen=True)
class Basis:
    """Add to each quote the basis that other rows of the file give for its tenor."""

    types: Annotated[Names, Within(min_length=1)] = ("XCCY",)


@dataclass(frozen=True)
class Fit:
    """Fit a model to the quoted rates, or to prices."""

    model: Annotated[str, After(partial(_one_of, MODELS))] = "nelson-siegel"
    to: Literal["yields", "prices"] = "yields"
    weights: Literal["none", "inverse-duration", "duration-share"] = "none"
    tau: Years | tuple[Years, Years] | None = None
    bounds: dict[str, tuple[Number | None, Number | None]] = field(default_factory=dict)
    tau_ratio: Annotated[Number, Within(ge=1.01, le=100)] = 1.5
    knots: Annotated[Whole, Within(ge=0, le=40)] | None = None
    loss: Literal["squared", "robust"] = "squared"
    robust_scale_bp: Annotated[Number, Within(ge=0.01)] = 10.0
    stable: bool = False
    stable_tolerance: Annotated[Number, Within(ge=0, le=10)] = 0.05

    @property
    def fixed_taus(self) -> tuple[float, ...]:
        """τ₁, and perhaps τ₂, where they are fixed."""
        return self.tau if isinstance(self.tau, tuple) else (self.tau,) if self.tau else ()

    def check(self) -> None:
        """The fixed τs and the bounds must suit the model."""
        model = model_for(self.model, 0, self.knots)
        taus = [name for name in model.shapes if name.startswith("tau")]
        if len(self.fixed_taus) > len(taus):
            raise ValueError(
                Text(
                    "{model} has {count} τ for fit.tau to fix; a range goes in fit.bounds",
                    model=self.model,
                    count=len(taus),
                )
            )
        names = [*model.bounded, "tau"] if taus else model.bounded
        for name, (low, high) in self.bounds.items():
            if name not in names:
                raise ValueError(
                    Text(
                        "{model} has no {name} to bound; it has {names}",
                        model=self.model,
                        name=name,
                        names=", ".join(names),
                    )
                )
            positive = name in model.shapes or name in (*model.squared, "tau")
            too_low = high is not None and high <= (0 if positive else -1000)
            if (low or 0) >= 1000 or (too_low and not (high == 0 and name in model.squared)):
                raise ValueError(
                    Text("{name} cannot lie within {value}", name=name, value=[low, high])
                )
            fixed = [
                tau for own, tau in zip(taus, self.fixed_taus, strict=False) if name in (own, "tau")
            ]
            if any(not (low or 0) <= tau <= (high or tau) for tau in fixed):
                raise ValueError(Text("fit.tau lies outside the bounds of {name}", name=name))
            if low is not None and high is not None and low > high:
                raise ValueError(
                    Text("the bounds of {name} should be [lowest, highest]", name=name)
                )


@dataclass(frozen=True)
class Grid:
    """The terms to write: a range or, in its place, a list."""

    first: Days = 1
    last: Days | Literal["last-quote"] = "last-quote"
    step: Days = 1
    days: Annotated[tuple[Days, ...], Within(max_length=MOST_NODES)] | None = None

    def check(self) -> None:
        """The range must rise."""
        if isinstance(self.last, int) and self.last < self.first:
            raise ValueError(Text("grid.last comes before grid.first"))


@dataclass(frozen=True)
class Output:
    """How the numbers are written."""

    decimals: Decimals = 6
    discount_decimals: Annotated[Whole, Within(ge=0, le=14)] = 12
    compounding: ZeroCompounding = "simple"
    key_days: tuple[Days, ...] = (1, 28, 91, 182, 364, 728, 1092, 1820, 2548, 3640, 7280, 10920)
    bom: bool = False


@dataclass(frozen=True)
class Checks:
    """The thresholds of the checks; null turns one off."""

    max_isolation_points: Limit = 20.0
    max_neighbour_gap_bp: Limit = 50.0
    max_end_gap_bp: Limit = 150.0
    max_days_mismatch: Limit = 0.0
    max_last_step_bp: Limit = 4.0
    max_last_slope_bp: Limit = 40.0
    near_maturity_days: Limit = 45.0
    max_maturity_cliff_bp: Limit = 100.0
    max_funding_gap_bp: Limit = 200.0
    max_move_bp: Limit = 50.0
    max_lone_move_share: Limit = 0.5
    max_price_mismatch_bp: Limit = 0.5
    max_missing: Limit = 0.0
    min_changed: Limit = 1.0
    min_days_advanced: Limit = 1.0
    min_forward_bp: Number | None = 0.0
    max_forward_spike_bp: Limit = 1000.0
    max_extrapolation: Limit = 0.25
    max_curve_age_days: Annotated[Whole, Within(ge=0, le=10_000)] | None = 2
    min_coverage: Limit = 0.25
    max_fit_error_bp: Limit = 150.0
    max_fit_error_price: Limit = 5.0
    warn_on_bounds: Literal["own", "all", "none"] = "own"
    flat_bp: Annotated[Number, Within(ge=0)] = 25.0
    standout_bp: Annotated[Number, Within(ge=0)] = 10.0


@dataclass(frozen=True)
class Input:
    """Settles what a file leaves ambiguous."""

    columns: Annotated[dict[str, str], Before(_in_one_order)] = field(default_factory=dict)
    units: Units = None
    coupon_units: Units = None
    spread_units: Units = None
    date_order: Literal["dmy", "mdy"] | None = None
    funding_date_order: Literal["dmy", "mdy"] | None = None
    term_unit: Literal["days", "months", "years"] | None = None
    year_days: Annotated[Number, Within(ge=360, le=366)] = 365.0
    sheet: str | None = None
    funding_sheet: str | None = None
    encoding: str | None = None
    udi: Annotated[Number, Within(gt=0)] | None = None
    swap_quotes: Literal["mid", "bid", "offer"] = "mid"
    carried: Names = ()

    @property
    def headings(self) -> dict[str, str]:
        """The heading that `columns` gives each field."""
        return {key: value for key, value in self.columns.items() if key in INPUT_FIELDS}

    @property
    def tenors(self) -> dict[str, str]:
        """The tenor that `columns` gives each heading of a wide history."""
        return {key: value for key, value in self.columns.items() if key not in INPUT_FIELDS}


def _currency_code(code: str) -> str:
    if not re.fullmatch("[A-Za-z]{3}", code):
        raise ValueError(Text("should be a code of three letters, such as MXN, UDI or USD"))
    # The peso and the UDI have other codes, which must not pass for foreign currencies.
    return {"MXP": PESOS, "MPS": PESOS, "MXV": UDIS, "MUD": UDIS}.get(code.upper(), code.upper())


@dataclass(frozen=True)
class Methodology:
    """The document that a model validator signs."""

    name: str
    description: str = ""
    select: Select = field(default_factory=Select)
    conventions: Conventions = field(default_factory=Conventions)
    first_node: FirstNode = field(default_factory=FirstNode)
    last_node: LastNode = field(default_factory=LastNode)
    interpolate: Interpolate | None = None
    bootstrap: Bootstrap | None = None
    fit: Fit | None = None
    basis: Basis | None = None
    discount: "Methodology | None" = None
    derive: Bootstrap = field(default_factory=Bootstrap)
    grid: Grid = field(default_factory=Grid)
    output: Output = field(default_factory=Output)
    checks: Checks = field(default_factory=Checks)
    input: Input = field(default_factory=Input)
    currency: Annotated[str, After(_currency_code)] | None = None
    index: Annotated[str, After(str.upper)] | None = None

    def check(self) -> None:
        """The sections must suit one another."""
        if sum(getattr(self, method) is not None for method in METHODS) != 1:
            raise ValueError(Text("give exactly one of {methods}", methods=", ".join(METHODS)))
        if self.bootstrap and self.conventions.quote is None:
            raise ValueError(
                Text("a bootstrap needs conventions.quote, to know what the quotes are")
            )
        if self.bootstrap and self.last_node.rule == "last-difference":
            raise ValueError(Text("a bootstrap ends by last_node.rule flat-forward, flat or none"))
        if self.interpolate and self.last_node.rule == "flat-forward":
            raise ValueError(Text("last_node.rule flat-forward needs a bootstrap"))
        self._check_other_quotes()
        self._check_kind()

    def _check_kind(self) -> None:
        currency, index = self.kind.currency, INDEXES.get(self.index or "")
        if self.conventions.real and currency != UDIS:
            raise ValueError(
                Text(
                    "conventions.real is for a curve in UDIs, not in {currency}", currency=currency
                )
            )
        if self.index and (index.currency != currency if index else currency == PESOS):
            raise ValueError(
                Text(
                    "{index} is no index of {currency}; those of the peso are {indexes}",
                    index=self.index,
                    currency=currency,
                    indexes=", ".join(INDEXES),
                )
            )
        if index and index.overnight != (self.conventions.floating == "overnight"):
            raise ValueError(Text("conventions.floating is not that of {index}", index=index.name))

    def _check_other_quotes(self) -> None:
        if (self.discount or self.basis) and not (
            self.bootstrap and self.conventions.quote == "par"
        ):
            raise ValueError(
                Text("discount and basis need a bootstrap of swaps (conventions.quote: par)")
            )
        if self.discount and (not self.discount.bootstrap or self.discount.discount):
            raise ValueError(Text("discount must be a bootstrap that is discounted on itself"))
        if self.discount and self.discount.kind.currency != self.kind.currency:
            raise ValueError(Text("discount must be in the currency of its curve"))
        from_spot = (self.bootstrap or self.derive).first_knot == "spot"
        if self.uses_funding and (from_spot or self.discount):
            raise ValueError(
                Text("first_node.rule funding cannot go with discount or first_knot: spot")
            )

    @property
    def related(self) -> "dict[str, Methodology]":
        """By role, how the other quotes that this curve needs are read from the same file.

        They share its `input` settings, its calendar and its exclusions.
        """
        found = {}
        if other := self.discount:
            exclude = other.select.exclude + self.select.exclude
            holidays = other.conventions.holidays + self.conventions.holidays
            found["discount"] = replace(
                other,
                select=replace(other.select, exclude=exclude),
                conventions=replace(
                    other.conventions, calendar=self.conventions.calendar, holidays=holidays
                ),
                input=self.input,
            )
        if self.basis:
            select = Select(types=self.basis.types, exclude=self.select.exclude)
            found["basis"] = replace(self, select=select, basis=None, discount=None)
        return found

    @property
    def kind(self) -> CurveKind:
        """Whose rates the curve holds: its `currency` and `index`, or what the rest implies."""
        index = INDEXES.get(self.index or "")
        usual = index.currency if index else UDIS if self.conventions.real else PESOS
        currency = self.currency or usual
        swap_types = INDEXES.keys() & {code.upper() for code in self.select.types}
        of_swaps = swap_types or (self.bootstrap and self.conventions.quote == "par")
        implied = self.conventions.swap.index if of_swaps and currency == PESOS else ""
        return CurveKind(currency, self.index or implied)

    @property
    def role(self) -> CurveKind | None:
        """What a portfolio would value on this curve. Only a bootstrap reprices its quotes."""
        return self.kind if self.bootstrap else None

    @property
    def is_real(self) -> bool:
        """Whether its rates are in UDIs."""
        return self.kind.currency == UDIS

    @property
    def swap_conventions(self) -> SwapConventions:
        """Those of swaps on this curve. An unnamed foreign index goes by its currency."""
        swap, kind = self.conventions.swap, self.kind
        usual = swap.index if kind.currency == PESOS else kind.currency
        return replace(swap, index=kind.index or usual)

    @property
    def takes_prices(self) -> bool:
        """Whether a row's price serves where its rate is blank."""
        return self.bootstrap is not None or self.fits_prices

    @property
    def fits_prices(self) -> bool:
        """Whether the curve is a model of continuous zero rates, fitted to prices."""
        return self.fit is not None and self.fit.to == "prices"

    @property
    def gives_discounts(self) -> bool:
        """Whether the curve can be turned into discount factors."""
        return self.conventions.quote is not None or self.fits_prices

    @property
    def rate_kind(self) -> str:
        """What the `rate` column holds."""
        if self.bootstrap:
            return f"{self.output.compounding}-zero"
        return "continuous-zero" if self.fits_prices else self.conventions.quote or "quoted"

    @property
    def zero_compounding(self) -> Compounding:
        """The convention of the `zero` and `forward` columns."""
        return zero_compounding(self.output.compounding, self.conventions.year_days)

    @property
    def funding_compounding(self) -> Compounding:
        """How day 1 compounds: as the quotes do or, in a bootstrap, as a simple rate."""
        simple = Compounding("simple", self.conventions.year_days)
        return simple if self.bootstrap else self.conventions.quoted_as

    @property
    def held_compounding(self) -> Compounding | None:
        """How the zero rate that a bootstrap holds at its end compounds; None holds the forward."""
        if not self.bootstrap or self.last_node.rule != "flat":
            return None
        name = self.last_node.compounding or self.output.compounding
        return zero_compounding(name, self.conventions.year_days)

    @property
    def error_unit(self) -> Literal["price", "bp"]:
        """What the distance from a quote to the curve is measured in."""
        return "price" if self.fits_prices else "bp"

    @property
    def uses_funding(self) -> bool:
        """Whether day 1 comes from the funding rate."""
        return self.first_node.rule == "funding" and not self.fit

    @property
    def follows_previous_date(self) -> bool:
        """Whether each date of a history depends on the one before."""
        return bool(self.fit and self.fit.stable)

    @property
    def has_straight_lines(self) -> bool:
        """Whether the `rate` column runs straight from node to node."""
        return bool(self.interpolate and self.interpolate.scheme == "linear")

    def as_mapping(self) -> dict[str, Any]:
        """Every key with its value, as plain data."""
        unused = {key for key in (*METHODS, "basis", "discount") if getattr(self, key) is None}
        keys: dict[str, Any] = to_jsonable_python(self, exclude=unused)
        return keys | {"discount": self.discount.as_mapping()} if self.discount else keys
