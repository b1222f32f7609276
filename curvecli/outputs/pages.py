"""One offline HTML page from a template, in English or Spanish. Values are escaped."""

import math
from typing import Any

import jinja2
import numpy as np

from curvecli.conventions.rounding import round_half_away
from curvecli.errors import printable
from curvecli.outputs.wording import TEMPLATES, Wording
from curvecli.version import __version__


def render(template: str, t: Wording, **context: Any) -> bytes:
    """The page as UTF-8."""
    environment = jinja2.Environment(
        loader=jinja2.FileSystemLoader(TEMPLATES),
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
