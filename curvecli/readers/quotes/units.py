"""Percent or decimals? Each column is judged on its own: percent, unless it may be either."""

from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from curvecli.conventions.arrays import Floats
from curvecli.errors import InputError
from curvecli.errors.advice import set_option
from curvecli.errors.findings import Findings
from curvecli.instruments.security_types import CORPORATE_FACES, SECURITY_TYPES, in_udis
from curvecli.market_data.quotes import Quotes
from curvecli.market_data.rate_units import (
    SMALL,
    SMALL_IN_PESOS,
    all_small,
    as_percent,
    likelier_units,
)
from curvecli.messages.language import Text
from curvecli.messages.text import plain, quoted
from curvecli.methodology.schema import Input
from curvecli.readers.tables.columns import Columns
from curvecli.readers.tables.layouts import DECIMAL_COUPONS

_SMALL_SPREAD, _TINY_SPREAD = 0.05, 0.01


def units_hint(setting: str) -> str:
    """The advice that settles a column's units."""
    return Text(
        "Add {decimal} if 0.07 is 7%, or {percent}",
        decimal=set_option(setting, "decimal"),
        percent=set_option(setting, "percent"),
    )


def settle_units(
    quotes: Quotes,
    columns: Columns,
    funding: Floats,
    settings: Input,
    findings: Findings,
    small: float = SMALL,
) -> tuple[Quotes, str]:
    """The rates and coupons in percent, and the units of the file's rates.

    `funding` has a rate for each quote. Rates that are all under `small` could be decimals.
    """
    coupon_units = _stated_coupon_units(quotes, columns, settings, small)
    if coupon_units == "decimal":
        quotes = replace(quotes, coupon=as_percent(quotes.coupon))

    units: str | None = "percent" if columns.in_percent("yield") else settings.units
    if units is None and all_small(quotes.rate, small):
        units = _infer_units(quotes, coupon_units is not None, funding, columns, findings, small)
    elif units is None and _look_like_decimals(quotes.rate):
        units = likelier_units(quotes.rate, funding)
        if units != "percent":
            findings.add_general(
                "decimals" if units else "low-rates.most", evidence=Text("funding rates")
            )
    if units == "decimal":
        quotes = replace(quotes, rate=as_percent(quotes.rate))
    previous = _beside_rates(quotes.previous, "previous", quotes.rate, units, columns)
    reference = _beside_rates(quotes.reference, "reference", quotes.rate, units, columns)
    quotes = replace(quotes, previous=previous, reference=reference)

    if coupon_units is None and _infer_coupon_units(quotes, units, columns, small) == "decimal":
        quotes = replace(quotes, coupon=as_percent(quotes.coupon))
        if units != "decimal":
            findings.add_general("decimals.coupons")
    return quotes, units or "percent"


def with_spreads(
    quotes: Quotes, columns: Columns, rate_units: str, settings: Input, needed: bool
) -> Quotes:
    """The quotes with their spreads in percent. Doubt is an error if they are `needed`."""
    if "spread_bp" in columns:
        spreads = columns.numbers("spread_bp", Text("a spread in basis points"))
        return replace(quotes, spread=spreads / (1 if columns.in_percent("spread_bp") else 100))
    units: str | None = "percent" if columns.in_percent("spread") else settings.spread_units
    if units is None and all_small(quotes.spread, _SMALL_SPREAD):
        tiny = all_small(quotes.spread, _TINY_SPREAD)
        if rate_units == "decimal" or (tiny and columns.in_percent("yield")):
            units = "decimal"
        elif needed and (tiny or columns.in_percent("yield")):
            raise InputError(
                Text(
                    "{name}: the spreads in column {spread} could be percent or decimals",
                    name=columns.table.name,
                    spread=quoted(columns.table.headings["spread"]),
                ),
                units_hint("input.spread_units"),
            )
    return replace(quotes, spread=as_percent(quotes.spread)) if units == "decimal" else quotes


def _beside_rates(
    values: Floats, name: str, rates: Floats, rate_units: str | None, columns: Columns
) -> Floats:
    """A column that lies near the rates, in percent. In doubt, it has their units."""
    if columns.in_percent(name) or not all_small(values, SMALL_IN_PESOS):
        return values
    units = likelier_units(values, rates) or rate_units
    return as_percent(values) if units == "decimal" else values


