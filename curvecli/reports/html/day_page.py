"""The report of all of a day's curves."""

from typing import Any

import numpy as np
from markupsafe import Markup

from curvecli.calibration.closed_day import ClosedDay, DayCurve
from curvecli.conventions.arrays import Floats
from curvecli.reports.day_workbook import convention
from curvecli.reports.html.charts import MUTED, PALETTE, chart
from curvecli.reports.html.render import render
from curvecli.reports.phrases import Phrases

_DAYS_A_YEAR = 364
_POINTS = 400


def day_page(day: ClosedDay, record: dict[str, Any], lang: str) -> bytes:
    """The report as UTF-8."""
    t, families = Phrases(lang), dict[str, list[DayCurve]]()
    for one in day.built:
        if len(one.days):
            families.setdefault(one.family, []).append(one)
    return render(
        "day.html",
        t,
        day=day,
        record=record,
        convention=lambda one: convention(one, t),
        charts={family: _chart(family, curves, t) for family, curves in families.items()},
        tenors=[(t.tenor(days), days) for days in day.key_days.tolist()],
        rates=day.at_key_days(moves=False, comparable=True),
        moves=day.at_key_days(moves=True, comparable=True),
        earlier=day.previous_dates,
    )


def _days_to_draw(one: DayCurve) -> Floats:
    """Enough days to draw a curve, with each of its nodes among them."""
    nodes = [node.days for curve in one.curves for node in curve.nodes]
    days = np.union1d(np.linspace(one.days[0], one.days[-1], _POINTS).round(), np.round(nodes))
    # Before the first real quote, breakeven inflation is only that curve's end rule.
    first = one.curves[1].quoted_nodes[0].days if one.is_breakeven else 1
    return np.asarray(days[(days >= max(first, one.days[0])) & (days <= one.days[-1])])


def _chart(family: str, curves: list[DayCurve], t: Phrases) -> Markup:
    """Rates in percent, with the previous day's dashed. A lower panel has the moves in bp."""
    compared = any(one.previous for one in curves)
    lower = t("day.axis.move") if compared else ""
    with chart(family, t("axis.rate"), 4.4 if compared else 3.2, lower=lower) as drawing:
        for index, one in enumerate(curves):
            days, color = _days_to_draw(one), PALETTE[index % len(PALETTE)]
            rates, moves = one.rates(days, comparable=True), one.moves(days, comparable=True)
            years = days / _DAYS_A_YEAR
            drawing.line(years, rates, one.name, color)
            if one.previous:
                dashed = {"linewidth": 0.9, "linestyle": (0, (4, 2))}
                drawing.line(years, rates - moves / 100, "", color, **dashed)
                drawing.lower.plot(years, moves, color=color, linewidth=1.4)
        if compared:
            dates = ", ".join(sorted({str(one.previous[0].date) for one in curves if one.previous}))
            drawing.line(np.empty(0), np.empty(0), t("previous.of", date=dates), MUTED, **dashed)
            drawing.lower.axhline(0, color=MUTED, linewidth=0.8)
        drawing.axes.margins(x=0.012)
        (drawing.lower or drawing.axes).set_xlabel(t("day.axis.years"))
    return drawing.svg
