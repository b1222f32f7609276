"""Zero rates on the compounding of their market's quotes, for charts and key tenors.

A simple rate grows without bound with its term: a yield of 9% is a simple rate of over 40% at 30
years. On the quotes' compounding, a zero rate can be read beside them.
"""

from curvecli.conventions.arrays import Floats
from curvecli.conventions.compounding import Compounding
from curvecli.methodology.schema import Methodology


def is_converted(methodology: Methodology) -> bool:
    """Whether the curve's rates are simple, and the quotes that it is built from are not."""
    return methodology.rate_kind == "simple-zero" != methodology.conventions.quote


def comparable(rates: Floats, days: Floats, methodology: Methodology) -> Floats:
    """The curve's own rates in percent, compounded as its quotes are."""
    if not is_converted(methodology):
        return rates
    year, period = methodology.conventions.year_days, methodology.conventions.compounding_days
    growth = Compounding("simple", year).log_growth(rates / 100, days)
    return 100 * Compounding("periodic", year, period).rate(growth, days)
