"""Percent or decimals? Percent, unless every rate is small enough to be either."""

from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from curvecli.conventions.arrays import Floats
from curvecli.errors import InputError
from curvecli.inputs.cells import plain
from curvecli.inputs.columns import Columns
from curvecli.inputs.layouts import DECIMAL_COUPONS
from curvecli.market import Quotes
from curvecli.methodology.schema import Input
from curvecli.notices import Findings

SMALL = 0.25


def all_small(rates: Floats) -> bool:
    """Whether these could be decimals."""
    sizes = np.abs(rates[~np.isnan(rates)])
    return bool(sizes.any() and sizes.max() < SMALL)


def as_percent(decimals: Floats) -> Floats:
    """The percent figures, free of the noise that multiplying leaves."""
    return np.round(np.clip(decimals, -1e12, 1e12) * 100, 12)


def likelier_units(rates: Floats, guide: Floats) -> str | None:
    """The reading that puts `rates` near `guide`, which is in percent, if one clearly does."""
    both = ~np.isnan(rates) & np.isfinite(guide)
    if not both.any():
        return None
    percent, decimal = (np.median(np.abs(rates * scale - guide)[both]) for scale in (1, 100))
    if min(percent, decimal) > max(percent, decimal) / 2:
        return None
    return "percent" if percent < decimal else "decimal"


def settle_units(
    quotes: Quotes, columns: Columns, funding: Floats, settings: Input, findings: Findings
) -> tuple[Quotes, str]:
    """The quotes in percent, and the units that the file had. `funding` has a rate a quote."""
    coupon_units = _stated_coupon_units(quotes, columns, settings)
    if coupon_units == "decimal":
        quotes = replace(quotes, coupon=as_percent(quotes.coupon))

    units: str | None = "percent" if columns.in_percent("yield") else settings.units
    if units is None and all_small(quotes.rate):
        units = _infer_units(quotes, coupon_units is not None, funding, columns, findings)
    if units == "decimal":
        scaled = ("rate", "previous", "reference", "spread")
        quotes = replace(quotes, **{name: as_percent(getattr(quotes, name)) for name in scaled})  # type: ignore[arg-type]

    if "spread_bp" in columns:
        quotes = replace(
            quotes, spread=columns.numbers("spread_bp", "a spread in basis points") / 100
        )
    if coupon_units is None and _infer_coupon_units(quotes, units, columns) == "decimal":
        quotes = replace(quotes, coupon=as_percent(quotes.coupon))
        if units != "decimal":
            findings.tell_all("decimals.coupons")
    return quotes, units or "percent"


def _stated_coupon_units(quotes: Quotes, columns: Columns, settings: Input) -> str | None:
    if settings.coupon_units:
        return settings.coupon_units
    if columns.in_percent("coupon") or not (sizes := np.abs(np.nan_to_num(quotes.coupon))).any():
        return "percent"
    heading = plain(columns.table.headings.get("coupon", ""))
    if heading in map(plain, DECIMAL_COUPONS) and np.median(sizes[sizes > 0]) < SMALL:
        return "decimal"
    return None if all_small(quotes.coupon) else "percent"


def _infer_units(
    quotes: Quotes, coupons_known: bool, funding: Floats, columns: Columns, findings: Findings
) -> str:
    for evidence, guide in _guides(quotes, coupons_known, funding):
        if units := likelier_units(quotes.rate, guide):
            if evidence == "funding rates" and all_small(funding):
                findings.tell_all("low-rates")
            else:
                findings.tell_all(
                    "decimals" if units == "decimal" else "decimals.not", evidence=evidence
                )
            return units
    raise InputError(
        f"{columns.table.name}: every rate is under {SMALL}, so they could be percent or decimals",
        "Settle it with --set input.units=decimal (0.07 is 7%) or percent",
    )


def _guides(quotes: Quotes, coupons_known: bool, funding: Floats) -> Iterator[tuple[str, Floats]]:
    """Rough rates in percent from the rest of the input, the most telling first."""
    if coupons_known:
        yield "prices", _rough_yields(quotes, quotes.coupon)
    yield "funding rates", funding
    if coupons_known:
        yield "coupons", np.where(quotes.coupon > 0, quotes.coupon, np.nan)
    else:
        # Small coupons beside small rates share their units, and only decimals fit the prices.
        yield (
            "prices",
            np.where(
                np.abs(quotes.clean - 100) > 5, _rough_yields(quotes, quotes.coupon * 100), np.nan
            ),
        )


def _infer_coupon_units(quotes: Quotes, rate_units: str | None, columns: Columns) -> str:
    if rate_units == "decimal":
        return "decimal"
    coupon = np.where(quotes.coupon > 0, quotes.coupon, np.nan)
    # The coupon that a yield and a price imply.
    implied = quotes.rate - _rough_yields(quotes, np.zeros(len(quotes)))
    accrued = np.where(quotes.accrued > coupon, coupon * 100, np.nan)
    if units := likelier_units(coupon, implied) or likelier_units(coupon, accrued):
        return units
    raise InputError(
        f"{columns.table.name}: every coupon is under {SMALL}, so may be percent or decimals",
        "Settle it with --set input.coupon_units=decimal (0.07 is 7%) or percent",
    )


def _rough_yields(quotes: Quotes, coupon: Floats) -> Floats:
    """Coupon plus yearly gain, over the mean of price and face. Good to a fraction of the yield."""
    price = np.where(np.isnan(quotes.clean), quotes.dirty, quotes.clean)
    bill = (quotes.type == "BI") | ((price < 11) & ~(coupon > 0))
    price = np.where(bill, 10 * price, np.where(price < 250, price, np.nan))
    with np.errstate(all="ignore"):
        gain = (100 - price) * 365 / quotes.days
        return np.asarray(100 * (np.where(bill, 0, coupon) + gain) / (50 + price / 2))
