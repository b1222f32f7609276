"""`curvecli methods`."""

import textwrap
from typing import Annotated

import numpy as np
from typer import Argument

from curvecli.cli import console, summaries
from curvecli.cli import options as opt
from curvecli.messages.language import Text
from curvecli.messages.message import ignored
from curvecli.methodology.loading import load_methodology, shipped, to_yaml
from curvecli.methodology.unused import overridden
from curvecli.reports.table_formats import csv_bytes
from curvecli.table import Column

EXAMPLE = "curvecli methods bonos-m > ours.yaml"


def command(
    name: Annotated[
        str | None, Argument(metavar="[NAME|FILE]", help="The methodology to print.")
    ] = None,
    settings: opt.Settings = None,
) -> None:
    """List the methodologies, or print one as YAML to copy and edit."""
    overrides = summaries.parse_settings(settings)
    if name is not None:
        console.write(to_yaml(load_methodology(name, overrides)).encode())
        console.show_messages(overridden(overrides))
        return
    if overrides:
        console.show_messages([ignored("--set", "no-name")])
    listed = np.array([(name, load_methodology(name).description) for name in shipped()], object)
    if console.at_terminal():
        for name, about in listed:
            lines = textwrap.wrap(console.worded(Text(about)), console.columns() - 22)
            console.write((f"{name:<22}" + ("\n" + " " * 22).join(lines) + "\n").encode())
    else:
        console.write(
            csv_bytes([Column("name", listed[:, 0]), Column("description", listed[:, 1])])
        )
