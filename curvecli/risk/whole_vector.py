"""Every row of a vector: by our model where that is the vendor's, else as the vendor has it."""

from dataclasses import replace

import numpy as np

from curvecli.conventions.arrays import Flags
from curvecli.errors import InputError
from curvecli.market_data.quotes import Quotes
from curvecli.market_data.vendor_figures import VendorFigures
from curvecli.messages.language import Text
from curvecli.messages.message import Message
from curvecli.methodology.schema import Methodology
from curvecli.pricing.duration import BASIS_POINT
from curvecli.risk.bond_valuation import BondValuation, PricingOptions, value_bonds
from curvecli.risk.off_curve import suits
from curvecli.risk.price_tables import DECIMALS
from curvecli.securities.bond_list import BondList
from curvecli.securities.vendor_agreement import CASH_FLOWS, DURATION, check_rows
from curvecli.securities.vendor_prices import stated_dirty
from curvecli.table import Column, Table


def value_vector(
    bond_list: BondList, vendor: VendorFigures, options: PricingOptions, methodology: Methodology
) -> BondValuation:
    """As `value_bonds`, with each row's method, the type that it is priced as, and its margin."""
    checked = check_rows(bond_list.quotes, vendor, methodology)
    quotes, methods = checked.quotes, checked.methods
    messages = [*bond_list.messages, *checked.messages]
    if options.curve and not (kept := suits(quotes, options.curve) | (methods != CASH_FLOWS)).all():
        messages.append(Message("other-currency", count=(~kept).sum()))
        quotes, vendor, methods = quotes.take(kept), vendor.take(kept), methods[kept]
    modelled = methods == CASH_FLOWS
    if not modelled.all() and (asked := _needing_cash_flows(options)):
        messages.append(Message("vendor-figures", option=asked, count=(~modelled).sum()))

    bond_list, prices = (
        replace(bond_list, quotes=quotes),
        _vendor_table(quotes, vendor, methods == DURATION),
    )
    if modelled.any():
        # Where only a known coupon is left, no margin is implied and none is needed.
        own = replace(quotes, margin=np.nan_to_num(quotes.margin)).take(modelled)
        ours = replace(bond_list, quotes=own, messages=messages)
        valuation = value_bonds(ours, options, checked.methodology)
        prices = _merged(prices, valuation.prices, modelled)
    elif asked := _needing_cash_flows(options):
        raise InputError(
            Text("{asked} needs cash flows, and those of none of these rows are known", asked=asked)
        )
    else:
        valuation = BondValuation(bond_list, prices, [], [], messages, None)
    described = [
        Column("method", methods),
        Column(
            "priced_as",
            np.where(modelled, [code.lower() for code in quotes.type], "").astype(object),
        ),
        Column("margin", 100 * quotes.margin, 4),
    ]
    return replace(valuation, bond_list=bond_list, prices=prices + described)


def _needing_cash_flows(options: PricingOptions) -> str:
    given = {
        "--curve": options.curve,
        "--spread": options.spread_bp is not None,
        "--reference": options.reference is not None,
        "--solver": options.solver,
        "--trace": options.trace,
    }
    return next((option for option, value in given.items() if value), "")


def _vendor_table(quotes: Quotes, vendor: VendorFigures, has_risk: Flags) -> Table:
    accrued = quotes.stated_accrued
    dirty = stated_dirty(quotes, accrued)
    duration = np.where(has_risk, vendor.duration, np.nan)
    figures = {
        "yield": np.where(quotes.days > 0, quotes.rate, np.nan),
        "clean": np.where(np.isnan(quotes.clean), dirty - accrued, quotes.clean),
        "dirty": dirty,
        "accrued": accrued,
        "duration": np.full(len(quotes), np.nan),
        "modified_duration": duration,
        "convexity": np.where(has_risk, vendor.convexity, np.nan),
        "dv01": dirty * duration * BASIS_POINT,
    }
    return [
        Column("instrument", quotes.instrument),
        Column("days", np.where(quotes.days > 0, quotes.days, np.nan), 0),
        *(Column(name, values, DECIMALS) for name, values in figures.items()),
    ]


def _merged(vendors: Table, ours: Table, modelled: Flags) -> Table:
    theirs, merged = {column.name: column.values for column in vendors}, []
    for column in ours:
        values = theirs.get(column.name, np.full(len(modelled), np.nan)).copy()
        values[modelled] = column.values
        merged.append(replace(column, values=values))
    return merged
