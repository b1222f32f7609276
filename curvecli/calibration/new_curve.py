"""A curve under a methodology's name and conventions."""

from collections.abc import Sequence

from curvecli.conventions.compounding import Compounding
from curvecli.curves.curve import Curve
from curvecli.curves.discounts import Discounts, FromParRates, FromZeroRates, NoDiscounts, Pillars
from curvecli.curves.nodes import Node
from curvecli.curves.rates import InterpolatedRates, ModelRates
from curvecli.messages.language import Text
from curvecli.messages.message import Day
from curvecli.methodology.schema import Methodology

_UNSTATED = Text(
    "Say so, as in --set conventions.quote=yield; the others are par, simple-zero and"
    " continuous-zero"
)


def new_curve(
    methodology: Methodology,
    date: Day,
    nodes: Sequence[Node],
    shape: InterpolatedRates | ModelRates | Pillars,
) -> Curve:
    """Yields count as par yields here. `with_bond_discounts` corrects that for known coupons."""
    rates, discounts = (
        (None, shape) if isinstance(shape, Pillars) else (shape, _implied(methodology))
    )
    conventions = methodology.zero_compounding, methodology.conventions.compounding_days
    return Curve(methodology.name, date, tuple(nodes), *conventions, rates, discounts)


def _implied(methodology: Methodology) -> Discounts:
    conventions = methodology.conventions
    if methodology.fits_prices:
        return FromZeroRates(Compounding("continuous", conventions.year_days))
    if conventions.quote is None:
        cause = Text(
            "{name} does not say what its quotes are, so it has no discount factors",
            name=methodology.name,
        )
        return NoDiscounts((cause,), _UNSTATED)
    if conventions.quote in ("yield", "par"):
        return FromParRates(conventions.compounding_days, conventions.year_days)
    return FromZeroRates(conventions.quoted_as)
