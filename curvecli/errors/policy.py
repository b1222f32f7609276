"""Which warnings stop a run: `--strict`, less those that `--accept` lets through."""

import difflib
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, replace

from curvecli.errors import CheckError, UsageError
from curvecli.messages.catalogue import catalogue
from curvecli.messages.language import Text
from curvecli.messages.message import Message, warning_lines
from curvecli.messages.text import quoted


@dataclass(frozen=True)
class Policy:
    """What a warning does to a result."""

    strict: bool = False
    accepted: tuple[tuple[str, str], ...] = ()
    """Each accepted code with its reason."""

    @classmethod
    def of(cls, strict: bool, accept: str | Sequence[str] | None, reason: str | None) -> "Policy":
        """Checks the options. Each of `accept` may hold several codes, with commas between."""
        given = [accept] if isinstance(accept, str) else accept or ()
        codes = dict.fromkeys(code.strip() for one in given for code in one.split(","))
        for code in codes:
            known = sorted({key.partition(".")[0] for key in catalogue()["warnings"]})
            if code not in known:
                nearest = difflib.get_close_matches(code, known, n=1)
                raise UsageError(
                    Text("--accept: no warning has the code {code}", code=quoted(code)),
                    Text("Did you mean --accept {nearest}?", nearest=nearest[0])
                    if nearest
                    else Text("A warning's code stands in square brackets before its message"),
                )
        if codes and not (reason or "").strip():
            raise UsageError(
                Text("--accept needs a reason, which the report keeps"),
                Text('Add one, as in --reason "confirmed with the vendor"'),
            )
        if reason is not None and not codes:
            raise UsageError(
                Text("--reason says why a warning is accepted, and no --accept is given")
            )
        return cls(strict, tuple((code, (reason or "").strip()) for code in codes))

    def after(self, earlier: Iterable[tuple[str, str]]) -> "Policy":
        """The policy that also holds what was accepted earlier, for the reason given then."""
        if not (earlier := tuple(earlier)):
            return self
        return replace(self, accepted=tuple((dict(self.accepted) | dict(earlier)).items()))

    def narrowed_to(self, messages: Iterable[Message]) -> "Policy":
        """The policy that accepts only the codes which these warnings have."""
        if not self.accepted:
            return self
        raised = {message.code for message in messages if message.is_warning}
        return replace(self, accepted=tuple(one for one in self.accepted if one[0] in raised))

    def marked(self, messages: Iterable[Message]) -> list[Message]:
        """The messages, with its reason on each warning that is accepted."""
        reasons = dict(self.accepted)
        return [
            one.accepted_for(reasons[one.code]) if one.is_warning and one.code in reasons else one
            for one in messages
        ]

    def blocking(self, messages: Iterable[Message]) -> list[Message]:
        """The warnings that stop the result from being published."""
        if not self.strict:
            return []
        return [one for one in self.marked(messages) if one.is_warning and not one.accepted]

    def unneeded(self, messages: Iterable[Message]) -> list[Message]:
        """A note for each accepted code that no warning has."""
        raised = {message.code for message in messages if message.is_warning}
        return [
            Message("unneeded-accept", code=code) for code, _ in self.accepted if code not in raised
        ]

    def enforce(self, messages: Iterable[Message]) -> None:
        """Raises a `CheckError` if any of these warnings blocks."""
        if blocking := self.blocking(messages):
            raise CheckError(
                warning_lines(blocking),
                Text(
                    "A check warned under --strict, so nothing was published. {accept_hint}",
                    accept_hint=accept_hint(blocking),
                ),
            )


def accept_hint(warnings: Iterable[Message]) -> str:
    """The options that would let these warnings through."""
    codes = " ".join(f"--accept {code}" for code in dict.fromkeys(one.code for one in warnings))
    return Text('If all is as it should be, add {codes} --reason "why it is"', codes=codes)
