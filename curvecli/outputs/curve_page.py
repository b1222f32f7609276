"""The report of one date's curve."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np

from curvecli.conventions.arrays import Floats
from curvecli.conventions.rounding import last_place_units
from curvecli.curves.curve import Node
from curvecli.errors import printable
from curvecli.market import Quotes
from curvecli.methodology.schema import Methodology
from curvecli.notices import Notice
from curvecli.outputs.charts import BLUE, GREEN, MUTED, ORANGE, Chart, chart
from curvecli.outputs.pages import fixed, render
from curvecli.outputs.wording import Wording
from curvecli.outputs.workings import first_node_working, last_node_working

_MOST_STANDOUTS = 8


@dataclass(frozen=True)
class CurvePage:
    """All that the page shows."""

    record: dict[str, Any]
    methodology: Methodology
    methodology_yaml: str
    nodes: Sequence[Node]
    quotes: Quotes
    quoted: Floats
    model: Floats
    days: Floats
    """Every day from 1."""
    series: dict[str, Floats]
    """`rate` by day and, where there are any, `previous`, `zero`, `forward` and `discount`."""
    notices: list[Notice]
    zero_notes: list[Notice]
    """What was assumed to get the zero rates."""


def curve_page(page: CurvePage, lang: str) -> bytes:
    """The page as UTF-8."""
    t, record, methodology = Wording(lang), page.record, page.methodology
    main = _main_chart(page, t)
    last_day = min(methodology.last_node.days or page.days[-1], page.days[-1])
    last_rate = page.series["rate"][int(last_day) - 1]
    standouts = sorted(record["standouts"], key=lambda one: -abs(one["gap_bp"]))[:_MOST_STANDOUTS]
    return render(
        "curve.html",
        t,
        page=page,
        record=record,
        methodology=methodology,
        main_chart=main.svg,
        zero_chart=_zero_chart(page, t).svg if "zero" in page.series else None,
        key_terms=_key_terms(page),
        residual_chart=_residual_chart(page, t).svg if methodology.fit else None,
        workings=[]
        if methodology.fit
        else [
            first_node_working(page.nodes, record["funding"], methodology, t),
            last_node_working(page.nodes, last_day, last_rate, methodology, t),
        ],
        standouts=sorted(standouts, key=lambda one: one["days"]),
        rows=_quote_rows(page),
        lookup=_lookup(page, main, t),
    )


def _main_chart(page: CurvePage, t: Wording) -> Chart:
    with chart("curve", t("axis.rate")) as drawing:
        if "previous" in page.series:
            drawing.line(
                page.days,
                page.series["previous"],
                t("previous"),
                MUTED,
                linewidth=1.2,
                linestyle=(0, (4, 2)),
            )
        drawing.line(page.days, page.series["rate"], page.record["date"] or t("curve"))
        for quoted, label, color, marker in (
            (True, "bond_yields" if page.methodology.fits_prices else "base_nodes", BLUE, "o"),
            (False, "rule_nodes", ORANGE, "D"),
        ):
            points = np.array(
                [(n.days, 100 * n.rate) for n in page.nodes if n.quoted == quoted]
            ).reshape(-1, 2)
            drawing.dots(points[:, 0], points[:, 1], t(label), color, marker)
        drawing.days_axis(max(page.days[-1], page.nodes[-1].days), t("axis.days"))
    return drawing


def _zero_chart(page: CurvePage, t: Wording) -> Chart:
    with chart("zero-curve", t("axis.rate"), 3.4) as drawing:
        # A simple rate grows without bound, and would flatten the forwards beside it.
        year_days = page.methodology.conventions.year_days
        zero = -100 * np.log(page.series["discount"]) * year_days / page.days
        drawing.line(page.days, zero, t("zero.continuous"))
        drawing.line(
            page.days[:-1], page.series["forward"][:-1], t("forward"), GREEN, linewidth=1.2
        )
        drawing.days_axis(page.days[-1], t("axis.days"))
    return drawing


def _residual_chart(page: CurvePage, t: Wording) -> Chart:
    prices = page.methodology.fits_prices
    days, errors = page.quotes.days, (page.quoted - page.model) * (1 if prices else 100)
    with chart("residuals", t("axis.price" if prices else "axis.bp"), 2.6) as drawing:
        drawing.axes.axhline(0, color=MUTED, linewidth=0.8)
        drawing.axes.vlines(
            days, 0, errors, colors=np.where(errors > 0, BLUE, ORANGE), linewidth=1.5
        )
        drawing.dots(days[errors > 0], errors[errors > 0], "", BLUE)
        drawing.dots(days[errors <= 0], errors[errors <= 0], "", ORANGE)
        drawing.days_axis(max(page.days[-1], days[-1]), t("axis.days"))
    return drawing


def _key_terms(page: CurvePage) -> list[dict[str, float]]:
    last = len(page.days)
    days = sorted({day for day in page.methodology.output.key_days if day < last * 0.99} | {last})
    return [
        {"days": day} | {name: values[day - 1] for name, values in page.series.items()}
        for day in days
    ]


def _quote_rows(page: CurvePage) -> list[dict[str, Any]]:
    quotes = page.quotes
    left_out = np.array([one["error"] for one in page.record["leave_one_out"]], dtype=np.float64)
    yield_errors = np.array(page.record.get("yield_errors", page.quoted - page.model), np.float64)
    bars = 50 * np.nan_to_num(left_out) / (np.abs(np.nan_to_num(left_out)).max() or 1)
    return [
        {
            "name": printable(quotes.instrument[i]),
            "days": quotes.days[i],
            "quote": page.quoted[i],
            "change": 100 * (quotes.rate[i] - quotes.previous[i]),
            "model": page.model[i],
            "error": page.quoted[i] - page.model[i],
            "yield_error": 100 * yield_errors[i],
            "left_out": 100 * left_out[i],
            "bar": bars[i],
        }
        for i in range(len(quotes))
    ]


def _lookup(page: CurvePage, main: Chart, t: Wording) -> dict[str, Any]:
    """The page looks rates up instead of computing them, so it cannot disagree with the table."""
    decimals = page.methodology.output.decimals
    units = last_place_units(page.series["rate"], decimals)
    return {
        "bends": [int(bend) for bend in np.diff(units, n=2, prepend=[0, 0])],
        "decimals": decimals,
        "frame": main.frame,
        "nodes": [
            [
                node.days,
                fixed(100 * node.rate, decimals),
                printable(node.source)
                if node.quoted
                else t.get(f"rule.{node.source}", node.source),
            ]
            for node in page.nodes
        ],
        "words": {
            key: t(f"lookup.{key}", last=fixed(page.days[-1]))
            for key in ("range", "day", "on", "between", "and", "nearest")
        },
    }
