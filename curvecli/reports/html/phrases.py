"""The phrases of the pages, in English and Spanish."""

import re
from functools import cache
from pathlib import Path

import yaml

TEMPLATES = Path(__file__).parent / "templates"


class Phrases:
    """The pages' phrases in one language."""

    def __init__(self, lang: str) -> None:
        self.lang = lang

    def __call__(self, key: str, /, **values: object) -> str:
        return _catalogue()[key][self.lang == "es"].format(**values)

    def get(self, key: str, otherwise: str) -> str:
        """The phrase, where there is one."""
        return self(key) if key in _catalogue() else otherwise

    def form(self, form: str) -> str:
        """A file's form, such as `utf-8, commas`, word by word. A sheet's name stays."""
        words, quote, name = form.partition('"')
        return (
            re.sub(r"[a-z]+", lambda word: self.get(f"form.{word[0]}", word[0]), words)
            + quote
            + name
        )


@cache
def _catalogue() -> dict[str, list[str]]:
    loader = getattr(yaml, "CSafeLoader", yaml.SafeLoader)
    phrases: dict[str, list[str]] = {}
    for path in sorted(TEMPLATES.glob("*.yaml")):
        phrases |= yaml.load(path.read_text("utf-8"), loader)
    return phrases
