"""Methods side by side on one date's quotes, by the five criteria of Escamilla (2012)."""

from dataclasses import dataclass, field, replace

import numpy as np

from curvecli.calibration.calibrate import calibrate_date, complete_yields, curves_of
from curvecli.calibration.diagnostics import MOST_REBUILDS, leave_one_out
from curvecli.conventions.arrays import Floats
from curvecli.curves.curve import Curve
from curvecli.curves.interpolation import SCHEMES
from curvecli.curves.models import MODELS
from curvecli.errors import InputError, without_prefix
from curvecli.errors.findings import Findings
from curvecli.market_data.market_data import MarketData, shifted
from curvecli.market_data.quotes import Quotes
from curvecli.messages.language import Text
from curvecli.methodology.loading import Setting, with_settings
from curvecli.methodology.schema import Methodology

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
_NOTICEABLE_BP = 0.001


@dataclass(frozen=True)
class MethodResult:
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


def compare_methods(
    market: MarketData, base: Methodology, every_method: bool, findings: Findings
) -> list[MethodResult]:
    """The measures of one methodology, or of every scheme and model under its conventions."""
    if not base.gives_discounts:
        findings.add_general("taken-as-zeros")
        base = with_settings(base, [("conventions.quote", "continuous-zero")])
    if not base.takes_prices and base.conventions.quote == "yield":
        market = _at_par(market, base, findings)
    variants = _every_method(base) if every_method else {base.name: []}
    return [_measured(name, market, base, settings) for name, settings in variants.items()]


def _at_par(market: MarketData, base: Methodology, findings: Findings) -> MarketData:
    """With coupons, forwards would come from bootstrapping the bonds, whatever the method."""
    if not len(completed := complete_yields(market, base, Findings())):
        return market
    findings.add_general("taken-as-par")
    kept = ("date", "instrument", "row", "days", "rate")
    columns = {name: getattr(completed.quotes, name) for name in kept}
    return replace(market, quotes=Quotes.of(len(market.quotes), **columns))


def _every_method(base: Methodology) -> dict[str, list[Setting]]:
    """A zero curve is compared with zero curves, and a curve of quoted rates with its like."""
    zero = base.takes_prices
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


def _measured(
    name: str, market: MarketData, base: Methodology, settings: list[Setting]
) -> MethodResult:
    try:
        methodology = with_settings(base, settings)
        calibration = calibrate_date(market, methodology, base.name)
        market, first = calibration.markets, np.ceil(market.quotes.days[0])
        days = np.arange(first, max(np.floor(market.quotes.days[-1]), first + 2))
        rates, forwards = _rates_and_forwards(calibration.curve, days, methodology)
        if not np.isfinite(forwards).all():
            raise InputError(Text("its rates imply a discount factor that is not positive"))
        errors = 100 * calibration.rate_errors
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
        return MethodResult(name, without_prefix(error.causes[0], base.name), hint=error.hint)
    points = None if methodology.takes_prices else (market.quotes.days, market.quotes.rate)
    return MethodResult(name, "ok", measures, (days, rates, forwards), points)


def _rates_and_forwards(
    curve: Curve, days: Floats, methodology: Methodology
) -> tuple[Floats, Floats]:
    """In percent. Zero curves are all made continuous, so that they can share a chart."""
    rates = curve.zero(days, "continuous") if methodology.takes_prices else curve.rate(days)
    return rates, curve.forward(days)


def _bump_measures(market: MarketData, days: Floats, methodology: Methodology) -> dict[str, float]:
    """The most intervals in which one quote's bump is felt, and the largest forward move."""
    count = len(market.quotes)
    if count > MOST_REBUILDS:
        return {}
    bumps = np.vstack([np.zeros(count), _BUMP_BP / 100 * np.eye(count)])
    curves = curves_of([shifted(market, bump) for bump in bumps], methodology)
    if curves[0] is None:
        return {}
    rates, forwards = _rates_and_forwards(curves[0], days, methodology)
    interval = np.searchsorted(market.quotes.days, days, side="right")
    spread, largest = 0, 0.0
    for curve in filter(None, curves[1:]):
        moved_rates, moved_forwards = _rates_and_forwards(curve, days, methodology)
        spread = max(
            spread, len(np.unique(interval[100 * np.abs(moved_rates - rates) > _NOTICEABLE_BP]))
        )
        largest = max(largest, 100 * float(np.abs(moved_forwards - forwards).max()))
    return {"local_intervals": spread, "stable_max_move_bp": largest}


def _root_mean_square(errors: Floats) -> float:
    return float(np.sqrt(np.square(errors).mean())) if len(errors) else np.nan
