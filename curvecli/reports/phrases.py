"""The phrases of the reports, in English and Spanish."""

import re
from pathlib import Path

from curvecli.messages.catalogue import catalogue

TEMPLATES = Path(__file__).parent / "html" / "templates"


class Phrases:
    """The reports' phrases in one language."""

    def __init__(self, lang: str) -> None:
        self.lang = lang

    def __call__(self, key: str, /, **values: object) -> str:
        return str(catalogue(TEMPLATES)[key][self.lang == "es"]).format(**values)

    def get(self, key: str, otherwise: str) -> str:
        """The phrase, where there is one."""
        return self(key) if key in catalogue(TEMPLATES) else otherwise

    def form(self, form: str) -> str:
        """A file's form, such as `utf-8, commas`, word by word. A sheet's name stays."""
        words, quote, name = form.partition('"')
        translated = re.sub(r"[a-z]+", lambda word: self.get(f"form.{word[0]}", word[0]), words)
        return translated + quote + name
