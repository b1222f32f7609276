"""The options that several commands share."""

import math
import re
from contextlib import suppress
from pathlib import Path
from typing import Annotated

from typer import Argument, BadParameter, Option

from curvecli.errors import UsageError
from curvecli.messages.language import Text
from curvecli.messages.text import quoted

_THOUSANDS = re.compile(r"\s*-?\$?\s*[1-9]\d{0,2},\d{3}\s*")


def _number(text: object, rates: bool = False) -> float:
    """A number in any of the forms that a file may have it in."""
    with suppress(ValueError):
        if math.isfinite(number := float(str(text))):
            return number
    from curvecli.readers.tables.numbers import parse_numbers

    if math.isnan(number := float(parse_numbers([str(text)], rates=rates).values[0])):
        raise BadParameter(Text("cannot read {text} as a number", text=quoted(text)))
    return number


def rate(text: object) -> float:
    """`7.5`, `7,5` or `7.5%`."""
    return _number(text, rates=True)


def amount(text: object) -> float:
    """`100e6`, `100,000,000` or `2,500.50`. A lone comma before three digits parts thousands."""
    return _number(str(text).replace(",", "") if _THOUSANDS.fullmatch(str(text)) else text)


def price(text: object) -> float:
    """`99.5` or `99,5`. `1,002` could be read two ways, and is refused."""
    if _THOUSANDS.fullmatch(written := str(text)):
        choices = Text(
            "{written} or {other}",
            written=written.replace(",", "."),
            other=written.replace(",", ""),
        )
        raise BadParameter(
            Text(
                "{text} could be {choices}; write the one that is meant",
                text=quoted(text),
                choices=choices,
            )
        )
    return _number(text)


def bond_price(text: object) -> float:
    """A price as above, or in 32nds, such as `99-16+`."""
    from curvecli.readers.tables.numbers import thirty_seconds

    return thirty_seconds(str(text)) or price(text)


def days(text: object) -> int:
    """`1820` or `1,820`."""
    if (number := amount(text)) % 1 or re.fullmatch(r"\d+\.\d{3}", str(text)):
        raise BadParameter(Text("cannot read {text} as a whole number", text=quoted(text)))
    return int(number)


def methodology_names(incomplete: str) -> list[str]:
    """For the shell's completion."""
    from curvecli.methodology.loading import shipped

    return [name for name in shipped() if name.startswith(incomplete)]


Quotes = Annotated[
    str, Argument(metavar="QUOTES", help="The vendor's file, or - for standard input.")
]
Method = Annotated[
    str,
    Option(
        "-m",
        "--methodology",
        metavar="NAME|FILE",
        help="The methodology; `curvecli methods` lists them.",
        autocompletion=methodology_names,
    ),
]
Settings = Annotated[
    list[str] | None,
    Option(
        "--set", metavar="KEY=VALUE", help="Override one setting with a YAML value. Repeatable."
    ),
]
Funding = Annotated[
    str | None,
    Option(
        "--funding",
        metavar="RATE|FILE",
        help="The overnight funding rate in percent, a dated table, or a vector.",
    ),
]
Date = Annotated[
    str | None,
    Option(
        "--date", metavar="YYYY-MM-DD|today", help="The date, where the file gives none or several."
    ),
]
From = Annotated[str | None, Option("--from", metavar="YYYY-MM-DD", help="The first date.")]
To = Annotated[str | None, Option("--to", metavar="YYYY-MM-DD", help="The last date.")]
Instruments = Annotated[
    str | None,
    Option(
        "--instruments", metavar="FILE", help="Terms or cash flows, for quotes with only a name."
    ),
]
Udi = Annotated[
    float | None,
    Option(
        "--udi",
        metavar="VALUE",
        parser=rate,
        help="The day's UDI, where Udibono prices are in pesos.",
    ),
]
CurveDate = Annotated[
    str | None,
    Option(
        "--curve-date",
        metavar="YYYY-MM-DD",
        help="Which date, where --curve is a history or an archive.",
    ),
]
FixingsDated = Annotated[
    str | None,
    Option(metavar="fixing|start", help="Whether a rate's date is its fixing, or the day after."),
]
Columns = Annotated[
    str,
    Option(
        "--columns",
        metavar="LIST",
        help="The columns to write, from rate, zero, discount, forward, par, source.",
    ),
]
Grid = Annotated[
    str | None,
    Option(
        "--grid",
        metavar="TERMS",
        help="The terms to write: 1:10920, 28:5460:28, 28,91,182 or none.",
    ),
]
Format = Annotated[
    str, Option("--format", metavar="csv|xlsx|parquet", help="The node table's format, with -o.")
]
Lang = Annotated[
    str | None,
    Option("--lang", metavar="en|es", help="The language; by default, that of CURVECLI_LANG."),
]
NoHtml = Annotated[bool, Option("--no-html", help="Write no HTML report.")]


def folder(text: str) -> Path:
    """An unset variable in a script must not publish into the current folder."""
    if text.strip() in ("", "-"):
        raise UsageError(Text('-o: "{text}" is not the name of a folder', text=text))
    return Path(text)


Output = Annotated[
    Path | None,
    Option(
        "-o", "--output", metavar="DIR", parser=folder, help="Write files to this folder instead."
    ),
]
Force = Annotated[
    bool, Option("--force", help="Overwrite files of the same name that no run wrote.")
]
Strict = Annotated[bool, Option("--strict", help="Publish nothing and exit 4 if a check warns.")]
ExpectDate = Annotated[
    str | None,
    Option(
        "--expect-date",
        metavar="YYYY-MM-DD|today",
        help="Exit 4 unless the quotes have this date; today is Mexico City's last business day.",
    ),
]
Accept = Annotated[
    list[str] | None,
    Option("--accept", metavar="CODE", help="Let this warning pass --strict. Repeatable."),
]
Reason = Annotated[
    str | None, Option("--reason", metavar="TEXT", help="Why it is accepted, for the report.")
]
Quiet = Annotated[bool, Option("--quiet", "-q", help="Show only warnings and errors.")]
Debug = Annotated[bool, Option("--debug", help="Show a traceback on failure.")]


def require_at_least(least: float, /, **options: float | None) -> None:
    """Refuses a value under `least`."""
    for name, value in options.items():
        if value is not None and value < least:
            option = name.replace("_", "-")
            raise UsageError(
                Text(
                    "--{option}: {value:g} is not a number of {least:g} or more",
                    option=option,
                    value=value,
                    least=least,
                )
            )
