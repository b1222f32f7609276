"""The overnight funding rate, converted to a curve's own convention (Herrera, 2009, §4.3)."""

from decimal import Decimal, localcontext

from curvecli.conventions.compounding import Compounding


def equivalent_rate(rate: Decimal, from_days: int, to: Compounding) -> Decimal:
    """The rate, quoted as `to`, that earns as much as rolling a simple `rate` every `from_days`.

    The arithmetic is decimal because the result may be truncated: a binary 7.6999…9 would lose
    a digit. A simple rate is for one day, so an overnight one stays as it is.

    >>> f"{equivalent_rate(Decimal('0.077'), 1, Compounding('periodic', 360, 182)):.9f}"
    '0.078509797'
    """
    if to.kind == "simple" and from_days == 1:
        return rate
    year, period = Decimal(to.year_days), Decimal(to.period_days)
    with localcontext(prec=50) as context:
        daily = (1 + rate * from_days / year).ln() / from_days
        if to.kind == "continuous":
            equivalent = daily * year
        else:
            equivalent = ((daily * period).exp() - 1) * year / period
        context.prec = 28
        return +equivalent
