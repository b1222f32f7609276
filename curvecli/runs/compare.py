"""Methods side by side on one date's quotes, by the five criteria of Escamilla (2012)."""

import datetime as dt
from collections.abc import Sequence
from dataclasses import dataclass, field, replace
from pathlib import Path
from typing import Any

import numpy as np

from curvecli.conventions.arrays import Floats
from curvecli.curves.interpolation import SCHEMES
from curvecli.curves.models import MODELS
from curvecli.errors import InputError
from curvecli.inputs.source import Readable, open_source
from curvecli.market import Quotes
from curvecli.methodology.loading import Setting, with_settings
from curvecli.methodology.schema import Methodology
from curvecli.notices import Findings, Notice, once_each
from curvecli.outputs.tables import Column, Table, csv_bytes
from curvecli.runs.built import Built, Market
from curvecli.runs.construct import complete_yields, construct, market_at
from curvecli.runs.node_tables import Form
from curvecli.runs.one_date import Loaded, load_date, read_companions
from curvecli.runs.publish import publish
from curvecli.runs.record import notices_record, record_head, tidy
from curvecli.runs.what_if import MOST_LEFT_OUT, build_each, leave_one_out, shifted

MEASURES = {
    "rmse_bp": 4,
    "leave_one_out_bp": 4,
    "exact_max_error_bp": 4,
    "positive_min_forward": 4,
    "continuous_max_jump_bp": 4,
    "local_intervals": 0,
    "stable_max_move_bp": 4,
}
"""Each with its decimals."""

_BUMP_BP = 1
_FELT_BP = 0.001


@dataclass(frozen=True)
class Entry:
    """One method's row. `status` is `ok`, or why it cannot run on these quotes."""

    name: str
    status: str
    measures: dict[str, float] = field(default_factory=dict)
    series: tuple[Floats, Floats, Floats] | None = None
    """Days, and the rate and forward on each, in percent."""
    points: tuple[Floats, Floats] | None = None
    """The quotes, where they are rates of the curve's own kind."""
    hint: str = ""
    """How to make a method run that cannot."""


@dataclass(frozen=True)
class Comparison:
    """The rows, and how the quotes were read for the first."""

    entries: list[Entry]
    loaded: Loaded
    notices: list[Notice]

    @property
    def table(self) -> Table:
        """A row a method."""
        texts = [
            Column(name, np.array([getattr(e, key) for e in self.entries], object))
            for name, key in (("method", "name"), ("status", "status"))
        ]
        measured = [
            Column(name, np.array([e.measures.get(name, np.nan) for e in self.entries]), decimals)
            for name, decimals in MEASURES.items()
        ]
        return [texts[0], *measured, texts[1]]


def compare(
    quotes: Readable,
    methodologies: Sequence[Methodology],
    funding: "float | Readable | None",
    instruments: "Readable | None",
    date: dt.date | None,
) -> Comparison:
    """Those methodologies or, given one, every scheme and model under its conventions."""
    source, companions = (
        open_source(quotes),
        read_companions(funding, instruments, methodologies[0]),
    )
    findings, entries, refusals = Findings(), [], []
    read: list[Loaded] = []
    for base in methodologies:
        try:
            loaded = load_date(source, companions, date, base, findings if not read else Findings())
        except InputError as error:
            refusals.append(error)
            entries.append(Entry(base.name, error.causes[0]))
            findings = findings if read else Findings()
            continue
        read.append(loaded)
        if not base.gives_discounts:
            findings.tell_all("taken-as-zeros")
            base = with_settings(base, [("conventions.quote", "continuous-zero")])
        if not base.takes_prices and base.conventions.quote == "yield":
            loaded = _at_par(loaded, base, findings)
        variants = {base.name: []} if len(methodologies) > 1 else _every_method(base)
        entries += [_entry(name, loaded, base, settings) for name, settings in variants.items()]
    if not read:
        raise refusals[0]
    if all(entry.series is None for entry in entries):
        causes = [f"{source.name}: {entry.name}: {entry.status}" for entry in entries]
        raise InputError(causes, entries[0].hint)
    notices = findings.about(read[0].markets.date(0))
    return Comparison(entries, read[0], once_each(notices))


def publish_comparison(
    comparison: Comparison, options: dict[str, Any], folder: Path, form: Form, force: bool
) -> list[str]:
    """Writes `compare.csv`, `compare.html` and `compare.json`."""
    date = comparison.loaded.markets.date(0)
    rows: list[dict[str, Any]] = [
        {
            "method": entry.name,
            "status": entry.status,
            **{name: tidy(entry.measures.get(name)) for name in MEASURES},
        }
        for entry in comparison.entries
    ]
    inputs = [vars(file) for file in comparison.loaded.inputs]
    record = {
        **record_head("compare"),
        "date": date and date.isoformat(),
        "inputs": inputs,
        "methods": rows,
        "options": options,
        **notices_record(comparison.notices),
    }
    files = {"compare.csv": csv_bytes(comparison.table)}
    if form.html:
        from curvecli.outputs.compare_page import compare_page

        series = {
            place: entry.series for place, entry in enumerate(comparison.entries) if entry.series
        }
        points = next((entry.points for entry in comparison.entries if entry.points), None)
        files["compare.html"] = compare_page(record, series, points, comparison.notices, form.lang)
    publish(folder, files, record, "compare.json", force)
    return [*files, "compare.json"]


