"""`curvecli verify`."""

from pathlib import Path
from typing import Annotated

from typer import Argument

from curvecli.cli import console
from curvecli.jobs.verify.run import verify
from curvecli.messages.text import listed

EXAMPLE = "curvecli verify curves/2026-07-22"


def command(
    folder: Annotated[Path, Argument(metavar="DIR", help="A run folder.")],
) -> None:
    """Rebuild a run from its own report, and check every file."""
    checked, messages = verify(folder)
    console.say(f"{folder}: verified. The rebuilt curve and the hashes match: {listed(checked)}")
    console.show_messages(messages)
