"""One offline HTML page from a template, in English or Spanish. Values are escaped."""

import math
import re
from functools import cache
from pathlib import Path
from typing import Any

import jinja2
import numpy as np
import yaml

from curvecli.conventions.rounding import round_half_away
from curvecli.errors import printable
from curvecli.version import __version__

_TEMPLATES = Path(__file__).parent / "templates"


class Wording:
    """The pages' phrases in one language."""

    def __init__(self, lang: str) -> None:
        self.lang = lang

    def __call__(self, key: str, /, **values: object) -> str:
        return _phrases()[key][self.lang == "es"].format(**values)

    def get(self, key: str, otherwise: str) -> str:
        """The phrase, where there is one."""
        return self(key) if key in _phrases() else otherwise

    def form(self, form: str) -> str:
        """A file's form, such as `utf-8, commas`, word by word. A sheet's name stays."""
        words, quote, name = form.partition('"')
        return (
            re.sub(r"[a-z]+", lambda word: self.get(f"form.{word[0]}", word[0]), words)
            + quote
            + name
        )


def render(template: str, t: Wording, **context: Any) -> bytes:
    """The page as UTF-8."""
    environment = jinja2.Environment(
        loader=jinja2.FileSystemLoader(_TEMPLATES),
        autoescape=True,
        undefined=jinja2.StrictUndefined,
        trim_blocks=True,
        lstrip_blocks=True,
    )
    environment.filters |= {"fixed": fixed, "signed": signed, "printable": printable}
    environment.globals |= {"t": t, "version": __version__}
    return environment.get_template(template).render(**context).encode(errors="replace")


def fixed(value: float | None, decimals: int = 0) -> str:
    """A number rounded as in the tables, or a dash for none."""
    if value is None or not math.isfinite(value):
        return "–"
    return f"{float(round_half_away(np.array(float(value)), decimals)):,.{decimals}f}"


def signed(value: float | None, decimals: int = 1) -> str:
    """A change, with its sign."""
    text = fixed(value, decimals).replace("-", "−")
    return f"+{text}" if text[0].isdigit() and text.strip("0.") else text


@cache
def _phrases() -> dict[str, list[str]]:
    loader = getattr(yaml, "CSafeLoader", yaml.SafeLoader)
    phrases: dict[str, list[str]] = {}
    for path in sorted(_TEMPLATES.glob("*.yaml")):
        phrases |= yaml.load(path.read_text("utf-8"), loader)
    return phrases