def _at_par(loaded: Loaded, base: Methodology, findings: Findings) -> Loaded:
    """With coupons, forwards would come from bootstrapping the bonds, whatever the method."""
    markets = complete_yields(loaded.markets, base, Findings())
    if not len(markets):
        return loaded
    findings.tell_all("taken-as-par")
    quotes = markets.quotes
    bare = Quotes.of(
        len(quotes),
        **{name: getattr(quotes, name) for name in ("date", "instrument", "row", "days", "rate")},
    )
    return replace(loaded, markets=replace(markets, quotes=bare))


def _every_method(base: Methodology) -> dict[str, list[Setting]]:
    """A zero curve is compared with zero curves, and a curve of quoted rates with its like."""
    zero = bool(base.bootstrap or base.fits_prices)
    keep_ends: list[Setting] = [("last_node.rule", "flat-forward")] if zero and base.fit else []
    if zero and base.fit:
        keep_ends.append(("bootstrap.variable", "continuous-zero"))
    key = "bootstrap.scheme" if zero else "interpolate.scheme"
    methods: dict[str, list[Setting]] = {name: [(key, name), *keep_ends] for name in SCHEMES}
    for name in MODELS:
        same = base.fit and base.fit.model == name
        reset: list[Setting] = [] if same else [("fit.tau", None), ("fit.bounds", {})]
        to_prices: list[Setting] = (
            [("fit.to", "prices"), ("fit.weights", "inverse-duration")] if base.bootstrap else []
        )
        methods[name] = [("fit.model", name), *reset, *to_prices]
    return methods


def _entry(name: str, loaded: Loaded, base: Methodology, settings: list[Setting]) -> Entry:
    try:
        methodology, findings = with_settings(base, settings), Findings()
        curves = construct(loaded.markets, methodology, findings)
        findings.raise_first()
        market, built = market_at(curves.markets, 0), curves.built(0)
        days = np.arange(
            np.ceil(market.quotes.days[0]),
            max(np.floor(market.quotes.days[-1]), np.ceil(market.quotes.days[0]) + 2),
        )
        rates, forwards = _rates_and_forwards(built, days, methodology)
        if not np.isfinite(forwards).all():
            raise InputError("its rates imply a discount factor that is not positive")
        errors = 100 * (
            built.quoted - built.model if built.rate_errors is None else built.rate_errors
        )
        # Without an end quote a method only extrapolates, which is another matter.
        left_out = 100 * leave_one_out(market, methodology)[1:-1]
        measures = {
            "rmse_bp": _root_mean_square(errors),
            "leave_one_out_bp": _root_mean_square(left_out),
            "exact_max_error_bp": np.abs(errors).max(),
            "positive_min_forward": forwards.min(),
            "continuous_max_jump_bp": 100 * np.abs(np.diff(forwards)).max(),
            **_bump_measures(market, days, methodology),
        }
    except InputError as error:
        return Entry(name, error.causes[0].removeprefix(f"{base.name}: "), hint=error.hint)
    own_kind = not methodology.bootstrap and not methodology.fits_prices
    return Entry(
        name,
        "ok",
        measures,
        (days, rates, forwards),
        (market.quotes.days, market.quotes.rate) if own_kind else None,
    )


def _rates_and_forwards(
    built: Built, days: Floats, methodology: Methodology
) -> tuple[Floats, Floats]:
    """In percent. Zero curves are all made continuous, so that they can share a chart."""
    forwards = 100 * built.discounts.forward(days, methodology.zero_compounding)
    if methodology.bootstrap or methodology.fits_prices:
        return -100 * built.discounts.log_discount(
            days
        ) * methodology.conventions.year_days / days, forwards
    return 100 * built.curve.rate(days), forwards


def _bump_measures(market: Market, days: Floats, methodology: Methodology) -> dict[str, float]:
    """The most intervals in which one quote's bump is felt, and the largest forward move."""
    count = len(market.quotes)
    if count > MOST_LEFT_OUT:
        return {}
    bumps = np.vstack([np.zeros(count), _BUMP_BP / 100 * np.eye(count)])
    curves = build_each([shifted(market, bump) for bump in bumps], methodology)
    if curves[0] is None:
        return {}
    rates, forwards = _rates_and_forwards(curves[0], days, methodology)
    interval = np.searchsorted(market.quotes.days, days, side="right")
    spread, largest = 0, 0.0
    for built in filter(None, curves[1:]):
        moved_rates, moved_forwards = _rates_and_forwards(built, days, methodology)
        spread = max(spread, len(np.unique(interval[100 * np.abs(moved_rates - rates) > _FELT_BP])))
        largest = max(largest, 100 * float(np.abs(moved_forwards - forwards).max()))
    return {"local_intervals": spread, "stable_max_move_bp": largest}


def _root_mean_square(errors: Floats) -> float:
    return float(np.sqrt(np.square(errors).mean())) if len(errors) else np.nan
