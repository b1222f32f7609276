"""The report that overlays several methods' curves and forwards."""

from collections.abc import Mapping, Sequence
from typing import Any

import numpy as np

from curvecli.calibration.compare import MEASURES, MethodResult
from curvecli.conventions.arrays import Floats
from curvecli.messages.message import Message
from curvecli.reports.html.charts import INK, PALETTE, chart
from curvecli.reports.html.render import render
from curvecli.reports.phrases import Phrases


def compare_page(
    record: dict[str, Any], methods: Sequence[MethodResult], messages: list[Message], lang: str
) -> bytes:
    """The report as UTF-8."""
    t, charts = Phrases(lang), []
    series = {row: method.series for row, method in enumerate(methods) if method.series}
    points = next((method.points for method in methods if method.points), None)
    colors = {row: PALETTE[row % len(PALETTE)] for row in series}
    off_chart = {}
    for name, column in (("rates", 1), ("forwards", 2)):
        with chart(name, t("axis.rate"), 3.8, legend=False) as drawing:
            for row, lines in series.items():
                drawing.line(
                    lines[0], lines[column], "", colors[row], linewidth=1.3, gid=f"series-{row}"
                )
            if points and name == "rates":
                drawing.dots(*points, "", INK)
            low, high, wild = _usual_range({row: lines[column] for row, lines in series.items()})
            if wild:
                drawing.axes.set_ylim(low, high)
            off_chart[name] = ", ".join(methods[row].name for row in wild)
            drawing.days_axis(max(lines[0][-1] for lines in series.values()), t("axis.days"))
        charts.append(drawing.svg)
    return render(
        "compare.html",
        t,
        record=record,
        colors=colors,
        best=_best(methods),
        off_chart=off_chart,
        charts=charts,
        quoted=bool(points),
        messages=messages,
    )


def _usual_range(lines: Mapping[int, Floats]) -> tuple[float, float, list[int]]:
    """A chart's limits, and the lines that would flatten the others if they were shown whole."""
    lows, highs = np.array([(values.min(), values.max()) for values in lines.values()]).T
    low, high = np.median(lows), np.median(highs)
    reach = max(high - low, 0.1) / 2
    tame = (lows >= low - reach) & (highs <= high + reach)
    wild = [row for row, fits in zip(lines, tame, strict=True) if not fits]
    margin = reach / 6
    return lows[tame].min(initial=low) - margin, highs[tame].max(initial=high) + margin, wild


def _best(methods: Sequence[MethodResult]) -> dict[str, tuple[list[str], float]]:
    """For each measure, the methods that do best at the two decimals shown, and their figure."""
    best = {}
    for measure in MEASURES:
        figures = {one.name: round(one.measures.get(measure, np.nan), 2) for one in methods}
        if known := [figure for figure in figures.values() if np.isfinite(figure)]:
            figure = max(known) if measure == "positive_min_forward" else min(known)
            best[measure] = [name for name, own in figures.items() if own == figure], figure
    return best
