"""One reading of a bond's contract on two dates, so that their figures can be compared."""

from dataclasses import replace

import numpy as np

from curvecli.conventions.arrays import Ints
from curvecli.securities.held import Securities


def on_the_same_terms(
    before: Securities, then: Ints, today: Securities, now: Ints
) -> tuple[Securities, Securities]:
    """Both dates' securities, with today's type and the earlier margin for each pair of rows.

    The noise in an implied margin is no P&L, and nor is finding that a bond floats.
    """
    types, margins = before.quotes.type.copy(), np.nan_to_num(before.quotes.margin)
    retyped = types[then] != today.quotes.type[now]
    margins[then[retyped]] = today.quotes.margin[now[retyped]]
    types[then] = today.quotes.type[now]
    held_margins = today.quotes.margin.copy()
    held_margins[now] = margins[then]
    earlier = Securities.modelled(
        replace(before.quotes, type=types, margin=margins),
        before.price,
        replace(before.methodology, conventions=today.methodology.conventions),
    )
    return earlier, replace(today, quotes=replace(today.quotes, margin=held_margins))
