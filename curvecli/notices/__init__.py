"""What a run has to tell: warnings, notes, and the dates that failed."""

import datetime as dt
from collections import defaultdict
from collections.abc import Iterable
from typing import TypeAlias

from curvecli.errors import InputError
from curvecli.notices.catalogue import NOT_USED, NOTES, WARNINGS

Day: TypeAlias = dt.date | None


class Notice:
    """A warning, which `--strict` stops for, or a note, which only informs."""

    accepted: str | None = None
    """The reason for which the user accepted this warning, if they did."""

    def __init__(self, key: str, **values: object) -> None:
        self.is_warning = key in WARNINGS
        self.code = key.partition(".")[0]
        texts = WARNINGS[key] if self.is_warning else NOTES[key]
        self.message, self._spanish = (text.format(**values) for text in texts)

    def text(self, lang: str) -> str:
        """The message in English or Spanish."""
        return self._spanish if lang == "es" else self.message

    def accepted_for(self, reason: str) -> "Notice":
        """The same warning, accepted."""
        notice = Notice.restored(*self.saved())
        notice.accepted = reason
        return notice

    def saved(self) -> tuple[str, bool, str, str]:
        """All that a history keeps of it."""
        return self.code, self.is_warning, self.message, self._spanish

    @classmethod
    def restored(cls, code: str, is_warning: bool, message: str, spanish: str) -> "Notice":
        """The inverse of `saved`."""
        notice = cls.__new__(cls)
        notice.code, notice.is_warning, notice.message, notice._spanish = (
            code,
            is_warning,
            message,
            spanish,
        )
        return notice

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Notice) and self.saved() == other.saved()

    def __hash__(self) -> int:
        return hash(self.message)

    def line(self, date: Day = None) -> str:
        """The message after its code and date, and before the reason why it was accepted."""
        reason = f" (accepted: {self.accepted})" if self.accepted else ""
        return f"[{self.code}] {f'{date}: ' if date else ''}{self.message}{reason}"

    def __repr__(self) -> str:
        return self.line()


def warning_lines(notices: Iterable[Notice]) -> list[str]:
    """Each warning after its code."""
    return [notice.line() for notice in notices if notice.is_warning]


def ignored(option: str, why: str) -> Notice:
    """The warning that an option cannot apply, for one of the reasons in `NOT_USED`."""
    return Notice("ignored-option", option=option, why=NOT_USED[why])


def once_each(notices: Iterable[Notice]) -> list[Notice]:
    """The notices without repeats, in order."""
    return list({notice.message: notice for notice in notices}.values())


class Findings:
    """Notices and failures by date, so that one bad date need not stop a stack."""

    def __init__(self) -> None:
        self.general: list[Notice] = []
        self.notices: dict[Day, list[Notice]] = defaultdict(list)
        self.failures: dict[Day, InputError] = {}

    def tell(self, date: Day, key: str, /, **values: object) -> None:
        """Records a notice about one date."""
        self.notices[date].append(Notice(key, **values))

    def tell_all(self, key: str, **values: object) -> None:
        """Records a notice about a whole file."""
        self.general.append(Notice(key, **values))

    def fail(self, date: Day, error: InputError) -> None:
        """Records why a date has no curve. The first cause stands; later ones follow from it."""
        self.failures.setdefault(date, error)

    def absorb(self, other: "Findings") -> None:
        """Takes in what was found of another file."""
        self.general += other.general
        for date, notices in other.notices.items():
            self.notices[date] += notices
        self.failures = other.failures | self.failures

    def sound(self, dates: Iterable[Day]) -> list[bool]:
        """Which of these dates have not failed."""
        return [date not in self.failures for date in dates]

    def raise_first(self) -> None:
        """For a caller with one date, where its failure is the run's."""
        for error in self.failures.values():
            raise error

    def about(self, date: Day) -> list[Notice]:
        """The notices that concern a date."""
        return self.general + self.notices.get(date, [])
