"""The failures that a user can fix, each with its exit status."""

from collections.abc import Iterator, Sequence
from contextlib import contextmanager

from curvecli.messages.language import Text, joined
from curvecli.messages.text import quoted, shortened

SCREENFUL = 20


class CurveError(Exception):
    """A cause in plain words and, where there is one, the way to fix it."""

    exit_status = 1

    def __init__(self, message: str | Sequence[str], hint: str = "") -> None:
        self.causes = [message] if isinstance(message, str) else list(message)
        self.hint = hint
        super().__init__(self.causes, hint)

    def lines(self) -> list[str]:
        """The causes, cut to a screenful."""
        return shortened(self.causes, SCREENFUL)

    def __str__(self) -> str:
        return joined("\n", self.lines() + (["  " + self.hint] if self.hint else []))


class FileError(CurveError):
    """A file could not be read or written."""

    exit_status = 1


class UsageError(CurveError):
    """The options are malformed or contradict one another."""

    exit_status = 2


class InputError(CurveError):
    """The quotes, the funding rate or the methodology cannot give a result."""

    exit_status = 3


class DoubtfulRatesError(InputError):
    """The rates may be of another kind than was assumed, also on the dates that did not fail."""


class CheckError(CurveError):
    """A result was computed, and a check on it failed."""

    exit_status = 4


def cause_of(error: CurveError) -> str:
    """A failure as one line, with at most three of its causes."""
    return joined("; ", error.lines()[:3])


def require_choice(option: str, value: str | None, known: Sequence[str]) -> None:
    """Refuses a word that is not one of an option's. None is an option left out."""
    if value is not None and value not in known:
        raise UsageError(
            Text(
                "{option}: {value} is not one of {known}",
                option=option,
                value=quoted(value),
                known=", ".join(known),
            )
        )


def prefixed(name: object, cause: object) -> str:
    """A cause, after the file, curve or date that it concerns."""
    return Text("{name}: {cause}", name=name, cause=cause)


@contextmanager
def prefix_errors(name: str) -> Iterator[None]:
    """Puts a file's name before the causes that the layers below, which know no files, give."""
    try:
        yield
    except InputError as error:
        raise InputError([prefixed(name, cause) for cause in error.causes], error.hint) from error


def without_prefix(cause: str, name: str) -> str:
    """A cause without the name that `prefix_errors` put before it."""
    if (
        isinstance(cause, Text)
        and cause.template == "{name}: {cause}"
        and cause.values["name"] == name
    ):
        return str(cause.values["cause"])
    return cause
