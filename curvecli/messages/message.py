"""Warnings and notes, as data."""

import copy
import datetime as dt
import math
from collections.abc import Iterable, Sequence
from functools import cached_property
from numbers import Integral, Real
from typing import Any, TypeAlias

from curvecli.messages.catalogue import catalogue
from curvecli.messages.language import Text, restored_text, saved_text

Day: TypeAlias = dt.date | None


class Message:
    """A warning, which `--strict` stops for, or a note, which only informs.

    It holds a key of the catalogue and its values, and is put into words only when it is shown.
    """

    accepted: str | None = None
    """The reason for which the user accepted this warning, if they did."""

    def __init__(self, key: str, /, **values: object) -> None:
        self.key, self.values = key, {name: _plain(value) for name, value in values.items()}
        self.code, self.is_warning = key.partition(".")[0], key in catalogue()["warnings"]

    def text(self, lang: str = "en") -> str:
        """The message in English or Spanish."""
        return self.message.in_language(lang)

    @cached_property
    def message(self) -> Text:
        """The English text, by which messages are compared."""
        template = catalogue()["warnings" if self.is_warning else "notes"][self.key]
        return Text(template, **self.values)

    def accepted_for(self, reason: str) -> "Message":
        """The same warning, accepted."""
        accepted = copy.copy(self)
        accepted.accepted = reason
        return accepted

    def said_of(self, name: str) -> "Message":
        """The same message, under the same code, after the name of what it concerns."""
        named = Text("{name}: {cause}", name=name, cause=self.message)
        return _WordedMessage(self.code, self.is_warning, named)

    def saved(self) -> tuple[Any, ...]:
        """What a report or a history stores of it. `restored` is the inverse."""
        if any(isinstance(one, float) and not math.isfinite(one) for one in self.values.values()):
            return _WordedMessage(self.code, self.is_warning, self.message).saved()
        return self.key, tuple((name, saved_text(value)) for name, value in self.values.items())

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Message) and self.message == other.message

    def __hash__(self) -> int:
        return hash(self.message)

    def line(self, about: Day | str = None) -> str:
        """The message after its code and its date or curve, and before why it was accepted."""
        reason = Text(" (accepted: {reason})", reason=self.accepted) if self.accepted else ""
        return f"[{self.code}] {f'{about}: ' if about else ''}" + self.message + reason

    def __repr__(self) -> str:
        return self.line()


class _Sentences(Text):
    """A text that comes with its own Spanish."""

    spanish: str

    def in_language(self, lang: str) -> str:
        return self.spanish if lang == "es" else super().in_language(lang)


class _WordedMessage(Message):
    """A message that is already in words, as those of a history in format 1 are."""

    def __init__(self, code: str, is_warning: bool, message: Text) -> None:
        self.key, self.values = code, {}
        self.code, self.is_warning, self.message = code, is_warning, message

    def saved(self) -> tuple[Any, ...]:
        return self.code, self.is_warning, self.text("en"), self.text("es")


def restored(saved: Sequence[Any]) -> Message:
    """The message that a history stored."""
    if len(saved) != 2:
        code, is_warning, english, spanish = saved
        sentences = _Sentences(english)
        sentences.spanish = spanish
        return _WordedMessage(code, is_warning, sentences)
    return Message(saved[0], **{name: restored_text(value) for name, value in saved[1]})


def _plain(value: object) -> int | float | str:
    if isinstance(value, Integral):
        return int(value)
    return float(value) if isinstance(value, Real) else str(value)


def warning_lines(messages: Iterable[Message]) -> list[str]:
    """Each warning after its code."""
    return [message.line() for message in messages if message.is_warning]


def ignored(option: str, why: str) -> Message:
    """The warning that an option cannot apply, for one of the reasons that the catalogue lists."""
    return Message(f"ignored-option.{why}", option=option)


def without_repeats(messages: Iterable[Message]) -> list[Message]:
    """The messages without repeats, in order."""
    return list({one.message: one for one in messages}.values())


def warnings_and_notes(messages: Sequence[Message]) -> tuple[list[Message], list[Message]]:
    """The messages by kind. Each has a `code` and a `message`."""
    warnings = [message for message in messages if message.is_warning]
    return warnings, [message for message in messages if not message.is_warning]
