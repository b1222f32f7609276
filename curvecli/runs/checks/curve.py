"""Checks of one date's curve."""

import numpy as np

from curvecli.conventions.arrays import Floats
from curvecli.curves.curve import Node
from curvecli.errors import InputError, listed
from curvecli.methodology.schema import Methodology
from curvecli.notices import Day, Findings, Notice
from curvecli.runs.built import Built
from curvecli.runs.checks.quotes import NOISE_BP


def check_curve(
    built: Built, date: Day, grid: Floats, methodology: Methodology, findings: Findings
) -> None:
    """Warns of a cliff at the far end, of a grid past it, and of implausible forwards."""
    checks, nodes = methodology.checks, built.curve.nodes
    last = nodes[-1]
    if not last.quoted and last.source == "last-difference" and checks.max_last_step_bp is not None:
        step, days = 1e4 * (last.rate - nodes[-2].rate), last.days - nodes[-2].days
        steep = abs(step) * methodology.conventions.year_days / days > (
            checks.max_last_slope_bp or 0
        )
        if steep and abs(step) > checks.max_last_step_bp + NOISE_BP:
            findings.tell(date, "last-node-cliff", step=step, days=days, name=nodes[-2].source)

    reach = grid.max(initial=0)
    findings.notices[date] += reach_notices(built, reach, methodology)
    checks_forwards = checks.min_forward_bp is not None or checks.max_forward_spike_bp is not None
    if checks_forwards and methodology.gives_discounts:
        end = int(min(last.days, methodology.last_node.days or last.days))
        findings.notices[date] += _forward_notices(built, max(reach, end), methodology)


def reach_notices(built: Built, days: float, methodology: Methodology) -> list[Notice]:
    """A warning if a table runs far past the curve's last node, which an end rule may have set."""
    return _beyond("extrapolated", days, built.curve.nodes[-1].days, methodology)


def pricing_reach_notices(built: Built, days: float, methodology: Methodology) -> list[Notice]:
    """A warning if a payment falls far past the curve's last quote, whatever its end rule."""
    end = max(node.days for node in built.curve.nodes if node.quoted)
    return _beyond("extrapolated.quotes", days, end, methodology)


def _beyond(key: str, days: float, end: float, methodology: Methodology) -> list[Notice]:
    limit = methodology.checks.max_extrapolation
    far = limit is not None and days > end * (1 + limit)
    return [Notice(key, last=days, end=end)] if far else []


def _forward_notices(built: Built, end: float, methodology: Methodology) -> list[Notice]:
    checks = methodology.checks
    try:
        logs = built.discounts.log_discount(np.arange(1.0, max(end, 2) + 1))
    except InputError:
        logs = np.array([np.nan])
    if not np.isfinite(logs).all():
        return [] if checks.min_forward_bp is None else [Notice("negative-forward.none")]
    quoted = [node for node in built.curve.nodes if node.quoted]
    notices = _negative_forwards(logs, quoted, methodology)
    if checks.max_forward_spike_bp is not None and built.curve.through_nodes:
        notices += _spikes(logs, quoted, checks.max_forward_spike_bp / 100, methodology)
    return notices


def _negative_forwards(logs: Floats, quoted: list[Node], methodology: Methodology) -> list[Notice]:
    """`logs` has ln D for each day from day 1."""
    if (floor_bp := methodology.checks.min_forward_bp) is None:
        return []
    daily, compounding = -np.diff(logs), methodology.zero_compounding
    low = daily < compounding.log_growth((floor_bp - 1e-4) / 1e4, 1)
    if not low.any():
        return []
    at = int(daily.argmin()) + 1
    after = min(sum(node.days <= at for node in quoted), len(quoted) - 1)
    notice = Notice(
        "negative-forward",
        floor=floor_bp / 100,
        count=int(low.sum()),
        lowest=100 * float(compounding.rate(daily.min(), 1)),
        first=low.argmax() + 1,
        at=at,
        names=listed([node.source for node in quoted[max(after - 1, 0) : after + 1]]),
    )
    return [notice]


def _spikes(
    logs: Floats, quoted: list[Node], limit: float, methodology: Methodology
) -> list[Notice]:
    """Two quotes close in term and apart in rate make the forward between them leap.

    It is judged against the intervals on either side, in points of continuous rate. One that
    falls below zero is left to `negative-forward`.
    """
    quoted = [node for node in quoted if node.days <= len(logs)]
    if len(quoted) < 2:
        return []
    days = np.array([node.days for node in quoted]).astype(np.int64)
    growth = np.diff(-logs[days - 1], prepend=0) / np.diff(days, prepend=0)
    forwards = 100 * methodology.conventions.year_days * growth
    before, own, after = forwards[:-1], forwards[1:], np.append(forwards[2:], forwards[-2])
    beside = np.clip(own, np.minimum(before, after), np.maximum(before, after))
    excess = np.where(own >= 0, np.abs(own - beside), 0)
    # The interval next to a spike is far from it too, so only the furthest from the rest is named.
    distance = np.abs(own - np.median(forwards))
    outermost = (distance >= np.append(0, distance[:-1])) & (distance >= np.append(distance[1:], 0))
    return [
        Notice(
            "forward-spike",
            first=quoted[place].source,
            second=quoted[place + 1].source,
            rate=own[place],
            beside=beside[place],
        )
        for place in np.flatnonzero((excess > limit) & outermost).tolist()
    ]