def _look_like_decimals(rates: Floats) -> bool:
    """Long simple rates pass 0.25 as decimals. A real curve that low has rates nearer zero."""
    given = rates[~np.isnan(rates)]
    if not all_small(given, SMALL_IN_PESOS) or given.min() < 0.02:
        return False
    return bool(np.median(given) < SMALL and (np.round(given, 3) != given).any())


def _stated_coupon_units(
    quotes: Quotes, columns: Columns, settings: Input, small: float
) -> str | None:
    if columns.in_percent("coupon") or not (sizes := np.abs(np.nan_to_num(quotes.coupon))).any():
        return "percent"
    if settings.coupon_units:
        return settings.coupon_units
    heading = plain(columns.table.headings.get("coupon", ""))
    if heading in map(plain, DECIMAL_COUPONS) and np.median(sizes[sizes > 0]) < small:
        return "decimal"
    return None if all_small(quotes.coupon, small) else "percent"


def _infer_units(
    quotes: Quotes,
    coupons_known: bool,
    funding: Floats,
    columns: Columns,
    findings: Findings,
    small: float,
) -> str:
    for evidence, guide in _guides(quotes, coupons_known, funding):
        if units := likelier_units(quotes.rate, guide):
            if evidence == "funding rates" and all_small(funding, small):
                findings.add_general("low-rates", small=small)
            elif units == "decimal":
                findings.add_general("decimals", evidence=evidence)
            else:
                findings.add_general("decimals.not", evidence=evidence, small=small)
            return units
    raise InputError(
        Text(
            "{name}: every rate is under {small:g}, so could be percent or decimals",
            name=columns.table.name,
            small=small,
        ),
        units_hint("input.units"),
    )


def _guides(quotes: Quotes, coupons_known: bool, funding: Floats) -> Iterator[tuple[str, Floats]]:
    """Rough rates in percent from the rest of the input, the most telling first."""
    if coupons_known:
        yield Text("prices"), _rough_yields(quotes, quotes.coupon)
    yield Text("funding rates"), funding
    if coupons_known:
        yield Text("coupons"), np.where(quotes.coupon > 0, quotes.coupon, np.nan)
    else:
        # Small coupons beside small rates share their units, and only decimals fit the prices.
        far_from_par = np.abs(quotes.clean - 100) > 5
        yield (
            Text("prices"),
            np.where(far_from_par, _rough_yields(quotes, quotes.coupon * 100), np.nan),
        )


def _infer_coupon_units(
    quotes: Quotes, rate_units: str | None, columns: Columns, small: float
) -> str:
    coupon = np.where(quotes.coupon > 0, quotes.coupon, np.nan)
    # The coupon that a yield and a price imply.
    implied = quotes.rate - _rough_yields(quotes, np.zeros(len(quotes)))
    accrued = np.where(quotes.accrued > coupon, coupon * 100, np.nan)
    if units := likelier_units(coupon, implied) or likelier_units(coupon, accrued):
        return units
    if rate_units == "decimal" or (
        columns.in_percent("yield") and likelier_units(coupon, quotes.rate) == "decimal"
    ):
        return "decimal"
    raise InputError(
        Text(
            "{name}: every coupon is under {small:g}, so may be percent or decimals",
            name=columns.table.name,
            small=small,
        ),
        units_hint("input.coupon_units"),
    )


def _rough_yields(quotes: Quotes, coupon: Floats) -> Floats:
    """Coupon plus yearly gain, over the mean of price and face. Good to a fraction of the yield.

    Discount paper has its exact simple yield. A price that may be in another unit than its face
    gives none.
    """
    price = np.where(np.isnan(quotes.clean), quotes.dirty, quotes.clean)
    by_type = {code: _discount_face(code) for code in set(quotes.type)}
    face = np.array([by_type[code] for code in quotes.type], np.float64)
    face = np.where((quotes.type == "") & (price < 11) & ~(coupon > 0), 10, face)
    price = np.where((price < 250) & ~(in_udis(quotes.type) & ~np.isnan(face)), price, np.nan)
    with np.errstate(all="ignore"):
        simple = 100 * (face / price - 1) * 360 / quotes.days
        gain = (100 - price) * 365 / quotes.days
        return np.where(np.isnan(face), 100 * (coupon + gain) / (50 + price / 2), simple)


def _discount_face(code: str) -> float:
    """NaN for a type that may pay coupons."""
    security = SECURITY_TYPES.get(code)
    if security and security.kind == "discount":
        return security.face
    return 1 if CORPORATE_FACES.get(code) == 1 else np.nan
