"""The report of one date's curve."""

from contextlib import suppress
from dataclasses import dataclass
from typing import Any

import numpy as np

from curvecli.calibration.diagnostics import previous_quotes_curve
from curvecli.calibration.error_metrics import ERROR_SCALE
from curvecli.calibration.quoted_instruments import basis_of
from curvecli.calibration.result import Calibration
from curvecli.calibration.sourced_curve import SourcedCurve
from curvecli.conventions.arrays import Floats
from curvecli.conventions.rounding import last_place_units
from curvecli.curves.curve import Curve
from curvecli.errors import InputError
from curvecli.messages.message import Message
from curvecli.messages.text import printable
from curvecli.methodology.schema import Methodology
from curvecli.reports.comparable import comparable, is_converted
from curvecli.reports.html.charts import BLUE, GREEN, MUTED, ORANGE, Chart, chart
from curvecli.reports.html.end_rules import explain_first_node, explain_last_node
from curvecli.reports.html.render import fixed, render
from curvecli.reports.node_table import node_values
from curvecli.reports.phrases import Phrases

_MOST_STANDOUTS = 8


@dataclass(frozen=True, eq=False)
class _Page:
    """One date's calibration and record, with its curve drawn on every day from 1."""

    calibration: Calibration
    record: dict[str, Any]
    days: Floats
    series: dict[str, Floats]
    """`rate` by day and, where there are any, `previous`, `zero`, `forward` and `discount`."""
    previous: str
    """What the previous curve is called."""

    def drawn(self, name: str) -> Floats:
        """A series of the curve's own rates, on the compounding of its quotes."""
        return comparable(self.series[name], self.days, self.calibration.methodology)


def curve_page(
    calibration: Calibration,
    grid: Floats,
    previous: SourcedCurve | None,
    record: dict[str, Any],
    messages: list[Message],
    lang: str,
) -> bytes:
    """The report as UTF-8."""
    t, methodology, curve = Phrases(lang), calibration.methodology, calibration.curve
    days = _covered_days(curve, methodology, grid)
    if previous and previous.methodology.rate_kind != methodology.rate_kind:
        previous = None
    before = str(previous.date or t("previous.run")) if previous else t("previous.file")
    page = _Page(calibration, record, days, _series(calibration, previous, days), before)
    main = _main_chart(page, t)
    last_day = min(methodology.last_node.days or days[-1], days[-1])
    standouts = sorted(record["standouts"], key=lambda one: -abs(one["gap_bp"]))[:_MOST_STANDOUTS]
    return render(
        "curve.html",
        t,
        page=page,
        record=record,
        methodology=methodology,
        messages=messages,
        main_chart=main.svg,
        zero_chart=_zero_chart(page, t).svg if "zero" in page.series else None,
        converted=is_converted(methodology),
        key_terms=_key_terms(page),
        residual_chart=_residual_chart(page, t).svg if calibration.parameters else None,
        end_nodes=lambda: [
            explain_first_node(curve.nodes, record["funding"], methodology, t),
            explain_last_node(curve.nodes, last_day, curve.rate(last_day), methodology, t),
        ],
        standouts=sorted(standouts, key=lambda one: one["days"]),
        rows=_quote_rows(page),
        discounting=_discount_rows(calibration),
        lookup=_lookup(page, main, t),
    )


def _covered_days(curve: Curve, methodology: Methodology, grid: Floats) -> Floats:
    """Every day that the curve covers, whichever of them the grid lists."""
    end = curve.nodes[-1].days
    end = max(min(end, methodology.last_node.days or end), grid.max(initial=1))
    days = np.arange(1.0, np.ceil(end) + 1)
    # A spline's discount factor may reach zero beyond the grid, and its curve ends there.
    return days[: np.append(np.isfinite(curve.rate(days)), False).argmin()]


def _series(
    calibration: Calibration, previous: SourcedCurve | None, days: Floats
) -> dict[str, Floats]:
    curve, series = calibration.curve, {"rate": calibration.curve.rate(days)}
    with suppress(InputError):
        derived = {name: node_values(curve, name, days) for name in ("zero", "forward", "discount")}
        series |= derived if np.isfinite(list(derived.values())).all() else {}
    if previous:
        series["previous"] = previous.rate(days)
    elif before := previous_quotes_curve(calibration.markets, calibration.methodology):
        # The file lacks the day before's funding rate, so that curve starts at its first bond.
        series["previous"] = np.where(
            days >= before.quoted_nodes[0].days, before.rate(days), np.nan
        )
    return series


