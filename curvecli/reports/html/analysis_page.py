"""The report of an analysis."""

from collections.abc import Mapping
from itertools import cycle
from typing import Any

import numpy as np
from markupsafe import Markup

from curvecli.analytics.result import Analysis, Plot
from curvecli.messages.text import printable
from curvecli.reports.html.charts import BLUE, MUTED, ORANGE, PALETTE, chart, time_chart
from curvecli.reports.html.render import fixed, render
from curvecli.reports.phrases import Phrases
from curvecli.table import Column

_MOST_ROWS = 40


def analysis_page(analysis: Analysis, provenance: Mapping[str, Any], lang: str) -> bytes:
    """The report as UTF-8. A table too long to read is left to its CSV."""
    t, table = Phrases(lang), analysis.table
    count = len(table[0].values)
    rows = [
        [_cell(one, row) for one in table] for row in range(count if count <= _MOST_ROWS else 0)
    ]
    charts = [
        (t(f"plot.{plot.title}", subject=printable(plot.subject)), _draw(plot, f"plot-{index}", t))
        for index, plot in enumerate(analysis.plots)
    ]
    about = t(analysis.about[0], **analysis.about[1])
    return render(
        "analysis.html",
        t,
        analysis=analysis,
        record=provenance,
        finding=t(analysis.finding[0], **analysis.finding[1]),
        about=about,
        charts=charts,
        rows=rows,
        count=count,
    )


def _cell(column: Column, row: int) -> str:
    value, decimals = column.values[row], column.decimals
    return printable(str(value)) if decimals is None else fixed(value, min(decimals, 4))


def _draw(plot: Plot, name: str, t: Phrases) -> Markup:
    lines = {t.get(f"series.{label}", label): values for label, values in plot.series.items()}
    if plot.over == "dates":
        return time_chart(name, t(f"axis.{plot.unit}"), plot.x, lines, 3.2)
    with chart(name, t(f"axis.{plot.unit}"), 3.2) as drawing:
        axes = drawing.axes
        if plot.over == "names":
            values = np.nan_to_num(next(iter(lines.values())))
            axes.bar(range(len(values)), values, 0.6, color=np.where(values >= 0, BLUE, ORANGE))
            drawing.names_axis(plot.x.tolist(), first=0)
        else:
            if plot.band:
                style = {"color": BLUE, "alpha": 0.13, "linewidth": 0}
                axes.fill_between(plot.x, *plot.band, label=t("series.interval"), **style)
            for (label, values), color in zip(lines.items(), cycle(PALETTE)):
                drawing.line(plot.x, values, label, color, marker="." if len(values) < 30 else "")
            drawing.days_axis(plot.x[-1], t(f"axis.{plot.over}"))
        if plot.over != "days":
            axes.axhline(0, color=MUTED, linewidth=0.8)
    return drawing.svg
