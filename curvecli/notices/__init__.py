"""What a run has to tell: warnings, notes, and the dates that failed."""

import datetime as dt
from collections import defaultdict
from typing import TypeAlias

from curvecli.errors import InputError
from curvecli.notices.catalogue import NOTES, WARNINGS

Day: TypeAlias = dt.date | None


class Notice:
    """A warning, which `--strict` stops for, or a note, which only informs."""

    def __init__(self, key: str, **values: object) -> None:
        self.is_warning = key in WARNINGS
        self.code = key.partition(".")[0]
        self._texts = WARNINGS[key] if self.is_warning else NOTES[key]
        self._values = values

    @property
    def message(self) -> str:
        """The English text."""
        return self.text("en")

    def text(self, lang: str) -> str:
        """The text in English or Spanish."""
        return self._texts[lang == "es"].format(**self._values)

    def __repr__(self) -> str:
        return f"[{self.code}] {self.message}"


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

    def raise_first(self) -> None:
        """For a caller with one date, where its failure is the run's."""
        for error in self.failures.values():
            raise error

    def about(self, date: Day) -> list[Notice]:
        """The notices that concern a date."""
        return self.general + self.notices.get(date, [])
