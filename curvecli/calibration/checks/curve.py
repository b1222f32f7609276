"""The checks that each date gets by itself: of its quotes, and then of its curve."""

import math
from collections.abc import Sequence

import numpy as np

from curvecli.calibration.checks.changes import check_stated_previous
from curvecli.calibration.checks.prices import check_prices
from curvecli.calibration.checks.quotes import NOISE_BP, check_quotes, check_related
from curvecli.calibration.result import Calibration
from curvecli.conventions.arrays import Flags, Floats, median
from curvecli.curves.curve import Curve
from curvecli.curves.forward_bounds import forward_bounds
from curvecli.curves.nodes import EndRule, Node
from curvecli.errors import InputError
from curvecli.errors.findings import Findings
from curvecli.market_data.market_data import MarketData
from curvecli.messages.message import Message
from curvecli.messages.text import listed
from curvecli.methodology.schema import Methodology

_WORTH_BOUNDING = 4
"""With fewer curves than this, their forwards cost less than bounds to them."""


def check_curves(
    curves: Sequence[Curve], grids: Sequence[Floats], methodology: Methodology, findings: Findings
) -> None:
    """Warns of a cliff at the far end, of a grid past it, and of implausible forwards."""
    reaches = [float(grid[-1]) if len(grid) else 0.0 for grid in grids]
    for curve, reach in zip(curves, reaches, strict=True):
        _check_ends(curve, reach, methodology, findings)
    checks = methodology.checks
    checks_forwards = checks.min_forward_bp is not None or checks.max_forward_spike_bp is not None
    if not (curves and checks_forwards and methodology.gives_discounts):
        return
    ends = [
        max(reach, int(min(curve.nodes[-1].days, methodology.last_node.days or np.inf)))
        for curve, reach in zip(curves, reaches, strict=True)
    ]
    for index in np.flatnonzero(~_surely_plausible(curves, max(*ends, 2), methodology)).tolist():
        curve = curves[index]
        findings.messages[curve.date] += _forward_warnings(curve, ends[index], methodology)


def _surely_plausible(curves: Sequence[Curve], end: float, methodology: Methodology) -> Flags:
    """The curves that `_forward_warnings` is proved to have nothing to say of."""
    if len(curves) < _WORTH_BOUNDING:
        return np.zeros(len(curves), bool)
    lowest, highest = forward_bounds(curves, math.ceil(end))
    checks, floor = methodology.checks, -np.inf
    if checks.min_forward_bp is not None:
        floor = float(methodology.zero_compounding.log_growth(checks.min_forward_bp / 1e4, 1))
    plausible = lowest > floor
    if checks.max_forward_spike_bp is not None and not methodology.fit:
        range_bp = 1e4 * methodology.conventions.year_days * (highest - lowest)
        plausible &= range_bp <= checks.max_forward_spike_bp
    return plausible


def _check_ends(curve: Curve, reach: float, methodology: Methodology, findings: Findings) -> None:
    if other := curve.discounted_on:
        end, own = curve.quoted_nodes[-1].days, methodology.related["discount"]
        findings.messages[curve.date] += past_quotes_warnings(other, end, own)
        findings.messages[curve.date] += _forward_warnings(other, end, own)
    checks, nodes, date = methodology.checks, curve.nodes, curve.date
    last = nodes[-1]
    if last.rule == EndRule.LAST_DIFFERENCE and checks.max_last_step_bp is not None:
        step, days = 1e4 * (last.rate - nodes[-2].rate), last.days - nodes[-2].days
        steep = abs(step) * methodology.conventions.year_days / days > (
            checks.max_last_slope_bp or 0
        )
        if steep and abs(step) > checks.max_last_step_bp + NOISE_BP:
            findings.add(date, "last-node-cliff", step=step, days=days, name=nodes[-2].source)

    findings.messages[date] += extrapolation_warnings(curve, reach, methodology)


def extrapolation_warnings(curve: Curve, days: float, methodology: Methodology) -> list[Message]:
    """A warning if a table runs far past the curve's last node, which an end rule may have set."""
    return _beyond("extrapolated", days, curve.nodes[-1].days, methodology)


