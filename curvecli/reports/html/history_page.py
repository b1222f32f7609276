"""The report of a history of curves."""

import datetime as dt
from collections import Counter
from collections.abc import Mapping
from typing import Any

import numpy as np
from markupsafe import Markup

from curvecli.calibration.error_metrics import ERROR_SCALE
from curvecli.calibration.history import CurveHistory
from curvecli.conventions.arrays import Dates, Floats, Ints
from curvecli.market_data.quotes import Quotes
from curvecli.messages.message import Day, Message
from curvecli.methodology.schema import Methodology
from curvecli.reports.comparable import comparable, is_converted
from curvecli.reports.html.charts import BLUE, INK, MUTED, RED, chart, time_chart
from curvecli.reports.html.render import render
from curvecli.reports.phrases import Phrases

_MOST_BOXES = 40
_HEAT_COLUMNS = 1200


def history_page(
    curves: CurveHistory,
    methodology: Methodology,
    record: dict[str, Any],
    messages: list[tuple[Day, Message]],
    spans: Mapping[str, tuple[dt.date, dt.date]],
    lang: str,
) -> bytes:
    """The report as UTF-8. Long series are drawn as pictures, so it does not grow with them.

    `spans` has the first and the last date that each input file gave, by its hash.
    """
    t, dates = Phrases(lang), curves.markets.dates
    charts: dict[str, list[Markup]] = {}
    key_rates = curves.by_date.get("key_rates", np.empty((0, 0)))
    covered = np.flatnonzero(~np.isnan(key_rates).all(axis=0))
    if len(covered):
        terms, rates = np.array(methodology.output.key_days)[covered], key_rates[:, covered]
        rates = comparable(rates, terms.astype(np.float64), methodology)
        shown = np.unique(
            np.linspace(min(2, len(terms) - 1), len(terms) - 1, 4).round().astype(int)
        )
        lines = {t.tenor(terms[index]): rates[:, index] for index in shown}
        failed = np.array([one["date"] for one in record["failures"]], "datetime64[D]")
        charts["heat"] = [_heat_map(dates, failed, terms, rates, t)]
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
        converted=is_converted(methodology),
        spans=spans,
        warnings=warnings,
        codes=codes,
        notes=notes.most_common(12),
    )


def _columns_of_dates(dates: Dates, failed: Dates, edges: Floats) -> Ints:
    """For each column of the picture, the index of the date that it shows, or -1 for none.

    A date stands until the next one is due: for a daily history, the next weekday.
    """
    every = np.union1d(dates, failed)
    days = np.asarray(every, np.int64)
    usual = float(np.median(np.diff(days))) if len(days) > 1 else 1
    next_weekday = np.asarray(np.busday_offset(every, 1, roll="backward"), np.int64)
    due = np.where(usual < 5, next_weekday, days + 1.2 * usual)
    latest = np.searchsorted(days, edges[1:]) - 1
    shows = (due[latest] > edges[:-1]) & ~np.isin(every[latest], failed)
    return np.where(shows, np.searchsorted(dates, every[latest]), -1)


def _heat_map(dates: Dates, failed: Dates, terms: Floats, rates: Floats, t: Phrases) -> Markup:
    """Time runs evenly. A date that is missing is blank, and one that failed is marked too."""
    first, last = np.union1d(dates, failed)[[0, -1]].astype(np.int64).tolist()
    shown = _columns_of_dates(dates, failed, np.linspace(first, last + 1, _HEAT_COLUMNS + 1))
    picture = np.where(shown >= 0, rates[shown].T, np.nan)
    with chart("heat", t("tenor"), 3.6, legend=False) as drawing:
        axes = drawing.axes
        extent = (first, last + 1, -0.5, len(terms) - 0.5)
        style = {"aspect": "auto", "cmap": "viridis", "interpolation": "nearest"}
        image = axes.imshow(picture, origin="lower", extent=extent, **style)
        if len(failed):
            top = np.full(len(failed), len(terms) - 0.2)
            marks = {"color": RED, "clip_on": False, "scalex": False, "scaley": False}
            axes.plot(failed.astype(np.int64) + 0.5, top, "v", **marks)
        axes.set_yticks(range(len(terms)), [t.tenor(term) for term in terms])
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
