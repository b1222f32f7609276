"""Data to standard output, and words for people to standard error."""

import os
import shutil
import sys
from collections.abc import Sequence
from contextlib import suppress

from curvecli.errors import SCREENFUL, CurveError, FileError
from curvecli.messages.message import Message, warning_lines, warnings_and_notes
from curvecli.messages.text import printable, shortened

quiet = False
"""Whether `--quiet` leaves only warnings and errors."""
_COLOURS = {"error": "1;31", "warning": "1;33", "note": "2", "title": "1"}


def write(data: bytes) -> None:
    """Writes bytes as they are. A reader that stops early, like `head`, is no failure."""
    try:
        view = memoryview(data)
        while view:
            view = view[sys.stdout.buffer.write(view) :]
        sys.stdout.buffer.flush()
    except OSError as error:
        # Python flushes once more as it exits, and would complain again.
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
        closed = isinstance(error, BrokenPipeError) or (os.name == "nt" and error.errno == 22)
        if not closed:
            raise FileError(f"cannot write to standard output: {error.strerror}") from error


def at_terminal() -> bool:
    """Whether a person, not a program, is reading standard output."""
    return sys.stdout.isatty()


def width() -> int:
    """The columns that a chart may take."""
    return min(shutil.get_terminal_size().columns, 88)


def can_draw() -> bool:
    """Whether the terminal has the characters of a chart."""
    return "utf" in (sys.stderr.encoding or "").lower()


def say(*lines: str, label: str = "", always: bool = False) -> None:
    """Tells the user. Their own text stays text: it is never parsed for markup or escapes."""
    if quiet and not always and label not in ("warning", "error"):
        return
    dumb = os.environ.get("TERM", "dumb") == "dumb"
    coloured = sys.stderr.isatty() and "NO_COLOR" not in os.environ and not dumb
    for line in lines:
        text = printable(line)
        head, rest = (text, "") if label == "title" else (label and f"{label}: ", text)
        with suppress(BrokenPipeError):
            head = f"\x1b[{_COLOURS[label]}m{head}\x1b[0m" if coloured and label else head
            sys.stderr.write(f"{head}{rest}\n")


def show_messages(messages: Sequence[Message]) -> None:
    """The notes, and then the warnings up to a screenful."""
    say(*(note.text() for note in warnings_and_notes(messages)[1]), label="note")
    say(*shortened(warning_lines(messages), SCREENFUL), label="warning")


def show_error(error: CurveError) -> None:
    """The causes, then the way to fix them."""
    say(*error.lines(), label="error")
    if error.hint:
        say(f"  {error.hint}", always=True)
