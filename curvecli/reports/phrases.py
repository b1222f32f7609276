"""The phrases of the reports, in English and Spanish."""

import re
from functools import cache
from pathlib import Path

from curvecli.messages.catalogue import catalogue
from curvecli.messages.language import filled, lookup

TEMPLATES = Path(__file__).parent / "html" / "templates"


class Phrases:
    """The reports' phrases in one language."""

    def __init__(self, lang: str) -> None:
        self.lang = lang

    def __call__(self, key: str, /, **values: object) -> str:
        return filled(lookup(catalogue(TEMPLATES)[key], self.lang, key), values, self.lang)

    def get(self, key: str, otherwise: str) -> str:
        """The phrase, where there is one."""
        return self(key) if key in catalogue(TEMPLATES) else otherwise

    def term(self, word: str) -> str:
        """A word that files and settings use, such as a CSV heading, for a person to read."""
        return lookup(word, self.lang) if word in _terms() else word

    def tenor(self, days: float) -> str:
        """A term as the market calls it, on its year of 364 days.

        >>> [Phrases("en").tenor(days) for days in (1, 28, 91, 182, 364, 3640, 45, 896)]
        ['1D', '1M', '3M', '6M', '1Y', '10Y', '45D', '2.5Y']
        """
        if months := {28: 1, 30: 1, 91: 3, 182: 6, 273: 9}.get(int(days)):
            return f"{months}M"
        if days < 357:
            return f"{days:.0f}D"
        year = next((year for year in (365, 360) if days % year == 0 and days % 364), 364)
        return self("tenor.years", count=f"{round(days / year, 1):g}")

    def form(self, form: str) -> str:
        """A file's form, such as `utf-8, commas`, word by word. A sheet's name stays."""
        words, quote, name = form.partition('"')
        translated = re.sub(r"[a-z]+", lambda word: self.get(f"form.{word[0]}", word[0]), words)
        return translated + quote + name


@cache
def _terms() -> frozenset[str]:
    return frozenset(catalogue()["terms"])
