"""`curvecli verify`."""

from pathlib import Path
from typing import Annotated

from typer import Argument

from curvecli.cli import console
from curvecli.jobs.verify.folder import verify
from curvecli.messages.language import Text
from curvecli.messages.text import listed

EXAMPLE = "curvecli verify archive"


def command(
    folder: Annotated[
        Path, Argument(metavar="DIR", help="A run folder, a history, a day or an archive.")
    ],
) -> None:
    """Rebuild a run from its own report, and check every file."""
    checked, messages = verify(folder)
    console.say(Text("{folder}: verified: {checked}", folder=folder, checked=listed(checked)))
    console.show_messages(messages)
