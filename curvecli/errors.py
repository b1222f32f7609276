"""The failures that a user can mend. Each kind has its exit status."""

import re
from collections.abc import Sequence

SCREENFUL = 20
_CONTROLS = re.compile("[\x00-\x1f\x7f-\x9f\u202a-\u202e\u2066-\u2069]")


class CurveError(Exception):
    """A cause in plain words and, where there is one, the way to mend it."""

    exit_status = 1

    def __init__(self, message: str | Sequence[str], hint: str = "") -> None:
        self.causes = [message] if isinstance(message, str) else list(message)
        self.hint = hint
        super().__init__(self.causes, hint)

    def lines(self) -> list[str]:
        """The causes, cut to a screenful."""
        more = len(self.causes) - SCREENFUL
        return self.causes[:SCREENFUL] + ([f"and {more:,} more"] if more > 0 else [])

    def __str__(self) -> str:
        return "\n".join(self.lines() + ([f"  {self.hint}"] if self.hint else []))


class FileError(CurveError):
    """A file could not be read or written."""

    exit_status = 1


class UsageError(CurveError):
    """The options are malformed or contradict one another."""

    exit_status = 2


class InputError(CurveError):
    """The quotes, the funding rate or the methodology cannot give a result."""

    exit_status = 3


class CheckError(CurveError):
    """A result was computed, and a check on it failed."""

    exit_status = 4


def require_choice(option: str, value: str | None, known: Sequence[str]) -> None:
    """Refuses a word that is not one of an option's. None is an option left out."""
    if value is not None and value not in known:
        raise UsageError(f"{option}: {quoted(value)} is not one of {', '.join(known)}")


def listed(items: Sequence[object], most: int = 6) -> str:
    """Items for a message, without flooding it.

    >>> listed(range(8), most=3)
    '0, 1, 2, … (8 in all)'
    """
    shown = ", ".join(str(item) for item in items[:most])
    return shown if len(items) <= most else f"{shown}, … ({len(items):,} in all)"


def quoted(text: object, most: int = 60) -> str:
    """A user's text for a message, cut to a readable length."""
    whole = str(text)
    return f'"{whole}"' if len(whole) <= most else f'"{whole[:most]}…"'


def printable(text: str) -> str:
    """The text without the characters that a terminal would obey."""
    return _CONTROLS.sub("\ufffd", text)
