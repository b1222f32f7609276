"""One offline HTML report from a template, in English or Spanish. Values are escaped."""

import math
from functools import cache
from typing import Any

import jinja2
import numpy as np

from curvecli.conventions.rounding import round_half_away
from curvecli.messages.language import translated
from curvecli.messages.text import printable
from curvecli.methodology.loading import to_yaml
from curvecli.reports.phrases import TEMPLATES, Phrases
from curvecli.version import __version__


def render(template: str, t: Phrases, **context: Any) -> bytes:
    """The report as UTF-8."""
    return _environment(t.lang).get_template(template).render(**context).encode(errors="replace")


@cache
def _environment(lang: str) -> jinja2.Environment:
    environment = jinja2.Environment(
        loader=jinja2.FileSystemLoader(TEMPLATES),
        autoescape=True,
        undefined=jinja2.StrictUndefined,
        trim_blocks=True,
        lstrip_blocks=True,
    )
    environment.filters |= {
        "fixed": fixed,
        "signed": signed,
        "printable": lambda text: printable(translated(text, lang)),
        "yaml": to_yaml,
    }
    environment.globals |= {"t": Phrases(lang), "version": __version__}
    return environment


def fixed(value: float | None, decimals: int = 0) -> str:
    """A number rounded as in the tables, or a dash for none."""
    if value is None or not math.isfinite(value):
        return "–"
    return f"{float(round_half_away(np.array(float(value)), decimals)):,.{decimals}f}"


def signed(value: float | None, decimals: int = 1) -> str:
    """A change, with its sign."""
    text = fixed(value, decimals).replace("-", "−")
    return f"+{text}" if text[0].isdigit() and text.strip("0.") else text
