"""The options that several commands share."""

import math
from pathlib import Path
from typing import Annotated

from typer import Option

from curvecli.errors import UsageError

Method = Annotated[
    str,
    Option(
        "-m",
        "--methodology",
        metavar="NAME|FILE",
        help="The methodology; `curvecli methods` lists them.",
    ),
]
Settings = Annotated[
    list[str] | None,
    Option("--set", metavar="KEY=VALUE", help="Override one key with a YAML value. Repeatable."),
]
Funding = Annotated[
    str | None,
    Option(
        "--funding",
        metavar="RATE|FILE",
        help="The overnight funding rate in percent, or a dated table.",
    ),
]
Date = Annotated[
    str | None,
    Option("--date", metavar="YYYY-MM-DD", help="The date, where the file gives none or several."),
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
    Option("--udi", metavar="VALUE", help="The day's UDI, where Udibono prices are in pesos."),
]
Columns = Annotated[
    str,
    Option("--columns", metavar="LIST", help="From rate, zero, discount, forward, par, source."),
]
Grid = Annotated[
    str | None, Option("--grid", metavar="TERMS", help="1:10920, 28:5460:28, 28,91,182 or none.")
]
Format = Annotated[
    str, Option("--format", metavar="csv|xlsx|parquet", help="The node table's format, with -o.")
]
Lang = Annotated[str, Option("--lang", metavar="en|es", help="The language of headings and pages.")]
NoHtml = Annotated[bool, Option("--no-html", help="Write no page.")]


def folder(text: str) -> Path:
    """An unset variable in a script must not publish into the current folder."""
    if text.strip() in ("", "-"):
        raise UsageError(f'-o: "{text}" is not the name of a folder')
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
Quiet = Annotated[bool, Option("--quiet", "-q", help="Leave only warnings and errors.")]
Debug = Annotated[bool, Option("--debug", help="Show a traceback on failure.")]


def require_finite(least: float = -math.inf, /, **options: float | None) -> None:
    """Refuses `nan` and `inf`, which parse as numbers, and a value under `least`."""
    for name, value in options.items():
        if value is not None and not (math.isfinite(value) and value >= least):
            floor = f" of {least:g} or more" * math.isfinite(least)
            raise UsageError(f"--{name.replace('_', '-')}: {value:g} is not a number{floor}")
