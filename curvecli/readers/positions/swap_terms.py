"""The terms of the swaps in a file of positions."""

from collections.abc import Callable, Mapping
from typing import Any

import numpy as np

from curvecli.conventions.arrays import NO_DATE, Dates, Flags, Floats, add_days, days_between
from curvecli.conventions.indexes import INDEXES
from curvecli.conventions.tenors import (
    SWAP_PERIOD_DAYS,
    SWAP_YEAR_DAYS,
    months_meant_as_periods,
    tenor_days,
)
from curvecli.instruments.swap import SwapConventions
from curvecli.market_data.rate_units import LARGE, SMALL_IN_PESOS
from curvecli.market_data.tickers import family
from curvecli.messages.language import Text
from curvecli.messages.message import Message
from curvecli.messages.text import listed, plain, quoted
from curvecli.methodology.schema import MOST_NODES, Input
from curvecli.portfolio.products.swaps import SwapContracts
from curvecli.readers.positions.other_terms import (
    FIXED,
    FLOATING,
    LONGEST_ROLL,
    PESO_WORDS,
    check_notionals,
    check_other_terms,
    stated_margins,
)
from curvecli.readers.positions.sides import check_swap_sides
from curvecli.readers.tables.columns import Columns

_PAYS_FIXED = dict.fromkeys(FIXED.split("|"), True) | dict.fromkeys(FLOATING.split("|"), False)
_PESOS = ("", *PESO_WORDS.split("|"))


def read_swap_terms(
    columns: Columns,
    rows: Flags,
    notional: Floats,
    conventions: Mapping[str, SwapConventions],
    settings: Input,
    messages: list[Message],
) -> tuple[SwapContracts, list[str]]:
    """The terms of the swaps in `rows`, and a name for each."""
    if not (indices := np.flatnonzero(rows).tolist()):
        return SwapContracts.blank(0), []
    own = Columns(columns.table.take(indices))
    swaps = _terms(own, notional[rows], settings, messages)
    check_swap_sides(own, swaps.pays_fixed, settings)
    check_notionals(own, notional[rows], settings)
    check_other_terms(own, swaps, conventions, settings)
    for place, index in enumerate(indices if own.faults else ()):
        if place in own.faults:
            columns.faults[index] = list(dict.fromkeys(columns.faults[index] + own.faults[place]))
    dates = (one.astype(str).tolist() for one in (swaps.start, swaps.maturity))
    return swaps, [" ".join(one) for one in zip(swaps.index, *dates, strict=True)]


def _terms(
    columns: Columns, notional: Floats, settings: Input, messages: list[Message]
) -> SwapContracts:
    def fault(rows: Flags, field: str, cause: str) -> None:
        for index in np.flatnonzero(rows).tolist():
            if not any(
                f'"{columns.table.headings.get(field)}"' in line
                for line in columns.faults.get(index, ())
            ):
                columns.fault(index, field, cause)

    def words(field: str, meaning: Callable[[str], Any], what: str) -> list[Any]:
        texts = columns.table.texts(field)
        meant = {word: meaning(word) for word in set(texts)}
        for index in (index for index, word in enumerate(texts) if meant[word] is None):
            columns.fault(
                index,
                field,
                Text(
                    "{field} is {texts}, and should be {what}",
                    field=field,
                    texts=quoted(texts[index]),
                    what=what,
                ),
            )
        return [meant[word] for word in texts]

    index = words(
        "index",
        lambda word: family(word) if family(word) in INDEXES else None,
        Text("FTIIE or TIIE28"),
    )
    pays = words("pay", lambda word: _PAYS_FIXED.get(plain(word)), Text("fixed or floating"))
    words("currency", lambda word: plain(word) in _PESOS or None, "MXN")
    words("period_days", lambda word: word in ("", str(SWAP_PERIOD_DAYS)) or None, "28")
    words("side", lambda word: not word or None, Text("blank, since pay gives a swap's direction"))
    tenors = np.array(words("tenor", _days_in, Text("such as 13x1, 5Y or 364")), np.float64)
    start, maturity = _dates(columns, settings)
    fault(np.isnat(start), "start", Text("the swap has no start"))
    fault(
        np.isnat(maturity) & (tenors == 0),
        "tenor",
        Text("the swap has neither a tenor nor a maturity"),
    )
    by_tenor = np.where(tenors > 0, add_days(start, np.nan_to_num(tenors)), NO_DATE)
    fault(
        np.abs(days_between(by_tenor, maturity)) > LONGEST_ROLL,
        "maturity",
        Text("the maturity is not the start plus the tenor"),
    )
    maturity = np.where(np.isnat(by_tenor), maturity, by_tenor)
    length = days_between(start, maturity)
    fault(
        (length <= 0) | (length > MOST_NODES),
        "maturity",
        Text(
            "the swap must end after it starts, and within {limit:,} days",
            limit=MOST_NODES,
        ),
    )

    rate, margin = (
        columns.numbers("rate", Text("a rate")),
        columns.numbers("margin", Text("basis points")),
    )
    fault(np.isnan(rate), "rate", Text("the swap has no fixed rate"))
    fault(np.abs(rate) > LARGE, "rate", Text("this is no rate in percent"))
    small = (rate != 0) & (np.abs(rate) < SMALL_IN_PESOS) & (not columns.in_percent("rate"))
    fault(
        small & (settings.units is None),
        "rate",
        Text("a rate under 1 may be a decimal; write it in percent, with a % sign"),
    )
    if settings.units == "decimal" and not columns.in_percent("rate"):
        rate = 100 * rate
    fault(
        np.full(len(rate), columns.in_percent("margin")) & (margin != 0),
        "margin",
        Text("write the margin in basis points"),
    )
    fault(
        notional < 0, "notional", Text("a notional is positive, since pay gives a swap's direction")
    )
    margin, field = stated_margins(columns, margin, settings)
    if 0 < np.abs(np.nan_to_num(margin)).max() < 5:
        messages.append(Message("low-rates.margins", heading=columns.table.headings[field]))
    if doubted := sorted(filter(months_meant_as_periods, set(columns.table.texts("tenor")))):
        messages.append(Message("months-or-periods.many", tenors=listed(doubted)))
    return SwapContracts(
        index=np.array([one or "" for one in index], object),
        start=start,
        maturity=maturity,
        rate=rate,
        margin_bp=np.nan_to_num(margin),
        pays_fixed=np.array(pays, bool),
    )


def _days_in(tenor: str) -> float | None:
    """Zero for no tenor. A small bare number could be years or periods as well as days."""
    if tenor.isdecimal():
        return (
            int(tenor)
            if len(tenor) < 7 and int(tenor) % SWAP_PERIOD_DAYS == 0 and int(tenor)
            else None
        )
    days = tenor_days(tenor, SWAP_YEAR_DAYS) if tenor else 0
    return days if days is None else round(days)


def _dates(columns: Columns, settings: Input) -> tuple[Dates, Dates]:
    def agreement(dates: dict[str, Dates]) -> int:
        """Swaps last a whole number of periods, give or take a holiday."""
        if len(dates) < 2:
            return 0
        days = days_between(dates["start"], dates["maturity"])
        return int(((days > 0) & (days % SWAP_PERIOD_DAYS < LONGEST_ROLL)).sum())

    found = columns.date_columns(("start", "maturity"), settings.date_order)
    dates = columns.settle_order(found, agreement)
    return dates.get("start", columns.no_dates()), dates.get("maturity", columns.no_dates())
