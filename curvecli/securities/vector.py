"""A day's prices, with what only the whole of them can show of each row."""

from collections.abc import Collection, Mapping
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from curvecli.conventions.arrays import Texts
from curvecli.instruments.bond_cashflows import bond_cashflows
from curvecli.instruments.security_types import in_udis
from curvecli.market_data.quotes import Quotes
from curvecli.market_data.vendor_figures import VendorFigures
from curvecli.methodology.schema import Methodology
from curvecli.securities.contracts import bond_terms, has_terms
from curvecli.securities.corporate_terms import coupon_periods, pays_udis
from curvecli.securities.floater_indexes import IndexRates
from curvecli.securities.price_units import price_units, with_units_of_the_rest

_USUAL_REAL_COUPON = 4.0
"""In percent. It stands for a Udibono's missing coupon only in telling the unit of its price."""


@dataclass(frozen=True, eq=False)
class Vector:
    """The rows of all the price files that are of one date."""

    quotes: Quotes
    vendor: VendorFigures
    files: Texts
    """The name of each row's file."""
    stated: IndexRates
    columns: Mapping[str, Collection[str]]
    """For each file, the fields that it has a column for."""

    @cached_property
    def indexes(self) -> IndexRates:
        """Those that the files state, and those that their floaters show."""
        quotes, vendor = self.quotes, self.vendor
        rows = (quotes.coupon > 0) & ~vendor.foreign & ~pays_udis(quotes, vendor)
        period = np.fmin(quotes.period_days, coupon_periods(quotes, vendor))
        return self.stated.with_implied(quotes.reference_rate[rows], period[rows])

    def price_units(self, methodology: Methodology) -> Texts:
        """Whether each row of paper in UDIs is priced in `UDIS` or in `PESOS`, by its own file."""
        units = np.full(len(self.quotes), "", object)
        indexed = in_udis(self.quotes.type) | pays_udis(self.quotes, self.vendor)
        for file in set(self.files[indexed]):
            rows = indexed & self.quotes.priced & (self.files == file)
            quotes = self.quotes.take(rows)
            coupons = np.nan_to_num(quotes.coupon, nan=_USUAL_REAL_COUPON)
            quotes = replace(quotes, coupon=coupons, days=np.nan_to_num(quotes.days))
            terms, own = bond_terms(quotes, methodology), units[rows]
            if (known := in_udis(quotes.type) & has_terms(quotes, terms, methodology)).any():
                terms = terms.take(known)
                flows = bond_cashflows(terms, methodology.conventions.business_days)
                own[known] = price_units(quotes.take(known), terms, flows, methodology.input.udi)
            units[rows] = with_units_of_the_rest(own, np.ones(len(own), bool), quotes)
        return units
