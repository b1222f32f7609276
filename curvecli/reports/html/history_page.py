"""The report of a history of curves."""

from collections import Counter
from typing import Any

import numpy as np
from markupsafe import Markup

from curvecli.calibration.error_metrics import ERROR_SCALE
from curvecli.calibration.history import CurveHistory
from curvecli.conventions.arrays import Dates, Floats
from curvecli.market_data.quotes import Quotes
from curvecli.messages.message import Day, Message
from curvecli.methodology.schema import Methodology
from curvecli.reports.html.charts import BLUE, INK, MUTED, chart, time_chart
from curvecli.reports.html.render import fixed, render
from curvecli.reports.phrases import Phrases

_MOST_BOXES = 40
_HEAT_COLUMNS = 1200


def history_page(
    curves: CurveHistory,
    methodology: Methodology,
    record: dict[str, Any],
    messages: list[tuple[Day, Message]],
    lang: str,
) -> bytes:
    """The report as UTF-8. Long series are drawn as pictures, so it does not grow with them."""
    t, dates = Phrases(lang), curves.markets.dates
    charts: dict[str, list[Markup]] = {}
    key_rates = curves.by_date.get("key_rates", np.empty((0, 0)))
    covered = np.flatnonzero(~np.isnan(key_rates).all(axis=0))
    if len(covered):
        terms, rates = np.array(methodology.output.key_days)[covered], key_rates[:, covered]
        shown = np.unique(
            np.linspace(min(2, len(terms) - 1), len(terms) - 1, 4).round().astype(int)
        )
        lines = {t("term", days=fixed(terms[index])): rates[:, index] for index in shown}
        charts["heat"] = [_heat_map(dates, terms, rates, t)]
        charts["key_terms"] = [time_chart("key-terms", t("axis.rate"), dates, lines)]
    if curves.parameters:
        scale, unit = ERROR_SCALE[methodology.error_unit], t(f"axis.{methodology.error_unit}")
        errors = scale * (curves.by_quote["quoted"] - curves.by_quote["model"])
        charts["parameters"] = _parameter_charts(curves, t)
        charts["rmse"] = [
            time_chart("rmse", unit, dates, {"RMSE": scale * curves.metrics["rmse"]}, 2.4)
        ]
        charts["boxes"] = [_box_plots(curves.markets.quotes, errors, unit)]
    warnings = [(date, message) for date, message in messages if message.is_warning]
    notes = Counter(message.text(lang) for _, message in messages if not message.is_warning)
    codes = Counter(message.code for _, message in warnings).most_common()
    return render(
        "history.html",
        t,
        record=record,
        methodology=methodology,
        charts=charts,
        warnings=warnings,
        codes=codes,
        notes=notes.most_common(12),
    )


def _heat_map(dates: Dates, terms: Floats, rates: Floats, t: Phrases) -> Markup:
    """Time runs evenly, and each column of the picture shows the latest date up to it."""
    first, last = dates[[0, -1]].astype(np.int64).tolist()
    moments = np.linspace(first, last + 0.999, _HEAT_COLUMNS)
    picture = rates[np.searchsorted(dates.astype(np.int64), moments, side="right") - 1].T
    with chart("heat", t("axis.days"), 3.6) as drawing:
        axes = drawing.axes
        extent = (first, last + 1, -0.5, len(terms) - 0.5)
        style = {"aspect": "auto", "cmap": "YlGnBu", "interpolation": "nearest"}
        image = axes.imshow(picture, origin="lower", extent=extent, **style)
        axes.set_yticks(range(len(terms)), [fixed(term) for term in terms])
        axes.grid(False)
        drawing.dates_axis()
        axes.figure.colorbar(image, label=t("axis.rate"), pad=0.015).outline.set_visible(False)
    return drawing.svg


def _parameter_charts(curves: CurveHistory, t: Phrases) -> list[Markup]:
    """Rates share one chart, and the parameters in other units another."""
    groups: dict[str, dict[str, Floats]] = {}
    for name, values in curves.parameters.items():
        unit = "" if name[0] == "c" or name == "speed" else t("axis.rate")
        unit = t("years") if name.startswith(("tau", "knot")) else unit
        if np.nanmin(values) < np.nanmax(values):
            groups.setdefault(unit, {})[t.get(f"parameter.{name}", name)] = values
    charts = []
    for index, (unit, lines) in enumerate(groups.items()):
        label = unit if len(lines) > 1 else f"{next(iter(lines))} {unit.lower()}"
        charts.append(time_chart(f"parameters-{index}", label, curves.markets.dates, lines, 2.9))
    return charts


def _box_plots(quotes: Quotes, errors: Floats, unit: str) -> Markup:
    """The instruments quoted most often, in order of term. Whiskers end at 1% and 99%."""
    names = [name for name, _ in Counter(quotes.instrument.tolist()).most_common(_MOST_BOXES)]
    rows = {name: quotes.instrument == name for name in names}
    names.sort(key=lambda name: quotes.days[rows[name]][-1])
    with chart("boxes", unit, 3.6) as drawing:
        drawing.axes.axhline(0, color=MUTED, linewidth=0.8)
        drawing.axes.boxplot(
            [errors[rows[name]] for name in names],
            whis=(1, 99),
            showfliers=False,
            patch_artist=True,
            boxprops={"facecolor": "#dbe8f5", "edgecolor": BLUE},
            medianprops={"color": INK},
            whiskerprops={"color": BLUE},
            capprops={"color": BLUE},
        )
        drawing.names_axis(names, first=1)
    return drawing.svg
