"""Checks of one date's curve."""

import numpy as np

from curvecli.conventions.arrays import Floats
from curvecli.errors import InputError
from curvecli.methodology.schema import Methodology
from curvecli.notices import Day, Findings, Notice
from curvecli.runs.built import Built
from curvecli.runs.checks.quotes import NOISE_BP


def check_curve(
    built: Built, date: Day, grid: Floats, methodology: Methodology, findings: Findings
) -> None:
    """Warns of a cliff at the far end, of a grid past it, and of negative forwards."""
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
    if checks.min_forward_bp is not None and methodology.gives_discounts:
        end = int(min(last.days, methodology.last_node.days or last.days))
        _check_forwards(built, date, max(reach, end), checks.min_forward_bp, methodology, findings)


def reach_notices(built: Built, days: float, methodology: Methodology) -> list[Notice]:
    """A warning if a curve is read far past its last node."""
    end, limit = built.curve.nodes[-1].days, methodology.checks.max_extrapolation
    far = limit is not None and days > end * (1 + limit)
    return [Notice("extrapolated", last=days, end=end)] if far else []


def _check_forwards(
    built: Built,
    date: Day,
    end: float,
    floor_bp: float,
    methodology: Methodology,
    findings: Findings,
) -> None:
    try:
        logs = built.discounts.log_discount(np.arange(1.0, max(end, 2) + 1))
    except InputError:
        logs = np.array([np.nan])
    if not np.isfinite(logs).all():
        findings.tell(date, "negative-forward.none")
        return
    daily, compounding = -np.diff(logs), methodology.zero_compounding
    low = daily < compounding.log_growth((floor_bp - 1e-4) / 1e4, 1)
    if low.any():
        lowest = 100 * float(compounding.rate(daily.min(), 1))
        where = {"first": low.argmax() + 1, "at": daily.argmin() + 1}
        findings.tell(
            date,
            "negative-forward",
            floor=floor_bp / 100,
            count=int(low.sum()),
            lowest=lowest,
            **where,
        )
