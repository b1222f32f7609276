"""The report that overlays several methods' curves and forwards."""

from collections.abc import Sequence
from typing import Any

from curvecli.calibration.compare import MethodResult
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
    for name, column in (("rates", 1), ("forwards", 2)):
        with chart(name, t("axis.rate"), 3.8, legend=False) as drawing:
            for row, lines in series.items():
                drawing.line(
                    lines[0], lines[column], "", colors[row], linewidth=1.3, gid=f"series-{row}"
                )
            if points and name == "rates":
                drawing.dots(*points, "", INK)
            drawing.days_axis(max(lines[0][-1] for lines in series.values()), t("axis.days"))
        charts.append(drawing.svg)
    return render(
        "compare.html",
        t,
        record=record,
        colors=colors,
        charts=charts,
        quoted=bool(points),
        messages=messages,
    )
