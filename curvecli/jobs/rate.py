"""One rate in another convention."""

import math
import re

from curvecli.conventions.compounding import Compounding
from curvecli.conventions.tenors import tenor_days
from curvecli.errors import InputError, UsageError
from curvecli.market_data.rate_units import rate_size_warnings
from curvecli.messages.language import Text
from curvecli.messages.message import Message
from curvecli.messages.text import quoted
from curvecli.readers.tables.numbers import parse_numbers


def convert_rate(
    rate: str, source: str, target: str, year_days: int
) -> tuple[float, list[Message]]:
    """The rate, in percent, that earns as much. Each convention rolls over at its own term.

    >>> round(convert_rate("7.70", "1", "182", 360)[0], 7)
    7.8509797
    """
    percent = float(parse_numbers([rate], rates=True).values[0])
    if math.isnan(percent):
        raise UsageError(Text("cannot read {rate} as a rate in percent", rate=quoted(rate)))
    given, given_days = _convention(source, "--from", year_days)
    wanted, wanted_days = _convention(target, "--to", year_days)
    daily = given.log_growth(percent / 100, given_days) / given_days
    equivalent = 100 * float(wanted.rate(daily * wanted_days, wanted_days))
    if not math.isfinite(daily) or not math.isfinite(equivalent):
        raise InputError(
            Text(
                "{percent:g}% at {source} has no finite equivalent at {target}",
                percent=percent,
                source=source,
                target=target,
            )
        )
    return equivalent, [] if "%" in rate else rate_size_warnings({Text("the rate"): percent})


def _convention(text: str, option: str, year_days: int) -> tuple[Compounding, float]:
    word = text.strip().lower()
    if word == "continuous":
        return Compounding("continuous", year_days), 1
    term = word.removeprefix("discount:")
    days = float(term) if re.fullmatch(r"[0-9]{1,6}", term) else tenor_days(term, year_days)
    if not days:
        raise UsageError(
            Text(
                "{option}: {text} is not a number of days, continuous, or discount:DAYS",
                option=option,
                text=quoted(text),
            )
        )
    return Compounding("simple" if term == word else "discount", year_days), days
