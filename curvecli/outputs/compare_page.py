"""The page that overlays several methods' curves and forwards."""

from collections.abc import Mapping
from typing import Any

from curvecli.conventions.arrays import Floats
from curvecli.notices import Notice
from curvecli.outputs.charts import INK, PALETTE, chart
from curvecli.outputs.pages import render
from curvecli.outputs.wording import Wording


def compare_page(
    record: dict[str, Any],
    series: Mapping[int, tuple[Floats, Floats, Floats]],
    points: tuple[Floats, Floats] | None,
    notices: list[Notice],
    lang: str,
) -> bytes:
    """`series` has days, rates and forwards by the row of each method that ran."""
    t, charts = Wording(lang), []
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
        notices=notices,
    )
