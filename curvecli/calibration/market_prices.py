"""Quotes as the cash flows and prices of bonds, whether they give prices or yields."""

from dataclasses import dataclass

import numpy as np

from curvecli.calibration.bond_quotes import PAR_FACE, real_or_par_cashflows
from curvecli.conventions.arrays import Floats, days_between
from curvecli.instruments.bond_terms import UNDATED
from curvecli.instruments.cashflows import Cashflows
from curvecli.instruments.security_types import in_udis
from curvecli.market_data.quotes import Quotes
from curvecli.messages.language import Text
from curvecli.methodology.schema import Methodology
from curvecli.pricing.present_value import dirty_price
from curvecli.pricing.yield_to_maturity import solve_yield
from curvecli.securities.contracts import bond_terms, lacks_coupon
from curvecli.securities.refusals import refuse
from curvecli.securities.vendor_prices import accrued_interest, dirty_prices


@dataclass(frozen=True, eq=False)
class MarketPrices:
    """Bonds with their market prices, which are paid `lag` days after the curve's date."""

    flows: Cashflows
    dirty: Floats
    face: Floats
    lag: Floats
    accrued: Floats
    """What the file's own price leaves out: the accrued interest, where it is clean."""

    def yield_errors(self, model: Floats) -> Floats:
        """Each market yield less the yield at a model's dirty price, in percent."""
        return 100 * (solve_yield(self.flows, self.dirty) - solve_yield(self.flows, model))

    @property
    def days(self) -> Floats:
        """To each payment, from the curve's date."""
        return self.flows.days + self.lag[self.flows.instrument]


def market_prices(quotes: Quotes, methodology: Methodology) -> MarketPrices:
    """Each row's price where it gives one, else the price at its yield."""
    conventions, terms = methodology.conventions, bond_terms(quotes, methodology)
    lag = days_between(np.where(terms.dated, quotes.date, UNDATED), terms.settle)
    unpriced = ~quotes.priced
    at_par = (lacks_coupon(terms) & unpriced) | (conventions.quote == "par")
    par_days = np.maximum(np.round(quotes.days - (0 if conventions.quote == "par" else lag)), 1)
    flows = real_or_par_cashflows(quotes, at_par, par_days, methodology)

    # With no UDI to turn pesos into UDIs, the yield beside such a price says the same.
    unpriced |= at_par | (in_udis(quotes.type) & (methodology.input.udi is None))
    given = quotes.with_prices_of(~unpriced)
    yields = quotes.rate / 100
    if conventions.quote == "continuous-zero":
        yields = np.expm1(yields * flows.period_years) / flows.period_years
    dirty = np.where(
        unpriced, dirty_price(flows, yields), dirty_prices(given, terms, flows, methodology)
    )
    refuse(~(dirty > 0), quotes, Text("has no positive price"))
    accrued = np.where(np.isnan(given.dirty) & ~unpriced, accrued_interest(given, flows), 0)
    return MarketPrices(flows, dirty, np.where(at_par, PAR_FACE, terms.face), lag, accrued)
