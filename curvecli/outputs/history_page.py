"""The report of a history of curves."""

import datetime as dt
from collections import Counter
from dataclasses import dataclass
from typing import Any

import numpy as np
from markupsafe import Markup

from curvecli.conventions.arrays import Dates, Floats
from curvecli.market import Quotes
from curvecli.methodology.schema import Methodology
from curvecli.notices import Notice
from curvecli.outputs.charts import BLUE, INK, MUTED, chart, time_chart
from curvecli.outputs.pages import fixed, render
from curvecli.outputs.wording import Wording

_MOST_BOXES = 40
_HEAT_COLUMNS = 1200


@dataclass(frozen=True)
class HistoryPage:
    """All that the page shows."""

    record: dict[str, Any]
    methodology: Methodology
    methodology_yaml: str
    dates: Dates
    key_rates: Floats
    """(date, key term), in percent."""
    parameters: dict[str, Floats]
    rmse: Floats
    quotes: Quotes
    errors: Floats
    notices: list[tuple[dt.date | None, Notice]]


def history_page(page: HistoryPage, lang: str) -> bytes:
    """The page as UTF-8. Long series are drawn as pictures, so its size does not grow with them."""
    t, methodology = Wording(lang), page.methodology
    charts: dict[str, list[Markup]] = {}
    covered = np.flatnonzero(~np.isnan(page.key_rates).all(axis=0))
    if len(covered):
        terms, rates = np.array(methodology.output.key_days)[covered], page.key_rates[:, covered]
        shown = np.unique(
            np.linspace(min(2, len(terms) - 1), len(terms) - 1, 4).round().astype(int)
        )
        lines = {t("term", days=fixed(terms[place])): rates[:, place] for place in shown}
        charts["heat"] = [_heat_map(page.dates, terms, rates, t)]
        charts["key_terms"] = [time_chart("key-terms", t("axis.rate"), page.dates, lines)]
    if methodology.fit and len(page.dates):
        scale, unit = (1, t("axis.price")) if methodology.fits_prices else (100, t("axis.bp"))
        charts["parameters"] = _parameter_charts(page, t)
        charts["rmse"] = [time_chart("rmse", unit, page.dates, {"RMSE": scale * page.rmse}, 2.4)]
        charts["boxes"] = [_box_plots(page.quotes, scale * page.errors, unit)]

    warnings = [(date, notice) for date, notice in page.notices if notice.is_warning]
    notes = Counter(notice.text(lang) for _, notice in page.notices if not notice.is_warning)
    codes = Counter(notice.code for _, notice in warnings).most_common()
    return render(
        "history.html",
        t,
        page=page,
        record=page.record,
        methodology=methodology,
        charts=charts,
        warnings=warnings,
        codes=codes,
        notes=notes.most_common(12),
    )


def _heat_map(dates: Dates, terms: Floats, rates: Floats, t: Wording) -> Markup:
    """Time runs evenly, and each column of the picture shows the latest date up to it."""
    first, last = dates[[0, -1]].astype(np.int64).tolist()
    moments = np.linspace(first, last + 0.999, _HEAT_COLUMNS)
    picture = rates[np.searchsorted(dates.astype(np.int64), moments, side="right") - 1].T
    with chart("heat", t("axis.days"), 3.6) as drawing:
        axes = drawing.axes
        extent = (first, last + 1, -0.5, len(terms) - 0.5)
        image = axes.imshow(
            picture,
            aspect="auto",
            origin="lower",
            extent=extent,
            cmap="YlGnBu",
            interpolation="nearest",
        )
        axes.set_yticks(range(len(terms)), [fixed(term) for term in terms])
        axes.grid(False)
        drawing.dates_axis()
        axes.figure.colorbar(image, label=t("axis.rate"), pad=0.015).outline.set_visible(False)
    return drawing.svg


def _parameter_charts(page: HistoryPage, t: Wording) -> list[Markup]:
    """Rates share one chart, and the parameters in other units another."""
    groups: dict[str, dict[str, Floats]] = {}
    for name, values in page.parameters.items():
        unit = (
            t("years")
            if name.startswith(("tau", "knot"))
            else ""
            if name[0] == "c" or name == "speed"
            else t("axis.rate")
        )
        if np.nanmin(values) < np.nanmax(values):
            groups.setdefault(unit, {})[t.get(f"parameter.{name}", name)] = values
    return [
        time_chart(
            f"parameters-{place}",
            unit if len(lines) > 1 else f"{next(iter(lines))} {unit.lower()}",
            page.dates,
            lines,
            2.9,
        )
        for place, (unit, lines) in enumerate(groups.items())
    ]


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
