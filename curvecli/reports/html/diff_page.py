"""The report of two curves and the gap between them."""

from typing import Any

from curvecli.conventions.arrays import Floats
from curvecli.messages.message import Message
from curvecli.reports.html.charts import BLUE, GREEN, INK, MUTED, ORANGE, chart
from curvecli.reports.html.render import render
from curvecli.reports.phrases import Phrases


def diff_page(
    record: dict[str, Any],
    days: Floats,
    a: Floats,
    b: Floats,
    simple: bool,
    messages: list[Message],
    lang: str,
) -> bytes:
    """The report as UTF-8. Rates are in percent, and `simple` if they are simple zero rates."""
    t = Phrases(lang)
    marker = "o" if len(days) < 40 else ""
    with chart("overlay", t("axis.rate")) as overlay:
        overlay.line(days, a, "A", BLUE, marker=marker)
        overlay.line(days, b, "B", ORANGE, marker=marker, linestyle=(0, (5, 2)))
        overlay.days_axis(days[-1], t("axis.days"))
    with chart("gap", t("axis.bp"), 2.8) as gap:
        gap.axes.axhline(0, color=MUTED, linewidth=0.8)
        gap.line(days, 100 * (b - a), "B − A", INK, marker=marker, linewidth=1.3)
        if (tolerance := record["tolerance_bp"]) is not None:
            gap.axes.axhspan(-tolerance, tolerance, color=GREEN, alpha=0.12, linewidth=0)
        gap.days_axis(days[-1], t("axis.days"))
    return render(
        "diff.html",
        t,
        record=record,
        overlay=overlay.svg,
        gap=gap.svg,
        simple=simple,
        messages=messages,
    )
