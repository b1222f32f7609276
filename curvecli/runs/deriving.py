"""The discount factors behind a curve, by what its rates are."""

from curvecli.conventions.compounding import Compounding
from curvecli.curves.curve import Curve
from curvecli.curves.discounts import Discounts, from_par_rates, from_zero_rates
from curvecli.errors import InputError
from curvecli.methodology.schema import Methodology
from curvecli.runs.bootstrapping import derived_discounts, taken_as_par
from curvecli.runs.built import Market


def discounts_of(curve: Curve, market: Market, methodology: Methodology) -> Discounts:
    """For an interpolated or a fitted curve. A bootstrap has its own."""
    conventions = methodology.conventions
    if methodology.fits_prices:
        return from_zero_rates(curve.rate, Compounding("continuous", conventions.year_days))
    if conventions.quote is None:
        raise InputError(
            f"{methodology.name} does not say what its quotes are, so it has no discount factors",
            "Say so, as in --set conventions.quote=yield; the others are par, simple-zero and"
            " continuous-zero",
        )
    if conventions.quote in ("simple-zero", "continuous-zero"):
        return from_zero_rates(curve.rate, conventions.quoted_as)
    if conventions.quote == "par" or taken_as_par(market.quotes, methodology).all():
        return from_par_rates(curve.rate, conventions.compounding_days, conventions.year_days)
    return derived_discounts(curve, market, methodology)
