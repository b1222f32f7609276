"""`curvecli rate`."""

from typing import Annotated

import numpy as np
from typer import Argument, Context, Option

from curvecli.cli import console
from curvecli.cli.invocation import repeated_options
from curvecli.jobs.rate import convert_rate
from curvecli.reports.table_formats import csv_bytes
from curvecli.table import Column

EXAMPLE = """\
curvecli rate 7.70 --from 1 --to 182
curvecli rate 6.48 --from discount:28 --to continuous"""
SETTINGS = {"ignore_unknown_options": True}
"""So that a negative rate is not taken for an option."""

_FORMS = "DAYS|continuous|discount:DAYS"


def command(
    context: Context,
    rate: Annotated[str, Argument(metavar="RATE", help="The rate in percent.")],
    source: Annotated[str, Option("--from", metavar=_FORMS, help="How it is quoted.")],
    target: Annotated[str, Option("--to", metavar=_FORMS, help="How to quote it.")],
    year_days: Annotated[int, Option(metavar="N", min=1, max=366, help="Days in a year.")] = 360,
) -> None:
    """Convert a rate between terms, continuous and discount rates."""
    equivalent, messages = convert_rate(rate, source, target, year_days)
    console.write(csv_bytes([Column("rate", np.array([equivalent]), 8)]))
    console.show_messages(repeated_options(context) + messages)
