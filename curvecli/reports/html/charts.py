"""Charts as SVG, to be set inside a report."""

import io
import logging
import re
import warnings
from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from dataclasses import dataclass, field
from importlib import import_module
from itertools import cycle
from typing import Any

import numpy as np
from markupsafe import Markup

from curvecli.conventions.arrays import Dates, Floats
from curvecli.messages.text import printable

INK, MUTED, RULE = "#1d2733", "#7b8794", "#e4e8ec"
BLUE, ORANGE, GREEN, RED = "#17589c", "#c9620f", "#1f7a5a", "#a11a1a"
PALETTE = (
    BLUE,
    ORANGE,
    GREEN,
    "#8b46a8",
    "#c23a55",
    "#0f93a8",
    "#8a7414",
    "#56616e",
    "#e0529c",
    "#6aa121",
    "#7a4a2b",
    "#6f8ff0",
)

_STYLE: dict[Any, Any] = {
    "svg.fonttype": "none",
    "font.size": 10,
    "text.color": INK,
    "text.parse_math": False,
    "axes.edgecolor": MUTED,
    "axes.labelcolor": "#56616e",
    "axes.spines.top": False,
    "axes.spines.right": False,
    "axes.spines.left": False,
    "axes.grid": True,
    "axes.grid.axis": "y",
    "axes.axisbelow": True,
    "axes.formatter.useoffset": False,
    "grid.color": RULE,
    "xtick.color": "#56616e",
    "ytick.color": "#56616e",
    "ytick.left": False,
    "legend.frameon": False,
}
_WIDTH_INCHES = 10.0


@dataclass
class Chart:
    """Axes to draw on and, once they are closed, the drawing."""

    axes: Any
    lower: Any = None
    """A second, shorter panel under the first, on the same terms."""
    svg: Markup = field(default_factory=Markup)
    frame: tuple[float, ...] = ()
    """Left, bottom, width and height of the axes as shares of the drawing; then their limits."""

    def line(self, x: Floats, y: Floats, label: str, color: str = BLUE, **style: Any) -> None:
        """A curve."""
        self.axes.plot(
            x, y, **{"label": printable(label), "color": color, "linewidth": 1.8, **style}
        )

    def dots(self, x: Floats, y: Floats, label: str, color: str = BLUE, marker: str = "o") -> None:
        """Points, if there are any."""
        if len(x):
            size = 5.5 if len(x) < 60 else 3
            style = {"markersize": size, "markerfacecolor": "white", "markeredgewidth": 1.4}
            self.axes.plot(x, y, marker, label=label, color=color, zorder=3, **style)

    def days_axis(self, last: float, label: str) -> None:
        """Terms from zero to `last` along the bottom."""
        self.axes.set_xlim(-0.012 * last, 1.012 * last)
        self.axes.xaxis.set_major_formatter("{x:,.0f}")
        self.axes.set_xlabel(label)

    def money_axis(self, axis: Any, amounts: Floats) -> None:
        """Amounts with thousands separators, and with centavos only if they are small."""
        axis.set_major_formatter("{x:,.0f}" if np.abs(amounts).max(initial=0) >= 10 else "{x:,.2f}")

    def names_axis(self, names: list[str], first: int) -> None:
        """Names along the bottom, one at each whole number from `first`."""
        labels = [printable(name[:24]) for name in names]
        rotation = 90 if len("".join(labels)) > 85 else 0
        self.axes.set_xticks(range(first, first + len(names)), labels, rotation=rotation)

    def dates_axis(self) -> None:
        """Dates along the bottom, in figures that read the same in any language."""
        dates = import_module("matplotlib.dates")
        locator = dates.AutoDateLocator(minticks=3, maxticks=9)
        self.axes.xaxis.set_major_locator(locator)
        self.axes.xaxis.set_major_formatter(dates.AutoDateFormatter(locator))


@contextmanager
def chart(
    name: str, y_label: str, height: float = 4.0, legend: bool = True, lower: str = ""
) -> Iterator[Chart]:
    """A chart in the reports' style, whatever the user's own matplotlib settings are.

    With `lower`, it has a second panel, which that labels.
    """
    # Under cron there may be no home for the font cache, which matplotlib would log about.
    logging.getLogger("matplotlib").setLevel(logging.ERROR)
    import matplotlib as mpl
    from matplotlib.figure import Figure

    defaults = {key: value for key, value in mpl.rcParamsDefault.items() if key != "backend"}
    with mpl.rc_context(defaults | _STYLE | {"svg.hashsalt": name}), warnings.catch_warnings():
        warnings.filterwarnings("ignore", "Glyph|constrained_layout")  # The browser draws the text.
        figure = Figure(figsize=(_WIDTH_INCHES, height), layout="constrained")
        if lower:
            drawing = Chart(*figure.subplots(2, sharex=True, height_ratios=(2.6, 1)))
            drawing.lower.set_ylabel(lower)
        else:
            drawing = Chart(figure.add_subplot())
        drawing.axes.set_ylabel(y_label)
        yield drawing
        if legend and len(labels := drawing.axes.get_legend_handles_labels()[1]) > 1:
            figure.legend(loc="outside upper center", ncols=min(len(labels), 5))
        text = io.StringIO()
        no_metadata = dict.fromkeys(("Date", "Creator", "Format", "Type"))
        figure.savefig(text, format="svg", dpi=130, transparent=True, metadata=no_metadata)
    axes = drawing.axes
    drawing.frame = tuple(
        np.round([*axes.get_position().bounds, *axes.get_xlim(), *axes.get_ylim()], 6).tolist()
    )
    drawing.svg = _inline(text.getvalue(), name)


def time_chart(
    name: str, y_label: str, dates: Dates, lines: Mapping[str, Floats], height: float = 3.4
) -> Markup:
    """Series through time. Long ones are drawn as a picture, which weighs less."""
    style = {"linewidth": 0.7, "rasterized": True} if len(dates) > 1000 else {"linewidth": 1.3}
    with chart(name, y_label, height) as drawing:
        for (label, values), color in zip(lines.items(), cycle(PALETTE)):
            days, marker = dates.astype(np.int64).astype(np.float64), "." if len(dates) < 30 else ""
            drawing.line(days, values, label, color, marker=marker, **style)
        drawing.axes.margins(x=0.005)
        drawing.dates_axis()
    return drawing.svg


def _inline(svg: str, name: str) -> Markup:
    """The drawing without its XML wrapping, its fixed size, or ids that another chart has too."""
    box = re.search(r'viewBox="[^"]*"', svg)
    body = svg[svg.index(">", svg.index("<svg")) + 1 :]
    body = body.replace('<g id="series-', '<g class="series-')
    body = re.sub(r'<g id="[^"]*"', "<g", re.sub(r"<style.*?</style>", "", body, flags=re.DOTALL))
    body = re.sub(r"(\d\.\d\d)\d+(?=[ \n\"])(?![^<>]*</text>)", r"\1", body)
    return Markup(f'<svg class="chart" id="{name}" role="img" {box and box[0]}>{body}')
