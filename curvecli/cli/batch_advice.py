"""Advice that was written for one date, reworded so that it works on `batch`."""

import re
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

from curvecli.cli import console
from curvecli.errors import CurveError
from curvecli.errors.advice import ADD_DATE
from curvecli.messages.language import Text

_CHANGES_METHODOLOGY = re.compile(r'--set "?(?!input\.(?!udi))\w| -m \w')


def reworded(advice: str, needs_force: bool) -> str:
    """`batch` has no `--date` or `--udi`, and changes a history's methodology only by force."""
    name_it = console.worded(Text("Put the date in the file's name, as in quotes_20260310.csv"))
    advice = console.worded(advice).replace(console.worded(ADD_DATE), name_it)
    advice = re.sub(r"--udi (?=\d)", "--set input.udi=", advice).replace("--udi", "input.udi")
    if needs_force and _CHANGES_METHODOLOGY.search(advice) and "--force" not in advice:
        advice += Text(". Add --force too, since this changes the methodology of every date")
    return advice


@contextmanager
def rewording_errors(folder: Path, force: bool) -> Iterator[None]:
    """Rewords the advice of any failure in the block."""
    try:
        yield
    except CurveError as error:
        needs_force = not force and (folder / "report.json").exists()
        error.causes = [reworded(cause, needs_force) for cause in error.causes]
        error.hint = reworded(error.hint, needs_force)
        raise
