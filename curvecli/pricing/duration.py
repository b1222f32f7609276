"""Duration, convexity and DV01: the sensitivities of a price to its yield."""

from dataclasses import dataclass

from curvecli.conventions.arrays import Floats
from curvecli.instruments.cashflows import Cashflows
from curvecli.pricing.present_value import present_values

BASIS_POINT = 1e-4


@dataclass(frozen=True, eq=False)
class Risk:
    """With h the period in years, n the periods to each flow and P the dirty price."""

    duration: Floats
    """Macaulay's, in years: `h·Σ PV·n / P`."""
    modified_duration: Floats
    """`duration / (1 + y·h)`, which Mexican vendors publish as DURACION."""
    convexity: Floats
    """`h²·Σ PV·n(n+1) / P / (1 + y·h)²`."""
    dv01: Floats
    """The fall in price for a basis point more of yield."""


def yield_risk(flows: Cashflows, yields: Floats) -> Risk:
    """The sensitivities to the yield, with the payments held as they are."""
    values = present_values(flows, yields[flows.instrument])
    price, growth = flows.total(values), 1 + yields * flows.period_years
    duration = flows.period_years * flows.total(values * flows.periods) / price
    convexity_sum = flows.total(values * flows.periods * (flows.periods + 1)) / price
    return Risk(
        duration=duration,
        modified_duration=duration / growth,
        convexity=convexity_sum * (flows.period_years / growth) ** 2,
        dv01=price * duration / growth * BASIS_POINT,
    )