def _main_chart(page: _Page, t: Phrases) -> Chart:
    with chart("curve", t("axis.rate")) as drawing:
        if "previous" in page.series:
            dashed = {"linewidth": 1.2, "linestyle": (0, (4, 2))}
            label = t("previous.of", date=page.previous)
            drawing.line(page.days, page.drawn("previous"), label, MUTED, **dashed)
        drawing.line(page.days, page.drawn("rate"), page.record["date"] or t("curve"))
        methodology, nodes = page.calibration.methodology, page.calibration.curve.nodes
        days, rates = np.array([(node.days, 100 * node.rate) for node in nodes]).T
        by_rule = np.array([bool(node.rule) for node in nodes])
        if is_converted(methodology):
            quotes = page.calibration.markets.quotes
            drawing.dots(quotes.days, quotes.rate, t("base_nodes"))
        else:
            label = t("bond_yields" if "yield_errors" in page.record else "base_nodes")
            drawing.dots(days[~by_rule], rates[~by_rule], label)
        drawn = comparable(rates[by_rule], days[by_rule], methodology)
        drawing.dots(days[by_rule], drawn, t("rule_nodes"), ORANGE, "D")
        drawing.days_axis(max(page.days[-1], nodes[-1].days), t("axis.days"))
    return drawing


def _zero_chart(page: _Page, t: Phrases) -> Chart:
    with chart("zero-curve", t("axis.rate"), 3.4) as drawing:
        # A simple rate grows without bound, and would flatten the forwards beside it.
        zero = page.calibration.curve.zero(page.days, "continuous")
        drawing.line(page.days, zero, t("zero.continuous"))
        drawing.line(
            page.days[:-1], page.series["forward"][:-1], t("forward"), GREEN, linewidth=1.2
        )
        drawing.days_axis(page.days[-1], t("axis.days"))
    return drawing


def _residual_chart(page: _Page, t: Phrases) -> Chart:
    calibration, unit = page.calibration, page.calibration.methodology.error_unit
    days = calibration.markets.quotes.days
    errors = (calibration.quoted - calibration.model) * ERROR_SCALE[unit]
    with chart("residuals", t(f"axis.{unit}"), 2.6) as drawing:
        drawing.axes.axhline(0, color=MUTED, linewidth=0.8)
        drawing.axes.vlines(
            days, 0, errors, colors=np.where(errors > 0, BLUE, ORANGE), linewidth=1.5
        )
        drawing.dots(days[errors > 0], errors[errors > 0], "", BLUE)
        drawing.dots(days[errors <= 0], errors[errors <= 0], "", ORANGE)
        drawing.days_axis(max(page.days[-1], days[-1]), t("axis.days"))
    return drawing


def _key_terms(page: _Page) -> list[dict[str, float]]:
    last = len(page.days)
    days = sorted(
        {day for day in page.calibration.methodology.output.key_days if day < last * 0.99} | {last}
    )
    series = page.series | {"drawn": page.drawn("rate")}
    if "previous" in series:
        series["previous"] = page.drawn("previous")
    return [
        {"days": day} | {name: values[day - 1] for name, values in series.items()} for day in days
    ]


def _quote_rows(page: _Page) -> list[dict[str, Any]]:
    calibration, quotes = page.calibration, page.calibration.markets.quotes
    left_out = np.array([one["error"] for one in page.record["leave_one_out"]], dtype=np.float64)
    bars = 50 * np.nan_to_num(left_out) / (np.abs(np.nan_to_num(left_out)).max() or 1)
    return [
        {
            "name": printable(quotes.instrument[i]),
            "days": quotes.days[i],
            "quote": calibration.quoted[i],
            "change": 100 * (quotes.rate[i] - quotes.previous[i]),
            "model": calibration.model[i],
            "error": calibration.quoted[i] - calibration.model[i],
            "yield_error": 100 * calibration.rate_errors[i],
            "left_out": 100 * left_out[i],
            "bar": bars[i],
        }
        for i in range(len(quotes))
    ]


def _discount_rows(calibration: Calibration) -> list[dict[str, Any]]:
    """Each quote of the discount curve, with its basis and that curve at its pillar."""
    if not (curve := calibration.curve.discounted_on):
        return []
    market = calibration.markets.related["discount"]
    quotes = zip(market.quotes.rate, basis_of(market), strict=True)
    by_name = dict(zip(market.quotes.instrument, quotes, strict=True))
    return [
        {
            "name": printable(node.instrument),
            "days": node.days,
            "quote": by_name[node.instrument][0],
            "basis": 100 * by_name[node.instrument][1],
            "zero": curve.zero(node.days, "continuous"),
            "discount": curve.discount(node.days),
        }
        for node in curve.quoted_nodes
    ]


def _lookup(page: _Page, main: Chart, t: Phrases) -> dict[str, Any]:
    """The report looks rates up instead of computing them, so it cannot disagree with the table."""
    decimals = page.calibration.methodology.output.decimals
    converted = is_converted(page.calibration.methodology)
    return {
        "bends": _second_differences(page.series["rate"], decimals),
        "drawn": _second_differences(page.drawn("rate"), decimals) if converted else None,
        "decimals": decimals,
        "frame": main.frame,
        "nodes": [
            [
                node.days,
                fixed(100 * node.rate, decimals),
                t.get(f"rule.{node.source}", node.source) if node.rule else printable(node.source),
            ]
            for node in page.calibration.curve.nodes
        ],
        "words": {
            key: t(f"lookup.{key}", last=fixed(page.days[-1]))
            for key in ("range", "day", "on", "between", "and", "nearest")
        },
    }


def _second_differences(rates: Floats, decimals: int) -> list[int]:
    return [int(one) for one in np.diff(last_place_units(rates, decimals), n=2, prepend=[0, 0])]
