"""Messages and failures, collected by date."""

from collections import defaultdict
from collections.abc import Iterator
from contextlib import contextmanager

from curvecli.errors import InputError
from curvecli.messages.message import Day, Message


class Findings:
    """Messages and failures by date, so that one bad date need not stop a stack."""

    def __init__(self) -> None:
        self.general: list[Message] = []
        self.messages: dict[Day, list[Message]] = defaultdict(list)
        self.failures: dict[Day, InputError] = {}

    def add(self, date: Day, key: str, /, **values: object) -> None:
        """Records a message about one date."""
        self.messages[date].append(Message(key, **values))

    def add_general(self, key: str, **values: object) -> None:
        """Records a message about a whole file."""
        self.general.append(Message(key, **values))

    def fail(self, date: Day, error: InputError) -> None:
        """Records why a date has no curve. The first cause stands; later ones follow from it."""
        self.failures.setdefault(date, error)

    @contextmanager
    def failing(self, date: Day) -> Iterator[None]:
        """Bad input within this block fails that date alone."""
        try:
            yield
        except InputError as error:
            self.fail(date, error)

    def absorb(self, other: "Findings") -> None:
        """Takes in what was found of another file."""
        self.general += other.general
        for date, messages in other.messages.items():
            self.messages[date] += messages
        self.failures = other.failures | self.failures

    def raise_first(self) -> None:
        """For a caller with one date, where its failure is the run's."""
        for error in self.failures.values():
            raise error

    def about(self, date: Day) -> list[Message]:
        """The messages that concern a date."""
        return self.general + self.messages.get(date, [])