def past_quotes_warnings(curve: Curve, days: float, methodology: Methodology) -> list[Message]:
    """A warning if a payment falls far past the curve's last quote, whatever its end rule."""
    end = curve.quoted_nodes[-1].days
    return _beyond("extrapolated.quotes", days, end, methodology)


def _beyond(key: str, days: float, end: float, methodology: Methodology) -> list[Message]:
    limit = methodology.checks.max_extrapolation
    far = limit is not None and days > end * (1 + limit)
    return [Message(key, last=days, end=end)] if far else []


def _forward_warnings(curve: Curve, end: float, methodology: Methodology) -> list[Message]:
    checks = methodology.checks
    try:
        logs = curve.log_discount(np.arange(1.0, max(end, 2) + 1))
    except InputError:
        logs = np.array([np.nan])
    if not np.isfinite(logs).all():
        return [] if checks.min_forward_bp is None else [Message("negative-forward.none")]
    quoted = curve.quoted_nodes
    messages = _negative_forwards(logs, quoted, methodology)
    if checks.max_forward_spike_bp is not None and not methodology.fit:
        messages += _spikes(logs, quoted, checks.max_forward_spike_bp / 100, methodology)
    return messages


def _negative_forwards(logs: Floats, quoted: list[Node], methodology: Methodology) -> list[Message]:
    """`logs` has ln D for each day from day 1."""
    if (floor_bp := methodology.checks.min_forward_bp) is None:
        return []
    daily, compounding = logs[:-1] - logs[1:], methodology.zero_compounding
    low = daily < compounding.log_growth((floor_bp - 1e-4) / 1e4, 1)
    if not low.any():
        return []
    at = int(daily.argmin()) + 1
    after = min(sum(node.days <= at for node in quoted), len(quoted) - 1)
    message = Message(
        "negative-forward",
        floor=floor_bp / 100,
        count=int(low.sum()),
        lowest=100 * float(compounding.rate(daily.min(), 1)),
        first=low.argmax() + 1,
        at=at,
        names=listed([node.source for node in quoted[max(after - 1, 0) : after + 1]]),
    )
    return [message]


def _spikes(
    logs: Floats, quoted: list[Node], limit: float, methodology: Methodology
) -> list[Message]:
    """Two quotes close in term and apart in rate make the forward between them leap.

    It is judged against the intervals on either side, in points of continuous rate. One that
    falls below zero is left to `negative-forward`.
    """
    quoted = [node for node in quoted if node.days <= len(logs)]
    if len(quoted) < 2:
        return []
    days = np.array([0, *(int(node.days) for node in quoted)])
    at_quotes = np.append(0, logs[days[1:] - 1])
    growth = (at_quotes[:-1] - at_quotes[1:]) / (days[1:] - days[:-1])
    forwards = 100 * methodology.conventions.year_days * growth
    if forwards.max() - forwards.min() <= limit:
        return []
    before, own, after = forwards[:-1], forwards[1:], np.append(forwards[2:], forwards[-2])
    beside = np.clip(own, np.minimum(before, after), np.maximum(before, after))
    excess = np.where(own >= 0, np.abs(own - beside), 0)
    # The interval next to a spike is far from it too, so only the furthest from the rest is named.
    distance = np.abs(own - median(forwards))
    outermost = (distance >= np.append(0, distance[:-1])) & (distance >= np.append(distance[1:], 0))
    names = [node.source for node in quoted]
    return [
        Message("forward-spike", first=names[i], second=names[i + 1], rate=own[i], beside=beside[i])
        for i in np.flatnonzero((excess > limit) & outermost).tolist()
    ]


def check_market(as_read: MarketData, calibration: Calibration, findings: Findings) -> None:
    """Checks the quotes against their own prices, one another, and the file's previous quotes."""
    markets, methodology = calibration.markets, calibration.methodology
    check_prices(as_read, methodology, findings)
    check_quotes(markets, methodology, findings)
    check_stated_previous(markets, methodology, findings)
    check_related(markets, methodology, findings)
