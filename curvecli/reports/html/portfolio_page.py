"""The report of a valued portfolio."""

from typing import Any

import numpy as np
from markupsafe import Markup

from curvecli.conventions.arrays import Floats
from curvecli.messages.text import printable
from curvecli.portfolio.result import PortfolioRisk
from curvecli.reports.html.charts import BLUE, INK, MUTED, ORANGE, Chart, chart
from curvecli.reports.html.render import render
from curvecli.reports.phrases import Phrases
from curvecli.reports.portfolio_summary import (
    for_reading,
    headlines,
    method_table,
    pnl_totals,
    quote_ladder,
    scenario_totals,
)
from curvecli.reports.portfolio_tables import positions_table, subtotals
from curvecli.table import Column, Table

_LARGEST, _MOST_BARS = 15, 40


def portfolio_page(risk: PortfolioRisk, record: dict[str, Any], lang: str) -> bytes:
    """The report as UTF-8."""
    t, scenarios = Phrases(lang), scenario_totals(risk)
    by = {heading: subtotals(risk, heading, groups) for heading, groups in risk.by.items()}
    return render(
        "portfolio.html",
        t,
        risk=risk,
        record=record,
        headlines=headlines(risk, t),
        methods=for_reading(method_table(risk), t),
        subtotals={
            heading: [table[0], *for_reading(table[1:], t)] for heading, table in by.items()
        },
        largest=for_reading(_largest(risk), t),
        ladders=[
            (name, table[2].values.sum(), _ladder_chart(index, table, t))
            for index, (name, table) in enumerate(quote_ladder(risk).items())
        ],
        scenarios=scenarios,
        scenario_chart=_scenario_chart({name: one.amount for name, one in scenarios.items()}, t)
        if scenarios
        else None,
        distribution=_distribution(risk, t) if risk.history else None,
        pnl=pnl_totals(risk) if risk.pnl else None,
    )


def _largest(risk: PortfolioRisk) -> Table:
    rows = np.argsort(-np.abs(np.nan_to_num(risk.ladder.dv01)), kind="stable")[:_LARGEST]
    shown = ("position", "method", "quantity", "value", "dv01", "spread_dv01")
    table = {column.name: column for column in positions_table(risk)[:11]}
    return [Column(name, table[name].values[rows], table[name].decimals) for name in shown]


def _bars(drawing: Chart, amounts: Floats) -> None:
    drawing.axes.bar(range(len(amounts)), amounts, 0.7, color=np.where(amounts < 0, ORANGE, BLUE))
    drawing.axes.axhline(0, color=MUTED, linewidth=0.8)
    drawing.axes.set_xlim(-0.6, max(len(amounts), 6) - 0.4)
    drawing.money_axis(drawing.axes.yaxis, amounts)


def _ladder_chart(number: int, table: Table, t: Phrases) -> Markup:
    days, amounts = table[1].values, table[2].values
    with chart(f"ladder-{number}", t("value.axis.dv01"), 2.3) as drawing:
        _bars(drawing, amounts)
        step = -(-len(days) // _MOST_BARS)
        labels = [t.tenor(one) for one in days[::step]]
        crowded = len(labels) > 21
        drawing.axes.set_xticks(range(0, len(days), step), labels, rotation=90 if crowded else 0)
    return drawing.svg


def _scenario_chart(totals: dict[str, float], t: Phrases) -> Markup:
    names = list(totals)[:_MOST_BARS]
    with chart("scenario-chart", t("value.axis.change"), 2.8) as drawing:
        _bars(drawing, np.array([totals[name] for name in names]))
        drawing.names_axis([printable(name) for name in names], 0)
    return drawing.svg


def _distribution(risk: PortfolioRisk, t: Phrases) -> Markup:
    assert risk.history
    changes = risk.history.changes
    with chart("distribution", t("days"), 3.0) as drawing:
        bins = int(np.clip(2 * np.sqrt(len(changes)), 8, 60))
        drawing.axes.hist(changes, bins, color=BLUE, edgecolor="white", linewidth=0.6)
        var, shortfall = risk.history.var(level := risk.levels[0])
        drawing.axes.axvline(-var, color=ORANGE, label=t("value.var", level=level))
        drawing.axes.axvline(
            -shortfall, color=INK, linestyle=":", label=t("value.shortfall", level=level)
        )
        drawing.money_axis(drawing.axes.xaxis, changes)
        drawing.axes.yaxis.get_major_locator().set_params(integer=True)
        drawing.axes.set_xlabel(t("value.axis.change"))
    return drawing.svg
