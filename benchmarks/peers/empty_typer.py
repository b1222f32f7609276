"""The floor for a command of our kind: Typer, numpy and yaml, doing nothing."""

import numpy  # noqa: F401
import typer
import yaml  # noqa: F401


def nothing(quotes: str, funding: float = 0):
    pass


typer.run(nothing)
