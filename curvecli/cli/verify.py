"""`curvecli verify`."""

from pathlib import Path
from typing import Annotated

from typer import Argument

from curvecli.cli import console
from curvecli.cli import options as opt
from curvecli.errors import listed
from curvecli.runs.verify import verify

EXAMPLE = "curvecli verify curves/2026-07-22"


def command(
    folder: Annotated[Path, Argument(metavar="DIR", help="A run folder.")],
    quiet: opt.Quiet = False,
    debug: opt.Debug = False,
) -> None:
    """Rebuild a run from its own report, and check every file."""
    checked, notices = verify(folder)
    if not quiet:
        console.say(
            f"{folder}: verified. The rebuilt curve and the hashes match: {listed(checked)}"
        )
    console.show_notices(notices, quiet)
