"""Data to standard output, and words for people to standard error."""

import os
import shutil
import sys
import textwrap
from collections.abc import Sequence
from contextlib import suppress

from curvecli.errors import SCREENFUL, CurveError, FileError
from curvecli.messages.language import Text, translated
from curvecli.messages.library_errors import recognised
from curvecli.messages.message import Message, warning_lines, warnings_and_notes
from curvecli.messages.text import printable, shortened

quiet = False
"""Whether `--quiet` leaves only warnings and errors."""
language = "en"
"""The language of everything that is said to the user."""
_LABELS = {"error": Text("error: "), "warning": Text("warning: "), "note": Text("note: ")}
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
            raise FileError(
                Text(
                    "cannot write to standard output: {cause}",
                    cause=recognised(error.strerror),
                )
            ) from error


def at_terminal() -> bool:
    """Whether a person, not a program, is reading standard output."""
    return sys.stdout.isatty()


def columns() -> int:
    """The width of the terminal."""
    return max(shutil.get_terminal_size().columns, 40)


def can_draw() -> bool:
    """Whether the terminal has the characters of a chart."""
    return "utf" in (sys.stderr.encoding or "").lower()


def worded(text: str) -> str:
    """The text in the user's language."""
    return str(translated(text, language))


def _wrapped(line: str, label: str) -> str:
    """Breaks a long line between words, so that the terminal does not split a number or a name."""
    indent = " " * (11 if line.startswith("  ") else 2 if label else 0)
    return textwrap.fill(
        line, columns(), subsequent_indent=indent, break_long_words=False, break_on_hyphens=False
    )


def say(*lines: str, label: str = "", always: bool = False) -> None:
    """Tells the user. Their own text stays text: it is never parsed for markup or escapes."""
    if quiet and not always and label not in ("warning", "error"):
        return
    dumb = os.environ.get("TERM", "dumb") == "dumb"
    coloured = sys.stderr.isatty() and "NO_COLOR" not in os.environ and not dumb
    for line in lines:
        text = printable(worded(line))
        head, rest = (text, "") if label == "title" else (worded(_LABELS.get(label, "")), text)
        if sys.stderr.isatty() and rest and not always and label != "error":
            rest = _wrapped("." * len(head) + rest, label)[len(head) :]
        with suppress(BrokenPipeError):
            head = f"\x1b[{_COLOURS[label]}m{head}\x1b[0m" if coloured and label else head
            sys.stderr.write(f"{head}{rest}\n")


def show_messages(messages: Sequence[Message]) -> None:
    """The notes, and then the warnings up to a screenful."""
    say(*(note.message for note in warnings_and_notes(messages)[1]), label="note")
    say(*shortened(warning_lines(messages), SCREENFUL), label="warning")


def show_error(error: CurveError) -> None:
    """The causes, then the way to fix them."""
    say(*error.lines(), label="error")
    if error.hint:
        say("  " + error.hint, always=True)
